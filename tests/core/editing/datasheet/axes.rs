use super::*;
use crate::support::{near, says};
use filterfit::editing::datasheet::{AxisMarks, Mark};

fn unlabelled() -> Plot {
    Plot { frequency_hz: None, loss_db: None, ..plot(Vec::new()) }
}

fn typed(texts: [&str; 4]) -> AxisMarks {
    let mut marks = AxisMarks::of(&unlabelled());
    for (mark, text) in Mark::ALL.into_iter().zip(texts) {
        marks.set_typed(mark, text.into());
    }
    marks
}

#[test]
fn labels_that_were_read_are_shown_and_others_start_empty() {
    let read = AxisMarks::of(&plot(Vec::new()));
    assert_eq!(Mark::ALL.map(|mark| read.typed(mark)), ["100 kHz", "100 MHz", "100 dB", "0 dB"]);
    assert_eq!(read.warnings(), [""; 0]);
    says(&AxisMarks::of(&unlabelled()).axes().unwrap_err(), "The left line needs its value");
}

#[test]
fn typed_values_must_leave_no_doubt() {
    let (hz, loss_db) = typed(["100k", "100 MHz", "100", "0 dB"]).axes().unwrap().value(at(200.0, 150.0));
    near(hz, 1e6, 1e-3);
    near(loss_db, 75.0, 1e-9);
    says(&typed(["100k", "100", "100", "0"]).axes().unwrap_err(), "right line needs");
    says(&typed(["100k", "100M", "100 V", "0"]).axes().unwrap_err(), "top line needs");
    says(&typed(["100M", "100k", "100", "0"]).axes().unwrap_err(), "must rise");
    says(&typed(["100k", "100M", "0", "0"]).axes().unwrap_err(), "different values");
}

#[test]
fn an_axis_of_gain_gives_the_same_loss() {
    near(typed(["100k", "100M", "0", "-100"]).axes().unwrap().value(at(200.0, 150.0)).1, 25.0, 1e-9);
}

#[test]
fn values_that_do_not_suit_the_grid_are_warned_of() {
    says(&typed(["100k", "30M", "100", "0"]).warnings().concat(), "do not fit the plot’s grid");
    says(&typed(["100k", "100M", "80", "0"]).warnings().concat(), "steps of 16 dB");
}

#[test]
fn an_edge_of_the_frame_between_two_grid_lines_is_not_proposed() {
    let loss_lines = vec![100.0, 120.0, 160.0, 200.0, 240.0, 280.0, 300.0];
    let marks = AxisMarks::of(&Plot { loss_lines, ..unlabelled() });
    assert_eq!([marks.place(Mark::Top), marks.place(Mark::Bottom)], [120.0, 280.0]);
}

#[test]
fn a_mark_snaps_to_a_near_line_steps_to_the_next_and_stays_in_the_frame() {
    let mut marks = AxisMarks::of(&unlabelled());
    for (y, expected) in [(143.0, 140.0), (160.0, 160.0), (-50.0, 100.0)] {
        marks.move_to(Mark::Top, at(0.0, y), 5.0);
        assert_eq!(marks.place(Mark::Top), expected);
    }
    for (direction, expected) in [(-1.0, 100.0), (1.0, 140.0), (1.0, 180.0), (-1.0, 140.0)] {
        marks.step(Mark::Top, direction);
        assert_eq!(marks.place(Mark::Top), expected);
    }
}

#[test]
fn a_curve_that_ends_just_short_of_a_marked_line_reaches_it() {
    let axes = AxisMarks::of(&plot(Vec::new())).axes().unwrap();
    let rows = axes.rows(&[at(390.0, 200.0), at(101.0, 300.0)]);
    assert_eq!(rows[0], (1e5, 0.0));
    near(rows[rows.len() - 1].0, 10f64.powf(7.9), 1.0);
}

#[test]
fn a_power_of_ten_is_taken_as_printed_and_a_small_bare_number_needs_its_unit() {
    for text in ["10^4", "10⁴", "1e4", " 10^4 Hz", "10¹ kHz", "10⁻² MHz", "10^-2MHz"] {
        assert_eq!(typed([text, "", "", ""]).reading(Mark::Left).as_deref(), Some("10 kHz"), "{text}");
    }
    for (text, lack) in [("0.01", "needs its unit"), ("10^2", "needs its unit"), ("10^", "needs its value")] {
        says(&typed([text, "100M", "100", "0"]).axes().unwrap_err(), lack);
    }
}

#[test]
fn a_curve_that_falls_from_its_start_is_warned_of_and_one_that_only_starts_high_is_not() {
    // At 100 kHz, 316 kHz, 1 MHz and 100 MHz.
    let warnings = |role, losses_db: [f64; 4]| {
        let points = [100.0, 150.0, 199.0, 400.0].into_iter().zip(losses_db).map(|(x, db)| at(x, 300.0 - 2.0 * db));
        let curves = vec![Curve { points: points.collect(), ..curve("F1", role, 0.0) }];
        opened(Destination::NewFilters, vec![page(vec![plot(curves)])]).sheet.axis_warnings(0).concat()
    };
    says(&warnings(CM, [74.0, 62.0, 50.0, 35.0]), "top and the bottom line exchanged");
    assert_eq!(warnings(CM, [63.0, 78.0, 45.0, 20.0]), "");
    assert_eq!(warnings(CM, [60.0, 58.0, 53.0, 20.0]), "");
    assert_eq!(warnings(Role::Dm(TestCircuit::From0r1Into100), [20.0, 0.0, 30.0, 60.0]), "");
}

#[test]
fn the_tags_of_frequency_stand_clear_of_the_picture() {
    let editor = one_filter(Destination::NewFilters);
    assert_eq!(editor.shown[0].share(editor.sheet.tag_place(0, Mark::Left)).down, 0.0);
}
