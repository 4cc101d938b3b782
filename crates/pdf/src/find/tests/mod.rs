//! The tests write their own PDFs, from curves that have a closed form.

mod axes;
mod curves;
mod figure;
mod fuzz;
mod letters;
mod limits;
mod proposals;
mod sheet;
mod tables;
mod wiring;
