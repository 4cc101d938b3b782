//! Results in the shape of the JavaScript interface (docs/embedding.md).

use super::{Bench, Evaluation, LOSS_SERIES};
use crate::import::{Reading, Trace, TraceKind};
use crate::network::{Mode, Series};
use crate::project::{Problems, Project};
use std::sync::Arc;

const MAX_ASKED_FREQUENCIES: usize = 1_000_000;

#[derive(Clone, Debug)]
pub enum Output {
    /// NaN is no value.
    Number(f64),
    Text(String),
    /// A value that is not finite is no value.
    Series(Series),
    List(Vec<Output>),
    Object(Vec<(&'static str, Output)>),
}

fn texts(texts: impl IntoIterator<Item = String>) -> Output {
    Output::List(texts.into_iter().map(Output::Text).collect())
}

/// `asked_hz` replaces the page's grid.
pub fn analyse(project: &Project, asked_hz: Option<Series>) -> Result<Output, Problems> {
    if asked_hz
        .as_ref()
        .is_some_and(|asked| asked.len() > MAX_ASKED_FREQUENCIES || asked.iter().any(|hz| !(1e-3..=1e12).contains(hz)))
    {
        let message =
            format!("expected frequencies from 1 mHz to 1 THz, within the limit of {MAX_ASKED_FREQUENCIES} points");
        return Err(Problems::at("/options/frequency_hz", message));
    }
    let bench = Arc::new(Bench::new(project, &[])?);
    let grid = asked_hz.unwrap_or_else(|| bench.grid());
    let mut warnings = bench.warnings();
    let mut filters = Vec::new();
    for index in 0..project.filters.len() {
        let evaluation = Evaluation::complete(project, &bench, index, grid.clone())?;
        let outcome = evaluation.outcome();
        let limits = evaluation.caveats(outcome);
        warnings.extend(
            limits
                .into_iter()
                .flatten()
                .chain(evaluation.warnings())
                .chain(evaluation.negative_loss_beyond_limit())
                .map(|warning| format!("{}: {warning}", evaluation.candidate.name)),
        );
        filters.push(filter_output(&evaluation, outcome.key()));
    }
    let (emission, levels) = (&bench.emission, bench.unfiltered_dbuv());
    let unfiltered = [
        ("frequency_hz", emission.frequency_hz.clone()),
        ("dm_dbuv", levels.dm.clone()),
        ("cm_dbuv", levels.cm.clone()),
        ("limit_dbuv", emission.limit_dbuv.clone()),
        ("required_dm_db", emission.required_db(&levels.dm)),
        ("required_cm_db", emission.required_db(&levels.cm)),
    ];
    Ok(Output::Object(vec![
        ("frequency_hz", Output::Series(grid)),
        ("unfiltered", series_object(unfiltered)),
        ("filters", Output::List(filters)),
        ("warnings", texts(warnings)),
    ]))
}

fn series_object(series: impl IntoIterator<Item = (&'static str, Series)>) -> Output {
    Output::Object(series.into_iter().map(|(key, series)| (key, Output::Series(series))).collect())
}

fn filter_output(evaluation: &Evaluation, verdict: &str) -> Output {
    let losses =
        |mode: Mode| series_object(LOSS_SERIES.map(|(key, _, pick)| (key, pick(&evaluation.curves()[mode]).clone())));
    let (levels, estimate, low) = (evaluation.levels(), evaluation.estimate, evaluation.margin_low);
    let noise = [
        ("dm_dbuv", &levels.modes.dm),
        ("cm_dbuv", &levels.modes.cm),
        ("total_dbuv", &levels.total),
        ("total_low_dbuv", &levels.best),
        ("total_high_dbuv", &levels.worst),
    ];
    Output::Object(vec![
        ("name", Output::Text(evaluation.candidate.name.clone())),
        ("dm", losses(Mode::Dm)),
        ("cm", losses(Mode::Cm)),
        ("noise", series_object(noise.map(|(key, series)| (key, series.clone())))),
        ("margin_db", Output::Number(estimate.db)),
        ("margin_hz", Output::Number(if estimate.db.is_nan() { low.hz } else { estimate.hz })),
        ("margin_low_db", Output::Number(low.or_lower(estimate).db)),
        ("margin_50_db", Output::Number(evaluation.promised.db)),
        ("verdict", Output::Text(verdict.into())),
    ])
}

pub fn reading_output(reading: &Reading) -> Output {
    let network = reading.network.as_ref().map(|network| {
        let scattering = &network.scattering;
        let pair =
            |term: &crate::network::Complex| Output::List(vec![Output::Number(term.re), Output::Number(term.im)]);
        let matrix = |matrix: &[_]| {
            Output::List(
                matrix.chunks(scattering.ports).map(|row| Output::List(row.iter().map(pair).collect())).collect(),
            )
        };
        Output::Object(vec![
            ("ports", Output::Number(scattering.ports as f64)),
            ("frequency_hz", Output::Series(scattering.frequency_hz.clone())),
            ("s", Output::List(scattering.matrices().map(matrix).collect())),
        ])
    });
    let lists = [
        ("traces", Output::List(reading.traces.iter().map(trace_output).collect())),
        ("warnings", texts(reading.warnings.iter().cloned())),
        ("questions", texts(reading.questions.iter().map(|question| question.text()))),
    ];
    Output::Object(network.map(|network| ("network", network)).into_iter().chain(lists).collect())
}

fn trace_output(trace: &Trace) -> Output {
    let key = match trace.quantity {
        TraceKind::Impedance => "ohm",
        TraceKind::Loss => "loss_db",
        TraceKind::Level => "dbuv",
        TraceKind::Unknown => "values",
    };
    let mut fields = vec![
        ("name", Output::Text(trace.name.clone())),
        ("quantity", Output::Text(trace.quantity.key().into())),
        ("frequency_hz", Output::Series(trace.frequency_hz.clone())),
        (key, Output::Series(trace.values.clone())),
    ];
    fields.extend(trace.degrees.clone().map(|degrees| ("degrees", Output::Series(degrees))));
    fields.extend(
        trace
            .detector
            .filter(|_| trace.quantity == TraceKind::Level)
            .map(|detector| ("detector", Output::Text(detector.key().into()))),
    );
    Output::Object(fields)
}
