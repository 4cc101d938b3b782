//! What a column's heading says of it.

use super::symbols::Symbol;
use crate::emc::Detector;
use crate::import::{Domain, Measure};

pub struct Heading {
    pub text: String,
    /// In lower case, without the unit.
    words: Vec<String>,
    pub unit: Option<(Symbol, f64)>,
}

pub fn names_a_frequency(text: &str) -> bool {
    let text = text.to_lowercase();
    ["freq", "fréq", "frec", "hz", "stimulus"].iter().any(|word| text.contains(word))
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
        Self { words: words.map(str::to_owned).collect(), unit, text }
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
        self.words.iter().any(names_a_limit) && !self.is_margin()
    }

    fn is_margin(&self) -> bool {
        self.has_stem(&["margin", "delta", "δ"]) || self.has(&["over", "under", "below", "above", "diff", "dist"])
    }

    pub fn is_end_of_range(&self) -> bool {
        self.has(&["stop", "end", "to"])
    }

    /// Columns that come with a measurement and are not one.
    pub fn is_incidental(&self) -> bool {
        self.has(&["limit", "margin", "delta", "index", "no", "vpp", "bias", "time", "range", "err", "gd", "temp"])
            || self.has_stem(&["delay", "temperature", "correction"])
            || self.words == ["in", "sa"]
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
            _ if self.has_stem(&["s11", "s22", "reflection", "gamma"]) => Some(Domain::Reflection),
            _ if self.has_stem(&["s21", "s12", "sdd21", "scc21", "gain", "transmission", "transfer"]) => {
                Some(Domain::Gain)
            }
            _ if self.has_stem(&["imped", "impéd", "z'", "zre", "zim", "zmod", "zmag", "resistance", "reactance"])
                || self.has(&["z", "zin", "zout", "r", "x", "rs", "xs", "esr"]) =>
            {
                Some(Domain::Impedance)
            }
            _ => None,
        }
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
        let is_loss = self.has_stem(&["loss", "atten", "dämpf", "einfüg"]) || self.has(&["il", "att"]);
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
            _ if self.is_phase() || self.has(&["return", "xp"]) => return None,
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
            None if self.text.ends_with("()") => Measure::Magnitude(self.domain()?),
            // A gain or a reflection with no unit is as often in decibels as not.
            _ => {
                Measure::Magnitude(self.domain().filter(|domain| !matches!(domain, Domain::Gain | Domain::Reflection))?)
            }
        })
    }
}

/// A unit stands in brackets, or as a word of its own after the name, or alone.
fn split_unit(text: &str) -> (Option<(Symbol, f64)>, String) {
    let bracketed = text.match_indices(['(', '[', '{']).filter_map(|(open, _)| {
        let length = text[open..].find([')', ']', '}'])?;
        Some((open, &text[open + 1..open + length]))
    });
    // CISPR writes dB(µV), and the older style is dB re 1 µV.
    let qualified = text.match_indices(['d', 'D']).filter_map(|(start, _)| {
        let rest = &text[start..];
        let is_qualified = ["db(", "db (", "db re"]
            .iter()
            .any(|lead| rest.get(..lead.len()).is_some_and(|own| own.eq_ignore_ascii_case(lead)));
        is_qualified.then(|| (start.saturating_sub(1), rest.trim_end_matches([')', ']'])))
    });
    let last_word = text.rfind([' ', '_']).into_iter().chain(text.rfind('/')).map(|mark| (mark, &text[mark + 1..]));
    let mut found = qualified
        .take(4)
        .chain(bracketed.take(8).collect::<Vec<_>>().into_iter().rev())
        .chain(last_word)
        .chain([(0, text)]);
    let found = found.find_map(|(start, word)| {
        // Alone, these letters name a quantity more often than a unit.
        let is_a_name = word.len() == text.len() && ["f", "h", "o"].contains(&word.to_lowercase().as_str());
        let unit = Symbol::named(word.trim()).filter(|_| !is_a_name)?;
        Some((
            unit,
            format!(
                "{} {}",
                text.get(..start).unwrap_or_default(),
                text.get(start + 1 + word.len()..).unwrap_or_default()
            ),
        ))
    });
    let leading = || {
        text.get(..3)
            .filter(|start| ["db(", "db:"].contains(&start.to_ascii_lowercase().as_str()))
            .map(|_| (Symbol::Db, 1.0))
    };
    found.map_or_else(
        || leading().map_or((None, text.to_owned()), |unit| (Some(unit), text[3..].to_owned())),
        |(unit, name)| (Some(unit), name),
    )
}
