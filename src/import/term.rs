//! The names of S-parameters.
//!
//! ```text
//! term = "S" [ mode mode ] ( digit digit | ( "(" | "[" ) port "," port ( ")" | "]" ) )
//! ```

use super::Domain;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The response's port and the stimulus's, as written. A field solver names its ports.
    to: String,
    from: String,
    /// Empty for a single-ended term; otherwise such as "dd" or "cd".
    modes: String,
}

impl Term {
    /// The first term in a name such as "re:Trc2_S41" or "dB(S(2,1))".
    pub fn named_in(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let starts_a_word = |start: &usize| !name[..*start].ends_with(char::is_alphanumeric);
        name.match_indices('s')
            .map(|found| found.0)
            .filter(starts_a_word)
            .find_map(|start| Self::after_s(&name[start + 1..]))
    }

    fn after_s(text: &str) -> Option<Self> {
        let modes = text.get(..2).filter(|modes| modes.chars().all(|mode| "dcs".contains(mode))).unwrap_or_default();
        let rest = &text[modes.len()..];
        // HFSS writes its terminal parameters as St.
        let (to, from) = match rest.strip_prefix('t').unwrap_or(rest).strip_prefix(['(', '[']) {
            Some(inside) => inside.split([')', ']']).next()?.split_once(',')?,
            None if rest.bytes().take_while(u8::is_ascii_digit).count() == 2 => (&rest[..1], &rest[1..2]),
            None => return None,
        };
        let is_port = |port: &str| !port.trim().is_empty() && port != "0";
        (is_port(to) && is_port(from)).then(|| Self {
            to: to.trim().into(),
            from: from.trim().into(),
            modes: modes.into(),
        })
    }

    /// `None` for a mixed-mode reflection, whose reference is not 50 Ω.
    pub fn domain(&self) -> Option<Domain> {
        if self.to != self.from { Some(Domain::Gain) } else { self.modes.is_empty().then_some(Domain::Reflection) }
    }

    /// Counted from zero; `None` unless the term is single-ended and its ports are numbered.
    pub fn row_and_column(&self) -> Option<(usize, usize)> {
        let index = |port: &str| port.parse::<usize>().ok()?.checked_sub(1);
        index(&self.to).zip(index(&self.from)).filter(|_| self.modes.is_empty())
    }

    /// The terms that a filter is usually measured by: those of a two-port, and Sdd21 and Scc21.
    pub fn is_usual(&self) -> bool {
        let is_forward = self.to == "2" && self.from == "1";
        self.row_and_column().is_some_and(|(row, column)| row < 2 && column < 2)
            || is_forward && ["dd", "cc"].contains(&self.modes.as_str())
    }
}
