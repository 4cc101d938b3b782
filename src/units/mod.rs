//! SI prefixes, decibels, and quantities as people type and read them.

mod decibel;
mod format;
mod preferred;
mod quantity;
mod tolerance;

pub use decibel::{DBM_TO_DBUV, Dbuv, db, from_db};
pub use format::{as_typed, exact_si, excerpt, hertz, plain, rounded_up, si, si_apart, tenths, two_digits};
pub use preferred::{E3, E6, E12, preferred_values};
pub use quantity::{Quantity, Unit};
pub use tolerance::{Tolerance, middle_of};
