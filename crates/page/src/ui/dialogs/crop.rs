//! The stretch of a capture that is used.

use super::modal::{Actions, CancelButton, Modal};
use crate::ui::plots::CropFields;
use crate::ui::state::use_app;
use crate::ui::widgets::Button;
use filterfit::editing::captures::{Capture, acquisition, mains_hz, set_crop, shared_crop};
use filterfit::editing::crop::CropEditor;
use filterfit::intake::MEASURED;
use leptos::prelude::*;

/// `path` is the key of one of the acquisition's channels.
#[component]
pub fn CropDialog(path: String) -> impl IntoView {
    let app = use_app();
    let project = app.project();
    let own = Capture::at(&project, &path)?;
    let captures = acquisition(&project, &path).into_iter().filter_map(|path| Capture::at(&project, &path));
    let waveforms = captures.map(|capture| capture.waveform().clone()).collect();
    let mains_hz = mains_hz(&project).filter(|_| path.starts_with(MEASURED));
    let editor = RwSignal::new(CropEditor::new(own.waveform().samples.clone(), shared_crop(&project, &path)));
    let confirm = move || {
        if let Ok(crop) = editor.with_untracked(CropEditor::crop) {
            app.edit(|project| set_crop(project, &path, crop));
            app.dialog.close();
        }
    };
    let has_fault = move || editor.read().crop().is_err();
    Some(view! {
        <Modal title=format!("Crop {}", own.file.name)>
            <CropFields editor waveforms mains_hz />
            <Actions slot>
                <CancelButton />
                <Button class="primary" text="Use this stretch" disabled=has_fault on_click=confirm />
            </Actions>
        </Modal>
    })
}
