//! What the designer comes back with, as plain data.

use crate::analysis::run::Analysis;
use serde_json::Value;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Designs {
    /// The smallest or cheapest first. Each meets the design margin.
    pub proposals: Vec<Proposal>,
    /// Why there is no proposal.
    pub obstacle: Option<Obstacle>,
    pub caveats: Vec<Caveat>,
}

#[derive(Clone)]
pub struct Proposal {
    /// Empty for a circuit that is not enough.
    pub merits: Vec<Merit>,
    /// A FILTER of the project file, with its name, ratings and bleeder.
    pub filter: Value,
    /// From a parts list, the names, stage by stage. `None` for standard values.
    pub parts: Option<Vec<String>>,
    pub cost: Cost,
    /// What was held against the design margin: the lowest over the standard's lines.
    pub margin_db: f64,
    /// That is the likely range's low end, and not the worst case.
    pub is_likely_low_end: bool,
    /// With its likely range and checks, but no loss curves. Tolerances are sampled only where the worst case counts.
    pub analysis: Arc<Analysis>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merit {
    Smallest,
    Cheapest,
    /// Of a list without prices.
    FewestParts,
    MostMargin,
    LeastLeakage,
    /// What stands for it on DC, where nothing leaks.
    NothingToEarth,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cost {
    Volume {
        cm3: f64,
    },
    Price {
        amount: f64,
        currency: String,
    },
    /// Some part has no price.
    NotKnown,
}

#[derive(Clone)]
pub enum Obstacle {
    /// There is no noise to design against.
    NoNoise,
    /// The list is empty, or no part of it is rated for the supply.
    NoParts,
    /// Circuits meet the margin, and none that was tried is stable.
    Unstable {
        closest: Box<Proposal>,
    },
    ShortOfMargin {
        closest: Option<Box<Proposal>>,
        reliefs: Vec<Relief>,
    },
}

impl Obstacle {
    /// The best circuit that was found, which is not enough.
    pub fn closest(&self) -> Option<&Proposal> {
        match self {
            Self::NoNoise | Self::NoParts => None,
            Self::Unstable { closest } => Some(closest),
            Self::ShortOfMargin { closest, .. } => closest.as_deref(),
        }
    }
}

/// One thing that could give, and would be enough by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relief {
    LeakageBudget {
        amperes: f64,
    },
    Stages {
        count: usize,
    },
    /// The closest circuit passes the limit, and lacks only some of the design margin.
    DesignMargin {
        db: f64,
    },
    /// The middle of the closest circuit's likely range is enough, so better data may do.
    NarrowerRange,
    QuieterConverter {
        db: f64,
    },
}

/// Something that the user must know of all the proposals.
#[derive(Clone, Debug, PartialEq)]
pub enum Caveat {
    AssumedVoltage {
        volts: f64,
    },
    AssumedCurrent {
        amperes: f64,
    },
    /// They are left out.
    UnderratedParts {
        names: Vec<String>,
    },
    /// They are left out too.
    ElectrolyticsOnMains {
        names: Vec<String>,
    },
    /// They count as the dearest.
    UnpricedParts {
        names: Vec<String>,
    },
    /// With the converter given, a ladder that has one of these must meet the margin in its likely range too.
    PartsWithTypicalValues {
        names: Vec<String>,
    },
    /// By an inverter's CM current below the limit's range.
    ChokeMaySaturate,
    /// Nothing is proposed, and the scans tell far more of the filter that was fitted than of any new one.
    FittedMayNeedLess,
    /// The search was cut short.
    MayNotBeCheapest,
    /// Its capacitance to earth takes some of the budget, or all of it.
    ConverterLeakage {
        amperes: f64,
        allowed_a: f64,
    },
    /// The margin is met with the parts as written, but not at the low end of the likely range.
    OnlyAsWritten,
}

impl Designs {
    /// A circuit that is there already only gains the merit.
    pub(super) fn add(&mut self, proposal: &Proposal, merit: Merit) {
        match self.proposals.iter_mut().find(|known| known.filter["circuit"] == proposal.filter["circuit"]) {
            Some(known) => known.merits.push(merit),
            None => {
                self.proposals.push(Proposal { merits: vec![merit], ..proposal.clone().named(merit.filter_name()) })
            }
        }
    }
}

impl Proposal {
    pub(super) fn named(mut self, name: &str) -> Self {
        if let Some(filter) = self.filter.as_object_mut() {
            filter.shift_insert(0, "name".into(), name.into());
        }
        self
    }
}

impl Merit {
    fn filter_name(self) -> &'static str {
        match self {
            Self::Smallest => "Smallest design",
            Self::Cheapest => "Cheapest design",
            Self::FewestParts => "Design with fewest parts",
            Self::MostMargin => "Design with most margin",
            Self::LeastLeakage => "Design with least leakage",
            Self::NothingToEarth => "Design with nothing to the chassis",
        }
    }
}
