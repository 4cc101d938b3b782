//! A plot's values, as text or as bytes.

use super::header::{Encoding, Header};
use crate::import::ReadError;
use crate::import::limits::MAX_POINTS;
use crate::import::source::{Source, follows_a_plot};
use crate::network::Complex;

/// A file of the largest size holds this many complex values in binary. Narrower ones must not take more memory.
const MAX_VALUES: usize = 8_000_000;

pub struct Values {
    pub by_variable: Vec<Vec<Complex>>,
    /// Where each point starts; for binary values, the line that announces them.
    pub lines: Vec<usize>,
}

/// How one value is stored, least significant byte first.
#[derive(Clone, Copy)]
enum Width {
    Single,
    Double,
    SinglePair,
    DoublePair,
}

#[derive(Clone, Copy)]
struct Layout {
    swept: Width,
    signal: Width,
}

/// No header states the widths, so the file's length decides. QSPICE keeps the frequency real.
const COMPLEX_LAYOUTS: [Layout; 3] = [
    Layout { swept: Width::DoublePair, signal: Width::DoublePair },
    Layout { swept: Width::Double, signal: Width::DoublePair },
    Layout { swept: Width::DoublePair, signal: Width::SinglePair },
];
/// LTspice keeps only the swept variable in double precision.
const REAL_LAYOUTS: [Layout; 2] =
    [Layout { swept: Width::Double, signal: Width::Double }, Layout { swept: Width::Double, signal: Width::Single }];

impl Width {
    fn bytes(self) -> usize {
        match self {
            Self::Single => 4,
            Self::Double | Self::SinglePair => 8,
            Self::DoublePair => 16,
        }
    }

    fn value(self, bytes: &[u8]) -> Complex {
        let single = |index: usize| f64::from(f32::from_le_bytes(bytes.as_chunks().0[index]));
        let double = |index: usize| f64::from_le_bytes(bytes.as_chunks().0[index]);
        match self {
            Self::Single => single(0).into(),
            Self::Double => double(0).into(),
            Self::SinglePair => Complex::new(single(0), single(1)),
            Self::DoublePair => Complex::new(double(0), double(1)),
        }
    }
}

pub fn read(header: &Header, source: &mut Source) -> Result<Values, ReadError> {
    if header.points > MAX_POINTS || header.points.saturating_mul(header.variables.len()) > MAX_VALUES {
        let message = format!("there are more than the limit of {MAX_POINTS} points or {MAX_VALUES} values");
        return Err(ReadError::at(header.variables_line, message));
    }
    let mut values = match header.encoding {
        Encoding::Text => read_text(header, source)?,
        Encoding::Binary => read_binary(header, source)?,
    };
    // ngspice never sets the imaginary part of its frequencies, which may then hold anything.
    values.by_variable[0].iter_mut().for_each(|swept| swept.im = 0.0);
    for (variable, own) in header.variables.iter().zip(&values.by_variable) {
        if let Some(point) = own.iter().position(|value| !value.norm().is_finite()) {
            let expected = format!("a finite value of {} at point {point}", crate::units::excerpt(&variable.name));
            return Err(ReadError::expected(values.lines[point], &expected, &own[point].to_string()));
        }
    }
    Ok(values)
}

fn read_text(header: &Header, source: &mut Source) -> Result<Values, ReadError> {
    let mut values = Values { by_variable: vec![Vec::new(); header.variables.len()], lines: Vec::new() };
    for point in 0..header.points {
        for (variable, own) in values.by_variable.iter_mut().enumerate() {
            let Some(line) = source.next_filled_line() else {
                let message = format!("expected {} points, found the end of the file after {point}", header.points);
                return Err(ReadError::at(source.line, message));
            };
            let words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).take(4);
            let numbers: Vec<f64> = words.map(str::parse).collect::<Result<_, _>>().unwrap_or_default();
            let value = match (variable, &numbers[..]) {
                (0, [index, swept] | [index, swept, _]) if index.fract() == 0.0 => Some(Complex::from(*swept)),
                (1.., [real, imaginary]) if header.is_complex => Some(Complex::new(*real, *imaginary)),
                (1.., [real]) if !header.is_complex || header.variables[variable].is_parameter() => Some(real.into()),
                _ => None,
            };
            let expected = if variable == 0 { "a point’s number and its frequency" } else { "a signal’s value" };
            own.push(value.ok_or_else(|| ReadError::expected(source.line, expected, line.trim()))?);
            if variable == 0 {
                values.lines.push(source.line);
            }
        }
    }
    if !source.is_at_end() && !follows_a_plot(source.rest) {
        return Err(ReadError::at(source.line + 1, format!("expected {} points, found more", header.points)));
    }
    Ok(values)
}

fn read_binary(header: &Header, source: &mut Source) -> Result<Values, ReadError> {
    let bytes = source.rest;
    let places = binary_places(header, source)?;
    let values_at = |place: &Place| (0..header.points).map(|point| place.value(bytes, point)).collect();
    Ok(Values { by_variable: places.iter().map(values_at).collect(), lines: vec![source.line; header.points] })
}

/// Where one variable's values are among a plot's bytes.
#[derive(Clone, Copy)]
pub struct Place {
    width: Width,
    start: usize,
    stride: usize,
}

impl Place {
    pub fn value(self, bytes: &[u8], point: usize) -> Complex {
        self.width.value(&bytes[self.start + point * self.stride..])
    }
}

/// One for each variable. `source` moves from the start of the values to their end.
pub fn binary_places(header: &Header, source: &mut Source) -> Result<Vec<Place>, ReadError> {
    let layouts: &[Layout] = if header.is_complex { &COMPLEX_LAYOUTS } else { &REAL_LAYOUTS };
    let point_bytes = |layout: &Layout| layout.swept.bytes() + layout.signal.bytes() * (header.variables.len() - 1);
    let all_bytes = |layout: &Layout| point_bytes(layout).saturating_mul(header.points);
    let fits = |layout: &&Layout| source.rest.get(all_bytes(layout)..).is_some_and(follows_a_plot);
    let Some(layout) = layouts.iter().find(fits) else {
        let (points, usual, found) = (header.points, all_bytes(&layouts[0]), source.rest.len());
        let message = format!("expected {usual} bytes for {points} points, found {found}; did the simulation finish?");
        return Err(ReadError::at(source.line, message));
    };
    source.rest = &source.rest[all_bytes(layout)..];
    let mut places = Vec::new();
    let mut offset = 0;
    for variable in 0..header.variables.len() {
        let width = if variable == 0 { layout.swept } else { layout.signal };
        let (start, stride) =
            if header.is_by_variable { (offset * header.points, width.bytes()) } else { (offset, point_bytes(layout)) };
        places.push(Place { width, start, stride });
        offset += width.bytes();
    }
    Ok(places)
}
