//! Results as plain JavaScript values.

use crate::analysis::Output;
use js_sys::{Array, Float64Array, Object, Reflect};
use wasm_bindgen::JsValue;

pub fn to_js(output: &Output) -> JsValue {
    Converter::default().convert(output)
}

#[derive(Default)]
struct Converter {
    /// A string costs more to pass than anything else here, and the same few keys recur for every filter.
    keys: Vec<(&'static str, JsValue)>,
    scratch: Vec<f64>,
}

impl Converter {
    fn convert(&mut self, output: &Output) -> JsValue {
        match output {
            Output::Number(number) if number.is_nan() => JsValue::NULL,
            Output::Number(number) => (*number).into(),
            Output::Text(text) => text.into(),
            Output::Series(series) if series.is_empty() => Float64Array::new_with_length(0).into(),
            Output::Series(series) => {
                self.scratch.clear();
                self.scratch.extend(series.iter().map(|&value| if value.is_finite() { value } else { f64::NAN }));
                Float64Array::from(&self.scratch[..]).into()
            }
            Output::List(items) => items.iter().map(|item| self.convert(item)).collect::<Array>().into(),
            Output::Object(fields) => {
                let object = Object::new();
                for (key, field) in fields {
                    let value = self.convert(field);
                    Reflect::set(&object, self.key(key), &value).ok();
                }
                object.into()
            }
        }
    }

    fn key(&mut self, key: &'static str) -> &JsValue {
        let index = self.keys.iter().position(|known| std::ptr::eq(known.0, key)).unwrap_or_else(|| {
            self.keys.push((key, key.into()));
            self.keys.len() - 1
        });
        &self.keys[index].1
    }
}
