//! What a column's heading says of it.

use super::cells::CellRow;
use super::heading_unit::split_unit;
use super::symbols::Symbol;
use crate::emc::Detector;
use crate::import::term::Term;
use crate::import::{Domain, Measure};

/// How a simulator's column starts that may be a gain, an impedance or a level.
pub const OPEN_SIGNAL: &str = "Signal ";
/// How the two columns of a simulator's cell end.
pub const POLAR_PARTS: [&str; 2] = ["(dB)", "phase (deg)"];
pub const CARTESIAN_PARTS: [&str; 2] = ["real", "imaginary"];

pub struct Heading {
    pub text: String,
    /// In lower case, without the unit.
    words: Vec<String>,
    pub unit: Option<(Symbol, f64)>,
    term: Option<Term>,
}

pub fn names_a_frequency(text: &str) -> bool {
    let text = text.to_lowercase();
    ["freq", "fréq", "frec", "hz", "stimulus"].iter().any(|word| text.contains(word))
}

/// A row of names with the frequency among them; or, across the top of a table, the frequencies after their name.
pub fn heads_frequencies(row: &CellRow) -> bool {
    let is_frequency = |cell: &&str| names_a_frequency(cell) || cell.eq_ignore_ascii_case("f");
    let names_it =
        |cells: &[&str]| cells.iter().copied().filter(is_frequency).any(|cell| Heading::new(cell).is_frequency());
    match row.numbers() {
        0 => names_it(&row.cells),
        1 | 2 => false,
        _ => !row.is_numeric(0) && names_it(&row.cells[..1]),
    }
}

