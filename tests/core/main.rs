//! Everything below the browser. Expected values come from closed forms, ngspice or published tables.

mod advice;
mod bounds;
mod digitiser;
mod editing;
mod exports;
mod faults;
mod fuzz;
mod intake;
mod limit_files;
mod networks;
mod paper;
mod projects;
mod support;
mod tables;
mod touchstone;
mod verdicts;
