//! The inputs. Each field is bound to one place in the project.

mod binding;
mod choice_fields;
mod circuit;
mod converter;
mod file_field;
mod filter;
mod filter_modes;
mod four_port;
mod impedance_field;
mod inputs;
mod item_list;
mod setup;
mod sliders;
mod typed_fields;

pub use inputs::Inputs;
