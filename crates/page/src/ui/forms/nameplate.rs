//! A flyback, buck or boost: four figures, what follows from them, and the typical values that the user may replace.

use super::binding::{Binding, GroupFault};
use super::captured_drives::CapturedDrivesFold;
use super::impedance_field::ImpedanceField;
use super::spread_spectrum::SpreadSpectrumFold;
use super::typed_fields::{KeyField, TypedField};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Fold, Hint, Keyed, TextTable};
use filterfit::editing::converter::{is_on_dc, is_wholly_captured};
use filterfit::editing::entry::Content;
use filterfit::editing::nameplate::{Alternatives, LOAD, REFLECTION};
use filterfit::emc::Topology;
use filterfit::spec::keys::{BridgeKeys, FlybackKeys, InputKeys, KeyGroup, NameplateKeys, ScalarKey, TypicalKeys};
use filterfit::spec::{Parameter, ParameterKind};
use filterfit::units::Unit;
use filterfit::wording::nameplate::{DERIVED_HEADINGS, derived_row, hint, supply, typical_range};
use leptos::prelude::*;

/// What the form shows of the last converter that could be built, so that an input error moves no field.
#[derive(Clone, Default, PartialEq)]
struct Derived {
    rows: Vec<Vec<String>>,
    typical: Vec<Parameter>,
    is_stale: bool,
}

#[derive(Clone, Copy)]
struct Form {
    model: Binding,
    topology: Topology,
    is_on_dc: Memo<bool>,
    derived: Memo<Derived>,
}

fn scalar_key(name: &str) -> Option<&'static ScalarKey> {
    [InputKeys::KEYS, NameplateKeys::KEYS, TypicalKeys::KEYS, BridgeKeys::KEYS, FlybackKeys::KEYS]
        .into_iter()
        .flatten()
        .find(|key| key.name == name)
}

#[component]
pub fn NameplateForm(converter: Binding, topology: Topology) -> impl IntoView {
    let app = use_app();
    let derived = Memo::new(move |kept: Option<&Derived>| match app.results.bench() {
        Some(bench) => Derived {
            rows: bench.equipment.converter.cycles().map(|cycle| derived_row(cycle).into()).collect(),
            typical: bench
                .spec
                .parameters
                .rows()
                .iter()
                .filter(|row| row.kind == ParameterKind::Typical)
                .cloned()
                .collect(),
            is_stale: false,
        },
        None => Derived { is_stale: true, ..kept.cloned().unwrap_or_default() },
    });
    let is_on_dc = Memo::new(move |_| is_on_dc(&app.document.project.read()));
    let form = Form { model: converter.at(topology.key()), topology, is_on_dc, derived };
    let rated = |name: &str, with_slider: bool| {
        scalar_key(name).map(|key| view! { <KeyField parent=form.model key with_slider /> })
    };
    let is_flyback = topology == Topology::Flyback;
    let typical = move || {
        let mut rows = Vec::new();
        rows.extend(is_flyback.then(|| form.typical_number("transformer_f", None)));
        rows.extend(["switch_node_f", "earth_f"].map(|name| form.typical_number(name, None)));
        rows.push(form.typical_part("capacitor", "Input capacitor", Unit::Farad));
        rows.push(form.typical_part(
            "inductor",
            if is_flyback { "Primary inductance" } else { "Inductor" },
            Unit::Henry,
        ));
        rows.extend(is_flyback.then(|| form.either(REFLECTION, Form::typical_number)));
        let edges = move |is_captured: bool| {
            let names = ["edge_s", "ringing_hz", "overshoot_pct", "ringing_cycles"].into_iter();
            names.filter(|_| !is_captured).map(|name| form.typical_number(name, None)).collect_view().into_any()
        };
        let is_captured = move || form.model.with(|model| is_wholly_captured(model, topology));
        rows.push(view! { <Keyed by=is_captured children=edges /> }.into_any());
        rows.push(form.typical_number("efficiency_pct", None));
        rows
    };
    let bridge = move |is_on_dc: bool| {
        let fold = || view! { <Fold summary="Bridge rectifier">{form.typical_number("bridge_ohm", None)}</Fold> };
        (!is_on_dc).then(fold).into_any()
    };
    view! {
        <div class="fields nameplate">
            {rated("input_v", false)}
            {rated("output_v", false)}
            {form.either(LOAD, Form::number)}
            {rated("switching_hz", true)}
        </div>
        <GroupFault binding=form.model />
        {form.derived_table()}
        <Fold summary="Typical values: type over any that you know" starts_open=true>
            <div class="typical">{typical()}</div>
        </Fold>
        <Keyed by=move || is_on_dc.try_get() == Some(true) children=bridge />
        <CapturedDrivesFold model=form.model is_pulsed=Memo::new(move |_| topology != Topology::Boost) />
        <SpreadSpectrumFold model=form.model />
    }
}

