use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum CheckResult {
    Met,
    NotMet,
    NotJudged,
}

/// Why a check is not judged, or is met with nothing to calculate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum CheckReason {
    NeedsVoltage,
    NeedsLoad,
    NeedsCircuit,
    NeedsCircuitOrLeakage,
    NeedsEveryPart,
    NeedsNetwork,
    NeedsBudget,
    NeedsBleeder,
    NeedsConverterCapacitance,
    NeedsConverterImpedance,
    NeedsLowerFrequencies,
    NeedsRatings,
    DcSupply,
    PowerFactorCorrector,
    ActiveRectifier,
    SafeVoltage,
    NoCapacitor,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(Figures = ())))]
pub struct Check<Figures> {
    pub result: CheckResult,
    pub reason: Option<CheckReason>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    pub figures: Option<Figures>,
}

impl<Figures> Check<Figures> {
    pub(super) fn judged(is_met: bool, figures: Figures) -> Self {
        let result = if is_met { CheckResult::Met } else { CheckResult::NotMet };
        Self { result, reason: None, figures: Some(figures) }
    }

    pub(super) fn met_because(reason: CheckReason) -> Self {
        Self { result: CheckResult::Met, reason: Some(reason), figures: None }
    }

    pub(super) fn not_judged(reason: CheckReason) -> Self {
        Self { result: CheckResult::NotJudged, reason: Some(reason), figures: None }
    }

    pub(super) fn with(self, figures: Figures) -> Self {
        Self { figures: Some(figures), ..self }
    }
}
