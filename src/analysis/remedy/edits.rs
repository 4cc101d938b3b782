//! The changes to a filter that could be bought.

use crate::analysis::design::{StandardPart, standard_parts};
use crate::analysis::scenario::Scenario;
use crate::emc::pieces::{Role, pieces};
use crate::emc::{BULK_ABOVE_F, Side, StockKind, Y_TOLERANCE};
use crate::network::{Conductors, Element, Expression, Family};
use crate::project::Project;
use crate::project::chain::with_member;
use crate::sorting::Sort;
use crate::spec::{Description, ImpedanceSpec, Parameter, ParameterKind, StageKind, StageSpec};
use crate::units::{E6, preferred_values, two_digits};
use serde_json::json;

/// A part changed by more than this is another kind of part, whose parasitics would differ too.
pub const WIDEST_RATIO: f64 = 100.0;
/// Nearer than this is the value that the part has already.
const NARROWEST_RATIO: f64 = 1.01;
/// One part more needs a new layout, and so counts as much as a part this many times as large.
const RATIO_OF_AN_ADDITION: f64 = 11.0;

/// Where a part is added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// At that index of a circuit that has `count` stages.
    Within { index: usize, count: usize },
    /// As a member of a chain, beside a filter that is no plain circuit.
    Beside(Side),
    /// From the floating point of the star at that index. Of the part, only its capacitor to earth is taken.
    StarPoint { index: usize },
}

#[derive(Clone, Debug)]
pub enum Edit {
    /// `element` is as it is before the change. A choke's `leakage` goes with its inductance.
    Value {
        kind: StockKind,
        element: Parameter,
        value: f64,
        leakage: Option<(Parameter, f64)>,
    },
    Addition {
        part: StandardPart,
        spot: Spot,
    },
}

impl Edit {
    /// Of the selected filter, the smallest first.
    pub(super) fn all_of(project: &Project, scenario: &Scenario) -> Vec<Self> {
        let standard = standard_parts(&scenario.bench);
        let mut edits = Vec::new();
        for member in scenario.filter.description.members() {
            let Description::Circuit { circuit, .. } = member else { continue };
            for stage in &circuit.stages {
                edits.extend(other_values(project, scenario, stage, &standard));
            }
        }
        edits.extend(earthed_star_points(&scenario.filter.description, &standard));
        for part in standard {
            let spots = spots_for(part.kind, &scenario.filter.description);
            edits.extend(spots.into_iter().map(|spot| Self::Addition { part: part.clone(), spot }));
        }
        edits.order_by(|a, b| a.size().partial_cmp(&b.size()).unwrap_or(std::cmp::Ordering::Equal));
        edits
    }

    /// The ratio to the present value, either way, and then an added part's volume.
    fn size(&self) -> (f64, f64) {
        match self {
            Self::Value { element, value, .. } => (ratio(*value, element.range.nominal), 0.0),
            // It is one piece, where any other is three or more.
            Self::Addition { spot: Spot::StarPoint { .. }, .. } => (RATIO_OF_AN_ADDITION, 0.0),
            Self::Addition { part, .. } => (RATIO_OF_AN_ADDITION, part.volume_cm3),
        }
    }

    /// What a Y capacitor may have beyond its value, where no typed tolerance tells the leakage check so.
    pub(super) fn uncounted_y_farad(&self, conductors: Conductors) -> f64 {
        let farad = match self {
            // There the check takes a typical tolerance itself.
            _ if conductors == Conductors::Three => 0.0,
            Self::Value { kind: StockKind::Y, element, value, .. } if element.range.high <= element.range.nominal => {
                *value
            }
            Self::Addition { part, .. } if part.kind == StockKind::Y => part.value,
            _ => 0.0,
        };
        farad * (Y_TOLERANCE - 1.0)
    }

    pub(super) fn adds_a_part(&self) -> bool {
        matches!(self, Self::Addition { .. })
    }

    /// To the filter at `path`.
    pub(super) fn apply(&self, project: &mut Project, path: &str) {
        match self {
            Self::Value { element, value, leakage, .. } => {
                project.set_element(element, *value);
                if let Some((element, value)) = leakage {
                    project.set_element(element, *value);
                }
            }
            Self::Addition { part, spot: Spot::Within { index, .. } } => {
                let path = format!("{path}/circuit");
                let mut stages = project.get(&path).as_array().cloned().unwrap_or_default();
                stages.insert((*index).min(stages.len()), part.stage.clone());
                project.vary(&path, stages.into());
            }
            Self::Addition { part, spot: Spot::StarPoint { index } } => {
                project.set(&format!("{path}/circuit/{index}/star/earth"), part.stage["star"]["earth"].clone());
            }
            Self::Addition { part, spot: Spot::Beside(side) } => {
                project.set(path, with_member(project.get(path), json!({ "circuit": [part.stage] }), *side));
            }
        }
    }
}

/// Each standard capacitor, from the point of each star that floats.
fn earthed_star_points(filter: &Description, standard: &[StandardPart]) -> Vec<Edit> {
    let Description::Circuit { circuit, .. } = filter else { return Vec::new() };
    let mut capacitors: Vec<&StandardPart> =
        standard.iter().filter(|part| part.kind == StockKind::EarthedStar).collect();
    capacitors.dedup_by_key(|part| part.value);
    let mut edits = Vec::new();
    for (index, stage) in circuit.stages.iter().enumerate() {
        if matches!(stage, StageSpec::Star { earth: None, .. }) {
            edits.extend(
                capacitors.iter().map(|&part| Edit::Addition { part: part.clone(), spot: Spot::StarPoint { index } }),
            );
        }
    }
    edits
}

