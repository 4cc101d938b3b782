//! The browser's services: files, canvases, storage, events and time.

mod browser;
pub mod canvas;
pub mod files;
pub mod focus;
pub mod pages;
pub mod pdf;
pub mod storage;
mod watch;

pub use browser::{copy, give_way, now_ms, pause, today, window};
pub use watch::{Listener, Size, SizeWatch};
