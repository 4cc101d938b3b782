//! Seeded mutation of files, expressions and projects. Whatever is accepted goes on through analysis, plots and
//! exports. `FUZZ_ROUNDS=500000 cargo test --test core fuzz` runs it for longer.

use crate::support::*;
use crate::{captured_drives, citi, spice_raw, waveforms};
use fastrand::Rng;
use filterfit::analysis::{Analysis, Bench, NextStep, Outcome};
use filterfit::emc::checks::CheckName;
use filterfit::examples::EXAMPLES;
use filterfit::export;
use filterfit::import::{Hints, TraceKind, first_rows, read};
use filterfit::intake::{FileTarget, PlacedFile, ReadFile, Staging, Wanted, best_guess, propose};
use filterfit::network::{Expression, Samples};
use filterfit::plot::{Group, Scene, View, preview, svg};
use filterfit::project::{Project, StoredFile};
use filterfit::wording::{advice, checks, next_step};
use serde_json::{Value, json};
use std::sync::Arc;

const TOKENS: [&str; 41] = [
    "..",
    "–",
    " to ",
    "+50/-30%",
    "%",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "1e14",
    "nan",
    "inf",
    "-inf",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "(",
    ")",
    "[",
    "]",
    "#",
    "!",
    "||",
    "+",
    "±99%",
    "Ω",
    "µ",
    ".",
    "e",
    "\0",
    "dB",
    "Hz",
    "/",
    "[End]",
    "[Reference] 1",
    "99999999999999999999",
    "𝛀",
];

fn rounds() -> std::ops::Range<u64> {
    let number = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    number("FUZZ_FROM", 0)..number("FUZZ_ROUNDS", 3000)
}

/// For trials that take `cost` times as long as most.
fn fewer_rounds(cost: u64) -> std::ops::Range<u64> {
    rounds().start..rounds().start + (rounds().count() as u64).div_ceil(cost)
}

fn each_seed(trial: impl Fn(&mut Rng) -> bool + std::panic::RefUnwindSafe) {
    each_of(rounds(), trial);
}

/// Names the seed of a panic, so that it can be run again.
fn each_of(seeds: std::ops::Range<u64>, trial: impl Fn(&mut Rng) -> bool + std::panic::RefUnwindSafe) {
    let accepted = seeds.clone().filter(|&seed| {
        std::panic::catch_unwind(|| trial(&mut Rng::with_seed(seed))).unwrap_or_else(|_| panic!("seed {seed}"))
    });
    assert!(accepted.count() * 20 > seeds.count(), "too little is accepted for the analysis to be tried");
}

fn mutated(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + [0, 1, 3, 40][random.usize(..4)]).min(bytes.len());
        let from = random.usize(..=original.len());
        let insert = match random.u8(..5) {
            0 => vec![random.u8(..)],
            1 => original[from..(from + 60).min(original.len())].to_vec(),
            2 => Vec::new(),
            _ => TOKENS[random.usize(..TOKENS.len())].into(),
        };
        bytes.splice(start..end, insert);
    }
    bytes
}

/// Returns whether the project was valid.
fn exercise(project: &Project, random: &mut Rng) -> bool {
    exercise_with(project, false, random)
}

/// A likely range takes far longer to settle than all the rest takes.
fn exercise_with(project: &Project, settles: bool, random: &mut Rng) -> bool {
    let Ok(bench) = Bench::of(project) else { return false };
    let grid = bench.span().log_grid(6.0).into();
    let Ok(analysis) = Analysis::of_filter(project, &bench, project.selected, grid) else { return false };
    let analysis = if settles { settled(&analysis) } else { analysis };
    let Analysis { scenario, evaluation, findings } = analysis.as_ref();
    if let Some(likely) = findings.margins.and_then(|margins| margins.likely) {
        assert!(likely.db.low <= likely.db.middle && likely.db.middle <= likely.db.high, "{likely:?}");
    }
    if settles && let Some(step) = NextStep::of(evaluation) {
        assert!(!next_step::sentences(&step).concat().contains("NaN"));
    }
    let values: Vec<f64> = scenario.parameters().map(|row| row.range.at(random.f64() * 2.0 - 1.0)).collect();
    if let Ok(trial) = scenario.trial(&values) {
        assert!(trial.margins.is_none_or(|margins| !margins.worst.db.is_nan()));
    }
    let details = CheckName::ALL.map(|name| checks::detail(&findings.checks, name));
    let words = [words(&analysis), details.concat(), advice::where_margin_is_lost(findings).concat()].concat();
    assert!(!words.contains("NaN") && !words.contains("by – dB"), "{words}");
    assert!(
        findings.outcome != Outcome::Passes
            || worst_db(evaluation) >= 0.0 && evaluation.levels().worst.iter().all(|level| !level.is_nan())
    );
    for chart in Scene::of(evaluation).charts(Group::ALL[random.usize(..5)]) {
        assert!(!svg(&chart, &View::default(), 300, 200).contains("NaN"));
    }
    if random.u8(..20) == 0 {
        export::report_body(project, &analysis, &[], "");
        drop((export::spice(project), export::circuit_touchstone(evaluation)));
    }
    true
}

