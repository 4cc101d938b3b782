//! Real parts in place of ideal ones.

use super::{Circuit, Converter, DmPath, Lack, Pair, Parasitic, PartUse, SourceImpedance, Stage, named_part};
use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Part, Resistor, Series};
use crate::network::PrintedPart;

/// A typed zero is no resistance.
const LEAST_REAL_OHM: f64 = 1e-6;

/// Gives the value of what a part lacks.
pub type Supplier<'a> = &'a mut dyn FnMut(Lack) -> f64;

/// Which of a part's two parasitics are given.
#[derive(Clone, Copy, Default)]
struct Given {
    resistance: bool,
    /// A capacitor's inductance, or an inductor's capacitance.
    reactance: bool,
}

type Kind = fn(&Impedance) -> bool;

fn is_resistor(part: &Impedance) -> bool {
    matches!(part, Resistor(ohm) if *ohm > LEAST_REAL_OHM)
}

fn is_inductor(part: &Impedance) -> bool {
    matches!(part, Inductor(_)) || matches!(part, Part { printed, .. } if printed.family.is_bead())
}

fn is_capacitor(part: &Impedance) -> bool {
    matches!(part, Capacitor(_)) || matches!(part, Part { printed, .. } if !printed.family.is_bead())
}

fn holds(part: &Impedance, kind: Kind) -> bool {
    match part {
        Series(elements) | Parallel(elements) => elements.iter().any(|element| holds(element, kind)),
        _ => kind(part),
    }
}

impl Given {
    /// With those of `elements` that are not themselves parts of the `main` kind.
    fn and_among(self, elements: &[Impedance], main: Kind, reactance: Kind) -> Self {
        let any = |kind: Kind| elements.iter().any(|element| !holds(element, main) && holds(element, kind));
        Self { resistance: self.resistance || any(is_resistor), reactance: self.reactance || any(reactance) }
    }
}

/// A walk through one expression.
struct Completion<'a> {
    part_use: PartUse,
    supply: Supplier<'a>,
    completed: usize,
    has_changed: bool,
}

impl Completion<'_> {
    /// The main element, then what it lacks. A value with no parasitics at all is taken for the printed one.
    fn elements(
        &mut self,
        main: Impedance,
        main_value: f64,
        given: Given,
        parasitics: [Parasitic; 2],
    ) -> Vec<Impedance> {
        let (part_use, element) = (self.part_use, self.completed);
        self.completed += 1;
        self.has_changed = true;
        let mut value_of =
            |parasitic: Parasitic| (self.supply)(Lack { part_use, parasitic, family: None, main_value, element });
        let factor = if given.resistance || given.reactance { 1.0 } else { value_of(Parasitic::ValueFactor) };
        let mut elements = vec![if is_capacitor(&main) { main.scaled(factor.recip()) } else { main.scaled(factor) }];
        for (parasitic, is_given) in parasitics.into_iter().zip([given.resistance, given.reactance]) {
            if !is_given {
                elements.push(Impedance::element(parasitic.unit(), value_of(parasitic)));
            }
        }
        elements
    }

    /// Gives a part with a family other values within that family's ranges.
    fn redraw(&mut self, part: &mut Impedance, printed: PrintedPart) {
        let (part_use, element) = (self.part_use, self.completed);
        self.completed += 1;
        let (family, main_value) = (Some(printed.family), printed.value);
        let drawn = named_part(printed, &mut |parasitic| {
            (self.supply)(Lack { part_use, parasitic, family, main_value, element })
        });
        self.has_changed |= drawn != *part;
        *part = drawn;
    }

    /// Gives each capacitor the resistance or inductance that it lacks in series.
    fn capacitors(&mut self, part: &mut Impedance, given: Given) {
        match part {
            &mut Capacitor(farad) if !(given.resistance && given.reactance) => {
                let lacking = [Parasitic::SeriesResistance, Parasitic::SeriesInductance];
                *part = Series(self.elements(Capacitor(farad), farad, given, lacking));
            }
            &mut Part { printed, .. } => self.redraw(part, printed),
            Series(elements) => {
                let given = given.and_among(elements, is_capacitor, is_inductor);
                elements.iter_mut().for_each(|element| self.capacitors(element, given));
            }
            Parallel(elements) => elements.iter_mut().for_each(|element| self.capacitors(element, given)),
            _ => {}
        }
    }

    /// Gives each inductor the core loss or capacitance that it lacks across it.
    fn inductors(&mut self, part: &mut Impedance, given: Given) {
        match part {
            &mut Inductor(henry) if !(given.resistance && given.reactance) => {
                let lacking = [Parasitic::CoreLoss, Parasitic::WindingCapacitance];
                *part = Parallel(self.elements(Inductor(henry), henry, given, lacking));
            }
            &mut Part { printed, .. } => self.redraw(part, printed),
            Parallel(elements) => {
                let given = given.and_among(elements, is_inductor, is_capacitor);
                elements.iter_mut().for_each(|element| self.inductors(element, given));
            }
            Series(elements) => elements.iter_mut().for_each(|element| self.inductors(element, given)),
            _ => {}
        }
    }
}

