use super::observations::MakerCurve;
use super::printed::PrintedStage;
use crate::emc::fingerprint;
use crate::network::Conductors;

/// What a datasheet gives.
#[derive(Clone, Debug)]
pub struct FitData {
    /// From the converter to the mains. Empty where no circuit is printed.
    pub stages: Vec<PrintedStage>,
    pub conductors: Conductors,
    pub curves: Vec<MakerCurve>,
}

impl FitData {
    pub fn fingerprint(&self) -> u64 {
        let of_stages: Vec<u64> = self.stages.iter().map(PrintedStage::fingerprint).collect();
        let of_curves: Vec<u64> = self.curves.iter().map(MakerCurve::fingerprint).collect();
        fingerprint((of_stages, self.conductors, of_curves))
    }
}
