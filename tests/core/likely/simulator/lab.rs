//! One converter on its bench, and the project that its owner would type.

use super::converter::Converter;
use super::receiver::{Harmonic, Receiver};
use super::{Board, Kind, Mode, Part, Port, within};
use crate::support::{db, project, settled};
use fastrand::Rng;
use filterfit::analysis::likely::Percentiles;
use filterfit::analysis::{Analysis, Bench, Outcome};
use filterfit::project::Project;
use serde_json::{Value, json};
use std::ops::Range;
use std::sync::Arc;

/// The seeds to try. `LIKELY_BENCHES` sets how many.
pub fn benches(usually: u64) -> Range<u64> {
    0..std::env::var("LIKELY_BENCHES").map_or(usually, |text| text.parse().unwrap())
}

pub struct Lab {
    pub kind: Kind,
    pub converter: Converter,
    pub receiver: Receiver,
    /// The filter that the product has now.
    pub board: Board,
    pub random: Rng,
}

impl Lab {
    /// The kinds take turns. Behind its own filter, the converter is near the limit, and usually over it.
    pub fn new(seed: u64) -> Self {
        const LOUDEST_BARE_MARGIN_DB: f64 = -85.0;
        let mut random = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let kind = Kind::ALL[seed as usize % 4];
        let (converter, receiver) = (Converter::draw(kind, &mut random), Receiver::new(kind, &mut random));
        let mut lab = Self { kind, converter, receiver, board: Board::draw(kind, &mut random), random };
        let wanted_db = within(&mut lab.random, 12.0) - 4.0;
        let room_db = lab.margin_db(&Board::default()) - LOUDEST_BARE_MARGIN_DB;
        lab.converter.loudness = 10f64.powf((lab.margin_db(&lab.board) - wanted_db).min(room_db) / 20.0);
        lab
    }

    fn harmonics(&self, board: &Board, clock_hz: f64) -> Vec<Harmonic> {
        let harmonic = |number: f64| {
            let hz = number * clock_hz;
            let [dm, cm] = Mode::BOTH.map(|mode| {
                let (source, load) = (self.converter.impedance(mode, hz), self.receiver.load(mode, hz));
                self.converter.emf(mode, number, hz) * board.transfer(mode, hz, source, load)
            });
            Harmonic { hz, dm: dm / 2.0, cm }
        };
        let count = (self.receiver.highest_limited_hz() / clock_hz) as u32 + 1;
        (1..=count).map(f64::from).map(harmonic).collect()
    }

    /// The truth.
    pub fn margin_db(&self, board: &Board) -> f64 {
        self.receiver.margin_db(&self.harmonics(board, self.converter.switching_hz))
    }

    /// The clock drifts by up to 0.3 % from scan to scan.
    pub fn scan(&mut self, board: &Board, port: Port) -> Vec<(f64, f64)> {
        let clock_hz = self.converter.switching_hz * (1.0 + self.receiver.error * within(&mut self.random, 0.003));
        self.receiver.scan(&self.harmonics(board, clock_hz), port, &mut self.random)
    }

    pub fn changed_board(&mut self) -> Board {
        self.board.with_a_larger_part(self.kind, &mut self.random)
    }

    /// Its board with an X capacitor added, and with Y capacitors added.
    pub fn trial_boards(&mut self) -> [Board; 2] {
        let (x, y) = if self.kind == Kind::DcDc { (10e-6, 10e-9) } else { (1e-6, 4.7e-9) };
        let (x, y) = (Part::x(x, self.kind, &mut self.random), Part::y(y, &mut self.random));
        [self.board.with_part_at(self.board.parts.len(), x), self.board.with_part_at(0, y)]
    }

    /// A sweep of the converter's impedance.
    pub fn impedance_csv(&self, mode: Mode, stop_hz: f64) -> String {
        let row = |hz: f64| {
            let ohm = self.converter.impedance(mode, hz);
            format!("{hz},{},{}\n", ohm.re, ohm.im)
        };
        format!("Frequency (Hz),R (ohm),X (ohm)\n{}", sweep(stop_hz).map(row).collect::<String>())
    }

    /// A datasheet's curve.
    pub fn loss_csv(board: &Board, mode: Mode) -> String {
        let row = |hz: f64| format!("{hz},{}\n", -db(2.0 * board.transfer(mode, hz, 50.0.into(), 50.0.into()).norm()));
        format!("Frequency (Hz),Loss (dB)\n{}", sweep(120e6).map(row).collect::<String>())
    }
}

