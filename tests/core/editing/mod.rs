//! What the controls do, without a browser.

mod answers;
mod captures;
mod chain;
mod crop;
mod datasheet;
mod design;
mod fields;
mod fitted;
mod history;
mod marks;
mod scans;
mod setup;
mod shapes;
mod stored_work;
mod tables;
mod views;
