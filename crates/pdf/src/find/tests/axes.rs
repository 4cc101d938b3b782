use super::figure::*;
use super::sheet::*;
use hayro::kurbo::{Point, Rect, Vec2};

const EXACT: f64 = 0.05;

fn with_frequencies(labels: &[(f64, &str)], title: &str) -> Sheet {
    let mut sheet = FIGURE.unlabelled();
    FIGURE.usual_losses(&mut sheet);
    FIGURE.frequency_labels(&mut sheet, labels, title);
    sheet
}

fn with_decades(labels: [&str; 4], title: &str) -> Sheet {
    with_frequencies(&DECADES.into_iter().zip(labels).collect::<Vec<_>>(), title)
}

fn with_losses(figure: Figure, label: impl Fn(f64) -> String, title: &str) -> Sheet {
    let mut sheet = figure.unlabelled();
    figure.usual_frequencies(&mut sheet);
    figure.loss_labels(&mut sheet, label, title);
    sheet
}

fn without_grid() -> Sheet {
    let mut sheet = Sheet::new();
    FIGURE.usual_frequencies(&mut sheet);
    FIGURE.usual_losses(&mut sheet);
    FIGURE.curves(&mut sheet);
    sheet
}

#[test]
fn frequencies_are_read_in_every_notation() {
    for (labels, title) in [
        (["10k", "100k", "1M", "10M"], ""),
        (["10K", "100K", "1M", "10M"], "Frequency (MHz)"),
        (["0.01", "0.1", "1", "10"], "Frequency [MHz]"),
        ([".01", ".1", "1.0", "10.0"], "f/MHz"),
        (["0,010", "0,100", "1,000", "10,000"], "Frequenz in MHz"),
        (["10", "100", "1,000", "10,000"], "kHz"),
        (["10", "100", "1.000", "10.000"], "kHz"),
        (["10 000", "100 000", "1 000 000", "10 000 000"], "Hz"),
        (["10", "100", "1k", "10k"], "kHz"),
        (["10 kHz", "100 kHz", "1 MHz", "10 MHz"], ""),
        (["10kHz", "100", "1MHz", "10"], ""),
        (["10", "100 kHz", "1", "10 MHz"], ""),
        (["10", "100", "1", "10"], "kHz                    MHz"),
        (["10^4", "10^5", "10^6", "10^7"], "f"),
        (["10^-2", "10^-1", "10^0", "10^1"], "MHz"),
        (["10^1", "10^2", "kHz", "10^4"], ""),
        (["1E+04", "1E+05", "1,E+06", "1.0e7"], "Hz"),
        (["0", "0", "1", "10"], "MHz"),
    ] {
        println!("{labels:?}");
        assert_both_curves(&with_decades(labels, title), EXACT);
    }
}

#[test]
fn minor_labels_stand_in_any_decade() {
    let minor = DECADES.into_iter().flat_map(|decade| [(2.0 * decade, "2"), (3.0 * decade, "3"), (5.0 * decade, "5")]);
    let labels: Vec<_> =
        DECADES.into_iter().zip(["0.01", "0.1", "1", "10"]).chain(minor.filter(|label| label.0 <= END_HZ)).collect();
    assert_both_curves(&with_frequencies(&labels, "MHz"), EXACT);
}

#[test]
fn a_unit_may_follow_one_label_or_stand_between_two() {
    let ends = [(1e4, "0.01"), (1e5, "0.1"), (1e6, "1"), (1e7, "10"), (3e7, "30")];
    let mut after = with_frequencies(&ends, "");
    after.text(FIGURE.frame.x1 + 6.0, FIGURE.frame.y1 + 7.0, "MHz");
    let powers = [(1e4, "10^4"), (5e4, "5"), (1e5, "10^5"), (5e5, "5"), (1e6, "10^6"), (4e6, "Hz"), (1e7, "10^7")];
    let halves = [(1.5e4, "15"), (5e4, "50"), (1.5e5, "150"), (5e5, "500"), (1e6, "1"), (5e6, "5"), (3e7, "30")];
    for sheet in [after, with_frequencies(&powers, "f"), with_frequencies(&halves, "kHz                    MHz")] {
        assert_both_curves(&sheet, EXACT);
    }
}

#[test]
fn labels_beside_their_lines_are_snapped_to_them() {
    // Each of the last three is nearer to the line at 9 or 8 than to its own.
    let mut sheet = FIGURE.unlabelled();
    FIGURE.frequency_labels(&mut sheet, &[(1.15e4, "10k"), (8.8e4, "100k"), (9e5, "1M"), (8.3e6, "10M")], "");
    FIGURE.moved(0.0, -3.0).usual_losses(&mut sheet);
    assert_both_curves(&sheet, EXACT);
}

#[test]
fn one_misprinted_label_is_outvoted() {
    assert_both_curves(&with_losses(FIGURE, |loss| if loss == 80.0 { 90.0 } else { loss }.to_string(), "dB"), EXACT);
}

