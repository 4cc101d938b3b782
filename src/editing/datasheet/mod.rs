//! From a datasheet's pages to filters: what was found, the user's corrections, the printed circuit, and the result.

mod axis_marks;
mod backdrop;
mod curve_files;
mod destination;
mod editor;
mod fit;
mod loss_table;
mod pointing;
mod printed_circuit;
mod printed_value;
mod review;
mod roles;
mod scene;
mod sheet;
mod step;
mod topology;
mod tracing;

pub use axis_marks::{AxisMarks, Mark};
pub use backdrop::Backdrop;
pub use destination::{CircuitUse, Destination};
pub use editor::{SheetEditor, Tool};
pub use fit::{
    has_both_curves, has_other_curves, has_port_data, is_fitted, set_fit, set_topology, swap_curves, turn_circuit_round,
};
pub use loss_table::{TableRow, TypedTable};
pub use pointing::{GRIP_PIXELS, Key};
pub use printed_circuit::{PrintedCircuit, PrintedField, Rating};
pub use review::{CurveSummary, Remark};
pub use roles::{ROLES, role_label};
pub use scene::{CurveTag, Scene, Share, Touch};
pub use sheet::{CurveData, PageOrigin, Sheet};
pub use step::Step;
pub use topology::{FilterEnd, PrintedTopology};
