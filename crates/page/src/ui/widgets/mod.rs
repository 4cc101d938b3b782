//! Controls that know nothing of the calculator.
//!
//! A removed control may be updated, or get an event, once more after its props are freed. So they read their
//! signals with `try_get` and run their callbacks with `try_run`.

mod button;
mod disclosure;
mod inputs;
mod keyed;
mod label;
mod select;
mod table;
mod text;

pub use button::{Button, ToggleButton};
pub use disclosure::{Fold, Menu};
pub use inputs::{Checkbox, FilePicker, Labelled, TextInput};
pub use keyed::Keyed;
pub use label::{FieldGroup, Label};
pub use select::{Choice, Select, SelectField, Selection};
pub use table::{Table, TextTable};
pub use text::{Bullets, Drawing, Fault, Hint};