/// Returns whether the part has changed.
pub fn make_real(part: &mut Impedance, part_use: PartUse, supply: Supplier) -> bool {
    let mut completion = Completion { part_use, supply, completed: 0, has_changed: false };
    match part_use.is_capacitor() {
        true => completion.capacitors(part, Given::default()),
        false => completion.inductors(part, Given::default()),
    }
    completion.has_changed
}

fn make_pair_real(pair: &mut Pair, part_use: PartUse, supply: Supplier) -> bool {
    make_real(&mut pair.line, part_use, supply)
        | pair.neutral.as_mut().is_some_and(|part| make_real(part, part_use, supply))
}

/// `supply` is told the stage's index too. `None` where no part is ideal.
pub fn circuit_with_real_parts(circuit: &Circuit, supply: &mut dyn FnMut(usize, Lack) -> f64) -> Option<Circuit> {
    let mut real = circuit.clone();
    let mut was_ideal = false;
    for (index, stage) in real.stages.iter_mut().enumerate() {
        let supply = &mut |lack: Lack| supply(index, lack);
        was_ideal |= match stage {
            Stage::X(part) => make_real(part, PartUse::across(circuit.conductors), supply),
            Stage::Y(pair) => make_pair_real(pair, PartUse::ToEarth, supply),
            Stage::Series(pair) => make_pair_real(pair, PartUse::Inductor, supply),
            Stage::Choke(choke) => {
                make_real(&mut choke.dm, PartUse::Inductor, supply)
                    | make_real(&mut choke.cm, PartUse::ChokeCore, supply)
            }
            Stage::Measured(_) => false,
            Stage::Star(star) => {
                make_real(&mut star.x, PartUse::BetweenPhases, supply)
                    | star.earth.as_mut().is_some_and(|part| make_real(part, PartUse::ToEarth, supply))
            }
        };
    }
    was_ideal.then_some(real)
}

/// `None` where no part is ideal. The heat sink's capacitance is a stray itself, and stays as it is.
pub fn converter_with_real_parts(converter: &Converter, supply: Supplier) -> Option<Converter> {
    let mut real = converter.clone();
    let mut was_ideal = false;
    match &mut real {
        Converter::Modelled(model) => {
            // An inverter's parts are real already.
            for point in model.operating_points.iter_mut().filter(|point| point.inverter().is_none()) {
                was_ideal |= make_real(&mut point.capacitor, PartUse::AcrossLines, supply);
                // By nameplate it is a stray too.
                if point.waveform.cycle().is_none() {
                    was_ideal |= make_real(&mut point.earth, PartUse::ToEarth, supply);
                }
                if let DmPath::Inductor(inductor) = &mut point.path {
                    was_ideal |= make_real(inductor, PartUse::Inductor, supply);
                }
            }
        }
        Converter::Measured(measured) => {
            let sides =
                [(&mut measured.impedance.dm, PartUse::AcrossLines), (&mut measured.impedance.cm, PartUse::EarthPath)];
            for (source, part_use) in sides {
                if let SourceImpedance::Measured(impedance) = source {
                    was_ideal |= make_real(impedance, part_use, supply);
                }
            }
        }
    }
    was_ideal.then_some(real)
}
