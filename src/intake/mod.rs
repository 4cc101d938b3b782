//! Files on their way into a project: where each belongs, how to read it, and putting it there.

mod attach;
mod capture;
mod capture_places;
mod channels;
mod description;
mod doubted_wiring;
mod draft;
mod effect;
mod guess;
mod limit;
mod names;
mod parts;
mod placement;
mod propose;
mod questions;
mod received;
mod role;
mod room;
mod scan_sets;
mod signal;
mod staging;
mod target;

pub use attach::attach;
pub use capture::{
    ChannelUse, Crop, SAME_TRIGGER, decimal_comma_note, have_same_times, is_simulated, pair_at, partners_at,
    waveforms_of,
};
pub use capture_places::{
    FieldCapture, capture_advice, choose_channel, crop_acquisition, trigger_partner, uses_of_file,
};
pub use description::FileDescription;
pub use doubted_wiring::WiringDoubt;
pub use draft::placing_effects;
pub use effect::PlacingEffect;
pub use guess::{best_guess, column_index, column_reference, guess_columns, guess_phase_file};
pub use limit::{LimitChoice, segments_json};
pub use names::{CurveOf, filter_name};
pub use parts::{PARTS, PartsIntake, take_list_among, take_parts_list};
pub use placement::{FileOwner, Placement, asks_for_kind, clash, placement_summary};
pub use propose::propose;
pub use questions::open_questions;
pub use received::{Batch, LoneFile, ReadFile, has_project_name, list_refusals, pasted_file, phase_files_last};
pub use role::{FileRole, ModelPart};
pub use scan_sets::{
    FITTED, MEASURED, MORE_SCANS, SCAN_KEYS, ScanOwner, add_entry, entry_count, entry_number, entry_path, has_scan,
    is_by_mode, is_known_by_scans,
};
pub use staging::{Answering, Progress, Staging};
pub use target::{FileTarget, PlacedFile, Wanted};
