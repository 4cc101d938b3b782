//! The likely range, and scans with a filter in place. `simulator` shares no code with what it tests.

mod conflicts;
mod coverage;
mod dense_noise;
mod fit;
mod next_step;
mod overstated;
mod partial_data;
mod percentiles;
mod saved;
mod screen;
mod simulator;
mod swap;
mod three_phase;
