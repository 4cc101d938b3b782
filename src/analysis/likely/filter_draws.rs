//! Draws of all that a filter's description leaves open.

use super::curve_draws::{choose, choose_fitted, draw_extra_db};
use super::dice::{Dice, Key, Subject, Unknown};
use super::values::{Owner, UncertainValues, draw_lack, shown};
use crate::emc::{
    Circuit, Filter, ModeFilter, PartUse, Port, Stage, TypicalRange, WholeFilter, WholeMode, circuit_with_real_parts,
    typical_stray_henry, usual_filters_like,
};
use crate::network::{Conductors, Mode, PerMode};
use crate::spec::keys::{KeyGroup, RatingKeys};
use crate::spec::{FilterSpec, Place, Values};
use crate::units::Unit;
use std::f64::consts::TAU;
use std::sync::Arc;

const STAND_INS: usize = 32;
/// The share of the stray coupling's range over which it moves when a board's parts are changed.
const STRAY_SHIFT: f64 = 0.12;

/// The keys of a circuit's stages.
struct StageKeys {
    place: Place,
    stages: Vec<Key>,
}

/// One for each member of the filter, in order.
enum MemberKeys {
    Circuit {
        keys: StageKeys,
        board: Key,
        layout: Key,
    },
    Modes {
        printed: Option<StageKeys>,
        place: Place,
        fingerprints: PerMode<Option<u64>>,
        keys: PerMode<Key>,
        stand_ins: PerMode<Vec<Arc<Circuit>>>,
    },
    FourPort,
}

pub struct UncertainFilter {
    spec: Arc<FilterSpec>,
    nominal: Filter,
    values: UncertainValues,
    members: Vec<MemberKeys>,
    is_on_dc: bool,
}

impl UncertainFilter {
    /// A circuit that shares half of its parts with one of `fitted` is on the same board, with much the same coupling.
    pub fn new(spec: &Arc<FilterSpec>, nominal: Filter, is_on_dc: bool, fitted: Option<&Self>) -> Self {
        let values = UncertainValues::new(&spec.parameters, Owner::Filter, |row| !RatingKeys::has_key_at(&row.place));
        let mut listing = Listing { fitted, conductors: spec.conductors, used: Vec::new(), members: Vec::new() };
        listing.add(&nominal, &spec.place);
        Self { spec: spec.clone(), nominal, values, members: listing.members, is_on_dc }
    }

    pub fn nominal(&self) -> &Filter {
        &self.nominal
    }

    pub fn unknowns(&self) -> Vec<Unknown> {
        Dice::list(|dice| drop(self.draw(dice)))
    }

    /// Something is open besides its own tolerances.
    pub fn has_assumptions(&self) -> bool {
        self.unknowns()
            .iter()
            .any(|unknown| unknown.range.as_ref().is_some_and(|range| range.subject != Subject::Typed))
    }

    pub fn draw(&self, dice: &mut Dice) -> WholeFilter {
        if self.values.is_empty() {
            return self.fill_in(&self.nominal, &mut self.members.iter(), dice);
        }
        let values = self.values.draw(&self.spec.parameters, dice);
        self.fill_in(&self.spec.build(Values(&values)).filter, &mut self.members.iter(), dice)
    }

    /// For a lone circuit, without the cost of drawing its parts.
    pub fn draw_stray_h(&self, dice: &mut Dice) -> f64 {
        self.members.first().map_or(0.0, |member| stray_h(&self.nominal, member, dice))
    }

