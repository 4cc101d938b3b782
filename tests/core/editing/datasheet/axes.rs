use super::{at, plot};
use crate::support::{near, says};
use filterfit::editing::datasheet::{AxisMarks, Mark};
use filterfit_datasheet::Plot;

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
