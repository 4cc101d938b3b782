//! Curves, impedances and linear networks over frequency. Where there is no data the value is NaN.

mod conductors;
mod curve;
mod expression;
mod family;
mod four_port;
mod impedance;
mod mat3;
mod matrix;
mod mode;
mod port_impedance;
mod port_order;
mod reflection;
mod samples;
mod scattering;
mod six_port;
mod six_port_order;
mod statistics;
mod two_port;
mod wire;

pub use conductors::Conductors;
pub use curve::{ComplexCurve, Curve, Series, Span, ascending_unique};
pub use expression::{Element, Expression, ExpressionTree};
pub use family::{Family, PrintedPart};
pub use four_port::{FourPort, ModalSweep, OutputRanges};
pub use impedance::Impedance;
pub use mat3::Mat3;
pub use matrix::{Mat2, divide_right};
pub use mode::{Mode, PerMode};
pub use port_impedance::{Interval, PortImpedance};
pub use port_order::PortOrder;
pub use reflection::Reflection;
pub use samples::{Samples, Sampling, Stretch};
pub use scattering::Scattering;
pub use six_port::{SixPort, SixPortOrder, SixPortSweep, THREE_LINE_MODES, modes_of_lines, three_line_reference_ohm};
pub use statistics::{LIKELY_TAIL, Percentiles, median};
pub use two_port::{Drive, TwoPort};
pub use wire::PerWire;

pub type Complex = num_complex::Complex64;

/// The resistance that datasheets and network analysers refer to.
pub const REFERENCE_OHM: f64 = 50.0;
pub const FIFTY_OHM: Complex = real(REFERENCE_OHM);
pub const ZERO: Complex = real(0.0);
pub const ONE: Complex = real(1.0);
pub const NO_DATA: Complex = Complex::new(f64::NAN, f64::NAN);

pub const fn real(value: f64) -> Complex {
    Complex::new(value, 0.0)
}

/// Several times as fast as `norm`, whose care about overflow no circuit needs.
#[inline]
pub fn abs(z: Complex) -> f64 {
    z.norm_sqr().sqrt()
}

#[inline]
pub fn parallel(a: Complex, b: Complex) -> Complex {
    a * b / (a + b)
}

/// The impedance behind a reflection coefficient. An ideal open comes out large and finite.
pub fn impedance_of(reflection: Complex) -> Complex {
    if reflection == ONE { real(1e15) } else { (ONE + reflection) / (ONE - reflection) * REFERENCE_OHM }
}

pub fn reflection_of(impedance: Complex) -> Complex {
    (impedance - REFERENCE_OHM) / (impedance + REFERENCE_OHM)
}
