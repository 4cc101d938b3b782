//! The parts list.

use super::circuit::{Values, stage};
use super::cursor::Context;
use super::filter::offer;
use super::scalars::group;
use super::wiring::conductors_of;
use crate::import::MAX_PARTS;
use crate::network::Conductors;
use crate::project::document::Project;
use crate::project::files::Files;
use crate::spec::{CircuitSpec, Description, FilterSpec, PartSpec, Place, Problems, StageKind};
use crate::units::excerpt;
use serde_json::{Map, Value};
use std::sync::Arc;

pub fn read_parts(project: &Project) -> Result<Vec<PartSpec>, Problems> {
    let items = match project.get("/parts") {
        Value::Null => return Ok(Vec::new()),
        Value::Array(items) if items.len() <= MAX_PARTS => items,
        _ => return Err(Problems::at("/parts", format!("expected a list, within the limit of {MAX_PARTS} parts"))),
    };
    let mut parts = Vec::new();
    let mut currency = String::new();
    for (index, item) in items.iter().enumerate() {
        let part = read_part(&project.files, conductors_of(project), item, Place::new(&format!("/parts/{index}")))?;
        let own = &part.alone.offer.currency;
        if currency.is_empty() {
            currency.clone_from(own);
        } else if !own.is_empty() && *own != currency {
            let message = format!("this is in {}, and an earlier one in {}", excerpt(own), excerpt(&currency));
            return Err(Problems::at(&format!("/parts/{index}/price"), message));
        }
        parts.push(part);
    }
    Ok(parts)
}

/// Each has a table of parameters of its own, as a long list would pass the limit on one table's tolerances.
pub fn read_part(files: &Files, conductors: Conductors, item: &Value, place: Place) -> Result<PartSpec, Problems> {
    let context = Context::new(files, conductors);
    let read = context.cursor(item, place.clone()).object(|object| {
        let (stage, offer, ratings) = (stage(object, Values::Needed), offer(object), group(object));
        let name = object.key("name");
        if name.is_absent() {
            return Err(name.expected("the part’s name"));
        }
        Ok((name.text()?.to_owned(), stage?, offer?, ratings?))
    });
    let (name, stage, offer, ratings) = context.checked(read)?;
    let key = stage.kind().map_or("four_port", StageKind::key);
    let circuit =
        CircuitSpec { stages: vec![stage], conductors, has_assumed_value: context.has_assumed_within(&place) };
    let description = Description::Circuit { circuit, ceiling_db: None, stray_h: None };
    let (parameters, provenance) = context.into_tables();
    let alone =
        FilterSpec { name, place, conductors, description, ratings: Some(ratings), offer, parameters, provenance };
    let of_stage = [key, "assumed"].into_iter().filter_map(|key| Some((key.to_owned(), item.get(key)?.clone())));
    Ok(PartSpec { stage: Value::Object(of_stage.collect::<Map<_, _>>()), alone: Arc::new(alone) })
}
