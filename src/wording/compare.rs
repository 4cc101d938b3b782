//! The table that compares filters, and what stands beside a filter's name.

use super::checks::{faults, unchecked_ratings};
use super::likely::ends;
use super::verdict::label;
use crate::analysis::{Margin, Recommendation, Row};
use crate::emc::Ratings;
use crate::emc::checks::CheckResult;
use crate::spec::Offer;
use crate::units::{hertz, si, tenths};

/// The verdict, with anything that rules the filter out.
pub fn status(row: &Row) -> String {
    match &row.figures {
        Ok(figures) => [vec![label(figures.outcome).into()], faults(&figures.checks)].concat().join("; "),
        Err(problems) => problems.to_string(),
    }
}

const NO_VALUE: &str = "–";

/// A row's figures; margins are in dB.
pub struct RowCells {
    pub margin: String,
    pub likely: String,
    pub lowest: String,
    pub limited_at: String,
    pub mode: String,
    pub by_50_ohm: String,
    pub ratings: String,
    pub price: String,
}

impl RowCells {
    pub fn of(row: &Row) -> Self {
        let figures = row.figures.as_ref().ok();
        let margins = figures.and_then(|figures| figures.margins);
        let decibels = |margin: Option<Margin>| margin.map_or(NO_VALUE.into(), |margin| tenths(margin.db));
        Self {
            margin: decibels(margins.and_then(|margins| margins.standing())),
            likely: margins
                .and_then(|margins| margins.likely)
                .map_or(NO_VALUE.into(), |likely| ends(likely.db).replace(" dB", "")),
            lowest: margins.map_or(NO_VALUE.into(), |margins| tenths(margins.lowest_db())),
            limited_at: margins.map_or(NO_VALUE.into(), |margins| hertz(margins.deciding().hz)),
            mode: figures.and_then(|figures| figures.dominant_mode).map_or(NO_VALUE, |mode| mode.label()).into(),
            by_50_ohm: decibels(figures.and_then(|figures| figures.margin_by_50_ohm)),
            ratings: figures.map(|figures| ratings(&figures.ratings)).unwrap_or_default(),
            price: figures.map(|figures| price(&figures.offer)).unwrap_or_default(),
        }
    }
}

pub fn price(offer: &Offer) -> String {
    offer.price.map(|price| format!("{price:.2} {}", offer.currency).trim_end().into()).unwrap_or_default()
}

/// As "3 A, 250 V".
pub fn ratings(ratings: &Ratings) -> String {
    let given = [ratings.current_a.map(|amperes| si(amperes, "A")), ratings.voltage_v.map(|volts| si(volts, "V"))];
    given.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn recommendation(recommendation: &Recommendation) -> String {
    let (name, figures, currencies_differ, has_leakage_budget) = match *recommendation {
        Recommendation::NoPrices => {
            return "Give the filters prices and ratings to find the cheapest that passes.".into();
        }
        Recommendation::NonePasses => return "No filter with a price passes, and meets its checks.".into(),
        Recommendation::Cheapest { name, figures, currencies_differ, has_leakage_budget } => {
            (name, figures, currencies_differ, has_leakage_budget)
        }
    };
    let verb = label(figures.outcome).to_lowercase();
    let price =
        price(&figures.offer) + if currencies_differ { " (currencies differ, and are not converted)" } else { "" };
    let mut unchecked = figures.checks.ratings.figures.as_ref().map(unchecked_ratings).unwrap_or_default();
    if has_leakage_budget && figures.checks.leakage.result == CheckResult::NotJudged {
        unchecked.push("leakage");
    }
    if unchecked.is_empty() {
        return format!("The cheapest that {verb} within its ratings is {name}, at {price}.");
    }
    let unchecked = unchecked.join(" and ");
    format!("The cheapest that {verb} is {name}, at {price}. Its rating for {unchecked} could not be checked.")
}
