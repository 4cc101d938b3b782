//! What the controls do, without a browser.

mod answers;
mod fields;
mod history;
mod marks;
mod setup;
mod shapes;
mod stored_work;
mod tables;
mod tracing;
mod views;
