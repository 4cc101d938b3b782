//! The parts that a search chooses from, in nested groups of like parts.

use crate::analysis::likely::UncertainFilter;
use crate::emc::checks::{Toleranced, leaking_farad};
use crate::emc::{Equipment, Stage, Star, StockKind, typical_stray_henry};
use crate::sorting::Sort;
use crate::spec::{Parameter, PartSpec};
use crate::units::Unit;
use std::ops::Range;

pub struct Part {
    pub spec: PartSpec,
    pub kind: StockKind,
    pub cost: f64,
    /// From a live line to earth, what would leak as much as it does in normal use, with its tolerances.
    pub y_farad: f64,
    pub uncertain: UncertainFilter,
    /// It leaves something open besides its tolerances.
    pub is_assumed: bool,
    is_surface_mounted: bool,
    pub is_balanced: bool,
    /// In farads or henries. The parts of a kind are sorted by it.
    pub value: f64,
}

impl Part {
    /// Without a `kind`, it is that of the stage.
    pub fn new(spec: PartSpec, kind: Option<StockKind>, cost: f64, equipment: &Equipment, is_on_dc: bool) -> Self {
        let nominal = spec.alone.nominal();
        let [low, high] =
            [Parameter::least_capacitance, Parameter::least_safe].map(|end| spec.alone.with_each(end).circuit);
        let y_farad = match (&low, &nominal.circuit, &high) {
            (Some(low), Some(nominal), Some(high)) => {
                leaking_farad(Toleranced { low, nominal, high }, equipment.setup.supply.hz)
            }
            _ => 0.0,
        };
        let (own_kind, main) = match nominal.circuit.as_ref().and_then(|circuit| circuit.stages.first()) {
            Some(Stage::X(part)) => (StockKind::X, part.main_value(Unit::Farad)),
            Some(Stage::Star(Star { x, earth: None })) => (StockKind::Star, x.main_value(Unit::Farad)),
            Some(Stage::Star(Star { earth: Some(earth), .. })) => {
                (StockKind::EarthedStar, earth.main_value(Unit::Farad))
            }
            Some(Stage::Y(pair)) => (StockKind::Y, pair.line.main_value(Unit::Farad)),
            Some(Stage::Series(pair)) => (StockKind::Inductor, pair.line.main_value(Unit::Henry)),
            Some(Stage::Choke(choke)) => (StockKind::Choke, choke.cm.main_value(Unit::Henry)),
            Some(Stage::Measured(_)) | None => (StockKind::Choke, None),
        };
        let uncertain = UncertainFilter::new(&spec.alone, nominal.filter, is_on_dc, None);
        Self {
            kind: kind.unwrap_or(own_kind),
            cost,
            y_farad,
            is_assumed: uncertain.has_assumptions(),
            uncertain,
            is_balanced: nominal.circuit.as_ref().is_some_and(|circuit| circuit.is_balanced()),
            is_surface_mounted: nominal.circuit.is_some_and(|circuit| circuit.is_surface_mounted()),
            value: main.unwrap_or(0.0),
            spec,
        }
    }
}

/// Parts that stand side by side in the sorted list, with the least of each figure among them.
pub struct Group {
    pub parts: Range<usize>,
    /// Both come before it in the list of groups. `None` for a single part.
    pub halves: Option<[GroupId; 2]>,
    pub least_cost: f64,
    pub most_cost: f64,
    pub least_y_farad: f64,
    pub is_all_assumed: bool,
    has_surface_mounted: bool,
}

/// A list has at most 2,000 parts, and so 4,000 groups.
pub type GroupId = u16;
/// The longest ladder.
pub const MAX_STAGES: usize = 8;

pub struct Parts {
    /// By kind, and then by value. Each is also the group with its index.
    pub each: Vec<Part>,
    pub groups: Vec<Group>,
}

