//! Four numbers that are worked on at once, in a form that rustfft's generic algorithms accept.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use num_complex::Complex;
use num_traits::{FromPrimitive, Num, One, Signed, Zero};
use wide::{f32x4, f64x4};

/// How many frequencies are tuned at once.
pub const LANES: usize = 4;

/// The product of two units is still above zero.
const SMALLEST_UNIT: f64 = 1e-150;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lanes(pub f32x4);

pub(crate) type ComplexLanes = Complex<Lanes>;

#[inline(always)]
pub(crate) fn complex(re: f32x4, im: f32x4) -> ComplexLanes {
    Complex::new(Lanes(re), Lanes(im))
}

pub(crate) fn narrowed(values: [f64; LANES]) -> f32x4 {
    f32x4::from_array(values.map(|value| value as f32))
}

pub(crate) fn narrowed_complex(values: [Complex<f64>; LANES]) -> ComplexLanes {
    complex(narrowed(values.map(|value| value.re)), narrowed(values.map(|value| value.im)))
}

#[inline(always)]
pub(crate) fn magnitude(value: ComplexLanes) -> f32x4 {
    value.norm_sqr().0.sqrt()
}

/// The unit in which numbers of these sizes fit an `f32`: the largest. It is never zero, and is NaN if one of them is.
pub(crate) fn unit_for(sizes: &[f64]) -> f64 {
    let (fours, rest) = sizes.as_chunks();
    let mut last = [0.0; 4];
    last[..rest.len()].copy_from_slice(rest);
    // A maximum may skip a NaN, and a sum cannot.
    let take = |(largest, sum): (f64x4, f64x4), four: &[f64; 4]| {
        let sizes = f64x4::from_array(*four).abs();
        (largest.fast_max(sizes), sum + sizes)
    };
    let (largest, sum) = take(fours.iter().fold((f64x4::ZERO, f64x4::ZERO), take), &last);
    if sum.reduce_add().is_nan() { f64::NAN } else { largest.to_array().into_iter().fold(SMALLEST_UNIT, f64::max) }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                Lanes(self.0.$method(other.0))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Lanes {
    type Output = Lanes;
    #[inline(always)]
    fn neg(self) -> Lanes {
        Lanes(-self.0)
    }
}

impl Rem for Lanes {
    type Output = Lanes;
    fn rem(self, other: Lanes) -> Lanes {
        let (own, other) = (self.0.to_array(), other.0.to_array());
        Lanes(f32x4::from_array(std::array::from_fn(|lane| own[lane] % other[lane])))
    }
}

impl Zero for Lanes {
    #[inline(always)]
    fn zero() -> Lanes {
        Lanes(f32x4::ZERO)
    }
    fn is_zero(&self) -> bool {
        self.0 == f32x4::ZERO
    }
}

impl One for Lanes {
    fn one() -> Lanes {
        Lanes(f32x4::ONE)
    }
}

impl Num for Lanes {
    type FromStrRadixErr = <f32 as Num>::FromStrRadixErr;
    fn from_str_radix(text: &str, radix: u32) -> Result<Lanes, Self::FromStrRadixErr> {
        f32::from_str_radix(text, radix).map(|value| Lanes(f32x4::splat(value)))
    }
}

impl Signed for Lanes {
    fn abs(&self) -> Lanes {
        Lanes(self.0.abs())
    }
    fn abs_sub(&self, other: &Lanes) -> Lanes {
        Lanes((self.0 - other.0).max(f32x4::ZERO))
    }
    fn signum(&self) -> Lanes {
        Lanes(f32x4::from_array(self.0.to_array().map(f32::signum)))
    }
    fn is_positive(&self) -> bool {
        self.0.to_array().iter().all(|value| *value > 0.0)
    }
    fn is_negative(&self) -> bool {
        self.0.to_array().iter().all(|value| *value < 0.0)
    }
}

impl FromPrimitive for Lanes {
    fn from_i64(value: i64) -> Option<Lanes> {
        Lanes::from_f64(value as f64)
    }
    fn from_u64(value: u64) -> Option<Lanes> {
        Lanes::from_f64(value as f64)
    }
    #[inline(always)]
    fn from_f64(value: f64) -> Option<Lanes> {
        Some(Lanes(f32x4::splat(value as f32)))
    }
}
