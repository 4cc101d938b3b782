//! What was left out or is in doubt, and the words for it.

use std::collections::BTreeSet;

pub type Warnings = BTreeSet<Warning>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warning {
    TooManyLines,
    TooMuchText,
    TooManyPlots,
    TooManyCurves,
    TooManyTableRows,
    TableWithoutHeading,
    SecondQuantity,
}

impl Warning {
    pub fn words(self) -> &'static str {
        match self {
            Self::TooManyLines => "The page has too many lines to read them all. A plot or a curve may be missing.",
            Self::TooMuchText => "The page has too much text to read it all. A label or a table may be missing.",
            Self::TooManyPlots => "The page has too many plots or pictures. Some are left out.",
            Self::TooManyCurves => "A plot has too many curves. The shortest are left out.",
            Self::TooManyTableRows => "The page has too many rows of losses. The last are left out.",
            Self::TableWithoutHeading => {
                "A table names a mode, but no heading says that it holds losses. It is left out."
            }
            Self::SecondQuantity => "A plot has a second axis. Check that each curve you use shows a loss.",
        }
    }
}
