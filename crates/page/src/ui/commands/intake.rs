//! Loads the user's files, and leads them through the dialogs into the project.

use super::loading::{WHOLE_BAR, load, read_ahead, read_files_ahead};
use crate::ui::state::{App, Dialog, FileInput, Run};
use crate::web::files::Loading;
use filterfit::editing::converter::wiring;
use filterfit::editing::datasheet::Destination;
use filterfit::editing::history::Gesture;
use filterfit::intake::{
    Batch, FieldCapture, LoneFile, PlacedFile, Progress, ReadFile, Staging, Wanted, has_project_name, list_refusals,
    pasted_file, phase_files_last, propose, take_list_among,
};
use filterfit::project::{Project, StoredFile, validate};
use filterfit::sorting::Sort;
use leptos::prelude::*;
use std::sync::Arc;

/// A field takes a file of values, and perhaps one of phases.
const MAX_FILES_FOR_A_FIELD: usize = 2;
/// All are held in memory, and their pages are shown in one list.
const MAX_DATASHEETS: usize = 8;

async fn open_project(app: App, run: &mut Run, file: Arc<StoredFile>) {
    let (name, parsed) = (file.name.clone(), Project::parse(&String::from_utf8_lossy(&file.bytes)));
    // The project has its own copy of the files, which may be long.
    drop(file);
    if let Ok(project) = &parsed
        && !read_files_ahead(run, project).await
    {
        return;
    }
    match parsed.and_then(|project| validate(&project).map(|()| project)) {
        Ok(project) => {
            app.open(project);
            app.notice.tell(format!("{name} is open. Undo brings back the project before it."));
        }
        Err(problems) => app.notice.complain(format!("{name} was not opened. {problems}")),
    }
}

pub fn open_chosen_project(app: App, chosen: Vec<web_sys::File>) {
    let Some(file) = chosen.into_iter().next() else { return };
    app.loading.start(0, async move |run| match load(run, Loading::of_project(&file), WHOLE_BAR).await {
        Some(Ok(file)) => open_project(app, run, file).await,
        Some(Err(refusal)) => app.notice.complain(refusal),
        None => {}
    });
}

/// Proposes a place for each file, or else says why none could be read.
pub fn offer(app: App, Batch { mut read, refusals }: Batch) {
    if !read.is_empty() {
        read.order_by(|a, b| a.file.name.cmp(&b.file.name));
        app.dialog.open(Dialog::Place { proposed: propose(&app.project(), &read), refusals });
    } else if !refusals.is_empty() {
        app.notice.complain(list_refusals(&refusals));
    }
}

fn open_datasheets(app: App, files: Vec<Arc<StoredFile>>, others: Batch) {
    app.dialog.open(Dialog::Datasheet { destination: Destination::NewFilters, files, others });
}

/// The files that the list names go with it. Any others are offered a place, and else the designer opens.
fn receive_parts_list(app: App, files: Vec<Arc<StoredFile>>, mut others: Batch) {
    let project = app.project();
    let given = files.clone();
    let (unused, notes) = match take_list_among(&project, files, wiring(&project)) {
        Ok(intake) => {
            app.commit(intake.project, Gesture::Click);
            (intake.unused, Some(intake.notes))
        }
        Err(refusal) => {
            others.refusals.push(refusal);
            (given.into_iter().filter(|file| LoneFile::of(file) != LoneFile::PartsList).collect(), None)
        }
    };
    unused.into_iter().for_each(|file| others.add(file));
    match notes {
        Some(mut notes) if others.read.is_empty() => {
            notes.extend(others.refusals);
            app.dialog.open(Dialog::Design { notes });
        }
        Some(notes) => {
            app.notice.tell(format!("The parts list is ready for “Design a filter”. {}", notes.join(" ")));
            offer(app, others);
        }
        None => offer(app, others),
    }
}

async fn receive_lone_file(app: App, run: &mut Run, file: Arc<StoredFile>) {
    match LoneFile::of(&file) {
        LoneFile::Project => open_project(app, run, file).await,
        LoneFile::Datasheet => open_datasheets(app, vec![file], Batch::default()),
        LoneFile::PartsList => receive_parts_list(app, vec![file], Batch::default()),
        LoneFile::Data => {
            let mut batch = Batch::default();
            batch.add(file);
            offer(app, batch);
        }
    }
}

pub fn receive_pasted_cells(app: App, cells: String) {
    app.loading.start(0, async move |run| {
        let file = pasted_file(cells);
        if read_ahead(run, file.reading_job(), WHOLE_BAR).await {
            receive_lone_file(app, run, file).await;
        }
    });
}

