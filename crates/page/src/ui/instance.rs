//! One calculator on a page.

use super::autosave::Autosave;
use super::shell::Shell;
use super::state::{App, Host};
use filterfit::project::Project;
use leptos::prelude::*;
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

/// Dropping it removes the calculator, with its state, its listeners and its running work.
pub struct Instance {
    app: App,
    autosave: Option<Autosave>,
    _mounted: Box<dyn Any>,
}

impl Instance {
    pub fn mount(parent: web_sys::HtmlElement, project: Project, host: Host) -> Self {
        // The state is made inside the mount, so that it is freed with it.
        let made = Rc::new(OnceCell::new());
        let slot = made.clone();
        let mounted = mount_to(parent, move || {
            let app = App::new(project, host);
            provide_context(app);
            let autosave = Autosave::start(app);
            slot.get_or_init(|| (app, autosave));
            view! { <Shell storage_notice=autosave.map(|autosave| autosave.notice) /> }
        });
        let (app, autosave) = *made.get().expect("mounting builds the view at once");
        Self { app, autosave, _mounted: Box::new(mounted) }
    }

    /// Stores an edit that is still waiting for a pause in the typing.
    pub fn flush(&self) {
        if let Some(autosave) = self.autosave {
            autosave.flush();
        }
    }

    /// As it stood when it last had no fault.
    pub fn project(&self) -> Project {
        self.app.document.pruned(&self.app.results.last_valid.get_untracked())
    }
}