    fn fill_in(&self, filter: &Filter, members: &mut std::slice::Iter<MemberKeys>, dice: &mut Dice) -> WholeFilter {
        if let Filter::Chain(chain) = filter {
            return WholeFilter::Chain(chain.iter().map(|member| self.fill_in(member, members, dice)).collect());
        }
        match (filter, members.next()) {
            (Filter::Circuit { circuit, ceiling, .. }, Some(member @ MemberKeys::Circuit { keys, .. })) => {
                WholeFilter::Circuit {
                    circuit: self.real_circuit(circuit, keys, dice),
                    ceiling: *ceiling,
                    stray_h: stray_h(filter, member, dice),
                }
            }
            (Filter::Modes(modes), Some(MemberKeys::Modes { printed, place, keys, stand_ins, .. })) => {
                let fitted = filter.fit().and_then(|fit| choose_fitted(fit, keys, place, dice));
                let printed = match (fitted, printed_circuit(filter), printed) {
                    (Some(fitted), ..) => Some(fitted.circuit.clone()),
                    (None, Some(circuit), Some(keys)) => Some(self.real_circuit(circuit, keys, dice)),
                    _ => None,
                };
                WholeFilter::Modes(Box::new(PerMode::new(|mode| {
                    let mut described = modes[mode].clone()?;
                    let mut extra_db = 0.0;
                    if let ModeFilter::Datasheet(sheet) = &mut described {
                        if let Some(filled) = fitted.and_then(|fitted| fitted.filled_loss_db[mode].as_ref()) {
                            sheet.loss_50_db = filled.clone();
                        }
                        extra_db = draw_extra_db(sheet, keys[mode], || place.child(mode.key()), dice);
                    }
                    if printed.is_some() || matches!(described, ModeFilter::TwoPort { .. }) {
                        return Some(WholeMode { described, stand_in: printed.clone(), phase: None, extra_db });
                    }
                    let phase = Some(TAU * dice.roll(keys[mode]));
                    let stand_in = choose(&stand_ins[mode], keys[mode].and(0), &place.child(mode.key()), dice);
                    Some(WholeMode { described, stand_in, phase, extra_db })
                })))
            }
            (Filter::FourPort(sweep), _) => WholeFilter::FourPort(sweep.clone()),
            // A draw changes values, and never the kind of a member.
            _ => WholeFilter::Modes(Box::default()),
        }
    }

    fn real_circuit(&self, circuit: &Arc<Circuit>, keys: &StageKeys, dice: &mut Dice) -> Arc<Circuit> {
        let real = circuit_with_real_parts(circuit, &mut |index, lack| {
            let place = || part_place(&keys.place, index, &circuit.stages[index], lack.part_use);
            draw_lack(lack, keys.stages[index], place, self.is_on_dc, dice)
        });
        real.map_or_else(|| circuit.clone(), Arc::new)
    }
}

fn stray_h(filter: &Filter, member: &MemberKeys, dice: &mut Dice) -> f64 {
    let (Filter::Circuit { circuit, ceiling, stray_h }, MemberKeys::Circuit { keys, board, layout }) = (filter, member)
    else {
        return 0.0;
    };
    // A single part has no input and output to couple.
    if stray_h.is_some() || ceiling.is_some() || circuit.stages.len() < 2 {
        return stray_h.unwrap_or(0.0);
    }
    let range = typical_stray_henry(circuit.is_surface_mounted());
    let roll =
        dice.roll_shown(*board, || shown(keys.place.child("stray_h"), Subject::StrayCoupling, Unit::Henry, range));
    let shift = if board == layout { 0.0 } else { STRAY_SHIFT * (2.0 * dice.roll(*layout) - 1.0) };
    signed_within(range, roll, shift)
}

/// Of either sign. `shift` moves it by a share of its range.
pub fn signed_within(range: TypicalRange, roll: f64, shift: f64) -> f64 {
    let signed = 2.0 * roll - 1.0;
    range.at((signed.abs() + shift).clamp(0.0, 1.0)).copysign(signed)
}

fn part_place(filter: &Place, index: usize, stage: &Stage, part_use: PartUse) -> Place {
    let place = filter.child("circuit").child(&index.to_string());
    match (stage, part_use) {
        (Stage::X(_), _) => place.child("x"),
        (Stage::Y(_), _) => place.child("y"),
        (Stage::Choke(_), PartUse::ChokeCore) => place.child("choke").child("cm"),
        (Stage::Choke(_), _) => place.child("choke").child("dm"),
        (Stage::Star(_), PartUse::ToEarth) => place.child("star").child("earth"),
        (Stage::Star(_), _) => place.child("star").child("x"),
        _ => place.child("series"),
    }
}

