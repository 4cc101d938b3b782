//! One calculator on a page.

use super::shell::Shell;
use super::state::{App, Host};
use crate::project::Project;
use leptos::prelude::*;
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

/// Dropping it removes the calculator, with its state, its listeners and its running work.
pub struct Instance {
    app: App,
    _mounted: Box<dyn Any>,
}

impl Instance {
    pub fn mount(parent: web_sys::HtmlElement, project: Project, host: Host) -> Self {
        // The state is made inside the mount, so that it is freed with it.
        let made = Rc::new(OnceCell::new());
        let slot = made.clone();
        let mounted = mount_to(parent, move || {
            provide_context(*slot.get_or_init(|| App::new(project, host)));
            view! { <Shell /> }
        });
        Self { app: *made.get().expect("mounting builds the view at once"), _mounted: Box::new(mounted) }
    }

    /// As it stood when it last had no fault.
    pub fn project(&self) -> Project {
        self.app.document.pruned(&self.app.results.last_valid.get_untracked())
    }
}