impl Parts {
    pub fn new(mut each: Vec<Part>) -> Self {
        each.order_by(|a, b| a.kind.cmp(&b.kind).then(a.value.total_cmp(&b.value)));
        let alone = |(index, part): (usize, &Part)| Group {
            parts: index..index + 1,
            halves: None,
            least_cost: part.cost,
            most_cost: part.cost,
            least_y_farad: part.y_farad,
            is_all_assumed: part.is_assumed,
            has_surface_mounted: part.is_surface_mounted,
        };
        let mut parts = Self { groups: each.iter().enumerate().map(alone).collect(), each };
        if !parts.each.is_empty() {
            parts.add_group(0..parts.each.len());
        }
        parts
    }

    /// It is halved between two kinds while it holds several, so that each kind has a group.
    fn add_group(&mut self, parts: Range<usize>) -> GroupId {
        if parts.len() == 1 {
            return parts.start as GroupId;
        }
        let first_kind = self.each[parts.start].kind;
        let next_kind = parts.clone().find(|&index| self.each[index].kind != first_kind);
        let middle = next_kind.unwrap_or(parts.start + parts.len() / 2);
        let halves = [self.add_group(parts.start..middle), self.add_group(middle..parts.end)];
        let [lower, upper] = halves.map(|half| self.group(half));
        self.groups.push(Group {
            parts,
            halves: Some(halves),
            least_cost: lower.least_cost.min(upper.least_cost),
            most_cost: lower.most_cost.max(upper.most_cost),
            least_y_farad: lower.least_y_farad.min(upper.least_y_farad),
            is_all_assumed: lower.is_all_assumed && upper.is_all_assumed,
            has_surface_mounted: lower.has_surface_mounted || upper.has_surface_mounted,
        });
        (self.groups.len() - 1) as GroupId
    }

    pub fn group(&self, id: GroupId) -> &Group {
        &self.groups[usize::from(id)]
    }

    /// Of a group that is a single part.
    pub fn part(&self, id: GroupId) -> &Part {
        &self.each[usize::from(id)]
    }

    pub fn all(&self) -> Option<GroupId> {
        self.groups.len().checked_sub(1).map(|last| last as GroupId)
    }

    pub fn each_of_kind(&self, kind: StockKind) -> Range<GroupId> {
        let start = self.each.partition_point(|part| part.kind < kind);
        start as GroupId..self.each.partition_point(|part| part.kind <= kind) as GroupId
    }

    pub fn of_kind(&self, kind: StockKind) -> Option<GroupId> {
        let Range { start, end } = self.each_of_kind(kind);
        self.groups.iter().position(|group| group.parts == (start.into()..end.into())).map(|id| id as GroupId)
    }

    pub fn least_cost(&self, ladder: &[GroupId]) -> f64 {
        ladder.iter().map(|&id| self.group(id).least_cost).sum()
    }

    pub fn least_y_farad(&self, ladder: &[GroupId]) -> f64 {
        ladder.iter().map(|&id| self.group(id).least_y_farad).sum()
    }

    /// The top of the stray coupling's range, for the choice of parts that has least.
    pub fn most_stray_h(&self, ladder: &[GroupId]) -> f64 {
        let may_be_surface_mounted = ladder.iter().any(|&id| self.group(id).has_surface_mounted);
        if ladder.len() < 2 { 0.0 } else { typical_stray_henry(may_be_surface_mounted).high }
    }

    pub fn has_one_kind_in_each_place(&self, ladder: &[GroupId]) -> bool {
        let ends = |&id: &GroupId| [self.group(id).parts.start, self.group(id).parts.end - 1];
        ladder.iter().map(ends).all(|[first, last]| self.each[first].kind == self.each[last].kind)
    }

    /// Whichever parts are taken from its groups.
    pub fn is_assumed(&self, ladder: &[GroupId]) -> bool {
        ladder.iter().any(|&id| self.group(id).is_all_assumed)
    }
}
