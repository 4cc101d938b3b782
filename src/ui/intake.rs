//! Files on their way into the project. Nothing is replaced until every question about them is answered.

use super::dialogs::Dialog;
use super::state::App;
use crate::import::{TraceKind, is_picture};
use crate::project::answers::carried_over;
use crate::project::intake::{PlacedFile, Placement, make_room, propose};
use crate::project::{Project, StoredFile, open_questions};
use crate::web::files;
use leptos::prelude::*;
use serde_json::Value;
use std::collections::VecDeque;
use std::sync::Arc;

/// A copy of the project that the files are being put into.
#[derive(Clone)]
pub struct Staging {
    pub project: Project,
    pub waiting: VecDeque<PlacedFile>,
    /// Files that came along and have no place: one may hold a phase.
    pub spare: Vec<Arc<StoredFile>>,
    /// Answers to start from, or with `true`, to use without asking again.
    pub answers: (Value, bool),
    pub faults: Vec<String>,
    pub placed: usize,
    /// Where a single field shows its file's fault.
    pub field_fault: Option<RwSignal<Option<String>>>,
}

impl Staging {
    pub fn new(project: Project, waiting: Vec<PlacedFile>) -> Self {
        Self {
            project,
            waiting: waiting.into(),
            spare: Vec::new(),
            answers: (Value::Null, false),
            faults: Vec::new(),
            placed: 0,
            field_fault: None,
        }
    }

    /// Attaches the first waiting file.
    pub fn place_next(&mut self, answers: &Value, second_file: Option<&Arc<StoredFile>>) {
        match self.waiting.pop_front().map(|placed| self.project.attach(&placed, answers, second_file)) {
            Some(Err(fault)) => self.faults.push(fault),
            _ => self.placed += 1,
        }
    }

    fn next_has_questions(&self) -> bool {
        let Some(PlacedFile { file, wanted: Some(wanted), .. }) = self.waiting.front() else { return false };
        let may_have_phase_file = *wanted == TraceKind::Impedance && !self.spare.is_empty();
        file.reading(Default::default()).is_ok_and(|reading| {
            !open_questions(&reading, &Value::Null, *wanted).is_empty()
                || may_have_phase_file && reading.columns.len() == 1
        })
    }
}

/// Places files until one has a question, and commits once none is left.
pub fn proceed(app: App, mut staging: Staging) {
    app.dialog.set(None);
    app.loading.start(0, move |mut run| async move {
        let total = staging.waiting.len() as f64;
        while !staging.waiting.is_empty() {
            match (staging.next_has_questions(), staging.answers.clone()) {
                (true, (answers, true)) => staging.place_next(
                    &staging.waiting.front().map_or(Value::Null, |next| carried_over(&answers, next)),
                    None,
                ),
                (true, _) => return app.dialog.set(Some(Dialog::Ask(Box::new(staging)))),
                (false, _) => staging.place_next(&Value::Null, None),
            }
            if !run.breathe(1.0 - staging.waiting.len() as f64 / total).await {
                return;
            }
        }
        if staging.placed > 0 {
            app.edit(&|project| *project = staging.project.clone());
        }
        match staging.field_fault {
            Some(place) if !place.is_disposed() => place.set(staging.faults.pop()),
            _ if !staging.faults.is_empty() => app.complain(summarise(&staging.faults)),
            _ => {}
        }
    });
}

pub fn summarise(faults: &[String]) -> String {
    let more = if faults.len() > 5 {
        format!("\n… and {} more files were refused.", faults.len() - 5)
    } else {
        String::new()
    };
    faults[..faults.len().min(5)].join("\n") + &more
}

pub fn place(app: App, placements: &[Placement]) {
    let mut project = app.project.get_untracked();
    let placed_files = make_room(&mut project, placements);
    let spare = placements
        .iter()
        .filter(|placement| placement.role.is_none())
        .map(|placement| placement.file.clone())
        .collect();
    proceed(app, Staging { spare, ..Staging::new(project, placed_files) });
}

/// One input that takes a file.
#[derive(Clone, Copy)]
pub struct Target {
    pub app: App,
    pub path: StoredValue<String>,
    /// `None` for a whole network.
    pub wanted: Option<TraceKind>,
    pub fault: RwSignal<Option<String>>,
}