/// Reads files that no field has asked for, and proposes a place for each.
pub fn receive_files(app: App, chosen: Vec<web_sys::File>) {
    if matches!(&chosen[..], [file] if has_project_name(&file.name())) {
        return open_chosen_project(app, chosen);
    }
    app.loading.start(0, async move |run| {
        let mut batch = Batch::default();
        let (mut datasheets, mut tables) = (Vec::new(), Vec::new());
        let mut has_parts_list = false;
        for (index, file) in chosen.iter().enumerate() {
            let [start, end] = [index, index + 1].map(|done| done as f64 / chosen.len() as f64);
            let Some(loaded) = load(run, Loading::new(file), start..end).await else { return };
            let file = match loaded {
                Ok(file) if chosen.len() == 1 => return receive_lone_file(app, run, file).await,
                Ok(file) => file,
                Err(refusal) => {
                    batch.refusals.push(refusal);
                    continue;
                }
            };
            match LoneFile::of(&file) {
                LoneFile::Datasheet if datasheets.len() < MAX_DATASHEETS => datasheets.push(file),
                LoneFile::Datasheet => {
                    let limit = format!("at most {MAX_DATASHEETS} PDFs and pictures are read at a time");
                    batch.refusals.push(format!("{}: {limit}", file.name));
                }
                kind => {
                    has_parts_list |= kind == LoneFile::PartsList;
                    // The file keeps its reading, so that the slow part is done in slices.
                    drop(ReadFile::new(file.clone()));
                    tables.push(file);
                }
            }
        }
        if has_parts_list && datasheets.is_empty() {
            return receive_parts_list(app, tables, batch);
        }
        tables.into_iter().for_each(|file| batch.add(file));
        if datasheets.is_empty() { offer(app, batch) } else { open_datasheets(app, datasheets, batch) }
    });
}

/// Places files until one has a question, and commits once none is left. `input` is the field that took the file.
pub fn proceed(app: App, mut staging: Staging, input: Option<FileInput>) {
    app.dialog.close();
    app.loading.start(0, async move |run| {
        let total = staging.waiting_count() as f64;
        loop {
            match staging.advance() {
                Progress::Advanced => {}
                Progress::Question => return app.dialog.open(Dialog::Ask { staging, input }),
                Progress::Finished => return finish(app, staging, input),
            }
            if !run.breathe(1.0 - staging.waiting_count() as f64 / total).await {
                return;
            }
        }
    });
}

fn finish(app: App, mut staging: Staging, input: Option<FileInput>) {
    if !staging.is_based_on(&app.project()) {
        let message = "The project was edited while the files were being read, so none was added. Add them again.";
        return app.notice.complain(message.into());
    }
    if staging.placed_count > 0 {
        app.commit(staging.project().without_large_leftovers(&app.document.as_opened()), Gesture::Click);
    }
    if let Some(news) = staging.news.take().filter(|_| staging.refusals.is_empty()) {
        app.notice.tell(news);
    }
    if let Some(FileInput { refusal, .. }) = input
        && !refusal.is_disposed()
    {
        refusal.set(staging.refusals.pop());
    } else if !staging.refusals.is_empty() {
        app.notice.complain(list_refusals(&staging.refusals));
    }
}

/// Returns false, and does nothing, unless it is a file of waveforms and the field takes one.
pub fn give_capture(app: App, input: &FileInput, file: &Arc<StoredFile>) -> bool {
    let project = app.project();
    let read = ReadFile::new(file.clone()).ok();
    let Some(capture) = read.and_then(|read| FieldCapture::new(&project, &input.target, &read)) else { return false };
    if capture.needs_review {
        input.refusal.set(None);
        app.dialog.open(Dialog::Place { proposed: capture.placements, refusals: Vec::new() });
    } else {
        let mut staging = Staging::of_placements(project, &capture.placements);
        staging.news = capture.news();
        proceed(app, staging, Some(input.clone()));
    }
    true
}

/// The files after the first may hold its phase.
fn give_to_field(app: App, input: FileInput, mut files: Vec<Arc<StoredFile>>) {
    if files.is_empty() {
        return;
    }
    if input.target.wanted == Wanted::LOSS && files.iter().any(|file| LoneFile::of(file) == LoneFile::Datasheet) {
        return app.dialog.open(Dialog::Datasheet { destination: input.traced, files, others: Batch::default() });
    }
    if give_capture(app, &input, &files[0]) {
        return;
    }
    phase_files_last(&mut files);
    let file = files.remove(0);
    let placed = PlacedFile { file, target: input.target.clone() };
    proceed(app, Staging::new(app.project(), vec![placed], files), Some(input));
}

pub fn load_into_field(app: App, input: FileInput, chosen: Vec<web_sys::File>) {
    app.loading.start(0, async move |run| {
        let mut loaded = Vec::new();
        for file in chosen.iter().take(MAX_FILES_FOR_A_FIELD) {
            let Some(file) = load(run, Loading::new(file), WHOLE_BAR).await else { return };
            loaded.push(file);
        }
        if input.refusal.is_disposed() || !run.is_wanted() {
            return;
        }
        match loaded.into_iter().collect() {
            Ok(files) => give_to_field(app, input, files),
            Err(refusal) => input.refusal.set(Some(refusal)),
        }
    });
}
