/// What a curve in a file is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceKind {
    Impedance,
    Loss,
    Level,
    Unknown,
}

impl TraceKind {
    pub fn key(self) -> &'static str {
        match self {
            Self::Impedance => "impedance",
            Self::Loss => "loss",
            Self::Level => "level",
            Self::Unknown => "unknown",
        }
    }

    pub fn with_article(self) -> &'static str {
        match self {
            Self::Impedance => "an impedance",
            Self::Loss => "a loss curve",
            Self::Level => "a noise level",
            Self::Unknown => "an unnamed curve",
        }
    }
}
