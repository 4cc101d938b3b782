//! The lines of a three-phase supply.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhaseLine {
    L1,
    L2,
    L3,
}

impl PhaseLine {
    pub const ALL: [Self; 3] = [Self::L1, Self::L2, Self::L3];

    /// Of its scan.
    pub fn key(self) -> &'static str {
        ["line", "line_2", "line_3"][self as usize]
    }

    pub fn label(self) -> &'static str {
        ["L1", "L2", "L3"][self as usize]
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|line| line.key() == key)
    }
}
