//! Typed text, sliders, and rewritten expressions.

use crate::support::near;
use filterfit::editing::entry::{Content, as_sentence, placeholder, push};
use filterfit::editing::rewrite::TypedExpression;
use filterfit::editing::slider::{SliderScale, number_in, reading, with_number};
use filterfit::spec::keys::{Absence, ScalarKey};
use filterfit::units::Unit;
use serde_json::{Value, json};

#[test]
fn only_a_plain_number_in_the_right_unit_is_stored_as_one() {
    let hertz = Content::Number(Unit::Hertz);
    assert_eq!(hertz.store("150k"), json!(150e3));
    assert_eq!(hertz.store("1,5 MHz"), json!(1.5e6));
    for kept in ["150 kV", "150k±5%", "fast", ""] {
        assert_eq!(hertz.store(kept), json!(kept));
    }
    assert_eq!(Content::Text.store("47"), json!("47"));
}

#[test]
fn a_stored_number_is_shown_in_its_unit() {
    assert_eq!(Content::Number(Unit::Second).show(&json!(2e-8)), "20 ns");
    assert_eq!(Content::Number(Unit::Decibel).show(&json!(1500)), "1500 dB");
    assert_eq!(Content::Number(Unit::Number).show(&json!(0.1 + 0.2)), "0.3");
    assert_eq!(Content::Number(Unit::Volt).show(&json!("lots")), "lots");
    assert_eq!(Content::Text.show(&json!({ "file": "a.csv" })), "");
}

#[test]
fn an_empty_field_says_what_its_absence_means() {
    let key = |absence| ScalarKey { name: "", label: "", unit: Unit::Hertz, allowed: 0.0..=1e9, absence };
    assert_eq!(placeholder(&key(Absence::Default(9e3))), "9 kHz");
    assert_eq!(placeholder(&key(Absence::Optional("as above"))), "as above");
    assert_eq!(placeholder(&key(Absence::Required)), "");
}

#[test]
fn a_message_gets_a_capital_unless_it_starts_with_a_file() {
    assert_eq!(as_sentence("expected a number"), "Expected a number");
    assert_eq!(as_sentence("scan.csv, line 3: no"), "scan.csv, line 3: no");
    assert_eq!(as_sentence("“x” is wrong"), "“x” is wrong");
    assert_eq!(as_sentence(""), "");
}

#[test]
fn a_list_is_made_by_its_first_item() {
    let mut list = Value::Null;
    push(&mut list, json!(1));
    push(&mut list, json!(2));
    assert_eq!(list, json!([1, 2]));
}

#[test]
fn a_slider_is_logarithmic_about_its_first_value() {
    let mut scale = SliderScale::new(10.0);
    assert_eq!(scale.follow(Some(200.0)), 0.0);
    assert_eq!(scale.move_to(100.0), Some(2000.0));
    assert_eq!(scale.move_to(-100.0), Some(20.0));
    // 200·√10 = 632.46
    assert_eq!(scale.move_to(50.0), Some(632.0));
    // 100·log 2 = 30.1
    assert_eq!(scale.follow(Some(400.0)), 30.0);
}

#[test]
fn a_slider_centres_on_a_value_beyond_its_ends() {
    let mut scale = SliderScale::new(2.0);
    scale.follow(Some(100.0));
    assert_eq!(scale.follow(Some(500.0)), 0.0);
    assert_eq!(scale.move_to(100.0), Some(1000.0));
    assert_eq!(scale.follow(None), 0.0);
    assert_eq!(scale.move_to(10.0), None);
}

#[test]
fn rounding_the_value_leaves_the_thumb_where_it_was_put() {
    let mut scale = SliderScale::new(2.0);
    scale.follow(Some(100.0));
    // 100·2^0.02 = 101.4 rounds to 101, which by itself lies at 100·log₂ 1.01 = 1.4.
    assert_eq!(scale.move_to(2.0), Some(101.0));
    assert_eq!(scale.follow(Some(101.0)), 2.0);
}

#[test]
fn a_moved_number_keeps_its_tolerance() {
    assert_eq!(number_in(&json!("100 kHz ±5%")), Some(1e5));
    near(number_in(&json!("30 %")).unwrap(), 0.3, 1e-15);
    assert_eq!(number_in(&json!("lots")), None);
    assert_eq!(with_number(&json!("100k±5%"), 120e3, Unit::Hertz), json!("120 kHz ±5%"));
    assert_eq!(with_number(&json!(1e5), 120e3, Unit::Hertz), json!(120e3));
    assert_eq!(reading(Some(120e3), Unit::Hertz), "120 kHz");
    assert_eq!(reading(Some(0.3333), Unit::Number), "0.333");
}

fn expression(text: &str, natural: Unit) -> TypedExpression {
    TypedExpression::new(text.into(), Some(natural))
}

#[test]
fn one_element_is_changed_and_the_rest_stays_as_typed() {
    let typed = expression("4n7F±20%  +  30mohm", Unit::Farad);
    assert_eq!(typed.with_element(0, 1e-8).unwrap(), "10nF±20%  +  30mohm");
    assert_eq!(typed.with_element(2, 1.0), None);
}

#[test]
fn only_a_lone_capacitor_or_inductor_gets_parasitics() {
    assert_eq!(expression("100n", Unit::Farad).with_parasitics().unwrap(), "100nF + 30mΩ + 10nH");
    assert_eq!(expression("1mH±10%", Unit::Farad).with_parasitics().unwrap(), "(1mH±10% + 100mΩ) || 10kΩ || 10pF");
    for text in ["5ohm", "1uF + 1ohm", "nonsense"] {
        assert_eq!(expression(text, Unit::Farad).with_parasitics(), None, "{text}");
    }
}

#[test]
fn a_damping_branch_goes_across_the_whole_part() {
    assert_eq!(expression("1uF + 10nH", Unit::Farad).with_damping().unwrap(), "(1µF + 10nH) || (4µF + 5Ω)");
    assert_eq!(expression("47u", Unit::Henry).with_damping().unwrap(), "(47µH) || (47µH + 20Ω)");
    assert_eq!(expression("5ohm + 1uF", Unit::Farad).with_damping(), None);
}
