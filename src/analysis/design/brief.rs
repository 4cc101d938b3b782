//! What a design may be made of, and how much it may leak.

use super::parts::{Part, Parts};
use super::result::Caveat;
use super::standard::{standard_parts, stock_for};
use crate::analysis::bench::Bench;
use crate::analysis::demand::Demand;
use crate::analysis::scenario::Scenario;
use crate::emc::checks::{CheckResult, Checks, Leakage};
use crate::emc::{Stock, StockKind, Wiring, Y_TOLERANCE};
use crate::project::{Files, read_part};
use crate::spec::{FilterSpec, PartSpec, Place};
use std::sync::Arc;

/// A converter that takes more than this of the leakage budget may explain a smaller Y capacitor than expected.
const NOTABLE_SHARE: f64 = 0.05;

#[derive(Clone)]
pub struct Brief {
    pub bench: Arc<Bench>,
    pub files: Arc<Files>,
    /// Those that are rated for the supply. `None` for standard values.
    pub list: Option<Vec<PartSpec>>,
    pub max_stages: usize,
    pub stock: Stock,
    /// With no filter.
    pub bare: Checks,
    pub caveats: Vec<Caveat>,
}

impl Brief {
    pub fn new(bench: &Arc<Bench>, files: &Arc<Files>, mut list: Option<Vec<PartSpec>>, max_stages: usize) -> Self {
        let wires = Arc::new(FilterSpec::no_stages());
        let bare = Scenario { bench: bench.clone(), filter: wires.clone() }.checks(&wires.nominal());
        let stock = stock_for(bench);
        let demand = Demand::of(bench);
        let mut caveats = Vec::new();
        if demand.volts.is_none() && (list.is_none() || !stock.is_on_dc()) {
            caveats.push(Caveat::AssumedVoltage { volts: stock.volts });
        }
        if demand.amperes.is_none() && list.is_none() {
            caveats.push(Caveat::AssumedCurrent { amperes: stock.amperes });
        }
        if let Some(list) = &mut list {
            let names = take_out(list, &|part| demand.exceeds_ratings_of(part));
            caveats.extend((!names.is_empty()).then_some(Caveat::UnderratedParts { names }));
            let names = take_out(list, &|part| !stock.is_on_dc() && has_electrolytic(part));
            caveats.extend((!names.is_empty()).then_some(Caveat::ElectrolyticsOnMains { names }));
            let unpriced = list.iter().filter(|part| part.alone.offer.price.is_none());
            let names: Vec<String> = unpriced.map(|part| part.alone.name.clone()).collect();
            caveats.extend((1..list.len()).contains(&names.len()).then_some(Caveat::UnpricedParts { names }));
        }
        if let Some(own) = bare.leakage.figures.filter(|own| own.total_a > NOTABLE_SHARE * own.allowed_a) {
            caveats.push(Caveat::ConverterLeakage { amperes: own.total_a, allowed_a: own.allowed_a });
        }
        caveats.extend(bench.equipment.converter.inverter().map(|_| Caveat::ChokeMaySaturate));
        Self { bench: bench.clone(), files: files.clone(), list, max_stages, stock, bare, caveats }
    }

    pub fn design_margin_db(&self) -> f64 {
        self.bench.equipment.setup.design_margin_db
    }

    /// Ceramics behind a LISN nearly always need a damper, so they get one where stability cannot be judged.
    pub fn needs_damping_unseen(&self) -> bool {
        self.list.is_none() && self.stock.is_low_voltage() && self.bare.stability.result == CheckResult::NotJudged
    }

    /// `None` on DC.
    pub fn leakage(&self) -> Option<Leakage> {
        self.bare.leakage.figures
    }

    pub fn with_leakage_budget(&self, amperes: f64) -> Self {
        let mut brief = self.clone();
        if let Some(leakage) = &mut brief.bare.leakage.figures {
            leakage.allowed_a = amperes;
        }
        brief
    }

    /// The most Y capacitance on a line that the budget leaves beside the converter's own leakage.
    pub fn spare_y_farad(&self) -> f64 {
        self.leakage().map_or(f64::INFINITY, |bare| (bare.allowed_a - bare.total_a).max(0.0) / bare.amperes_per_farad())
    }

    /// Less those that are over the leakage budget by themselves.
    pub fn parts(&self) -> Parts {
        let mut parts = self.list.as_deref().map_or_else(|| self.standard_parts(), |list| self.listed_parts(list));
        parts.retain(|part| part.y_farad <= self.spare_y_farad());
        Parts::new(parts)
    }

    fn listed_parts(&self, list: &[PartSpec]) -> Vec<Part> {
        let dearest = list.iter().filter_map(|part| part.alone.offer.price).reduce(f64::max).unwrap_or(1.0);
        let is_on_dc = self.bench.equipment.has_dc_parts();
        list.iter()
            .map(|part| {
                Part::new(
                    part.clone(),
                    None,
                    part.alone.offer.price.unwrap_or(dearest),
                    &self.bench.equipment,
                    is_on_dc,
                )
            })
            .collect()
    }

    fn standard_parts(&self) -> Vec<Part> {
        let mut parts = Vec::new();
        for mut standard in standard_parts(&self.bench) {
            standard.stage["name"] = "Standard value".into();
            let Ok(spec) = read_part(&self.files, self.bench.equipment.conductors(), &standard.stage, Place::default())
            else {
                continue;
            };
            let mut part =
                Part::new(spec, Some(standard.kind), standard.volume_cm3, &self.bench.equipment, self.stock.is_on_dc());
            // On three phases a typical tolerance is counted already.
            if standard.kind == StockKind::Y && self.stock.wiring != Wiring::ThreePhase {
                part.y_farad = standard.value * Y_TOLERANCE;
            }
            parts.push(part);
        }
        parts
    }
}

fn has_electrolytic(part: &PartSpec) -> bool {
    part.alone.nominal().circuit.is_some_and(|circuit| circuit.has_electrolytic())
}

/// Returns their names.
fn take_out(list: &mut Vec<PartSpec>, is_unfit: &dyn Fn(&PartSpec) -> bool) -> Vec<String> {
    list.extract_if(.., |part| is_unfit(part)).map(|part| part.alone.name.clone()).collect()
}
