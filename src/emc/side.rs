use super::Wiring;
use serde::Serialize;

/// One end of a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Converter,
    Mains,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Converter, Self::Mains];

    pub fn label(self, wiring: Wiring) -> &'static str {
        match self {
            Self::Converter => "on the converter’s side",
            Self::Mains => wiring.pick("on the mains side", "on the supply’s side"),
        }
    }
}