fn sweep(stop_hz: f64) -> impl Iterator<Item = f64> {
    (0..=400).map(move |step| 100e3 * (stop_hz / 100e3).powf(f64::from(step) / 400.0))
}

/// What has been entered so far.
#[derive(Clone)]
pub struct Notebook {
    pub setup: Value,
    pub measured: Value,
    files: Vec<(String, String)>,
    sets: usize,
}

impl Notebook {
    pub fn new(lab: &Lab) -> Self {
        let measured = json!({ "kind": lab.kind.key(), "detector": "average" });
        Self { setup: lab.receiver.setup(), measured, files: Vec::new(), sets: 0 }
    }

    pub fn file(&mut self, name: &str, text: String) -> Value {
        self.files.push((name.into(), text));
        json!({ "file": name })
    }

    /// The files are named by the set's number and the port, as `2-line.csv`. `fitted` is null for no filter.
    pub fn enter(&mut self, fitted: Value, scans: &[(Port, Vec<(f64, f64)>)]) {
        let by_keys = scans.iter().map(|(port, points)| (format!("{port:?}").to_lowercase(), points.clone()));
        self.enter_by_keys(fitted, by_keys.collect());
    }

    pub fn enter_by_keys(&mut self, fitted: Value, scans: Vec<(String, Vec<(f64, f64)>)>) {
        self.sets += 1;
        let mut set = if self.sets == 1 { self.measured.take() } else { json!({}) };
        if !fitted.is_null() {
            set["fitted"] = fitted;
        }
        for (key, points) in scans {
            let rows: String = points.iter().map(|(hz, dbuv)| format!("{hz},{dbuv:.2}\n")).collect();
            let file = self.file(&format!("{}-{key}.csv", self.sets), format!("Frequency (Hz),Level (dBuV)\n{rows}"));
            match &key[..] {
                "dm" | "cm" => set[key]["noise"] = file,
                _ => set[key] = file,
            }
        }
        match self.sets {
            1 => self.measured = set,
            2 => self.measured["more_scans"] = json!([set]),
            _ => self.measured["more_scans"].as_array_mut().unwrap().push(set),
        }
    }

    /// Scans behind `board`, and enters it by its printed values.
    pub fn scan(&mut self, lab: &mut Lab, board: &Board, ports: &[Port]) {
        let scans: Vec<_> = ports.iter().map(|&port| (port, lab.scan(board, port))).collect();
        self.enter(if board.parts.is_empty() { Value::Null } else { board.printed() }, &scans);
    }

    pub fn project(&self, filter: Value) -> Project {
        let converter = json!({ "measured": self.measured });
        let files: Vec<_> = self.files.iter().map(|(name, text)| (&name[..], &text[..])).collect();
        project(json!({ "format": 2, "setup": self.setup, "converter": converter, "filters": [filter] }), &files)
    }

    pub fn ask(&self, filter: Value) -> Answer {
        Answer::of(&self.project(filter))
    }
}

pub struct Answer {
    pub range: Percentiles,
    pub analysis: Arc<Analysis>,
}

impl Answer {
    pub fn of(project: &Project) -> Self {
        let start = Analysis::of_filter(project, &Bench::of(project).unwrap(), 0, [1e6].into()).unwrap();
        let mut analysis = settled(&start);
        let likely = analysis.findings.margins.unwrap().likely.unwrap();
        // The search through the tolerances is slow, and only a verdict that could be sure waits for it.
        if likely.db.low >= 0.0 || likely.db.high <= 0.0 {
            analysis = analysis.completed();
        }
        Self { range: likely.db, analysis }
    }

    pub fn holds(&self, truth_db: f64) -> bool {
        (self.range.low..=self.range.high).contains(&truth_db)
    }

    pub fn outcome(&self) -> Outcome {
        self.analysis.findings.outcome
    }

    pub fn is_sure(&self) -> bool {
        matches!(self.outcome(), Outcome::Passes | Outcome::Fails)
    }

    pub fn is_sure_and_wrong(&self, truth_db: f64) -> bool {
        self.outcome() == if truth_db < 0.0 { Outcome::Passes } else { Outcome::Fails }
    }
}
