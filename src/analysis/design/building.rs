//! From a ladder of parts to a filter that can be built: rated, with a bleeder, and analysed in full.

use super::aim::{Aim, likely_low_end_db};
use super::brief::Brief;
use super::pace::Pace;
use super::parts::{GroupId, Parts};
use super::result::{Cost, Proposal};
use crate::analysis::run::{Analysis, AnalysisJob};
use crate::analysis::scenario::Scenario;
use crate::emc::checks::{Discharge, Installation};
use crate::emc::{Ratings, Wiring, standard_bleeder_ohm};
use crate::network::Series;
use crate::project::read_filter_value;
use crate::units::plain;
use serde_json::{Value, json};

pub fn bare_filter(parts: &Parts, ladder: &[GroupId]) -> Value {
    json!({ "circuit": ladder.iter().map(|&id| parts.part(id).spec.stage.clone()).collect::<Value>() })
}

pub fn scenario_of(brief: &Brief, filter: &Value) -> Option<Scenario> {
    let filter = read_filter_value(&brief.files, brief.bench.equipment.conductors(), filter).ok()?;
    Some(Scenario { bench: brief.bench.clone(), filter })
}

/// It has no merits yet. `None` where no point can be judged.
pub async fn proposal(brief: &Brief, parts: &Parts, ladder: &[GroupId], aim: Aim, pace: &Pace) -> Option<Proposal> {
    let mut filter = bare_filter(parts, ladder);
    let ratings = ratings(brief, parts, ladder);
    let cost = cost(brief, parts, ladder);
    let figures = [
        ("rated_voltage_v", ratings.voltage_v),
        ("rated_current_a", ratings.current_a),
        ("bleeder_ohm", bleeder_ohm(brief, &scenario_of(brief, &filter)?)),
    ];
    for (key, figure) in figures {
        if let Some(figure) = figure {
            filter[key] = figure.into();
        }
    }
    if let Cost::Price { amount, currency } = &cost {
        filter["price"] = if currency.is_empty() { json!(amount) } else { json!(format!("{amount:.2} {currency}")) };
    }

    let mut analysis = Analysis::nominal(scenario_of(brief, &filter)?, Series::default());
    pace.pause().await;
    let likely_db = likely_low_end_db(&analysis.evaluation).filter(|_| aim.likely_low_end);
    if aim.worst_case {
        let mut job = AnalysisJob::new(&analysis);
        pace.finish(&mut job).await;
        analysis = job.analysis();
    }
    let worst_db = analysis.findings.governing().filter(|_| aim.worst_case).map(|margins| margins.worst.db);
    let margin_db = likely_db.into_iter().chain(worst_db).reduce(f64::min)?;
    let names = ladder.iter().map(|&id| parts.part(id).spec.alone.name.clone());
    Some(Proposal {
        merits: Vec::new(),
        filter,
        parts: brief.list.is_some().then(|| names.collect()),
        cost,
        margin_db,
        is_likely_low_end: likely_db == Some(margin_db),
        analysis,
    })
}

fn cost(brief: &Brief, parts: &Parts, ladder: &[GroupId]) -> Cost {
    let total = parts.least_cost(ladder);
    if brief.list.is_none() {
        return Cost::Volume { cm3: total };
    }
    let mut offers = ladder.iter().map(|&id| &parts.part(id).spec.alone.offer);
    if offers.clone().any(|offer| offer.price.is_none()) {
        return Cost::NotKnown;
    }
    let currency = offers.find(|offer| !offer.currency.is_empty()).map(|offer| offer.currency.clone());
    // A sum of decimals has stray digits.
    Cost::Price { amount: plain(total, 12).parse().unwrap_or(total), currency: currency.unwrap_or_default() }
}

/// What standard values must be bought for; or the lowest of a list's, where every part that needs one has one.
fn ratings(brief: &Brief, parts: &Parts, ladder: &[GroupId]) -> Ratings {
    if ladder.is_empty() {
        return Ratings::default();
    }
    if brief.list.is_none() {
        let (voltage_v, current_a) = (Some(brief.stock.rated_v()), Some(brief.stock.rated_a()));
        return Ratings { voltage_v, current_a, ..Ratings::default() };
    }
    let of_those = |is_a_capacitor: bool| {
        let those = ladder.iter().map(|&id| parts.part(id)).filter(|part| part.kind.is_a_capacitor() == is_a_capacitor);
        Ratings::of_all(&those.flat_map(|part| part.spec.alone.nominal().members).collect::<Vec<_>>())
    };
    let mut voltage_v = of_those(true).voltage_v;
    if voltage_v.is_some() && brief.stock.wiring == Wiring::ThreePhase {
        // A choke for a single phase's voltage must not pass for more behind capacitors in star.
        voltage_v =
            ladder.iter().filter_map(|&id| parts.part(id).spec.rated_supply_v()).reduce(f64::min).map(f64::floor);
    }
    Ratings { voltage_v, current_a: of_those(false).current_a, ..Ratings::default() }
}

/// `None` where none is needed.
fn bleeder_ohm(brief: &Brief, scenario: &Scenario) -> Option<f64> {
    let candidate = scenario.filter.nominal();
    let figures = scenario.checks(&candidate).discharge.figures.or_else(|| {
        let mut equipment = brief.bench.equipment.clone();
        equipment.setup.supply.volts.get_or_insert(brief.stock.volts);
        Discharge::check(&Installation { equipment: &equipment, members: &candidate.members }).figures
    })?;
    if figures.time_s.is_some_and(|time_s| time_s <= figures.allowed_s) {
        return None;
    }
    standard_bleeder_ohm(figures.needed_ohm)
}
