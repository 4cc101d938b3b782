use crate::editing::layout::Layout;
use crate::project::Project;
use crate::web::storage::Store;

/// What the page or the element around a calculator asks of it, and does for it.
pub struct Host {
    pub layout: Layout,
    /// Opened already, so that stored work is the first thing shown.
    pub store: Option<Store>,
    /// A guest in someone else's page leaves the window alone.
    pub is_page: bool,
    pub is_example: bool,
    pub notice: Option<String>,
    /// Settles once the first frame is on the screen. Without it, everything is built at once.
    pub first_paint: Option<js_sys::Promise>,
    /// From a project's JSON to a whole page with it inside, once all of this page has arrived.
    pub offline_page: Box<dyn Fn(&str) -> js_sys::Promise>,
    /// The text of filterfit.js.
    pub script: Box<dyn Fn() -> String>,
    /// Every file of a drop, those in folders included.
    pub dropped_files: Box<dyn Fn(&web_sys::DragEvent) -> js_sys::Promise>,
    pub changed: Box<dyn Fn(Project)>,
}
