use crate::network::Series;
use serde::{Serialize, Serializer};

/// A series, which JavaScript gets as a `Float64Array`. A value that is not finite is a gap there.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Series", type = "Float64Array"))]
pub struct Samples(pub Series);

impl From<&Series> for Samples {
    fn from(series: &Series) -> Self {
        Self(series.clone())
    }
}

impl Serialize for Samples {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values: Vec<f64> = self.0.iter().map(|&value| if value.is_finite() { value } else { f64::NAN }).collect();
        serialize_values(&values, serializer)
    }
}

/// serde has no typed arrays, so the finished object is passed through it.
#[cfg(target_arch = "wasm32")]
fn serialize_values<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    use js_sys::Float64Array;
    // Margins alone leave two dozen empty series for each filter, which need no copying.
    let array = if values.is_empty() { Float64Array::new_with_length(0) } else { Float64Array::from(values) };
    serde_wasm_bindgen::preserve::serialize(&array, serializer)
}

#[cfg(not(target_arch = "wasm32"))]
fn serialize_values<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    values.serialize(serializer)
}
