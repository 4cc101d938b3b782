//! The calculator in the browser: its screen, and the functions that the JavaScript interface calls.
#![cfg(target_arch = "wasm32")]

pub mod embed;
mod ui;
mod web;
