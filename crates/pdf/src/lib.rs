//! Finds the loss plots and tables in a PDF, and draws its pages.

mod find;
#[cfg(target_arch = "wasm32")]
mod module;

pub use find::find;
