//! A whole FILTER, wherever it stands in the document.

use super::cursor::Context;
use super::{filter, scalars};
use crate::network::Conductors;
use crate::project::files::Files;
use crate::spec::{FilterSpec, Place, Problems};
use serde_json::Value;
use std::sync::Arc;

pub fn filter_spec(
    files: &Files,
    conductors: Conductors,
    value: &Value,
    place: Place,
    name: String,
) -> Result<Arc<FilterSpec>, Problems> {
    let context = Context::new(files, conductors);
    let read = context.cursor(value, place.clone()).object(|object| {
        let description = filter::description(object);
        let offer = filter::offer(object);
        let ratings = scalars::group(object);
        Ok((description?, offer?, ratings?))
    });
    let (description, offer, ratings) = context.checked(read)?;
    let (parameters, provenance) = context.into_tables();
    Ok(Arc::new(FilterSpec {
        name,
        place,
        conductors,
        description,
        ratings: Some(ratings),
        offer,
        parameters,
        provenance,
    }))
}
