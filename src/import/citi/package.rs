//! The keywords and lists of a CITI file.

use crate::import::ReadError;
use crate::import::decode::lines;
use crate::import::limits::{MAX_CURVES, MAX_POINTS};
use crate::import::signals::Form;
use crate::network::Complex;
use crate::units::from_db;

/// Past this, decibels would overflow; no measurement comes near it.
const LARGEST_DB: f64 = 600.0;

pub struct Variable {
    pub name: String,
    pub line: usize,
    count: usize,
    pub values: Vec<f64>,
    /// Of each value.
    pub lines: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    RealImaginary,
    MagnitudeAngle,
    DecibelsAngle,
    Magnitude,
    Decibels,
}

pub struct Array {
    pub name: String,
    pub line: usize,
    format: Format,
    pub values: Vec<Complex>,
}

impl Array {
    pub fn form(&self) -> Form {
        match self.format {
            Format::Magnitude => Form::Real,
            Format::Decibels => Form::Decibels,
            _ => Form::Phasor,
        }
    }
}

/// Every variable has its values, and every array one value for each combination of them.
#[derive(Default)]
pub struct Package {
    pub name: String,
    pub line: usize,
    pub variables: Vec<Variable>,
    pub arrays: Vec<Array>,
    pub reference_ohm: Option<f64>,
}

/// A line's number and its content, with no comment.
type Line<'a> = (usize, &'a str);

pub fn content_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let contents = lines(text).map(|(number, line)| (number, line.split('!').next().unwrap_or_default().trim()));
    contents.filter(|(_, content)| !content.is_empty() && !content.starts_with('#'))
}

pub fn read_all(text: &str) -> Result<Vec<Package>, ReadError> {
    let mut lines = content_lines(text);
    let mut packages: Vec<Package> = Vec::new();
    // A segment takes one line to ask for any number of points, so all packages share one allowance.
    let mut points_left = MAX_POINTS;
    while let Some((line, content)) = lines.next() {
        let words: Vec<&str> = content.split_whitespace().take(8).collect();
        let keyword = words[0].to_ascii_uppercase();
        if keyword == "CITIFILE" {
            packages.push(Package { line, ..Package::default() });
        }
        let count = packages.len();
        let package = packages.last_mut().ok_or_else(|| ReadError::expected(line, "CITIFILE", content))?;
        if count.max(package.arrays.len()).max(package.variables.len()) > MAX_CURVES {
            return Err(ReadError::at(line, format!("there are more curves than the limit of {MAX_CURVES}")));
        }
        match (keyword.as_str(), &words[1..]) {
            ("NAME", name) => package.name = name.join(" "),
            ("VAR", [name, _, count]) => {
                let count = count.parse().ok().filter(|count| (1..=points_left).contains(count));
                let expected = format!("a number of points within the limit of {MAX_POINTS}");
                let count = count.ok_or_else(|| ReadError::expected(line, &expected, content))?;
                points_left -= count;
                package.variables.push(Variable {
                    name: (*name).into(),
                    line,
                    count,
                    values: Vec::new(),
                    lines: Vec::new(),
                });
            }
            ("DATA", [name @ .., format]) if !name.is_empty() => {
                let format = format_named(line, format)?;
                package.arrays.push(Array { name: name.join(" "), line, format, values: Vec::new() });
            }
            ("CONSTANT", [name, value]) if ["Z0", "ZO", "ZREF"].contains(&name.to_ascii_uppercase().as_str()) => {
                package.reference_ohm = Some(number(line, value)?);
            }
            ("CITIFILE" | "CONSTANT" | "COMMENT", _) => {}
            ("VAR_LIST_BEGIN", _) => package.fill_variable(line, &until("VAR_LIST_END", line, &mut lines)?)?,
            ("SEG_LIST_BEGIN", _) => package.fill_variable(line, &until("SEG_LIST_END", line, &mut lines)?)?,
            ("BEGIN", _) => package.fill_array(line, &until("END", line, &mut lines)?)?,
            _ => return Err(ReadError::expected(line, "a CITI keyword with its values", content)),
        }
    }
    packages.iter().try_for_each(Package::check_is_complete)?;
    Ok(packages)
}

fn until<'a>(end: &str, start: usize, lines: &mut impl Iterator<Item = Line<'a>>) -> Result<Vec<Line<'a>>, ReadError> {
    let mut inside = Vec::new();
    for (line, content) in lines.take(MAX_POINTS + 1) {
        if content.eq_ignore_ascii_case(end) {
            return Ok(inside);
        }
        inside.push((line, content));
    }
    Err(ReadError::at(start, format!("expected {end} after the list that starts here, found none")))
}