fn ports(described: &ModeFilter) -> Vec<&Port> {
    match described {
        ModeFilter::Datasheet(sheet) => vec![&sheet.input, &sheet.output],
        ModeFilter::Fixture(fixture) => vec![&fixture.input, &Port::Unknown],
        ModeFilter::TwoPort { .. } => Vec::new(),
    }
}

fn printed_circuit(filter: &Filter) -> Option<&Arc<Circuit>> {
    Mode::BOTH.into_iter().filter_map(|mode| filter.mode_filter(mode)).flat_map(ports).find_map(|port| match port {
        Port::InputOf(circuit) | Port::OutputOf(circuit) => Some(circuit),
        Port::Unknown | Port::Given(_) => None,
    })
}

/// A walk through a filter's members.
struct Listing<'a> {
    fitted: Option<&'a UncertainFilter>,
    conductors: Conductors,
    /// Two equal parts are still two parts.
    used: Vec<Key>,
    members: Vec<MemberKeys>,
}

impl Listing<'_> {
    fn add(&mut self, filter: &Filter, place: &Place) {
        let member = match filter {
            Filter::Chain(chain) => {
                for (index, member) in chain.iter().enumerate() {
                    self.add(member, &place.child("chain").child(&index.to_string()));
                }
                return;
            }
            Filter::FourPort(_) => MemberKeys::FourPort,
            Filter::Circuit { circuit, .. } => {
                let keys = self.stage_keys(circuit, place);
                let layout = Key::of(&keys.stages);
                MemberKeys::Circuit { board: self.fitted_board(&keys).unwrap_or(layout), layout, keys }
            }
            Filter::Modes(modes) => {
                let printed = printed_circuit(filter).map(|circuit| self.stage_keys(circuit, place));
                let fingerprints = PerMode::new(|mode| modes[mode].as_ref().map(ModeFilter::fingerprint));
                let keys = PerMode::new(|mode| self.mode_key(mode, fingerprints[mode]));
                let stand_ins = PerMode::new(|mode| match &modes[mode] {
                    Some(described) if printed.is_none() && filter.fit().is_none() => {
                        stand_ins(described, mode, self.conductors)
                    }
                    _ => Vec::new(),
                });
                MemberKeys::Modes { printed, place: place.clone(), fingerprints, keys, stand_ins }
            }
        };
        self.members.push(member);
    }

    fn stage_keys(&mut self, circuit: &Circuit, place: &Place) -> StageKeys {
        let first = self.used.len();
        for stage in &circuit.stages {
            let mut key = Key::of(stage.fingerprint());
            while self.used.contains(&key) {
                key = key.and(u64::MAX);
            }
            self.used.push(key);
        }
        StageKeys { place: place.clone(), stages: self.used[first..].to_vec() }
    }

    /// That of the same curve in the fitted filter. With none fitted, all filters share their keys, and so are
    /// compared on the same draws.
    fn mode_key(&self, mode: Mode, fingerprint: Option<u64>) -> Key {
        let Some(fitted) = self.fitted else { return Key::of((mode.key(), self.members.len() as u64)) };
        let of_same_curve = fitted.members.iter().find_map(|member| match member {
            MemberKeys::Modes { fingerprints, keys, .. } if fingerprints[mode] == fingerprint => Some(keys[mode]),
            _ => None,
        });
        of_same_curve.unwrap_or_else(|| Key::of(("other curve", mode.key(), fingerprint)))
    }

    fn fitted_board(&self, own: &StageKeys) -> Option<Key> {
        self.fitted?.members.iter().find_map(|member| {
            let MemberKeys::Circuit { keys, board, .. } = member else { return None };
            let shared = keys.stages.iter().filter(|key| own.stages.contains(key)).count();
            (keys.stages.len() > 1 && 2 * shared >= keys.stages.len()).then_some(*board)
        })
    }
}

/// None where both port impedances are given.
fn stand_ins(described: &ModeFilter, mode: Mode, conductors: Conductors) -> Vec<Arc<Circuit>> {
    if !ports(described).iter().any(|port| matches!(port, Port::Unknown)) {
        return Vec::new();
    }
    usual_filters_like(described, mode, conductors, STAND_INS)
}