impl Target {
    pub fn staging(self, file: Arc<StoredFile>) -> Staging {
        let placed = PlacedFile { file, path: self.path.get_value(), wanted: self.wanted };
        Staging { field_fault: Some(self.fault), ..Staging::new(self.app.project.get_untracked(), vec![placed]) }
    }

    /// The files after the first may hold its phase.
    pub fn take(self, mut files: Vec<Arc<StoredFile>>) {
        files.sort_by_key(|file| file.name.to_lowercase().contains("phase"));
        match files.split_first() {
            Some((picture, _)) if is_picture(&picture.bytes) && self.wanted == Some(TraceKind::Loss) => {
                self.app.dialog.set(Some(Dialog::Digitise(Some(self.path.get_value()), Some(picture.clone()))));
            }
            Some((first, spare)) => proceed(self.app, Staging { spare: spare.to_vec(), ..self.staging(first.clone()) }),
            None => {}
        }
    }

    pub fn load(self, chosen: Vec<web_sys::File>) {
        wasm_bindgen_futures::spawn_local(async move {
            let mut loaded = Vec::new();
            for file in chosen.iter().take(2) {
                loaded.push(files::load(file).await);
            }
            match loaded.into_iter().collect() {
                _ if self.fault.is_disposed() => {}
                Ok(files) => self.take(files),
                Err(fault) => self.fault.set(Some(fault)),
            }
        });
    }
}

fn is_project(file: &StoredFile) -> bool {
    let start = file.bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&file.bytes).trim_ascii_start();
    start.starts_with(b"{") || file.name.to_lowercase().ends_with(".json")
}

pub fn open_project(app: App, file: &StoredFile) {
    let opened = Project::parse(&String::from_utf8_lossy(&file.bytes)).and_then(Project::validated);
    match opened.and_then(|project| crate::analysis::Bench::new(&project, &[]).map(|_| project)) {
        Ok(project) => {
            app.open(project);
            app.tell(format!("{} is open. Undo brings back the project before it.", file.name));
        }
        Err(problems) => app.complain(format!("{} was not opened. {problems}", file.name)),
    }
}

pub fn open_chosen_project(app: App, chosen: Vec<web_sys::File>) {
    let Some(file) = chosen.into_iter().next() else { return };
    app.loading.start(0, move |run| async move {
        match files::load_project(&file).await {
            _ if !run.is_wanted() => {}
            Ok(file) => open_project(app, &file),
            Err(fault) => app.complain(fault),
        }
    });
}

/// Files with no place of their own yet: reads them, and proposes one for each.
pub fn receive(app: App, chosen: Vec<web_sys::File>, pasted: Option<Arc<StoredFile>>) {
    if let [file] = &chosen[..]
        && file.name().to_lowercase().ends_with(".json")
    {
        return open_chosen_project(app, chosen);
    }
    app.loading.start(0, move |mut run| async move {
        let (mut read, mut faults) = (Vec::new(), Vec::new());
        let count = chosen.len() + usize::from(pasted.is_some());
        for index in 0..count {
            let loaded = match chosen.get(index) {
                Some(file) => files::load(file).await,
                None => pasted.clone().ok_or_else(String::new),
            };
            if !run.breathe(index as f64 / count as f64).await {
                return;
            }
            match loaded {
                Ok(file) if count == 1 && is_project(&file) => return open_project(app, &file),
                Ok(file) if count == 1 && is_picture(&file.bytes) => {
                    return app.dialog.set(Some(Dialog::Digitise(None, Some(file))));
                }
                Ok(file) => match file.reading(Default::default()) {
                    Ok(reading) => read.push((file, reading)),
                    Err(error) => faults.push(error.to_string()),
                },
                Err(fault) => faults.push(fault),
            }
        }
        if !read.is_empty() {
            read.sort_by(|a, b| a.0.name.cmp(&b.0.name));
            app.dialog.set(Some(Dialog::Place(app.project.with_untracked(|project| propose(project, &read)), faults)));
        } else if !faults.is_empty() {
            app.complain(summarise(&faults));
        }
    });
}
