use filterfit::network::Mode;
use std::fmt;

/// Fields under one heading, whose labels recur under other headings.
#[derive(Clone, Copy)]
pub enum FieldGroup {
    Mode(Mode),
    Named(&'static str),
    /// An item of a list, counted from zero.
    Item {
        noun: &'static str,
        index: usize,
    },
}

impl FieldGroup {
    pub fn label(self, shown: &'static str) -> Label {
        Label { shown, group: Some(self) }
    }
}

impl fmt::Display for FieldGroup {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Mode(mode) => out.write_str(mode.label()),
            Self::Named(name) => out.write_str(name),
            Self::Item { noun, index } => write!(out, "{noun} {}", index + 1),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Label {
    pub shown: &'static str,
    pub group: Option<FieldGroup>,
}

impl Label {
    /// For assistive technology, which does not see the heading above the field.
    pub fn spoken(self) -> String {
        match self.group {
            Some(group) => format!("{group} {}", self.shown),
            None => self.shown.into(),
        }
    }
}

impl From<&'static str> for Label {
    fn from(shown: &'static str) -> Self {
        Self { shown, group: None }
    }
}
