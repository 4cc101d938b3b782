//! Units as instruments spell them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Hertz,
    Ohm,
    Henry,
    Farad,
    Volt,
    Watt,
    /// Volts over volts.
    Ratio,
    Db,
    DbOhm,
    Dbuv,
    Dbmv,
    Dbv,
    Dbm,
    Degrees,
    Radians,
    /// A field strength or a current, which is no conducted voltage.
    Radiated,
}

impl Symbol {
    pub fn prefix(text: &str) -> Option<f64> {
        Some(match text {
            "p" | "P" => 1e-12,
            "n" | "N" => 1e-9,
            "u" | "U" | "µ" | "μ" | "Μ" => 1e-6,
            "m" => 1e-3,
            "k" | "K" => 1e3,
            "M" | "Meg" | "meg" => 1e6,
            "G" | "g" => 1e9,
            _ => return None,
        })
    }

    /// The unit and its prefix's factor.
    pub fn named(text: &str) -> Option<(Self, f64)> {
        if text.len() > 16 || text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        if let Some(symbol) = Self::unprefixed(text) {
            return Some((symbol, 1.0));
        }
        let (prefix, rest) = text.split_at_checked(text.chars().next()?.len_utf8())?;
        let symbol = Self::unprefixed(rest).filter(|_| !rest.eq_ignore_ascii_case("o"))?;
        // Letter case is often lost. Nobody sweeps in millihertz, or measures megavolts, -henries or -farads.
        match (symbol, prefix) {
            (Self::Hertz, "m") => Some((symbol, 1e6)),
            (Self::Volt | Self::Watt | Self::Henry | Self::Farad, "M") => Some((symbol, 1e-3)),
            (Self::Hertz | Self::Ohm | Self::Volt | Self::Watt | Self::Henry | Self::Farad, _) => {
                Some((symbol, Self::prefix(prefix)?))
            }
            _ => None,
        }
    }

    fn unprefixed(text: &str) -> Option<Self> {
        // A micro sign in an unknown code page arrives as some other character.
        let spelling = text.to_lowercase().replace([' ', '(', ')'], "").replace(['µ', 'μ', '\u{fffd}', '?', 'æ'], "u");
        Some(match spelling.as_str() {
            "hz" | "hertz" => Self::Hertz,
            "ohm" | "ohms" | "ω" | "o" => Self::Ohm,
            "h" => Self::Henry,
            "f" => Self::Farad,
            "v" | "volt" | "volts" | "vrms" => Self::Volt,
            "w" => Self::Watt,
            "v/v" => Self::Ratio,
            "db" => Self::Db,
            "dbohm" | "dbohms" | "dbω" => Self::DbOhm,
            "dbuv" | "dbâuv" | "dbre1uv" | "dbreuv" => Self::Dbuv,
            "dbmv" => Self::Dbmv,
            "dbv" | "dbvrms" => Self::Dbv,
            "dbm" | "dbmw" => Self::Dbm,
            "°" | "º" | "â°" | "deg" | "degs" | "degree" | "degrees" | "grad" => Self::Degrees,
            "rad" | "radian" | "radians" => Self::Radians,
            "dbuv/m" | "dbuvpermeter" | "dbuvm" | "dbmv/m" | "dbv/m" | "v/m" | "dbua" | "dbua/m" | "dbpt" => {
                Self::Radiated
            }
            _ => return None,
        })
    }
}
