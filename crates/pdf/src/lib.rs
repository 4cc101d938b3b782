//! Finds the loss plots and tables in a PDF, and draws its pages.

#[cfg(target_arch = "wasm32")]
mod module;