#[test]
fn turned_labels_are_read() {
    for degrees in [45.0_f64, 90.0] {
        let mut sheet = FIGURE.unlabelled();
        FIGURE.usual_losses(&mut sheet);
        for (hertz, label) in DECADES.into_iter().zip(["10 kHz", "100 kHz", "1 MHz", "10 MHz"]) {
            let end = Point::new(FIGURE.x(hertz) + 2.0, FIGURE.frame.y1 + 7.0);
            sheet.styled_text(
                BLACK,
                (end - Vec2::from_angle(-degrees.to_radians()) * width_of(label)).into(),
                degrees,
                label,
            );
        }
        assert_both_curves(&sheet, EXACT);
    }
}

#[test]
fn labels_inside_the_frame_are_read() {
    let figure = Figure { bottom_db: -20.0, ..FIGURE };
    let mut sheet = figure.unlabelled();
    figure.moved(figure.x(1e6) - figure.frame.x0, 0.0).loss_labels(&mut sheet, |loss| format!("{loss} dB"), "");
    figure.moved(0.0, figure.y(0.0) - figure.frame.y1).decade_labels(&mut sheet, ["10k", "100k", "1M", "10M"], "");
    assert_both_curves(&sheet, EXACT);
}

#[test]
fn loss_runs_either_way_and_may_be_printed_as_gain() {
    let downwards = Figure { bottom_db: 80.0, top_db: -10.0, ..FIGURE };
    assert_both_curves(&with_losses(downwards, |loss| loss.to_string(), "Dämpfung"), EXACT);
    assert_both_curves(&with_losses(downwards, |loss| (0.0 - loss).to_string(), "S21 [dB]"), EXACT);
    assert_both_curves(&with_losses(downwards, |loss| (0.0 - loss).to_string().replace('-', "- "), "dB"), EXACT);
    let unit_among_labels = |loss: f64| if loss == 70.0 { "dB".to_owned() } else { loss.to_string() };
    assert_both_curves(&with_losses(Figure { bottom_db: -20.0, ..FIGURE }, unit_among_labels, ""), EXACT);
}

#[test]
fn a_row_of_plots_shares_its_loss_axis() {
    let (mut sheet, second) = (FIGURE.empty(), FIGURE.moved(245.0, 0.0));
    FIGURE.curve(&mut sheet, BLACK, dm);
    second.grid(&mut sheet);
    second.usual_frequencies(&mut sheet);
    second.curve(&mut sheet, BLACK, cm);
    let page = sheet.find();
    curve_like(&page.plots[0], dm, EXACT);
    curve_like(&page.plots[1], cm, EXACT);

    // With labels of its own that are outlines, the second plot may have another scale.
    for loss in second.losses() {
        let middle = Point::new(second.frame.x0 - 7.0, second.y(loss));
        let nought: Vec<Point> = (0..12).map(|step| middle + 2.0 * Vec2::from_angle(0.5 * f64::from(step))).collect();
        sheet.paint(BLACK, &(path(&nought) + "f"));
    }
    assert_eq!(sheet.find().plots[1].loss_db, None);
}

#[test]
fn an_unclear_axis_is_left_open() {
    for (labels, title) in [(["10", "100", "1000", "10000"], "Frequency"), (["0.01", "0.1", "1", "10"], "Hz")] {
        let page = with_decades(labels, title).find();
        assert!(only_plot(&page).frequency_hz.is_none() && page.plots[0].loss_db.is_some());
    }
    let no_unit = with_losses(FIGURE, |loss| loss.to_string(), "");
    let no_sign = with_losses(Figure { bottom_db: -80.0, ..FIGURE }, |loss| loss.to_string(), "dB");
    for page in [no_unit.find(), no_sign.find()] {
        assert!(only_plot(&page).frequency_hz.is_some() && page.plots[0].loss_db.is_none());
    }
}

#[test]
fn frequencies_at_even_steps_are_no_logarithmic_axis() {
    let mut sheet = Sheet::new();
    FIGURE.grid_lines().iter().filter(|[a, b]| a.y == b.y).for_each(|line| sheet.stroke(THIN, line));
    for (step, label) in ["0.1", "0.3", "1", "5", "10", "30"].into_iter().enumerate() {
        let x = FIGURE.frame.x0 + 44.0 * step as f64;
        sheet.line(THIN, (x, FIGURE.frame.y0), (x, FIGURE.frame.y1));
        sheet.centred(x, FIGURE.frame.y1 + 7.0, label);
    }
    FIGURE.frequency_labels(&mut sheet, &[], "MHz");
    FIGURE.usual_losses(&mut sheet);
    FIGURE.curves(&mut sheet);
    assert_eq!(only_plot(&sheet.find()).frequency_hz, None);
}

#[test]
fn a_plot_without_text_gives_its_grid_and_curves() {
    let page = FIGURE.unlabelled().find();
    let plot = only_plot(&page);
    assert_eq!((plot.frequency_hz, plot.loss_db), (None, None));
    assert_eq!((plot.frequency_lines.len(), plot.loss_lines.len(), plot.curves.len()), (30, 9, 2));
    assert!((plot.frequency_lines[9] - FIGURE.x(1e5)).abs() < 0.01);
}

