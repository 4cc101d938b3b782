//! Undo and redo. A step is a whole project, which shares all but the edited part with its neighbours.

use crate::project::{LARGE_FILE_BYTES, Project, StoredFile};
use std::collections::VecDeque;
use std::sync::Arc;

/// Each step may keep a replaced file alive, so there is a limit.
const MAX_STEPS: usize = 200;
/// With its samples and spectra a capture takes about three times its bytes, and a module has 4 GB at most.
const MAX_LARGE_FILES_BYTES: usize = 512 << 20;
/// Keystrokes closer together than this are taken for one entry.
const TYPING_PAUSE_MS: f64 = 1000.0;

/// How an edit is made, which decides whether it joins the one before it. The text is the path that is edited.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture<'a> {
    Click,
    Typing(&'a str),
    /// Lasts until it is ended.
    Dragging(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UndoEffect {
    NewStep,
    JoinedLastStep,
}

struct OpenGesture {
    path: String,
    until_ms: f64,
}

/// Those that some projects keep in memory between them.
#[derive(Default)]
pub struct LargeFiles(Vec<Arc<StoredFile>>);

impl LargeFiles {
    pub fn add(&mut self, project: &Project) {
        for file in project.files.values().filter(|file| file.bytes.len() > LARGE_FILE_BYTES) {
            if !self.0.iter().any(|counted| Arc::ptr_eq(counted, file)) {
                self.0.push(file.clone());
            }
        }
    }

    pub fn are_too_many(&self) -> bool {
        self.0.iter().map(|file| file.bytes.len()).sum::<usize>() > MAX_LARGE_FILES_BYTES
    }
}

pub struct History<Step> {
    past: VecDeque<Step>,
    future: Vec<Step>,
    open_gesture: Option<OpenGesture>,
}

impl<Step> Default for History<Step> {
    fn default() -> Self {
        Self { past: VecDeque::new(), future: Vec::new(), open_gesture: None }
    }
}

impl<Step> History<Step> {
    pub fn record(&mut self, before: Step, gesture: Gesture, now_ms: f64) -> UndoEffect {
        let previous = self.open_gesture.take();
        self.open_gesture = match gesture {
            Gesture::Click => None,
            Gesture::Typing(path) => Some(OpenGesture { path: path.into(), until_ms: now_ms + TYPING_PAUSE_MS }),
            Gesture::Dragging(path) => Some(OpenGesture { path: path.into(), until_ms: f64::INFINITY }),
        };
        if let (Some(previous), Some(current)) = (previous, &self.open_gesture)
            && previous.path == current.path
            && now_ms < previous.until_ms
        {
            return UndoEffect::JoinedLastStep;
        }
        if self.past.len() == MAX_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(before);
        self.future.clear();
        UndoEffect::NewStep
    }

    /// Asks of each past step, from the latest back. The first that `is_too_much` goes with all before it, but the
    /// latest always stays.
    pub fn forget_before(&mut self, is_too_much: &mut dyn FnMut(&Step) -> bool) {
        if let Some(index) = self.past.iter().rposition(is_too_much) {
            self.past.drain(..(index + 1).min(self.past.len() - 1));
        }
    }

    pub fn end_gesture(&mut self) {
        self.open_gesture = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, current: Step) -> Option<Step> {
        let earlier = self.past.pop_back()?;
        self.future.push(current);
        self.end_gesture();
        Some(earlier)
    }

    pub fn redo(&mut self, current: Step) -> Option<Step> {
        let later = self.future.pop()?;
        self.past.push_back(current);
        self.end_gesture();
        Some(later)
    }
}
