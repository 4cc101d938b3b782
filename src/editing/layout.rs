//! How much of the calculator a page or an element shows.

use crate::plot::{Group, SINGLE_PLOTS};
use crate::units::excerpt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Workbench,
    /// The filters are fixed, and the converter can be edited.
    Compact,
    /// One chart of a group.
    Plot {
        group: Group,
        index: usize,
    },
}

/// The values of the attribute `plot`.
pub fn plot_names() -> [&'static str; SINGLE_PLOTS.len()] {
    SINGLE_PLOTS.map(|(name, ..)| name)
}

pub fn default_plot_name() -> &'static str {
    plot_names()[0]
}

impl Layout {
    /// From the attributes `view` and `plot`.
    pub fn named(view: Option<&str>, plot: Option<&str>) -> Result<Self, String> {
        match view {
            None | Some("workbench") => Ok(Self::Workbench),
            Some("compact") => Ok(Self::Compact),
            Some("plot") => Self::plot_named(plot.unwrap_or(default_plot_name())),
            Some(other) => Err(format!("expected a view (workbench, compact or plot), found {}", excerpt(other))),
        }
    }

    fn plot_named(wanted: &str) -> Result<Self, String> {
        for (name, group, index) in SINGLE_PLOTS {
            if name == wanted {
                return Ok(Self::Plot { group, index });
            }
        }
        Err(format!("expected a plot ({}), found {}", plot_names().join(", "), excerpt(wanted)))
    }
}