fn fuzz_files(seeds: &[(String, Vec<u8>)]) {
    each_seed(|random| {
        let (name, original) = &seeds[random.usize(..seeds.len())];
        let file = StoredFile::new(name, mutated(original, random));
        first_rows(&file.bytes, 3);
        let reading = match read(name, &file.bytes, Hints::default()) {
            Ok(reading) => Arc::new(reading),
            Err(error) => {
                assert!(error.to_string().starts_with(name));
                return false;
            }
        };
        for segment in reading.limit_lines.iter().flat_map(|line| &line.segments) {
            assert!(0.0 < segment.span.low_hz && segment.span.low_hz < segment.span.high_hz);
            assert!(segment.from.0.is_finite() && segment.to.0.is_finite());
        }
        for waveform in &reading.waveforms {
            let Samples { time_s, values } = &waveform.samples;
            assert!(time_s.len() == values.len() && time_s.is_sorted() && waveform.samples.whole().seconds() > 0.0);
            assert!(time_s.iter().chain(values.iter()).all(|number| number.is_finite()));
            assert!(waveform.samples.whole().sampling().top_hz.is_finite() && reading.traces.is_empty());
        }
        for trace in reading.traces.iter().take(2) {
            assert!(trace.frequency_hz.is_sorted_by(|a, b| a < b) && trace.frequency_hz[0] > 0.0);
            assert!(trace.quantity == TraceKind::Unknown || trace.values.iter().all(|value| value.is_finite()));
            svg(&preview(trace), &View::default(), 300, 200);
        }
        let project = project(json!({ "converter": boost(), "filters": [{ "circuit": [{ "x": "1uF" }] }] }), &[]);
        let placements = propose(&project, &[ReadFile { file: file.clone(), reading }]);
        let target = FileTarget { path: "/converter/boost_pfc/inductor".into(), wanted: Wanted::IMPEDANCE };
        let as_part = PlacedFile { file, target };
        let mut staging = if random.bool() {
            Staging::of_placements(project, &placements)
        } else {
            Staging::new(project, vec![as_part], Vec::new())
        };
        while let Some(placed) = staging.next_file() {
            let answers = best_guess(&placed, filterfit::emc::Detector::Average, Default::default(), &[]);
            match staging.clone().answered(&answers, None) {
                Ok(next) => staging = next,
                Err(_) => staging.leave_next_out(),
            }
        }
        exercise(staging.project(), random)
    });
}

#[test]
fn tables() {
    let paths = ["dialects", "faults"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(data(folder)).unwrap())
        .map(|entry| entry.unwrap().path());
    let mut seeds: Vec<_> =
        paths.map(|path| (path.file_name().unwrap().to_string_lossy().into(), std::fs::read(path).unwrap())).collect();
    seeds.push(("bare.txt".into(), b"0,15\t20,5\t3\n1\t40\t-20\n30\t60\t80\n".into()));
    seeds.sort();
    fuzz_files(&seeds);
}

#[test]
fn simulators_and_citi() {
    let commands = "set filetype=ascii\nac dec 2 100k 30meg\nwrite seed.raw v(out)/v(in) v(in)/i(v1)";
    let mut seeds = Vec::from(spice_raw::spectra_in_every_layout());
    seeds.extend([spice_raw::written_by_ngspice("seed.raw", commands), citi::resistor_at_75_ohm().into_bytes()]);
    seeds.push(std::fs::read(data("dialects/segments_loss.cti")).unwrap());
    fuzz_files(&seeds.into_iter().map(|bytes| ("dm.txt".to_owned(), bytes)).collect::<Vec<_>>());
}

