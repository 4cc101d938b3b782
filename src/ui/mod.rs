//! The Leptos components. Signals live only here.

mod autosave;
mod dialogs;
mod exports;
mod forms;
mod header;
mod history;
mod intake;
mod results;
mod shell;
mod state;
mod task;
mod widgets;

use crate::plot::{Group, SINGLE_PLOTS};
use crate::project::Project;
use crate::units::excerpt;
use leptos::prelude::*;
use state::App;
use std::{cell::Cell, rc::Rc};

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Workbench,
    /// The filters are fixed, and the converter can be edited.
    Compact,
    /// One chart of a group.
    Plot(Group, usize),
}

impl Layout {
    pub fn named(view: Option<&str>, plot: Option<&str>) -> Result<Self, String> {
        match (view.unwrap_or("workbench"), plot.unwrap_or(SINGLE_PLOTS[0].0)) {
            ("workbench", _) => Ok(Self::Workbench),
            ("compact", _) => Ok(Self::Compact),
            ("plot", name) => SINGLE_PLOTS
                .iter()
                .find(|plot| plot.0 == name)
                .map(|plot| Self::Plot(plot.1, plot.2))
                .ok_or_else(|| {
                    format!("expected a plot ({}), found {}", SINGLE_PLOTS.map(|plot| plot.0).join(", "), excerpt(name))
                }),
            (other, _) => Err(format!("expected a view (workbench, compact or plot), found {}", excerpt(other))),
        }
    }
}

/// What the page or the element around a calculator asks of it, and does for it.
pub struct Host {
    pub layout: Layout,
    pub storage: Option<String>,
    /// A guest in someone else's page leaves the window alone.
    pub is_page: bool,
    pub is_example: bool,
    pub notice: Option<String>,
    /// Settles once the first frame is on the screen. Without it, everything is built at once.
    pub first_paint: Option<js_sys::Promise>,
    /// From a project's JSON to a whole page with it inside.
    pub offline_page: Box<dyn Fn(&str) -> String>,
    /// The text of filterfit.js.
    pub script: Box<dyn Fn() -> String>,
    /// Every file of a drop, those in folders included.
    pub dropped_files: Box<dyn Fn(&web_sys::DragEvent) -> js_sys::Promise>,
    pub changed: Box<dyn Fn(Project)>,
}

/// Dropping it removes the calculator, with its listeners and running work.
pub struct Instance {
    app: Option<App>,
    first: Project,
    _mounted: Box<dyn std::any::Any>,
}

impl Instance {
    pub fn mount(parent: web_sys::HtmlElement, project: Project, host: Host) -> Self {
        let made = Rc::new(Cell::new(None));
        let (slot, first) = (made.clone(), project.clone());
        let mounted = leptos::mount::mount_to(parent, move || {
            let app = App::new(project, host);
            slot.set(Some(app));
            shell::shell(app)
        });
        Self { app: made.get(), first, _mounted: Box::new(mounted) }
    }

    pub fn project(&self) -> Project {
        self.app.map_or_else(|| self.first.clone(), |app| app.pruned(&app.last_valid.get_untracked()))
    }
}
