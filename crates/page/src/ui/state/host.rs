use crate::web::storage::Store;
use filterfit::editing::layout::Layout;
use filterfit::project::Project;

/// It is given the JSON without the key "files", and that key's value.
pub type TakesProjectJson = Box<dyn Fn(&str, &js_sys::JsString) -> wasm_bindgen::JsValue>;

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
    /// To a blob of a whole page with the project inside, once all of this page has arrived.
    pub offline_page: TakesProjectJson,
    /// To a blob of the project alone.
    pub project_file: TakesProjectJson,
    /// A page keeps its project where the browser's "Save page as" finds it. It is called in place of `changed`.
    pub keep_in_page: TakesProjectJson,
    /// The text of filterfit.js.
    pub script: Box<dyn Fn() -> String>,
    /// Every file of a drop, those in folders included.
    pub dropped_files: Box<dyn Fn(&web_sys::DragEvent) -> js_sys::Promise>,
    pub changed: Box<dyn Fn(Project)>,
}
