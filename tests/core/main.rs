//! Everything below the browser. Expected values come from closed forms, ngspice or published tables.

mod advice;
mod bounds;
mod chain_bounds;
mod chains;
mod checks;
mod citi;
mod digitiser;
mod edges;
mod editing;
mod exports;
mod faults;
mod fuzz;
mod guesses;
mod intake;
mod left_out;
mod limit_files;
mod networks;
mod paper;
mod projects;
mod scans;
mod spice_raw;
mod stray;
mod support;
mod tables;
mod touchstone;
mod verdicts;