impl Form {
    fn derived_table(self) -> AnyView {
        let rows = move || self.derived.try_with(|derived| derived.rows.clone()).unwrap_or_default();
        let is_stale = move || self.derived.try_with(|derived| derived.is_stale) == Some(true);
        view! {
            <div class="derived" class:stale=is_stale>
                <Keyed by=move || (rows(), self.is_on_dc.try_get() == Some(true)) let:shown>
                    <Hint text=format!("{}:", supply(shown.1)) />
                    <TextTable
                        name="Derived from the nameplate"
                        headings=DERIVED_HEADINGS.map(String::from).into()
                        rows=shown.0
                    />
                </Keyed>
            </div>
        }
        .into_any()
    }

    /// Empty for a key that has no typical range.
    fn placeholder(self, name: &'static str) -> Signal<String> {
        Signal::derive(move || {
            let range =
                |derived: &Derived| derived.typical.iter().find(|row| row.place.last_key() == name).map(typical_range);
            self.derived.try_with(range).flatten().unwrap_or_default()
        })
    }

    /// With `alternatives`, a button changes to the other of them.
    fn number(self, name: &'static str, alternatives: Option<Alternatives>) -> AnyView {
        let Some(key) = scalar_key(name) else { return ().into_any() };
        let swap = alternatives.and_then(|alternatives| {
            let [_, other] = untrack(|| self.model.with(|model| alternatives.in_use(model)));
            let other = scalar_key(other)?;
            let on_click = move || self.model.edit(|project, path| alternatives.swap(project, path));
            let text = format!("as {}", if other.unit == Unit::Number { "ratio" } else { other.unit.symbol() });
            Some(view! { <Button class="swap" text name=format!("Give the {} instead", other.label.to_lowercase()) on_click /> })
        });
        view! {
            <TypedField
                binding=self.model.at(name)
                label=key.label
                content=Content::Number(key.unit)
                placeholder=self.placeholder(name)
            >
                {swap}
            </TypedField>
        }
        .into_any()
    }

    fn either(
        self,
        alternatives: Alternatives,
        field: fn(Self, &'static str, Option<Alternatives>) -> AnyView,
    ) -> AnyView {
        let in_use = move || self.model.with(|model| alternatives.in_use(model)[0]);
        view! { <Keyed by=in_use children=move |name| field(self, name, Some(alternatives)) /> }.into_any()
    }

    fn typical_number(self, name: &'static str, alternatives: Option<Alternatives>) -> AnyView {
        self.with_hint(name, self.number(name, alternatives))
    }

    fn typical_part(self, name: &'static str, label: &'static str, natural: Unit) -> AnyView {
        let placeholder = self.placeholder(name);
        self.with_hint(
            name,
            view! { <ImpedanceField binding=self.model.at(name) label natural placeholder /> }.into_any(),
        )
    }

    fn with_hint(self, name: &'static str, field: AnyView) -> AnyView {
        let text = move || hint(name, self.topology, self.is_on_dc.try_get() == Some(true));
        view! { <div>{field}<p class="hint">{text}</p></div> }.into_any()
    }
}