#[test]
fn captures_and_transients() {
    let tables = waveforms::layouts::every_layout().into_iter().map(|(text, _)| text.into_bytes());
    let stepped = b"time\tV(a)\nStep Information: R=1\n0\t1\n1e-6\t2\nStep Information: R=2\n0\t3\n1e-6\t4\n".to_vec();
    let raw = waveforms::simulators::transients_in_every_layout().into_iter().cycle().take(20);
    fuzz_files(&tables.chain(raw).chain([stepped]).map(|bytes| ("line.csv".to_owned(), bytes)).collect::<Vec<_>>());
}

#[test]
fn a_model_s_switch_node() {
    each_of(fewer_rounds(4), |random| exercise(&captured_drives::at_random(random), random));
}

#[test]
fn reports_and_limits() {
    let seeds = [
        "Limit\nX Axis Unit,MHz\nAmplitude Unit,dBuV\nFrequency Interpolation,Linear\nDATA\n0.15,66\n5,56\n5,60\n\n9,60\n30,60\n",
        "Start (MHz),Stop (MHz),Limit (dBuV),Limit end (dBuV)\n0.15,0.5,66,56\n0.5,30,56,56\n",
        "f (MHz);QP (dBuV);AV (dBuV);Limit\n0.15;---;41;46\n0.15;52;---;56\n30;---;40;46\n30;50;---;56\n",
        "f (MHz),Raw (dBm),Corrected,Limit,Detector\n0.15,-60,57,66,QP\n0.15,-70,47,56,AV\n30,-70,47,60,QP\n30,-80,37,50,AV\n",
        "150000,-60.25 -70.50\n30000000,-61.25 -71.50\n",
    ];
    fuzz_files(&seeds.map(|text| ("line.csv".to_owned(), text.into())));
}

#[test]
fn touchstone() {
    let rows = |pairs: usize| {
        [0.15, 2.0, 30.0]
            .map(|hz| {
                format!("{hz}{}\n", (0..pairs).map(|term| format!(" 0.{} -0.1", term % 3 + 1)).collect::<String>())
            })
            .concat()
    };
    let version_2 = "[Version] 2.1\n# MHz Y RI\n[Number of Ports] 4\n[Reference] 50 50\n75 75\n[Mixed-Mode Order] D1,2 D3,4 C1,2 C3,4\n[Matrix Format] Lower\n[Network Data]\n";
    let seeds = [
        ("a.s1p", "# MHz S MA R 50\n", 1),
        ("dm.s2p", "# MHz H RI R 1\n", 4),
        ("a.txt", "# MHz S RI R 50\n", 16),
        ("a.ts", version_2, 10),
    ];
    fuzz_files(&seeds.map(|(name, header, pairs)| (name.into(), (header.to_owned() + &rows(pairs)).into_bytes())));
}

/// Dropped on a project of three phases, and then with the project itself mutated.
#[test]
fn six_ports() {
    let text = crate::three_phase::six_ports::short_file();
    let start = crate::three_phase::six_ports::with_filters(json!([]), &[]);
    each_of(fewer_rounds(6), |random| {
        let Ok(read) = ReadFile::new(StoredFile::new("a.s6p", mutated(text.as_bytes(), random))) else { return false };
        let mut staging = Staging::of_placements(start.clone(), &propose(&start, &[read]));
        while staging.advance() == filterfit::intake::Progress::Advanced {}
        exercise(staging.project(), random) && staging.placed_count == 1
    });
    let file = json!({ "six_port": { "file": "a.s6p", "converter_ports": [1, 2, 3], "mains_ports": [4, 5, 6] } });
    let filters = json!([file, { "chain": [{ "circuit": [{ "star": { "x": "1uF" } }], "ceiling_db": 60 }, file] }]);
    let project = crate::three_phase::six_ports::with_filters(filters, &[("a.s6p", &text)]).to_json();
    each_of(fewer_rounds(6), |random| exercise_mutated(&project, random));
}

#[test]
fn expressions() {
    each_seed(|random| {
        let seeds = [
            "(180uH±20% + 150mohm) || 9kΩ || 2p5F",
            "(5mH +50/-30% + 0.1..5ohm) || 10p to 1nF",
            "1–3uH",
            "600R@100MHz + (10uF±10% X7R || 47u electrolytic)",
        ];
        let text =
            String::from_utf8_lossy(&mutated(seeds[random.usize(..seeds.len())].as_bytes(), random)).into_owned();
        for (index, element) in Expression::parse(&text, None).iter().flat_map(|parsed| &parsed.elements).enumerate() {
            if (1e-13..1.0).contains(&element.value) && element.tolerance.ends(element.value).1 < 1.0 {
                let moved = Expression::parse(&element.rewritten(&text, element.value * 2.2), None).unwrap();
                near(moved.elements[index].value / element.value, 2.2, 2e-3);
            }
        }
        let mut project = project(
            json!({ "converter": boost(), "filters": [{ "circuit": [{ "y": "1nF" }, { "series": text }] }] }),
            &[],
        );
        project.set("/converter/boost_pfc/capacitor", text.into());
        exercise(&project, random)
    });
}

