//! One calculator's state. It knows no view.

mod app;
mod comparison;
mod dialog;
mod document;
mod files_text;
mod host;
mod notice;
mod results;
mod shared;
mod task;
mod view;

pub use app::{App, use_app};
pub use dialog::{Dialog, FileInput};
pub use host::{Host, TakesProjectJson};
pub use notice::{Notice, NoticeAction, NoticeKind, NoticeSlot};
pub use results::Results;
pub use shared::Shared;
pub use task::{AFTER_TYPING_MS, Run, Task, TaskStatus};
pub use view::Tab;
