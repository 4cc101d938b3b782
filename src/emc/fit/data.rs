use super::observations::MakerCurve;
use super::printed::PrintedStage;

/// What a datasheet gives.
#[derive(Clone, Debug)]
pub struct FitData {
    /// From the converter to the mains. Empty where no circuit is printed.
    pub stages: Vec<PrintedStage>,
    pub curves: Vec<MakerCurve>,
}