fn paths(value: &Value, path: String, found: &mut Vec<String>) {
    value
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, _)| *key != "files")
        .for_each(|(key, child)| paths(child, format!("{path}/{key}"), found));
    value
        .as_array()
        .into_iter()
        .flatten()
        .enumerate()
        .for_each(|(index, child)| paths(child, format!("{path}/{index}"), found));
    found.push(path);
}

/// Every kind of member, with ranges and a typical leakage.
fn with_chains() -> String {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" }, "input_impedance": "1..9ohm" } });
    let fixture = json!({ "fixture": { "attenuation": { "file": "loss.csv" }, "recorded": "attenuation" } });
    let stages = json!([{ "y": "1..4nF" }, { "choke": { "cm": "5mH +50/-30%" } }, { "x": "1uF" }]);
    let circuit = json!({ "circuit": stages, "stray_h": "-3..3 nH", "ceiling_db": 70, "rated_current_a": "1 to 3 A" });
    let filters = json!([
        { "chain": [circuit, { "dm": sheet, "cm": fixture }] },
        { "chain": [{ "dm": fixture, "cm": sheet }, { "chain": [circuit] }] },
        { "chain": [circuit, { "circuit": [crate::chains::resistors()] }] },
    ]);
    let files = [("loss.csv", &flat("Loss (dB)", "40")[..]), ("r.s4p", &crate::chains::resistors_s4p())];
    project(json!({ "format": 2, "converter": boost(), "filters": filters }), &files).to_json()
}

#[test]
fn projects() {
    let texts = [
        EXAMPLES[3].project().unwrap().to_json(),
        EXAMPLES[8].project().unwrap().to_json(),
        std::fs::read_to_string(data("format-1.json")).unwrap(),
        with_chains(),
    ];
    each_seed(|random| exercise_mutated(&texts[random.usize(..texts.len())], random));
}

fn exercise_mutated(text: &str, random: &mut Rng) -> bool {
    let oddities = json!([null, 0, -1, 1, 3, 1e-300, 1e300, 0.999, 1e9, 2000, "", "1e15ohm", "0ohm", "1fF", true, [], {}, [[]], { "file": 1 }]);
    if random.u8(..4) == 0 {
        return Project::parse(&String::from_utf8_lossy(&mutated(text.as_bytes(), random)))
            .is_ok_and(|project| exercise(&project, random));
    }
    let mut document: Value = serde_json::from_str(text).unwrap();
    document["selected"] = random.usize(..6).into();
    for _ in 0..random.usize(1..3) {
        let mut places = Vec::new();
        paths(&document, String::new(), &mut places);
        let other = document.pointer(&places[random.usize(..places.len())]).unwrap().clone();
        *document.pointer_mut(&places[random.usize(..places.len())]).unwrap() =
            if random.u8(..4) == 0 { other } else { oddities[random.usize(..19)].clone() };
    }
    Project::from_value(document).is_ok_and(|project| exercise(&project, random))
}

#[test]
fn scans_behind_filters() {
    let text = std::fs::read_to_string(data("format-2-scans.json")).unwrap();
    each_of(fewer_rounds(5), |random| exercise_mutated(&text, random));
}

/// A few points or a whole sweep, within the limit or far from it.
fn odd_scan(random: &mut Rng) -> String {
    let (from_hz, to_hz) =
        [(150e3, 30e6), (150e3, 30e6), (1e6, 1.01e6), (1e3, 9e3), (1e9, 2e9), (400e3, 3e6)][random.usize(..6)];
    let count = [0, 1, 1, 2, 9, 9, 60, 60][random.usize(..8)];
    let (dbuv, scatter_db) = ([-200.0, 0.0, 40.0, 70.0, 190.0][random.usize(..5)], [0.0, 40.0][random.usize(..2)]);
    let row = |step: u32| {
        let hz = from_hz * f64::powf(to_hz / from_hz, f64::from(step) / f64::from(count.max(2) - 1));
        format!("{hz},{}\n", dbuv + scatter_db * random.f64())
    };
    format!("Frequency (Hz),Level (dBuV)\n{}", (0..count).map(row).collect::<String>())
}

