//! Makes proposals out of the words found for a plot's curves.

use super::guess::is_first_dm;
use super::headings::Headings;
use crate::find::curves::Piece;
use crate::find::vocabulary::{Circuit, Mode, circuit_of, may_name_product, mode_of, names_loss, role, without_role};
use filterfit_datasheet::{Plot, Proposal, TestCircuit};

/// Words that belong to one curve.
pub struct Clue {
    pub text: String,
    /// The letter that stands for the words, by a key.
    pub letter: Option<char>,
    /// They may belong to another curve.
    pub is_doubtful: bool,
}

impl Clue {
    pub fn keep_only_role(&mut self) {
        let product = without_role(&self.text);
        if may_name_product(&product) {
            self.text = self.text.replace(&product, "").trim_matches([' ', ',']).to_owned();
        }
    }

    fn product(&self) -> Option<String> {
        Some(without_role(&self.text)).filter(|rest| self.letter.is_none() && may_name_product(rest))
    }

    fn label(&self) -> String {
        self.letter.map_or(self.text.clone(), |letter| format!("{letter} = {}", self.text))
    }
}

struct Description {
    label: String,
    product: Option<String>,
    mode: Option<Mode>,
    circuit: Option<Circuit>,
    is_guess: bool,
}

pub fn settle(curves: &[Piece], clues: &[Vec<Clue>], headings: &Headings, may_guess: bool) -> Vec<Proposal> {
    let mut descriptions: Vec<Description> = clues.iter().map(|clues| describe(clues, headings)).collect();
    fill_in_products(&mut descriptions, headings);
    if may_guess {
        guess_modes(&mut descriptions, curves);
    }
    let proposal = |description: Description| {
        let role = description.mode.and_then(|mode| role(mode, description.circuit));
        let (label, product) = (description.label, description.product.unwrap_or_default());
        Proposal { label, product, role, is_guess: role.is_some() && description.is_guess }
    };
    descriptions.into_iter().map(proposal).collect()
}

fn describe(clues: &[Clue], headings: &Headings) -> Description {
    let mut clues: Vec<&Clue> = clues.iter().collect();
    clues.sort_by_key(|clue| clue.is_doubtful);
    let with_mode: Vec<&Clue> = clues.iter().copied().filter(|clue| mode_of(&clue.text).is_some()).collect();
    let mode_words = with_mode.first().map(|clue| &clue.text).or(headings.mode.as_ref());
    let mode = mode_words.and_then(|words| mode_of(words));
    let with_circuit = with_mode.iter().take(1).chain(&clues).find(|clue| circuit_of(&clue.text).is_some());
    let circuit = with_circuit.and_then(|clue| circuit_of(&clue.text)).or(headings.circuit);
    let is_contradicted = with_mode
        .iter()
        .any(|clue| mode_of(&clue.text) != mode || circuit_of(&clue.text).is_some_and(|its| Some(its) != circuit));
    let mut labels: Vec<String> = Vec::new();
    for label in clues.iter().map(|clue| clue.label()).chain(headings.mode.clone().filter(|_| with_mode.is_empty())) {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    Description {
        label: labels.join(", "),
        product: clues.iter().find_map(|clue| clue.product()),
        mode,
        circuit,
        is_guess: is_contradicted || with_mode.first().into_iter().chain(with_circuit).any(|clue| clue.is_doubtful),
    }
}

fn fill_in_products(descriptions: &mut [Description], headings: &Headings) {
    let mut named: Vec<String> = descriptions.iter().filter_map(|each| each.product.clone()).collect();
    named.dedup();
    // A legend may name the type in its first entry only.
    let product = match &named[..] {
        [only] => only.clone(),
        // A title such as "Typical attenuation" tells no filter from another.
        _ => Some(without_role(&headings.title))
            .filter(|rest| may_name_product(rest) || !names_loss(rest))
            .unwrap_or_default(),
    };
    for description in descriptions {
        description.product.get_or_insert_with(|| product.clone());
    }
}

fn guess_modes(descriptions: &mut [Description], curves: &[Piece]) {
    let is_mismatched = |each: &Description| {
        matches!(each.circuit, Some(Circuit::Known(TestCircuit::From0r1Into100 | TestCircuit::From100Into0r1)))
    };
    for index in 0..descriptions.len() {
        let own = &descriptions[index];
        if own.mode.is_some() {
            continue;
        }
        let is_partner = |&other: &usize| {
            other != index && descriptions[other].product == own.product && !is_mismatched(&descriptions[other])
        };
        let partners: Vec<usize> = (0..descriptions.len()).filter(is_partner).collect();
        descriptions[index].mode = match partners[..] {
            // Makers print these curves for DM, unless they say otherwise.
            _ if is_mismatched(own) => Some(Mode::Dm),
            [partner] => match descriptions[partner].mode {
                Some(Mode::Dm) => Some(Mode::Cm),
                Some(Mode::Cm) => Some(Mode::Dm),
                Some(Mode::Unsymmetrical) => None,
                None => Some(if is_first_dm(&curves[index], &curves[partner]) { Mode::Dm } else { Mode::Cm }),
            },
            _ => None,
        };
        descriptions[index].is_guess = true;
    }
}

/// A candidate has one curve for each role, so curves that would share both get a number.
pub fn tell_apart(plots: &mut [Plot]) {
    let numbered = |product: &str, kind: &str, number: usize| match product {
        "" => format!("{kind} {number}"),
        _ => format!("{product} ({} {number})", kind.to_lowercase()),
    };
    let clash = |a: &Proposal, b: &Proposal| a.product == b.product && a.role == b.role && a.role.is_some();
    let proposals_of = |plot: &Plot| plot.curves.iter().map(|curve| curve.proposal.clone()).collect::<Vec<_>>();
    let before: Vec<Vec<Proposal>> = plots.iter().map(proposals_of).collect();
    for (index, plot) in plots.iter_mut().enumerate() {
        let own = &before[index];
        let others = || before.iter().enumerate().filter(|&(other, _)| other != index).flat_map(|(_, its)| its);
        let clashing: Vec<&Proposal> = own.iter().filter(|a| others().any(|b| clash(a, b))).collect();
        for (position, curve) in plot.curves.iter_mut().enumerate() {
            let proposal = &mut curve.proposal;
            if clashing.iter().any(|each| each.product == proposal.product) {
                proposal.product = numbered(&proposal.product, "Plot", index + 1);
            }
            let twins = |among: &[Proposal]| among.iter().filter(|other| clash(&own[position], other)).count();
            proposal.is_guess |= twins(own) > 1;
            if twins(&own[..position]) > 0 {
                proposal.product = numbered(&proposal.product, "Curve", twins(&own[..position]) + 1);
            }
        }
    }
}
