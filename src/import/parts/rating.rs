//! A part's rated current and voltage.

use super::headings::Field;
use super::row::{Cell, Row};
use crate::emc::Ratings;
use crate::units::{Unit, excerpt};
use std::f64::consts::SQRT_2;

/// A cell may hold several, as "275 VAC / 630 VDC" and "3 A, 250 V" do. Of two of a kind, only the lower is safe.
pub fn ratings(row: &Row, is_dc: bool) -> Result<Ratings, String> {
    let mut ratings = Ratings::default();
    let (mut for_ac_v, mut for_dc_v) = (None, None);
    for field in [Field::Current, Field::Voltage, Field::Rating] {
        let Some(whole) = row.cell(field) else { continue };
        for text in whole.text.replace(", ", "/").split(['/', ';']) {
            let cell = Cell { text: text.trim().trim_end_matches('~'), ..whole };
            let quantity = row.quantity(cell)?;
            let unit = quantity.unit.or(field.unit()).filter(|&unit| field.unit().is_none_or(|own| own == unit));
            let lower = |so_far: Option<f64>| Some(so_far.map_or(quantity.value, |other| other.min(quantity.value)));
            match unit {
                Some(Unit::Ampere) => ratings.current_a = lower(ratings.current_a),
                Some(Unit::Volt) if cell.with_unit().to_lowercase().ends_with("dc") => for_dc_v = lower(for_dc_v),
                Some(Unit::Volt) => for_ac_v = lower(for_ac_v),
                _ => {
                    let wanted = field.unit().map_or("A or V", Unit::symbol);
                    return Err(cell.fault(&format!("expected a rating in {wanted}, found {}", excerpt(whole.text))));
                }
            }
        }
    }
    // On AC, it is the peak that must stay under a DC rating.
    let as_rms_v = for_dc_v.map(|volts: f64| (volts / SQRT_2).floor());
    ratings.voltage_v = if is_dc { for_dc_v.or(for_ac_v) } else { for_ac_v.or(as_rms_v) };
    Ok(ratings)
}
