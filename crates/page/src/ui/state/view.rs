//! What the user is looking at. None of it is saved, or undone.

use super::shared::Shared;
use filterfit::analysis::Analysis;
use filterfit::editing::filter_table::Overlaid;
use filterfit::network::Span;
use filterfit::plot::{Group, Theme};
use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Plots(Group),
    Compare,
    Advice,
}

#[derive(Clone, Copy)]
pub struct ViewState {
    /// The verdict comes first; the plots and the inputs wait for it to be painted.
    pub is_verdict_painted: RwSignal<bool>,
    pub tab: RwSignal<Tab>,
    /// The smallest change stands under the verdict, and so not under Advice.
    pub is_fix_asked: RwSignal<bool>,
    /// The result before the last edit, which the plots show faintly.
    pub ghost: RwSignal<Option<Shared<Analysis>>>,
    pub overlaid: RwSignal<Overlaid>,
    pub cursor_hz: RwSignal<Option<f64>>,
    pub zoom: RwSignal<Option<Span>>,
    pub theme: RwSignal<Theme>,
}

impl Default for ViewState {
    fn default() -> Self {
        Self {
            is_verdict_painted: RwSignal::new(false),
            tab: RwSignal::new(Tab::Plots(Group::Margin)),
            is_fix_asked: RwSignal::new(false),
            ghost: RwSignal::new(None),
            overlaid: RwSignal::default(),
            cursor_hz: RwSignal::new(None),
            zoom: RwSignal::new(None),
            theme: RwSignal::new(Theme::paper()),
        }
    }
}
