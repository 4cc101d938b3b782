//! Runs a converter's captures through the receiver ahead of its bench, which would otherwise do that in one piece.

use super::job::Job;
use crate::emc::capture::Capture;
use crate::spec::EquipmentSpec;
use std::sync::Arc;

pub struct CaptureJob(Vec<Arc<Capture>>);

impl CaptureJob {
    /// `None` where nothing is left to do.
    pub fn of(equipment: &EquipmentSpec) -> Option<Self> {
        let captures = equipment.converter.captures().map(|(_, used)| used.capture.clone());
        let unfinished: Vec<_> = captures.filter(|capture| !capture.is_finished()).collect();
        (!unfinished.is_empty()).then_some(Self(unfinished))
    }
}

impl Job for CaptureJob {
    fn step(&mut self) -> bool {
        self.0.iter().find(|capture| !capture.is_finished()).inspect(|capture| capture.advance()).is_some()
    }

    fn progress(&self) -> f64 {
        self.0.iter().map(|capture| capture.progress()).sum::<f64>() / self.0.len() as f64
    }
}
