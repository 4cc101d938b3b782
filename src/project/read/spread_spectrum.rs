//! A model's spread spectrum.

use super::cursor::{Object, Read};
use super::scalars::group;
use crate::spec::keys::SpreadKeys;

pub fn spread_spectrum(model: &Object) -> Read<SpreadKeys> {
    let keys = group::<SpreadKeys>(model)?;
    if keys.spread_rate_hz.is_some() && keys.spread_pct.is_none() {
        return Err(model
            .key("spread_pct")
            .fault("say how far the frequency is swept to each side, or empty the sweep rate"));
    }
    Ok(keys)
}