fn one_of(choices: &Value, random: &mut Rng) -> Value {
    random.choice(choices.as_array().unwrap()).unwrap().clone()
}

/// Valid projects with scans and filters that tell little or nothing. Every range is settled, so the rounds are fewer.
#[test]
fn odd_scans_behind_odd_filters() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" } } });
    let filters = json!([
        null, {}, { "circuit": [] }, { "chain": [] }, { "circuit": [{ "x": "" }] }, { "circuit": [{ "x": "0ohm" }] },
        { "circuit": [{ "x": "1uF" }] }, { "circuit": [{ "y": "1..4nF" }, { "choke": { "cm": "5mH" } }], "ceiling_db": 60 },
        { "circuit": [{ "y": { "line": "1nF", "neutral": "5nF" } }] }, { "dm": sheet }, { "dm": sheet, "cm": sheet },
        { "chain": [{ "cm": sheet }, { "circuit": [{ "x": "1uF" }] }] }, crate::chains::resistors(),
    ]);
    let segment =
        |from_hz: f64, to_hz: f64| json!({ "from_hz": from_hz, "to_hz": to_hz, "from_dbuv": 60, "to_dbuv": 50 });
    let with_gaps =
        json!({ "name": "Gaps", "segments": [segment(200e3, 201e3), segment(1e6, 2e6), segment(29e6, 40e6)] });
    let limits = json!(["cispr32-b", "cispr25-5", "ce102", with_gaps]);
    let ports = json!([["/line"], ["/neutral"], ["/line", "/neutral"], ["/dm/noise"], ["/dm/noise", "/cm/noise"], []]);
    each_of(fewer_rounds(30), |random| {
        let mut document = json!({ "format": 2, "setup": { "limit": one_of(&limits, random) }, "filters": [one_of(&filters, random)] });
        let mut sets = Vec::new();
        for _ in 0..random.usize(1..4) {
            let mut set = json!({ "fitted": one_of(&filters, random) });
            for port in one_of(&ports, random).as_array().unwrap() {
                let name = format!("{}.csv", random.u32(..));
                document["files"][&name] = json!({ "text": odd_scan(random) });
                *port.as_str().unwrap().split('/').skip(1).fold(&mut set, |within, key| &mut within[key]) =
                    json!({ "file": name });
            }
            sets.push(set);
        }
        let mut measured = sets.remove(0);
        measured["more_scans"] = sets.into();
        measured["kind"] = one_of(&json!([null, "offline", "pfc", "dc-dc", "drive"]), random);
        measured["repeatability_db"] = one_of(&json!([null, 0, 6]), random);
        document["converter"] = json!({ "measured": measured });
        let files = [("loss.csv", &flat("Loss (dB)", "40")[..]), ("r.s4p", &crate::chains::resistors_s4p())];
        exercise_with(&project(document, &files), true, random)
    });
}

#[test]
fn parts_lists() {
    let seeds = [
        filterfit::import::PARTS_TEMPLATE.into(),
        "Bezeichnung;Typ;Wert (µF);Tolerance;Rating;Preis\nA;X2;0,47;10%;275VAC/630VDC;1.250,00 €\nB;Y;2n2;0,2;;0,1\n"
            .into(),
        crate::parts_list::workbook(&[("A", "Name\tValue\tLeakage\tFile\nK\t2x5mH\t1%\t\nX2 C\t\t\tz.csv")]),
    ];
    let given = [StoredFile::new("z.csv", flat("R (ohm),X (ohm)", "1,-5").into())];
    each_seed(|random| {
        let list = StoredFile::new("list.csv", mutated(&seeds[random.usize(..seeds.len())], random));
        filterfit::import::is_parts_list(&list.name, &list.bytes);
        let empty = project(json!({ "format": 2, "converter": boost() }), &[]);
        let wiring = [filterfit::emc::Wiring::SinglePhase, filterfit::emc::Wiring::Dc][usize::from(random.bool())];
        let mut project = match filterfit::intake::take_parts_list(&empty, &list, &given, wiring) {
            Ok(intake) => intake.project,
            Err(error) => {
                assert!(error.to_string().starts_with("list.csv"));
                return false;
            }
        };
        filterfit::project::validate(&project).unwrap();
        let parts = project.get("/parts").as_array().unwrap();
        let (key, value) = parts[random.usize(..parts.len())].as_object().unwrap().iter().next_back().unwrap();
        project.add_filter(json!({ "circuit": [{ key: value }] }));
        exercise(&project, random)
    });
}
