//! An inverter: its nameplate, and the typical values that the user may replace.

use super::binding::{Binding, GroupFault};
use super::choice_fields::{ChoiceField, ShapeField};
use super::impedance_field::ImpedanceField;
use super::typed_fields::{KeyFields, TypedField};
use crate::ui::state::use_app;
use crate::ui::widgets::{Choice, Fold};
use filterfit::editing::entry::{Content, placeholder};
use filterfit::emc::{Faces, Modulation};
use filterfit::spec::keys::{InverterKeys, InverterTypicalKeys, KeyGroup, MotorKeys, ScalarKey};
use filterfit::spec::{Parameter, ParameterKind};
use filterfit::units::Unit;
use filterfit::wording::inverter::{hint, modulation_label};
use filterfit::wording::nameplate::typical_range;
use leptos::prelude::*;
use serde_json::Value;

#[derive(Clone, Copy)]
struct Form {
    model: Binding,
    /// Of the last converter that could be built.
    typical: Memo<Vec<Parameter>>,
}

#[component]
pub fn InverterForm(model: Binding) -> impl IntoView {
    let app = use_app();
    let typical = Memo::new(move |kept: Option<&Vec<Parameter>>| match app.results.bench() {
        Some(bench) => {
            bench.spec.parameters.rows().iter().filter(|row| row.kind == ParameterKind::Typical).cloned().collect()
        }
        None => kept.cloned().unwrap_or_default(),
    });
    let form = Callback::new(move |faces| Form { model, typical }.fields(faces));
    view! {
        <ShapeField binding=model label="Kind of inverter" form />
        <GroupFault binding=model.at("faces") />
        <GroupFault binding=model />
    }
}

impl Form {
    fn fields(self, faces: Faces) -> AnyView {
        let first = match faces {
            Faces::Mains => self.inductor(),
            Faces::Motor => self.part("cable", "Cable and motor to earth", Unit::Farad, ""),
        };
        view! {
            <KeyFields parent=self.model keys=InverterKeys::KEYS />
            {first}
            <Fold summary="Modulation and typical values">{self.folded(faces)}</Fold>
        }
        .into_any()
    }

    fn folded(self, faces: Faces) -> AnyView {
        let mut rows: Vec<AnyView> = InverterTypicalKeys::KEYS.iter().map(|key| self.number(key)).collect();
        if faces == Faces::Motor {
            // Just before the last key, which is of the inductor.
            rows.insert(rows.len() - 1, self.inductor());
            rows.push(self.part("capacitor", "DC link capacitor", Unit::Farad, ""));
            rows.extend(MotorKeys::KEYS.iter().map(|key| self.number(key)));
        }
        let choices =
            Vec::from(Modulation::ALL.map(|each| Choice::new(Value::from(each.key()), modulation_label(each))));
        view! {
            <ChoiceField binding=self.model.at("modulation") label="Modulation" choices />
            <div class="typical">{rows}</div>
        }
        .into_any()
    }

    fn inductor(self) -> AnyView {
        self.part("inductor", "Line inductor", Unit::Henry, "none")
    }

    /// Its typical range, or else what it means to leave it out.
    fn placeholder(self, name: &'static str, otherwise: String) -> Signal<String> {
        Signal::derive(move || {
            let range = |rows: &Vec<Parameter>| rows.iter().find(|row| row.place.last_key() == name).map(typical_range);
            self.typical.try_with(range).flatten().unwrap_or_else(|| otherwise.clone())
        })
    }

    fn number(self, key: &'static ScalarKey) -> AnyView {
        let (binding, placeholder) = (self.model.at(key.name), self.placeholder(key.name, placeholder(key)));
        with_hint(
            key.name,
            view! { <TypedField binding label=key.label content=Content::of(key) placeholder /> }.into_any(),
        )
    }

    fn part(self, name: &'static str, label: &'static str, natural: Unit, when_absent: &str) -> AnyView {
        let placeholder = self.placeholder(name, when_absent.into());
        with_hint(name, view! { <ImpedanceField binding=self.model.at(name) label natural placeholder /> }.into_any())
    }
}

fn with_hint(name: &str, field: AnyView) -> AnyView {
    view! { <div>{field}<p class="hint">{hint(name)}</p></div> }.into_any()
}