#[test]
fn other_plots_are_left_out() {
    let linear = [1e4, 7.4e4, 5.48e5, 4.05e6, 3e7].into_iter().zip(["0", "5", "10", "15", "20"]).collect::<Vec<_>>();
    for sheet in [
        with_losses(FIGURE, |value| value.to_string(), "Impedance (Ω)"),
        with_losses(FIGURE, |value| value.to_string(), "Level (dBµV)"),
        with_losses(FIGURE, |value| value.to_string(), "Current [%]"),
        with_losses(FIGURE, |value| format!("10^{}", value / 10.0), ""),
        with_decades(["0.01", "0.1", "1", "10"], "Time (s)"),
        with_frequencies(&linear, "MHz"),
    ] {
        assert_eq!(sheet.find().plots, []);
    }
}

#[test]
fn grids_are_found_however_they_are_painted() {
    let lines = FIGURE.grid_lines();
    let (mut bars, mut one_path, mut dashes, mut ticks) =
        (without_grid(), without_grid(), without_grid(), without_grid());
    one_path.paint(THIN, &(lines.iter().map(|line| path(line)).collect::<String>() + "S"));
    for &[a, b] in &lines {
        bars.fill(BLACK, Rect::from_points(a, b).inflate(0.15, 0.15));
        (0..40).for_each(|n| dashes.stroke(BLACK, &[0.0, 0.6].map(|end| a.lerp(b, (f64::from(n) + end) / 39.6))));
        let tick = if a.x == b.x { [b, b + (0.0, 2.0)] } else { [a, a - (2.0, 0.0)] };
        ticks.stroke(THIN, &tick);
    }
    let Rect { x0, y0, x1, y1 } = FIGURE.frame;
    ticks.stroke(THIN, &[(x0, y0), (x0, y1), (x1, y1)].map(Point::from));
    for sheet in [bars, one_path, dashes, ticks] {
        assert_eq!(assert_both_curves(&sheet, EXACT).plots[0].frequency_lines.len(), 30);
    }
}

#[test]
fn a_grid_may_be_one_outline_with_a_hole_for_each_cell() {
    let lines = FIGURE.grid_lines();
    let (upright, level): (Vec<&[Point; 2]>, Vec<_>) = lines.iter().partition(|[a, b]| a.x == b.x);
    let rectangle = |area: Rect| format!("{} {} {} {} re ", area.x0, area.y0, area.width(), area.height());
    let mut outline = rectangle(FIGURE.frame.inflate(0.2, 0.2));
    for (across, down) in upright.windows(2).flat_map(|across| level.windows(2).map(move |down| (across, down))) {
        outline +=
            &rectangle(Rect::new(across[0][0].x, down[1][0].y, across[1][0].x, down[0][0].y).inflate(-0.2, -0.2));
    }
    let mut sheet = without_grid();
    sheet.paint(BLACK, &(outline + "f*"));
    assert_both_curves(&sheet, 0.15);
}

#[test]
fn a_panel_around_a_plot_is_not_its_frame() {
    let mut sheet = without_grid();
    sheet.paint(THIN, "60 100 220 140 re 25 85 265 185 re S");
    DECADES.into_iter().for_each(|hertz| sheet.line(THIN, (FIGURE.x(hertz), 240.0), (FIGURE.x(hertz), 242.0)));
    assert_eq!(assert_both_curves(&sheet, EXACT).plots[0].frame.left.round(), 60.0);
}

#[test]
fn labels_that_are_painted_over_do_not_count() {
    let mut sheet = with_decades(["0.1", "1", "10", "100"], "MHz");
    sheet.fill("1 g", Rect::new(40.0, 243.5, 300.0, 270.0));
    FIGURE.decade_labels(&mut sheet, ["0.01", "0.1", "1", "10"], "MHz");
    assert_both_curves(&sheet, EXACT);
}

#[test]
fn a_plot_that_is_painted_over_does_not_count() {
    let mut sheet = FIGURE.empty();
    FIGURE.curve(&mut sheet, BLACK, low);
    sheet.fill("1 g", FIGURE.frame.inflate(40.0, 40.0));
    FIGURE.axes(&mut sheet);
    FIGURE.curves(&mut sheet);
    assert_both_curves(&sheet, EXACT);
}

#[test]
fn places_are_those_of_the_page_as_it_is_shown() {
    let mut sheet = FIGURE.empty();
    FIGURE.curves(&mut sheet);
    // Turned clockwise, the crop box's lower left corner is at the top left.
    sheet.page_entries = "/MediaBox [0 0 600 800] /CropBox [20 30 420 630] /Rotate 90";
    sheet.matrix = "0 1 1 0 20 30";
    let page = assert_both_curves(&sheet, EXACT);
    let frame = page.plots[0].frame;
    assert_eq!((page.width, page.height), (600.0, 400.0));
    assert_eq!([frame.left, frame.top, frame.right, frame.bottom].map(f64::round), [60.0, 100.0, 280.0, 240.0]);
}
