//! A waveform file's placements: one for each channel that could have a place, which stand next to each other.

use super::capture::{ChannelUse, Crop, have_same_times, is_simulated, partners_at, waveforms_of};
use super::channels::{ChannelRole, MODES, model_channel, scan_channels};
use super::placement::Placement;
use super::received::ReadFile;
use super::role::{FileRole, drives_of};
use super::scan_sets::ScanOwner;
use super::signal::Signal;
use super::target::FileTarget;
use crate::import::Waveform;
use crate::network::Conductors;
use crate::project::{Project, conductors_of};
use crate::spec::Drive;
use std::sync::Arc;

/// `channels` in their places, and after them, left out, others that the user can give a place: one for each line in all.
pub(super) fn placements_of(
    read: &ReadFile,
    channels: &[ChannelRole],
    scan_owner: ScanOwner,
    conductors: Conductors,
) -> Vec<Placement> {
    let placement = |index, role, is_guess| Placement {
        file: read.file.clone(),
        role,
        new_filter: None,
        scan_owner,
        is_guess,
        channel: Some(ChannelUse::whole(index)),
    };
    let is_guess = channels.is_empty() || channels.iter().any(|channel| !channel.is_named);
    let placed = channels.iter().map(|channel| placement(channel.index, Some(channel.role), is_guess));
    let others = (0..read.reading.waveforms.len()).filter(|&index| channels.iter().all(|taken| taken.index != index));
    placed.chain(others.map(|index| placement(index, None, is_guess))).take(conductors.count()).collect()
}

/// A waveform file that was given to a field.
pub struct FieldCapture {
    pub placements: Vec<Placement>,
    /// The channel is open or unlikely, the file has a question, or there is a start-up to cut off.
    pub needs_review: bool,
}

impl FieldCapture {
    /// `None` unless the file holds waveforms and the field takes one.
    pub fn new(project: &Project, target: &FileTarget, read: &ReadFile) -> Option<Self> {
        let waveforms = &read.reading.waveforms[..];
        let conductors = conductors_of(project);
        let role = FileRole::of_capture_at(&target.path, conductors).filter(|_| !waveforms.is_empty())?;
        let mut channels = match role {
            FileRole::Captured(signal) => model_channel(waveforms, signal).into_iter().collect(),
            _ => scan_channels(waveforms, MODES.contains(&role), conductors),
        };
        match &mut channels[..] {
            [only] if !only.is_named || waveforms.len() == 1 => only.role = role,
            _ => {}
        }
        let own = channels.iter().find(|channel| channel.role == role).copied();
        match own {
            Some(_) if are_partners_free(project, &target.path) => {}
            Some(own) => channels = vec![own],
            None if channels.is_empty() => channels.push(ChannelRole { index: 0, role, is_named: false }),
            None => {}
        }
        let is_plain = own.is_some_and(|own| own.is_named || waveforms.len() <= conductors.count());
        Some(Self {
            placements: placements_of(read, &channels, ScanOwner::of_key(&target.path), conductors),
            needs_review: !is_plain || is_simulated(waveforms) || !read.reading.questions.is_empty(),
        })
    }

    /// What was chosen for the user, where there was a choice.
    pub fn news(&self) -> Option<String> {
        let file = &self.placements.first().filter(|_| self.placements.len() > 1)?.file;
        let taken = |placement: &Placement| {
            let what = placement.role?.label().replace("Converter: ", "");
            Some(format!("{} is taken as the {what}", placement.waveform()?.name))
        };
        let taken: Vec<String> = self.placements.iter().filter_map(taken).collect();
        Some(format!("Of {}, {}. You can change that under “Channel”.", file.name, taken.join(", and ")))
    }
}

/// The other fields are empty, or hold the rest of what is being replaced.
fn are_partners_free(project: &Project, path: &str) -> bool {
    partners_at(path).iter().all(|partner| {
        let file = &project.get(partner)["file"];
        file.is_null() || *file == project.get(path)["file"]
    })
}

impl Placement {
    pub fn waveform(&self) -> Option<Waveform> {
        let index = self.channel?.index;
        waveforms_of(&self.file).into_iter().nth(index)
    }

    /// Why the channel does not seem to suit its place, or why it was given none.
    pub fn channel_doubt(&self) -> Option<String> {
        let waveform = self.waveform()?;
        let (name, signal) = (&waveform.name, Signal::of(&waveform));
        match (self.role, signal) {
            (Some(FileRole::Captured(Drive::SwitchNode)), Signal::Swinging { .. }) => None,
            (Some(FileRole::Captured(Drive::SwitchNode)), _) => {
                Some(format!("{name} does not look like a switch node. Is the probe’s factor in the file?"))
            }
            (Some(FileRole::Captured(Drive::InputCurrent)), Signal::Current) => None,
            (Some(FileRole::Captured(Drive::InputCurrent)), _) => {
                Some(format!("The file does not say that {name} is in amperes."))
            }
            _ => signal.doubt_as_noise(name),
        }
    }
}

