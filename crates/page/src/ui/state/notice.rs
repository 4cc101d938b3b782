//! Messages that stay until they are dismissed or replaced.

use super::shared::Shared;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub enum NoticeKind {
    News,
    Fault,
}

#[derive(Clone)]
pub struct NoticeAction {
    pub label: &'static str,
    pub act: Arc<dyn Fn() + Send + Sync>,
}

impl NoticeAction {
    pub fn new(label: &'static str, act: impl Fn() + Send + Sync + 'static) -> Self {
        Self { label, act: Arc::new(act) }
    }
}

#[derive(Clone)]
pub struct Notice {
    pub kind: NoticeKind,
    pub text: String,
    pub actions: Vec<NoticeAction>,
}

/// A place for one notice.
#[derive(Clone, Copy, Default)]
pub struct NoticeSlot(RwSignal<Option<Shared<Notice>>>);

impl NoticeSlot {
    pub fn current(self) -> Option<Shared<Notice>> {
        self.0.try_get().flatten()
    }

    pub fn show(self, notice: Notice) {
        self.0.set(Some(Shared::new(notice)));
    }

    pub fn tell(self, text: String) {
        self.show(Notice { kind: NoticeKind::News, text, actions: Vec::new() });
    }

    pub fn complain(self, text: String) {
        self.show(Notice { kind: NoticeKind::Fault, text, actions: Vec::new() });
    }

    pub fn dismiss(self) {
        self.0.set(None);
    }
}
