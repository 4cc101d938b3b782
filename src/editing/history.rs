//! Undo and redo. A step is a whole project, which shares all but the edited part with its neighbours.

use std::collections::VecDeque;

/// Each step may keep a replaced file alive, so there is a limit.
const MAX_STEPS: usize = 200;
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
