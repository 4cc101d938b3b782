//! Notices, and the progress of long work.

use super::state::{Notice, NoticeAction, NoticeKind, NoticeSlot, Shared, Task, TaskStatus};
use super::widgets::{Button, Keyed};
use leptos::prelude::*;

#[component]
pub fn NoticeArea(notices: NoticeSlot) -> impl IntoView {
    view! {
        <div role="alert">
            <Keyed by=move || notices.current() let:notice>
                {notice.map(|notice| view! { <NoticeBar notices notice /> })}
            </Keyed>
        </div>
    }
}

#[component]
fn NoticeBar(notices: NoticeSlot, notice: Shared<Notice>) -> impl IntoView {
    let class = match notice.kind {
        NoticeKind::News => "notice",
        NoticeKind::Fault => "notice bad",
    };
    let button = |NoticeAction { label, act }: NoticeAction| {
        let on_click = move || {
            notices.dismiss();
            act();
        };
        view! { <Button text=label on_click /> }
    };
    view! {
        <div class=class>
            <p>{notice.text.clone()}</p>
            {notice.actions.iter().cloned().map(button).collect_view()}
            <Button class="icon" text="×" name="Dismiss" on_click=move || notices.dismiss() />
        </div>
    }
}

#[component]
pub fn TaskBar(
    task: Task,
    /// For work that an effect starts, which can be asked for again.
    #[prop(optional)]
    can_restart: bool,
) -> impl IntoView {
    let progress = move || match task.status.try_get() {
        Some(TaskStatus::Running { progress }) => Some(progress),
        _ => None,
    };
    view! {
        <Show when=move || progress().is_some()>
            <div class="task">
                <label>{task.label} <progress value=move || progress().unwrap_or(1.0)></progress></label>
                <Button text="Cancel" on_click=move || task.cancel() />
            </div>
        </Show>
        <Show when=move || can_restart && task.status.try_get() == Some(TaskStatus::Cancelled)>
            <div class="task">
                {format!("{} was cancelled.", task.label)}
                <Button text="Run again" on_click=move || task.again.notify() />
            </div>
        </Show>
    }
}
