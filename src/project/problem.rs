use std::fmt;

/// A fault in a project, at the place that caused it.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// A JSON pointer; empty for the whole document.
    pub path: String,
    pub message: String,
}

impl Problem {
    pub fn is_within(&self, path: &str) -> bool {
        self.path.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }
}

/// Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Problems(pub Vec<Problem>);

impl Problems {
    pub fn at(path: &str, message: impl Into<String>) -> Self {
        Self(vec![Problem { path: path.into(), message: message.into() }])
    }
}

/// For where the filter is named already.
pub fn place_within_filter(path: &str) -> String {
    let within = path.strip_prefix("/filters/").and_then(|rest| Some(&rest[rest.find('/')?..]));
    place_name(within.unwrap_or(path))
}

/// A JSON pointer in words.
pub fn place_name(path: &str) -> String {
    let mut words: Vec<String> = Vec::new();
    for key in path.split('/').skip(1) {
        if let (Ok(index), Some(list)) = (key.parse::<usize>(), words.last_mut()) {
            *list = format!("{} {}", list.trim_end_matches('s'), index.saturating_add(1));
            continue;
        }
        words.push(match key {
            "boost_pfc" | "switching" | "measured" | "datasheet" => continue,
            "setup" => "test set-up".into(),
            "circuit" => "stages".into(),
            "x" | "y" => format!("{} capacitor", key.to_uppercase()),
            "series" => "series inductor".into(),
            "dm" | "cm" | "lisn" => key.to_uppercase(),
            "loss_50" => "50 Ω loss".into(),
            _ => {
                let suffixes = [
                    ("_hz", " frequency"),
                    ("_v", " voltage"),
                    ("_s", " time"),
                    ("_a", ""),
                    ("_w", ""),
                    ("_db", ""),
                    ("_pct", ""),
                    ("_ohm", ""),
                ];
                let named = suffixes.iter().find_map(|(suffix, word)| Some((key.strip_suffix(suffix)?, *word)));
                let (stem, word) = named.unwrap_or((key, ""));
                format!("{}{}", stem.replace('_', " "), if stem.ends_with(word.trim()) { "" } else { word })
            }
        });
    }
    let name = if words.is_empty() { "project".into() } else { words.join(", ") };
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", place_name(&self.path), self.message)
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().take(5).map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Problems {}
