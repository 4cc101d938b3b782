//! Findings in words. Every sentence about a result is written here, and nothing here calculates one.

pub mod advice;
pub mod assumptions;
mod capture;
pub mod captured_drives;
pub mod checks;
pub mod compare;
pub mod design;
pub mod fit;
pub mod inverter;
pub mod likely;
pub mod modulation;
pub mod nameplate;
pub mod next_step;
mod phrases;
pub mod proposal;
mod reasons;
pub mod remarks;
mod scope;
pub mod verdict;

pub use phrases::list_ports;