fn ratio(one: f64, other: f64) -> f64 {
    (one / other).max(other / one)
}

/// Those of a part's elements that are bought, each with its row. The others are its parasitics.
fn bought(project: &Project, scenario: &Scenario, part: &ImpedanceSpec, kind: StageKind) -> Vec<(Element, Parameter)> {
    let rows: Vec<&Parameter> = part.rows().into_iter().map(|row| &scenario.filter.parameters[row]).collect();
    let Some(first) = rows.first().filter(|row| !row.is_neutral_copy) else { return Vec::new() };
    let entry = project.get(first.place.pointer());
    let text = entry.as_str().map_or_else(|| entry.to_string(), str::to_owned);
    let Ok(expression) = Expression::parse(&text, Some(kind.main_unit())) else { return Vec::new() };
    let mut found = Vec::new();
    for piece in pieces(&expression, kind.main_unit()) {
        let own_kind = ParameterKind::Element { text: piece.element.text.clone() };
        if piece.role == Role::Main
            && piece.element.serves_as(kind.main_unit())
            && let Some(&row) = rows.iter().find(|row| row.kind == own_kind)
        {
            found.push((piece.element.clone(), row.clone()));
        }
    }
    found
}

fn other_values(project: &Project, scenario: &Scenario, stage: &StageSpec, standard: &[StandardPart]) -> Vec<Edit> {
    let Some(kind) = stage.kind() else { return Vec::new() };
    let (parts, leakage) = match stage {
        // A leakage that was measured cannot follow.
        StageSpec::Choke { windings, .. } if matches!(windings.dm, ImpedanceSpec::Measured { .. }) => {
            return Vec::new();
        }
        StageSpec::Choke { windings, .. } => {
            (vec![&windings.cm], bought(project, scenario, &windings.dm, kind).into_iter().next())
        }
        _ => (stage.parts(), None),
    };
    let mut edits = Vec::new();
    for (typed, element) in parts.into_iter().flat_map(|part| bought(project, scenario, part, kind)) {
        let is_to_earth = element.place.last_key() == "earth";
        let kind = stock_kind(kind, &typed, is_to_earth, scenario.filter.conductors);
        for value in values_sold(&typed, kind, standard) {
            let leakage = leakage.as_ref().map(|(dm, row)| (row.clone(), two_digits(dm.value * value / typed.value)));
            edits.push(Edit::Value { kind, element: element.clone(), value, leakage });
        }
    }
    edits
}

fn stock_kind(kind: StageKind, element: &Element, is_to_earth: bool, conductors: Conductors) -> StockKind {
    match (kind, element.family) {
        (_, Some(Family::Bead { .. })) => StockKind::Bead,
        (StageKind::X, _) if conductors == Conductors::Three => StockKind::X,
        (StageKind::X, Some(Family::Electrolytic)) => StockKind::Damper,
        (StageKind::X, None) if element.value > BULK_ABOVE_F => StockKind::Damper,
        (StageKind::X, _) => StockKind::X,
        (StageKind::Y, _) => StockKind::Y,
        (StageKind::Series, _) => StockKind::Inductor,
        (StageKind::Choke, _) => StockKind::Choke,
        (StageKind::Star, _) if is_to_earth => StockKind::EarthedStar,
        (StageKind::Star, _) => StockKind::Star,
    }
}

/// From the smallest to the largest that is sold for this supply, or to the present value if that lies beyond.
fn values_sold(present: &Element, kind: StockKind, standard: &[StandardPart]) -> Vec<f64> {
    let mut values: Vec<f64> = standard.iter().filter(|part| part.kind == kind).map(|part| part.value).collect();
    if kind != StockKind::Bead {
        let [least, most] = [f64::min, f64::max].map(|end| values.iter().copied().fold(present.value, end));
        values = preferred_values(E6, least, most);
    }
    values.retain(|&value| (NARROWEST_RATIO..=WIDEST_RATIO).contains(&ratio(value, present.value)));
    values
}

/// A coil goes at an end. A capacitor goes at an end or between two coils, where there is none of its kind yet.
fn spots_for(kind: StockKind, filter: &Description) -> Vec<Spot> {
    let Description::Circuit { circuit, .. } = filter else {
        return vec![Spot::Beside(Side::Converter), Spot::Beside(Side::Mains)];
    };
    let kinds: Vec<Option<StageKind>> = circuit.stages.iter().map(StageSpec::kind).collect();
    let count = kinds.len();
    let own_kind = match kind {
        StockKind::X => StageKind::X,
        StockKind::Star | StockKind::EarthedStar => StageKind::Star,
        StockKind::Y => StageKind::Y,
        StockKind::Damper => return vec![Spot::Within { index: 0, count }],
        StockKind::Inductor | StockKind::Bead | StockKind::Choke => {
            let ends = [0].into_iter().chain((count > 0).then_some(count));
            return ends.map(|index| Spot::Within { index, count }).collect();
        }
    };
    let mut spots = Vec::new();
    let mut index = 0;
    for capacitors in kinds.split(|kind| !matches!(kind, Some(StageKind::X | StageKind::Y | StageKind::Star))) {
        if !capacitors.contains(&Some(own_kind)) {
            spots.push(Spot::Within { index, count });
        }
        index += capacitors.len() + 1;
    }
    spots
}
