//! The inputs. Each field is bound to one place in the project.

mod binding;
mod capture;
mod captured_drives;
mod choice_fields;
mod circuit;
mod converter;
mod datasheet;
mod file_field;
mod filter;
mod filter_description;
mod filter_modes;
mod fitted;
mod four_port;
mod impedance_field;
mod inputs;
mod inverter;
mod item_list;
mod measured;
mod more_scans;
mod nameplate;
mod scan_fields;
mod setup;
mod sliders;
mod spread_spectrum;
mod typed_fields;
mod wiring;

pub use binding::Binding;
pub use inputs::Inputs;
pub use setup::LimitChoice;
pub use typed_fields::KeyField;
