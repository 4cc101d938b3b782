//! The entries of a converter by its nameplate that can be given in either of two ways.

use crate::project::Project;
use crate::units::{Quantity, plain};
use serde_json::Value;

/// More than anyone knows of a nameplate, and few enough to read.
const CONVERTED_DIGITS: usize = 4;

/// Two keys, of which the first is the second times the output voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alternatives {
    product: &'static str,
    factor: &'static str,
}

pub const LOAD: Alternatives = Alternatives { product: "output_w", factor: "output_a" };
pub const REFLECTION: Alternatives = Alternatives { product: "reflected_v", factor: "turns_ratio" };

impl Alternatives {
    /// The key that the model has, and then the other.
    pub fn in_use(self, model: &Value) -> [&'static str; 2] {
        if model[self.factor].is_null() { [self.product, self.factor] } else { [self.factor, self.product] }
    }

    /// A plain number is converted, and keeps its mark as assumed. Anything else leaves the other key empty.
    pub fn swap(self, project: &mut Project, model_path: &str) {
        let model = project.get(model_path);
        let [old_key, new_key] = self.in_use(model);
        let converted = plain_number(&model[old_key]).zip(plain_number(&model["output_v"])).and_then(|(old, volts)| {
            let new = if new_key == self.product { old * volts } else { old / volts };
            plain(new, CONVERTED_DIGITS).parse::<f64>().ok().filter(|number| number.is_finite())
        });
        let [old_path, new_path] = [old_key, new_key].map(|key| format!("{model_path}/{key}"));
        let was_assumed = project.is_assumed(&old_path);
        project.set(&old_path, Value::Null);
        project.set(&new_path, converted.map_or_else(|| "".into(), Value::from));
        project.set_assumed(&new_path, was_assumed && converted.is_some());
    }
}

fn plain_number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| {
        let quantity = Quantity::parse(value.as_str()?).ok()?;
        let (low, high) = quantity.tolerance.ends(quantity.value);
        (low == high).then_some(quantity.value)
    })
}
