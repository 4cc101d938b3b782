//! The dialog's steps: the curves, and then the circuit of each chosen filter in turn.

use super::destination::{CircuitUse, Destination};
use super::editor::SheetEditor;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Step {
    #[default]
    Curves,
    Circuit {
        candidate: usize,
    },
}

impl Step {
    /// `None` after the last.
    pub fn next(self, editor: &SheetEditor) -> Option<Self> {
        let is_later = |other: &usize| match self {
            Self::Curves => editor.destination.takes_filters(),
            Self::Circuit { candidate } => *other > candidate,
        };
        editor.sheet.chosen().into_iter().find(is_later).map(|candidate| Self::Circuit { candidate })
    }

    pub fn previous(self, editor: &SheetEditor) -> Self {
        let Self::Circuit { candidate } = self else { return Self::Curves };
        let earlier = editor.sheet.chosen().into_iter().rfind(|&other| other < candidate);
        earlier.map_or(Self::Curves, |candidate| Self::Circuit { candidate })
    }

    /// Of a dialog that ends at this step.
    pub fn circuit_use(self) -> CircuitUse {
        if self == Self::Curves { CircuitUse::Skipped } else { CircuitUse::Entered }
    }

    /// Why the dialog cannot go on.
    pub fn lack(self, editor: &SheetEditor) -> Option<String> {
        match self {
            Self::Curves => editor.lack(),
            Self::Circuit { candidate } => editor.sheet.candidates[candidate].circuit.lack(),
        }
    }

    /// The words on the button that goes on.
    pub fn action(self, editor: &SheetEditor) -> String {
        match (self, self.next(editor), &editor.destination) {
            (_, _, Destination::Field { .. }) => "Use this curve".into(),
            (Self::Curves, _, _) => "Next: the circuit".into(),
            (_, Some(_), _) => "Next filter".into(),
            (_, None, Destination::Filter { .. }) => "Use this filter".into(),
            (_, None, Destination::NewFilters) => match editor.sheet.chosen().len() {
                1 => "Add the filter".into(),
                count => format!("Add {count} filters"),
            },
        }
    }
}