/// The indices of the placements that share a file with this one, its own included.
pub fn uses_of_file(placements: &[Placement], index: usize) -> Vec<usize> {
    (0..placements.len()).filter(|&other| Arc::ptr_eq(&placements[other].file, &placements[index].file)).collect()
}

/// What to say above a file's channels, as they were proposed.
pub fn capture_advice(project: &Project, placements: &[Placement], index: usize) -> Option<&'static str> {
    let uses: Vec<&Placement> = uses_of_file(placements, index).into_iter().map(|index| &placements[index]).collect();
    let is_swinging = |waveform: &Waveform| matches!(Signal::of(waveform), Signal::Swinging { .. });
    match uses[..] {
        [first, second, ..] if first.is_guess && first.is_scan() && second.is_scan() => {
            Some("The channels’ names do not say what they are, so they were taken in their order.")
        }
        _ if uses.iter().any(|placement| placement.role.is_some()) => None,
        _ if drives_of(project).is_empty() && waveforms_of(&uses[0].file).iter().any(is_swinging) => Some(
            "No place is proposed. For a switch node, first make the converter a flyback, a buck, a boost or a \
             general waveform.",
        ),
        _ => Some("No place is proposed. Choose what it is, or leave it out."),
    }
}

/// The file's other use gets the channel that this one had, if it had the new one.
pub fn choose_channel(placements: &mut [Placement], index: usize, chosen: usize) {
    let Some(before) = placements[index].channel else { return };
    for other in uses_of_file(placements, index) {
        match &mut placements[other].channel {
            Some(channel) if other == index => channel.index = chosen,
            Some(channel) if channel.index == chosen => channel.index = before.index,
            _ => {}
        }
    }
}

/// For the second of a pair: the first, if that is in another file which may be of the same acquisition.
pub fn trigger_partner(placements: &[Placement], index: usize) -> Option<usize> {
    let second = &placements[index];
    let [first_role, _] =
        [[FileRole::Line, FileRole::Neutral], MODES].into_iter().find(|pair| second.role == Some(pair[1]))?;
    let samples = second.waveform()?.samples;
    let in_role = |role| {
        let is_there =
            move |other: &usize| placements[*other].role == role && placements[*other].scan_owner == second.scan_owner;
        (0..placements.len()).filter(is_there).collect::<Vec<_>>()
    };
    // Several new pairs cannot be told apart.
    let (&[first], &[_]) = (&in_role(Some(first_role))[..], &in_role(second.role)[..]) else { return None };
    let is_other_file = !Arc::ptr_eq(&placements[first].file, &second.file);
    (is_other_file && have_same_times(&placements[first].waveform()?.samples, &samples)).then_some(first)
}

/// Each tick that still has a pair to speak of, as (first, second).
fn ticked_pairs(placements: &[Placement]) -> Vec<(usize, usize)> {
    let is_ticked = |index: &usize| placements[*index].channel.is_some_and(|channel| channel.has_same_trigger);
    let ticked = (0..placements.len()).filter(is_ticked);
    ticked.filter_map(|second| Some((trigger_partner(placements, second)?, second))).collect()
}

/// Crops every channel of that placement's acquisition.
pub fn crop_acquisition(placements: &mut [Placement], index: usize, crop: Crop) {
    let mut channels = uses_of_file(placements, index);
    for (first, second) in ticked_pairs(placements) {
        if channels.contains(&first) || channels.contains(&second) {
            channels.extend([first, second]);
        }
    }
    for index in channels {
        if let Some(channel) = &mut placements[index].channel {
            channel.crop = crop;
        }
    }
}

/// Takes away the ticks that a change of place has left without a pair, and gives each pair one crop.
pub(super) fn with_triggers_settled(placements: &[Placement]) -> Vec<Placement> {
    let pairs = ticked_pairs(placements);
    let mut settled = placements.to_vec();
    for (index, placement) in settled.iter_mut().enumerate() {
        if let Some(channel) = &mut placement.channel {
            channel.has_same_trigger = pairs.iter().any(|&(_, second)| second == index);
        }
    }
    for (first, second) in pairs {
        let [own, other] = [first, second].map(|index| settled[index].channel.unwrap_or_default().crop);
        crop_acquisition(&mut settled, first, own.within(other));
    }
    settled
}
