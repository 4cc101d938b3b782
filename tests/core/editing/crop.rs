//! Choosing a crop, and the picture that it is chosen in.

use crate::support::*;
use filterfit::editing::crop::{CropEditor, CropEnd};
use filterfit::import::Waveform;
use filterfit::intake::Crop;
use filterfit::network::Samples;
use filterfit::plot::{Lane, Outline, TimeSpan, WaveformPicture};
use filterfit::units::Unit;

const COUNT: usize = 100_001;
const GRIP: f64 = 0.02;

/// 25 ms at 4 MS/s.
fn samples(value: impl FnMut(usize) -> f64) -> Samples {
    Samples { time_s: (0..COUNT).map(|index| index as f64 / 4e6).collect(), values: (0..COUNT).map(value).collect() }
}

fn editor() -> CropEditor {
    CropEditor::new(samples(|index| if index < 70_000 { 0.0 } else { 1.0 }), Crop::default())
}

fn dragged(editor: &mut CropEditor, from: f64, to: f64) -> Crop {
    editor.press(from, GRIP);
    editor.drag_to(to);
    editor.release();
    editor.crop().unwrap()
}

#[test]
fn a_drag_chooses_a_stretch_or_moves_the_end_that_it_starts_at() {
    let mut editor = editor();
    assert_eq!(dragged(&mut editor, 0.5, 0.502), Crop::default(), "a click that slips");
    assert_eq!(dragged(&mut editor, 0.8, 0.2), Crop { start_s: Some(0.005), stop_s: Some(0.02) });
    assert_eq!(dragged(&mut editor, 0.21, 0.4), Crop { start_s: Some(0.01), stop_s: Some(0.02) });
    assert_eq!(dragged(&mut editor, 0.8, 1.3), Crop { start_s: Some(0.01), stop_s: None });
    assert_eq!([editor.typed(CropEnd::Start), editor.typed(CropEnd::Stop)], ["10 ms", ""]);
}

#[test]
fn typed_ends_say_what_they_allow_or_what_is_wrong() {
    let mut editor = editor();
    says(&editor.facts(Some(50.0)).unwrap(), "25 ms at 4 MS/s. It shows up to 1.6 MHz, and 2 half-cycles of 50 Hz");
    editor.type_into(CropEnd::Start, "18m".into());
    says(&editor.facts(Some(50.0)).unwrap(), "less than a half-cycle");
    assert_eq!(editor.facts(None).unwrap(), "Kept: 7 ms at 4 MS/s. It shows up to 1.6 MHz.");
    for (text, fault) in [("2 ms", "keeps nothing"), ("20 V", "is not a time"), ("soon", "is not a time")] {
        editor.type_into(CropEnd::Stop, text.into());
        says(&editor.crop().unwrap_err(), fault);
    }
}

#[test]
fn the_view_finds_an_edge_and_never_leaves_the_file() {
    let mut editor = editor();
    editor.show_edge();
    assert!(editor.view.from_s < 0.0175 && 0.0175 < editor.view.to_s && editor.view.seconds() < 50e-6);
    (0..40).for_each(|_| editor.zoom(4.0, 0.5));
    near(editor.view.seconds() * 4e6, 16.0, 0.01);
    editor.pan(1e9);
    near(editor.view.to_s, 0.025, 1e-12);
    editor.zoom(1e-9, 0.5);
    assert_eq!(editor.view, editor.whole());
}

#[test]
fn no_column_loses_a_spike() {
    let mut dice = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let (spike, sign) = (dice.usize(20_001..90_000), if dice.bool() { 1.0 } else { -1.0 });
        let outline = Outline::new(&samples(|index| if index == spike { sign } else { 0.0 }));
        let columns = outline.columns(TimeSpan { from_s: 0.005, to_s: 0.0225 }, 97);
        let own = columns[(spike - 20_000) * 97 / 70_000];
        assert_eq!(own.low + own.high, sign);
        assert!(columns.iter().filter(|column| column.high > column.low).count() <= 2);
    }
}

#[test]
fn the_picture_titles_its_axes_and_keeps_a_name_as_text() {
    let waveform = Waveform {
        name: "<b>".into(),
        unit: Some(Unit::Volt),
        samples: samples(|index| index as f64 * 1e-6),
        over_range: [].into(),
    };
    let lanes = [Lane::new(&waveform)];
    let whole = lanes[0].whole();
    let svg = |view| WaveformPicture { width: 700.0, height: 300.0 }.svg(&lanes, view, whole);
    says(&svg(whole), ">&lt;b&gt; (mV)<");
    says(&svg(whole), ">Time (ms)<");
    says(&svg(TimeSpan { from_s: 0.012_341, to_s: 0.012_346 }), ">Time after 12.34 ms (µs)<");
    assert!(!(svg(whole) + &lanes[0].thumbnail(whole)).contains("<b>"));
}
