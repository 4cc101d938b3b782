//! Which of a waveform file's channels belong where.

use super::names::{Words, line_named, mode_named};
use super::role::FileRole;
use super::signal::Signal;
use crate::import::Waveform;
use crate::network::{Conductors, Mode};
use crate::spec::Drive;

pub(super) const MODES: [FileRole; 2] = [FileRole::Noise(Mode::Dm), FileRole::Noise(Mode::Cm)];

const LINE_WORDS: &[&str] = &["l", "l1", "line", "live", "p", "pos", "plus", "positive", "hvpos"];
pub(super) const NEUTRAL_WORDS: &[&str] = &["n", "neutral", "neg", "minus", "negative", "hvneg"];
const SWITCH_NODE_WORDS: &[&str] = &["sw", "switch", "lx", "drain", "vds", "vsw"];
/// A simulator's Id(M1) and I(S1) too. Its I(Vin) is the supply's smooth current, which is not meant.
const SWITCH_CURRENT_WORDS: &[&str] = &["sw", "isw", "switch", "drain", "id", "s1", "in", "iin", "input"];
/// An oscilloscope's first two channels are the likely ones. The order of a simulator's many vectors tells nothing.
const MOST_SCOPE_CHANNELS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ChannelRole {
    pub index: usize,
    pub role: FileRole,
    /// The channel's name supports it.
    pub is_named: bool,
}

fn is_named_as_port(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("lisn") || name.contains("amn")
}

/// As in "L", "Vneutral", "V(lisn_p)", "V(lisn-)" or "vdm".
fn scan_named(name: &str, conductors: Conductors) -> Option<FileRole> {
    let spelt = name.to_lowercase().replace("lisn+", " p").replace("lisn-)", " n").replace("lisn", " ");
    // Of V(a,b), the voltage is that of a.
    let node = spelt.split(',').next().unwrap_or_default();
    let bare: Vec<String> = Words::of(node).0.iter().map(|word| word.trim_start_matches('v').into()).collect();
    if let Some(mode) = mode_named(&bare.join(" ")) {
        return Some(FileRole::Noise(mode));
    }
    if conductors == Conductors::Three
        && let Some(line) = line_named(node)
    {
        return Some(FileRole::Phase(line));
    }
    let words = Words(bare);
    match (words.has_any(LINE_WORDS), words.has_any(NEUTRAL_WORDS)) {
        (true, false) if conductors == Conductors::Two => Some(FileRole::Line),
        (false, true) => Some(FileRole::Neutral),
        _ => None,
    }
}

/// The indices of those that may be a LISN's. Where some are named so, the others are not.
fn port_channels(waveforms: &[Waveform]) -> Vec<usize> {
    let is_named = |index: &usize| is_named_as_port(&waveforms[*index].name);
    let may_be_port = |index: &usize| match Signal::of(&waveforms[*index]) {
        Signal::Noise => true,
        // A simulated LISN often has no coupling capacitor.
        Signal::Offset { .. } => is_named(index),
        Signal::Current | Signal::Swinging { .. } | Signal::Constant => false,
    };
    let mut ports: Vec<usize> = (0..waveforms.len()).filter(may_be_port).collect();
    if ports.iter().any(is_named) {
        ports.retain(is_named);
    }
    ports
}

/// Of the lines or of the modes, in their order. Channels whose names tell nothing are taken for modes if `is_of_modes`.
pub(super) fn scan_channels(waveforms: &[Waveform], is_of_modes: bool, conductors: Conductors) -> Vec<ChannelRole> {
    let ports = port_channels(waveforms);
    let role_named = |index: usize| scan_named(&waveforms[index].name, conductors);
    let named_as = |role| ports.iter().copied().filter(move |&index| role_named(index) == Some(role));
    let lines = FileRole::lines(conductors);
    let groups = if is_of_modes { [&MODES[..], lines] } else { [lines, &MODES[..]] };
    let is_named = |role: &FileRole| named_as(*role).next().is_some();
    let whole_group = groups.iter().find(|group| group.iter().all(is_named));
    let group = whole_group.or_else(|| groups.iter().find(|group| group.iter().any(is_named))).unwrap_or(&groups[0]);

    // A small signal alone beside a switch node is more likely a shunt's than a LISN's.
    let is_swinging = |waveform| matches!(Signal::of(waveform), Signal::Swinging { .. });
    let may_guess = match ports[..] {
        [only] => is_named_as_port(&waveforms[only].name) || !waveforms.iter().any(is_swinging),
        _ => ports.len() <= 2 || waveforms.len() <= MOST_SCOPE_CHANNELS,
    };
    let mut unnamed = ports.iter().copied().filter(|&index| may_guess && role_named(index).is_none());
    let channel_for = |&role: &FileRole| match named_as(role).next() {
        Some(index) => Some(ChannelRole { index, role, is_named: named_as(role).count() == 1 }),
        None => unnamed.next().map(|index| ChannelRole { index, role, is_named: false }),
    };
    group.iter().filter_map(channel_for).collect()
}

/// The channel that could be this signal of a model: one that is named so, or else the only one of its kind.
pub(super) fn model_channel(waveforms: &[Waveform], signal: Drive) -> Option<ChannelRole> {
    let suits = |index: &usize| match signal {
        Drive::SwitchNode => matches!(Signal::of(&waveforms[*index]), Signal::Swinging { .. }),
        Drive::InputCurrent => Signal::of(&waveforms[*index]) == Signal::Current,
    };
    let clues = match signal {
        Drive::SwitchNode => SWITCH_NODE_WORDS,
        Drive::InputCurrent => SWITCH_CURRENT_WORDS,
    };
    let suited: Vec<usize> = (0..waveforms.len()).filter(suits).collect();
    let named = suited.iter().find(|&&index| Words::of(&waveforms[index].name).has_any(clues));
    let index = *named.or(suited.first().filter(|_| suited.len() == 1))?;
    Some(ChannelRole { index, role: FileRole::Captured(signal), is_named: named.is_some() })
}