fn format_named(line: usize, word: &str) -> Result<Format, ReadError> {
    match word.to_ascii_uppercase().as_str() {
        "RI" => Ok(Format::RealImaginary),
        "MAGANGLE" | "MA" => Ok(Format::MagnitudeAngle),
        "DBANGLE" => Ok(Format::DecibelsAngle),
        "MAG" => Ok(Format::Magnitude),
        "DB" => Ok(Format::Decibels),
        _ => Err(ReadError::expected(line, "RI, MAGANGLE, DBANGLE, MAG or DB", word)),
    }
}

fn number(line: usize, word: &str) -> Result<f64, ReadError> {
    let value = word.parse::<f64>().ok().filter(|value| value.abs() < 1e30);
    value.ok_or_else(|| ReadError::expected(line, "a finite number", word))
}

impl Package {
    /// The lists come in the order of the variables.
    fn fill_variable(&mut self, start: usize, rows: &[Line]) -> Result<(), ReadError> {
        let variable = self.variables.iter_mut().find(|variable| variable.values.is_empty());
        let variable = variable.ok_or_else(|| ReadError::at(start, "expected a VAR line for this list, found none"))?;
        let mut listed: usize = 0;
        for &(line, content) in rows {
            let (first, last, points) = match content.split_whitespace().take(5).collect::<Vec<_>>()[..] {
                [value] => (number(line, value)?, number(line, value)?, 1),
                [keyword, first, last, points] if keyword.eq_ignore_ascii_case("SEG") => {
                    (number(line, first)?, number(line, last)?, number(line, points)? as usize)
                }
                _ => {
                    return Err(ReadError::expected(line, "a value, or SEG with a start, a stop and a count", content));
                }
            };
            listed = listed.saturating_add(points);
            if listed <= variable.count {
                let step = (last - first) / (points.max(2) - 1) as f64;
                variable.values.extend((0..points).map(|index| first + step * index as f64));
                variable.lines.resize(listed, line);
            }
        }
        if listed != variable.count {
            let (count, stated_in) = (variable.count, variable.line);
            return Err(ReadError::at(
                start,
                format!("expected the {count} values of line {stated_in}, found {listed}"),
            ));
        }
        Ok(())
    }

    /// The blocks come in the order of the DATA lines.
    fn fill_array(&mut self, start: usize, rows: &[Line]) -> Result<(), ReadError> {
        let points = self.points();
        let array = self.arrays.iter_mut().find(|array| array.values.is_empty());
        let array = array.ok_or_else(|| ReadError::at(start, "expected a DATA line for this block, found none"))?;
        if rows.len() != points {
            return Err(ReadError::at(start, format!("expected {points} rows in this block, found {}", rows.len())));
        }
        for &(line, content) in rows {
            let words = content.split([',', ' ', '\t']).filter(|word| !word.is_empty()).take(3);
            let numbers = words.map(|word| number(line, word)).collect::<Result<Vec<f64>, _>>()?;
            array.values.push(match (array.format, &numbers[..]) {
                (Format::RealImaginary, &[real, imaginary]) => Complex::new(real, imaginary),
                (Format::MagnitudeAngle, &[size, degrees]) => Complex::from_polar(size, degrees.to_radians()),
                (Format::DecibelsAngle, &[db, degrees]) => {
                    Complex::from_polar(from_db(db.min(LARGEST_DB)), degrees.to_radians())
                }
                (Format::Magnitude | Format::Decibels, &[value]) => value.into(),
                _ => {
                    return Err(ReadError::expected(
                        line,
                        &format!("a value as line {} declares it", array.line),
                        content,
                    ));
                }
            });
        }
        Ok(())
    }

    pub fn points(&self) -> usize {
        self.variables.iter().fold(1, |points, variable| variable.count.saturating_mul(points))
    }

    fn check_is_complete(&self) -> Result<(), ReadError> {
        if let Some(variable) = self.variables.iter().find(|variable| variable.values.is_empty()) {
            return Err(ReadError::at(
                variable.line,
                "expected a list or segments of this variable’s values, found none",
            ));
        }
        match self.arrays.iter().find(|array| array.values.is_empty()) {
            Some(array) => Err(ReadError::at(array.line, "expected a BEGIN … END block for this data, found none")),
            None if self.arrays.is_empty() => Err(ReadError::expected(self.line, "a DATA line", "")),
            None => Ok(()),
        }
    }
}
