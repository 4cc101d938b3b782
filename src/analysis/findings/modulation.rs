//! What is doubtful about noise that each detector reads differently.

use crate::analysis::bench::Bench;
use crate::emc::{BoostPfc, ConverterModel, OperatingPoint};
use crate::spec::{Doubt, Remarks, Warning};
use filterfit_receiver::Band;

/// Controllers for critical conduction limit their frequency to less than this.
const HIGHEST_CRITICAL_HZ: f64 = 1.5e6;
/// The models are held against exact waveforms on public mains, and at sweep rates up to this one.
const FASTEST_CHECKED_MAINS_HZ: f64 = 70.0;
const FASTEST_CHECKED_SPREAD_HZ: f64 = 30e3;

pub(super) fn review(bench: &Bench, remarks: &mut Remarks) {
    if lacks_detector(bench) {
        remarks.doubt(Doubt::DetectorNotGiven);
    } else if own_line_depends_on_detector(bench) {
        remarks.warn(Warning::OwnLineAlone { detector: bench.equipment.setup.limit.detector });
    }
    if let Some(model) = bench.equipment.converter.model() {
        review_model(bench, model, remarks);
    }
}

/// The detector decides the margin, and only the default has chosen it.
pub fn lacks_detector(bench: &Bench) -> bool {
    !bench.spec.setup.is_detector_given && own_line_depends_on_detector(bench)
}

fn own_line_depends_on_detector(bench: &Bench) -> bool {
    let is_modulated = bench.equipment.converter.model().is_some_and(|model| !model.is_steady());
    bench.equipment.setup.standard.is_none() && (is_modulated || bench.spec.converter.captures().next().is_some())
}

fn review_model(bench: &Bench, model: &ConverterModel, remarks: &mut Remarks) {
    let critical = model.operating_points.iter().filter_map(OperatingPoint::critical);
    if let Some(highest_hz) = critical.map(BoostPfc::highest_hz).reduce(f64::max) {
        if highest_hz > HIGHEST_CRITICAL_HZ {
            remarks.doubt(Doubt::SweepTooHigh { highest_hz });
        }
        if bench.emission.frequency_hz.first().is_some_and(|&hz| Band::of(hz) == Band::A) {
            remarks.doubt(Doubt::CriticalInBandA);
        }
    }
    if model.follows_the_mains() && bench.equipment.setup.supply.hz > FASTEST_CHECKED_MAINS_HZ {
        remarks.doubt(Doubt::FastMains);
    }
    if model.spread.and_then(|spread| spread.rate_hz).is_some_and(|hz| hz > FASTEST_CHECKED_SPREAD_HZ) {
        remarks.doubt(Doubt::FastSpread);
    }
}
