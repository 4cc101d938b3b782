//! What is doubtful about noise that each detector reads differently.

use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::emc::{BoostPfc, ConverterModel, OperatingPoint};
use crate::network::Mode;
use crate::spec::{Doubt, Remarks, Warning};
use filterfit_receiver::Band;

/// Controllers for critical conduction limit their frequency to less than this.
const HIGHEST_CRITICAL_HZ: f64 = 1.5e6;
/// The models are held against exact waveforms on public mains, and at sweep rates up to this one.
const FASTEST_CHECKED_MAINS_HZ: f64 = 70.0;
const FASTEST_CHECKED_SPREAD_HZ: f64 = 30e3;
/// Against ngspice, a drive whose bridge is off never reads low behind a filter with 2 % of its CM impedance, and reads
/// up to 9 dB low behind one with 27 %.
const STIFF_FILTER_SHARE: f64 = 0.1;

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

/// The model leaves the filter's CM impedance out of the current in the one conducting line.
pub(super) fn is_rough_with_bridge_off(evaluation: &Evaluation) -> bool {
    let Evaluation { bench, candidate, .. } = evaluation;
    let has_bare_bridge = |point: &OperatingPoint| {
        point.inverter().is_some_and(|inverter| inverter.is_bridge_off) && point.in_lines.cm.is_none()
    };
    let Some(point) = bench.equipment.converter.operating_points().iter().position(has_bare_bridge) else {
        return false;
    };
    let hz = bench.equipment.setup.limit.span().low_hz;
    let around = bench.equipment.terminations(point, hz);
    let filter_ohm = candidate.filter.losses(hz, &around).cm.input_impedance.magnitude();
    !candidate.spec.is_plain_wires() && filter_ohm > STIFF_FILTER_SHARE * around.source[Mode::Cm].magnitude()
}
