//! The table of all the filters: its order, its search, its pages, and the rows chosen for the plots.

use crate::analysis::Row;
use crate::project::Project;
use crate::sorting::Sort;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// Few enough to build again at every keystroke of a search.
pub const ROWS_PER_PAGE: usize = 25;
/// The charts have this many styles of line for other filters.
const MAX_OVERLAID: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortColumn {
    Name,
    Verdict,
    Margin,
    LikelyMargin,
    LowestMargin,
    LimitedAt,
    Mode,
    PromisedMargin,
    Rating,
    Price,
}

impl SortColumn {
    pub const ALL: [Self; 10] = [
        Self::Name,
        Self::Verdict,
        Self::Margin,
        Self::LikelyMargin,
        Self::LowestMargin,
        Self::LimitedAt,
        Self::Mode,
        Self::PromisedMargin,
        Self::Rating,
        Self::Price,
    ];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Name => "Filter",
            Self::Verdict => "Verdict",
            Self::Margin => "Margin (dB)",
            Self::LikelyMargin => "Likely (dB)",
            Self::LowestMargin => "Lowest (dB)",
            Self::LimitedAt => "Limited at",
            Self::Mode => "Mode",
            Self::PromisedMargin => "By 50 Ω curve (dB)",
            Self::Rating => "Rating",
            Self::Price => "Price",
        }
    }

    /// The direction that puts the best filter first.
    fn first_direction(self) -> SortDirection {
        match self {
            Self::Margin | Self::LikelyMargin | Self::LowestMargin | Self::PromisedMargin => SortDirection::Descending,
            _ => SortDirection::Ascending,
        }
    }

    /// `None` for an empty cell, and for the name, which sorts as text.
    fn figure(self, row: &Row) -> Option<f64> {
        let figures = row.figures.as_ref().ok()?;
        Some(match self {
            Self::Name => return None,
            // Within one outcome, a filter that is beyond its ratings comes after those that are not.
            Self::Verdict => f64::from(2 * (figures.outcome as u8) + u8::from(!figures.suits_the_supply())),
            Self::Margin => figures.margins?.standing()?.db,
            Self::LikelyMargin => figures.margins?.low_end_db(),
            Self::LowestMargin => figures.margins?.lowest_db(),
            Self::LimitedAt => figures.margins?.deciding().hz,
            Self::Mode => f64::from(figures.dominant_mode? as u8),
            Self::PromisedMargin => figures.margin_by_50_ohm?.db,
            Self::Rating => figures.ratings.current_a?,
            Self::Price => figures.offer.price?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortDirection {
    Ascending,
    Descending,
}

impl SortDirection {
    fn reversed(self) -> Self {
        match self {
            Self::Ascending => Self::Descending,
            Self::Descending => Self::Ascending,
        }
    }

    fn apply(self, ascending: Ordering) -> Ordering {
        match self {
            Self::Ascending => ascending,
            Self::Descending => ascending.reverse(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub column: SortColumn,
    pub direction: SortDirection,
}

impl Order {
    pub fn best_first(column: SortColumn) -> Self {
        Self { column, direction: column.first_direction() }
    }

    pub fn after_click_on(self, column: SortColumn) -> Self {
        if column == self.column {
            Self { column, direction: self.direction.reversed() }
        } else {
            Self::best_first(column)
        }
    }

    /// Empty cells come last either way.
    fn compare(self, a: &Row, b: &Row) -> Ordering {
        if self.column == SortColumn::Name {
            return self.direction.apply(a.name.to_lowercase().cmp(&b.name.to_lowercase()));
        }
        match (self.column.figure(a), self.column.figure(b)) {
            (Some(a), Some(b)) => self.direction.apply(a.total_cmp(&b)),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

/// The rows whose names contain `search`, in order.
pub fn find_rows<'a>(rows: &'a [Row], search: &str, order: Order) -> Vec<&'a Row> {
    let search = search.trim().to_lowercase();
    let mut found: Vec<&Row> =
        rows.iter().filter(|row| search.is_empty() || row.name.to_lowercase().contains(&search)).collect();
    found.order_by(|a, b| order.compare(a, b));
    found
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Page {
    /// Counted from zero.
    number: usize,
    row_count: usize,
}

impl Page {
    /// The page of that number, or else the last.
    pub fn new(number: usize, row_count: usize) -> Self {
        Self { number: number.min(row_count.saturating_sub(1) / ROWS_PER_PAGE), row_count }
    }

    pub fn rows(self) -> Range<usize> {
        let first = self.number * ROWS_PER_PAGE;
        first..(first + ROWS_PER_PAGE).min(self.row_count)
    }

    pub fn previous(self) -> Option<usize> {
        self.number.checked_sub(1)
    }

    pub fn next(self) -> Option<usize> {
        (self.rows().end < self.row_count).then_some(self.number + 1)
    }
}

impl fmt::Display for Page {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Range { start, end } = self.rows();
        write!(out, "{}–{end} of {}", (start + 1).min(end), self.row_count)
    }
}

/// The indices of the filters that are drawn beside the selected one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlaid(Vec<usize>);

impl Overlaid {
    pub fn filters(&self) -> &[usize] {
        &self.0
    }

    /// When there are too many, the one chosen first gives way.
    pub fn add(&mut self, filter: usize) {
        self.remove(filter);
        if self.0.len() == MAX_OVERLAID {
            self.0.remove(0);
        }
        self.0.push(filter);
    }

    /// The same filters, at the indices that they have once others are added or removed.
    pub fn followed(&self, before: &Project, after: &Project) -> Self {
        if before.filters.len() == after.filters.len() {
            return self.clone();
        }
        let mut indices = Vec::new();
        for filter in self.0.iter().filter_map(|&index| before.filters.get(index)) {
            indices.extend(after.filters.iter().position(|other| Arc::ptr_eq(filter, other)));
        }
        Self(indices)
    }

    pub fn remove(&mut self, filter: usize) {
        self.0.retain(|&other| other != filter);
    }
}
