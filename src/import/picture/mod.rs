//! Plots and curves in a picture. A pixel's centre lies at a whole number plus one half.
//!
//! `frames` finds the plots. For a click, `ink` takes the grid away, `runs` lists the ink of the clicked colour, and
//! `search` finds the best path through it.

mod beam;
mod colour;
mod costs;
mod dashes;
mod doubts;
mod follow;
mod frames;
mod heading;
mod ink;
mod labels;
mod lattice;
mod lines;
mod log_grid;
mod moves;
mod polyline;
mod raster;
mod repair;
mod rules;
mod runs;
mod search;
mod seed;
mod skew;
mod style;

pub use frames::find_plots;
pub use ink::PlotInk;
pub use log_grid::{decade_lines, grid_disagrees};
pub use polyline::{Trace, height_at};
pub use raster::Picture;