pub fn detector_in(text: &str) -> Option<Detector> {
    let text = text.to_ascii_lowercase();
    let has = |words: &[&str]| text.split(|c: char| !c.is_ascii_alphabetic()).any(|word| words.contains(&word));
    match () {
        () if text.contains("quasi") || has(&["qp", "qpk", "qpeak"]) => Some(Detector::QuasiPeak),
        () if has(&["rms"]) => None,
        () if text.contains("average") || has(&["avg", "av", "cav", "cavg"]) => Some(Detector::Average),
        () if has(&["min", "neg", "negative", "minpeak"]) => None,
        () if text.contains("peak") || has(&["pk", "cisprpk", "pos", "positive"]) => Some(Detector::Peak),
        () => None,
    }
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = text.trim().replace(['（', '【'], "(").replace(['）', '】'], ")");
        let (unit, name) = split_unit(&text);
        let name = name.to_lowercase().replace(['″', '"', '”'], "''").replace(['′', '’'], "'");
        let words = name.split(|c: char| !c.is_alphanumeric() && c != '\'').filter(|word| !word.is_empty());
        Self { words: words.map(str::to_owned).collect(), unit, term: Term::named_in(&text), text }
    }

    fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    fn has_stem(&self, stems: &[&str]) -> bool {
        self.words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    }

    pub fn is_frequency(&self) -> bool {
        let named = self.has_stem(&["freq", "fréq", "frec", "stimulus"]) || self.words == ["f"];
        match self.unit {
            Some((symbol, _)) => {
                symbol == Symbol::Hertz && !self.has(&["rbw", "vbw", "bw", "bandwidth", "step", "span"])
            }
            None => named,
        }
    }

    pub fn is_limit(&self) -> bool {
        let names_a_limit = |word: &String| {
            let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
            word.ends_with("limit") || ["limits", "lim", "limite", "grenzwert"].contains(&word)
        };
        self.words.iter().any(names_a_limit) && !self.is_margin() && !self.is_open_signal()
    }

    /// Such as "Class B", "EN 55032" or "CISPR 25"; but "CISPR average" is a detector.
    pub fn names_a_standard(&self) -> bool {
        const STANDARDS: [&str; 9] =
            ["classa", "classb", "fcc", "en550", "cispr11", "cispr14", "cispr15", "cispr2", "cispr3"];
        let compact = self.words.concat();
        self.has(&["class"]) || STANDARDS.iter().any(|standard| compact.contains(standard))
    }

    fn is_margin(&self) -> bool {
        self.has_stem(&["margin", "delta", "δ"]) || self.has(&["over", "under", "below", "above", "diff", "dist"])
    }

    pub fn is_end_of_range(&self) -> bool {
        self.has(&["stop", "end", "to"])
    }

    pub fn is_open_signal(&self) -> bool {
        let parts = [POLAR_PARTS, CARTESIAN_PARTS];
        self.text.starts_with(OPEN_SIGNAL) && parts.as_flattened().iter().any(|part| self.text.ends_with(part))
    }

    pub fn names_a_conducted_voltage(&self) -> bool {
        self.has(&["voltage", "lisn", "amn", "line", "neutral"]) && !self.has(&["probe", "antenna"])
    }

    pub fn names_a_corrected_level(&self) -> bool {
        self.has(&["corrected", "compensated", "result", "emission"]) && !self.is_incidental() && !self.is_limit()
    }

    pub fn is_bandwidth(&self) -> bool {
        matches!(self.unit, Some((Symbol::Hertz, _))) && self.has(&["rbw", "bw", "bandwidth"])
    }

    /// Columns that come with a measurement and are not one. "Bias (V)" is one of them, and "Z at 5 V bias (Ω)" is not.
    pub fn is_incidental(&self) -> bool {
        use Symbol::{Db, DbOhm, Dbm, Dbmv, Dbuv, Dbv, Degrees, Ohm, Radians};
        let has_unit_of_a_curve = match self.unit {
            Some((Dbuv | Dbm | Dbmv | Dbv | Ohm | DbOhm | Degrees | Radians, _)) => true,
            Some((Db, _)) => self.has(&["insertion", "il"]) || self.term.is_some(),
            _ => false,
        };
        let is_never_a_curve = self.has(&["limit", "margin", "delta", "range", "err", "index"])
            || self.has_stem(&["margin"])
            || self.words == ["over"];
        let is_supply = self.has(&["vdc", "vac", "idc", "iac", "osc"]);
        let is_correction = self.has(&["corr", "factor"]) && !self.has(&["quality", "q", "d"]);
        let is_setting = (is_supply || is_correction) && !self.names_a_loss() && !self.names_a_gain();
        (is_never_a_curve || (self.names_a_condition() || is_setting) && !has_unit_of_a_curve)
            && !self.is_limit()
            && !self.is_open_signal()
    }

    fn names_a_condition(&self) -> bool {
        self.has(&["no", "vpp", "bias", "time", "gd", "temp"])
            || self.has_stem(&["delay", "temperature", "correction"])
            || self.words == ["in", "sa"]
    }

    /// A curve under some condition, or one that only an unusual term names, such as S41 outside a Bode plot.
    /// Saved projects name traces by number, and so rely on this rule.
    pub fn is_secondary(&self, is_bode_plot: bool) -> bool {
        let is_named_otherwise = is_bode_plot || self.names_a_loss() || self.names_a_gain() || self.names_ohms();
        self.names_a_condition() && !self.is_limit()
            || self.term.as_ref().is_some_and(|term| !term.is_usual()) && !is_named_otherwise
    }

    fn names_a_loss(&self) -> bool {
        self.has_stem(&["loss", "atten", "dämpf", "einfüg"]) || self.has(&["il", "att"])
    }

    fn names_a_gain(&self) -> bool {
        self.has_stem(&["gain", "transmission", "transfer"])
    }

    pub fn is_real_part(&self) -> bool {
        self.has_stem(&["real"]) || self.has(&["re"])
    }

    /// An analyser's blank trace, or the lower half of an auto-peak one.
    pub fn is_unwanted_trace(&self) -> bool {
        self.has(&["blank", "minimum"])
    }

    /// Seconds and siemens share a letter, so it is taken for siemens only beside these names.
    fn is_admittance(&self) -> bool {
        self.has_stem(&["admittance", "conductance", "susceptance"])
            && self.words.iter().all(|word| !word.ends_with("s") || word == "s")
            || self.has(&["g", "b", "y"]) && self.text.contains("(S)")
    }

    fn domain(&self) -> Option<Domain> {
        match self.unit.map(|unit| unit.0) {
            Some(Symbol::Ohm | Symbol::DbOhm) => Some(Domain::Impedance),
            Some(Symbol::Volt) => Some(Domain::Voltage),
            Some(Symbol::Ratio) => Some(Domain::Gain),
            _ if self.is_admittance() => Some(Domain::Admittance),
            // An analyser names an impedance after the term that it was worked out from.
            _ if self.term.is_some() && self.names_ohms() => Some(Domain::Impedance),
            _ if self.term.is_some() => self.term.as_ref().and_then(Term::domain),
            _ if self.has_stem(&["reflection", "gamma"]) && !self.names_ohms() => Some(Domain::Reflection),
            _ if self.names_a_gain() => Some(Domain::Gain),
            _ if self.names_ohms() || self.has(&["r", "x"]) => Some(Domain::Impedance),
            _ => None,
        }
    }

    fn names_ohms(&self) -> bool {
        self.has_stem(&["imped", "impéd", "z'", "zre", "zim", "zmod", "zmag", "resistance", "reactance"])
            || self.has(&["z", "zin", "zout", "rs", "xs", "esr"])
    }

    /// A return loss has either sign, and a mixed-mode reflection is not referred to 50 Ω.
    fn is_unusable_reflection(&self) -> bool {
        let is_in_db = matches!(self.unit, Some((Symbol::Db, _)));
        self.has_stem(&["return"]) || self.words == ["rl"] && is_in_db || self.term.is_some() && self.domain().is_none()
    }

    pub fn is_phase(&self) -> bool {
        matches!(self.unit, Some((Symbol::Degrees | Symbol::Radians, _)))
            || self.has_stem(&["phas", "theta", "angle", "θ", "φ", "zphz"])
            || self.has(&["ang", "arg", "phi", "ph"])
    }

    /// Impedance spectroscopy likes to plot −Z″.
    pub fn is_negated(&self) -> bool {
        self.text.strip_prefix(['-', '−']).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    }

    /// `None` where the heading leaves it open. In a Bode plot, plain decibels are gain.
    pub fn measure(&self, is_bode_plot: bool) -> Option<Measure> {
        let symbol = self.unit.map(|unit| unit.0);
        let is_loss = self.names_a_loss();
        Some(match symbol {
            Some(Symbol::Degrees) => Measure::Degrees,
            Some(Symbol::Radians) => Measure::Radians,
            Some(Symbol::Dbuv) => Measure::Dbuv,
            Some(Symbol::Dbm) => Measure::Dbm,
            // Decibels of a kind that was not recognised must not pass for the linear unit beside them.
            Some(Symbol::Ohm | Symbol::Volt | Symbol::Watt) | None if self.has_stem(&["db"]) => return None,
            Some(Symbol::Watt) => Measure::Watt,
            Some(Symbol::Dbmv) => Measure::Dbmv,
            Some(Symbol::Dbv) => Measure::Decibels(Domain::Voltage),
            Some(Symbol::Henry) if self.has(&["lp"]) => Measure::ParallelHenry,
            Some(Symbol::Farad) if self.has(&["cp"]) => Measure::ParallelFarad,
            Some(Symbol::Henry) => Measure::SeriesHenry,
            Some(Symbol::Farad) => Measure::SeriesFarad,
            Some(Symbol::Hertz | Symbol::Radiated) => return None,
            _ if self.is_phase() || self.has(&["xp"]) || self.is_unusable_reflection() => return None,
            _ if self.has(&["rp"]) => Measure::ParallelOhm,

            Some(Symbol::Db) if is_loss => Measure::LossDb,
            Some(Symbol::Db | Symbol::DbOhm) => {
                Measure::Decibels(self.domain().or(is_bode_plot.then_some(Domain::Gain))?)
            }
            None if is_loss && self.has(&["insertion", "il"]) => Measure::LossDb,
            None if self.has(&["q"]) => Measure::QualityFactor,
            None if self.has(&["d"]) => Measure::Dissipation,
            _ if self.has_stem(&["imag", "z''", "zim", "reactance", "susceptance"])
                || self.has(&["im", "x", "xs"])
                || self.is_admittance() && self.has(&["b"]) =>
            {
                Measure::Imaginary(self.domain()?)
            }
            _ if self.has_stem(&["real", "z'", "zre", "resistance", "conductance"])
                || self.has(&["re", "r", "rs", "esr"])
                || self.is_admittance() && self.has(&["g"]) =>
            {
                Measure::Real(self.domain()?)
            }
            Some(Symbol::Ratio) => Measure::Magnitude(Domain::Gain),
            None if self.text.ends_with("()") || self.text.ends_with("[]") && self.has(&["mag"]) => {
                Measure::Magnitude(self.domain()?)
            }
            // A gain or a reflection with no unit is as often in decibels as not.
            _ => {
                Measure::Magnitude(self.domain().filter(|domain| !matches!(domain, Domain::Gain | Domain::Reflection))?)
            }
        })
    }
}
