use super::*;
use crate::support::{near, says};
use filterfit::editing::datasheet::{Backdrop, CurveData, Key, Mark, Tool, Touch};
use filterfit::import::picture::Picture;
use filterfit::network::Mode;

/// The pictures have two pixels to a point, and start 50 points into the page.
const SHOWN: Area = Area { left: 50.0, top: 50.0, right: 450.0, bottom: 350.0 };
const WIDTH: usize = 800;
const HEIGHT: usize = 600;

/// The frame and the grid of `plot`, and lines that start at these losses and rise by 40 dB.
fn picture(lines_db: &[f64]) -> Picture {
    let mut pixels = vec![255; WIDTH * HEIGHT * 4];
    let mut dot = |x: f64, y: f64| {
        let (column, row) = ((2.0 * (x - SHOWN.left)) as usize, (2.0 * (y - SHOWN.top)) as usize);
        pixels[(row * WIDTH + column) * 4..][..3].fill(0);
    };
    let grid = plot(Vec::new());
    for share in (0..=2000).map(|step| f64::from(step) / 2000.0) {
        grid.frequency_lines.iter().for_each(|&x| dot(x, 100.0 + 200.0 * share));
        grid.loss_lines.iter().for_each(|&y| dot(100.0 + 300.0 * share, y));
        for low_db in lines_db {
            for offset in [-0.5, 0.0, 0.5] {
                dot(100.0 + 300.0 * share, 300.0 - 2.0 * low_db - 80.0 * share + offset);
            }
        }
    }
    Picture { width: WIDTH, height: HEIGHT, pixels }
}

fn touch(editor: &SheetEditor, x: f64, y: f64) -> Touch {
    Touch { scene: editor.shown[0], at: at(x, y), grip: 8.0 }
}

fn press(editor: &mut SheetEditor, picture: &Picture, x: f64, y: f64) {
    editor.press(touch(editor, x, y), Backdrop { picture, area: SHOWN });
}

fn click(editor: &mut SheetEditor, picture: &Picture, x: f64, y: f64) {
    press(editor, picture, x, y);
    editor.release(touch(editor, x, y));
}

fn placing_points() -> SheetEditor {
    let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(Vec::new())])]);
    editor.take_up(Tool::Points);
    editor
}

#[test]
fn four_values_and_two_clicks_give_both_modes_of_a_picture_within_a_page() {
    let picture = picture(&[10.0, 45.0]);
    let mut editor = SheetEditor::new(Destination::NewFilters);
    editor.add_page(PageOrigin { file_name: "FN-12.pdf".into(), number: Some(1) }, page(Vec::new()));
    editor.sheet.add_pictured_plots(0, Backdrop { picture: &picture, area: SHOWN }.plots());
    editor.show_first_from(0);
    for (mark, text) in Mark::ALL.into_iter().zip(["100k", "100M", "100", "0"]) {
        editor.sheet.plots[0].marks.set_typed(mark, text.into());
    }
    click(&mut editor, &picture, 215.0, 249.3);
    assert_eq!(editor.tool(), Tool::Trace(Mode::Cm));
    click(&mut editor, &picture, 215.0, 179.3);

    let project = added(&editor, CircuitUse::Skipped);
    assert_eq!((project.filters.len(), project.filter_name(0)), (1, "FN-12".into()));
    for (mode, low_db) in [("dm", 10.0), ("cm", 45.0)] {
        let rows = rows(&project, &format!("/filters/0/{mode}/datasheet/loss_50"));
        assert!(rows[0].0 < 1.1e5 && rows[rows.len() - 1].0 > 9e7);
        for (hz, loss_db) in rows {
            near(loss_db, low_db + 40.0 * (hz / 1e5).log10() / 3.0, 1.0);
        }
    }
    editor.undo();
    assert_eq!((editor.sheet.curves.len(), editor.tool()), (1, Tool::Trace(Mode::Cm)));
}

#[test]
fn a_click_on_no_line_is_refused_and_leaves_nothing_to_undo() {
    let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(Vec::new())])]);
    let blank = Picture { width: WIDTH, height: HEIGHT, pixels: vec![255; WIDTH * HEIGHT * 4] };
    click(&mut editor, &blank, 215.0, 160.0);
    says(editor.refusal.as_deref().unwrap(), "no line there");
    assert!(editor.sheet.curves.is_empty() && !editor.can_undo());
}

#[test]
fn points_are_added_moved_and_removed_and_only_changes_are_undone() {
    let (mut editor, picture) = (placing_points(), picture(&[]));
    for (x, y) in [(200.0, 200.0), (120.0, 250.0), (121.0, 251.0)] {
        click(&mut editor, &picture, x, y);
    }
    press(&mut editor, &picture, 122.0, 250.0);
    editor.drag(touch(&editor, 300.0, 150.0));
    editor.drag(touch(&editor, 999.0, 150.0));
    editor.release(touch(&editor, 999.0, 150.0));
    editor.drag(touch(&editor, 110.0, 110.0));
    assert_eq!(editor.sheet.curves[0].points(), [at(200.0, 200.0), at(400.0, 150.0)]);
    editor.remove_point(touch(&editor, 201.0, 201.0));
    editor.remove_point(touch(&editor, 201.0, 201.0));
    assert_eq!(editor.sheet.curves[0].points(), [at(400.0, 150.0)]);
    says(&editor.added_to(with_filters(json!([])), CircuitUse::Skipped).err().unwrap(), "at least two points");
    for expected in
        [&[at(200.0, 200.0), at(400.0, 150.0)][..], &[at(120.0, 250.0), at(200.0, 200.0)], &[at(200.0, 200.0)]]
    {
        editor.undo();
        assert_eq!(editor.sheet.curves[0].points(), expected);
    }
}

#[test]
fn the_keyboard_places_a_point_picks_it_up_and_removes_it() {
    let (mut editor, picture) = (placing_points(), picture(&[]));
    let (start, backdrop) = (touch(&editor, 250.0, 200.0), Backdrop { picture: &picture, area: SHOWN });
    let up = Key::Aim { right: 1.0, down: -3.0 };
    for key in [Key::Press, Key::Press, up, Key::Press, up] {
        editor.press_key(key, start, backdrop);
    }
    assert_eq!(editor.sheet.curves[0].points(), [at(251.0, 197.0)]);
    editor.press_key(Key::Remove, start, backdrop);
    assert_eq!(editor.sheet.curves[0].points(), []);
}

#[test]
fn a_frame_is_marked_by_two_clicks_or_by_a_drag_and_has_axes_of_its_own() {
    let (mut editor, picture) = (opened(Destination::NewFilters, vec![page(Vec::new())]), picture(&[]));
    click(&mut editor, &picture, 400.0, 100.0);
    click(&mut editor, &picture, 100.0, 300.0);
    assert_eq!((editor.sheet.plots[0].frame, editor.tool()), (FRAME, Tool::Trace(Mode::Dm)));
    editor.sheet.plots[0].marks.set_typed(Mark::Left, "10k".into());

    editor.show_page(0);
    editor.take_up(Tool::Frame);
    press(&mut editor, &picture, 10.0, 10.0);
    editor.release(touch(&editor, 90.0, 80.0));
    assert_eq!((editor.shown[0].plot, editor.sheet.plots[1].marks.typed(Mark::Left)), (Some(1), ""));
    assert_eq!(editor.sheet.plots[1].marks.place(Mark::Right), 90.0);
}

/// On the line of `picture` that starts at this loss.
fn click_line(editor: &mut SheetEditor, picture: &Picture, low_db: f64) {
    click(editor, picture, 215.0, 269.3 - 2.0 * low_db);
}

/// Each curve's candidate, its role, and its loss at 100 kHz to the nearest 5 dB.
fn traced(editor: &SheetEditor) -> Vec<(usize, Role, f64)> {
    let low_db = |start: Point| 5.0 * ((300.0 - start.y) / 10.0).round();
    editor.sheet.curves.iter().map(|curve| (curve.candidate, curve.role.unwrap(), low_db(curve.points()[0]))).collect()
}

#[test]
fn a_click_on_another_curve_is_the_missing_mode_whatever_the_doubt_or_the_tool() {
    let picture = picture(&[10.0, 45.0]);
    for tool in [None, Some(Tool::Repair)] {
        let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(Vec::new())])]);
        click_line(&mut editor, &picture, 10.0);
        let CurveData::Drawn { trace, .. } = &mut editor.sheet.curves[0].data else { panic!("it is a table") };
        trace.doubtful = vec![200.0..=230.0];
        if let Some(tool) = tool {
            editor.take_up(tool);
        }
        click_line(&mut editor, &picture, 10.0);
        assert_eq!(traced(&editor), [(0, DM, 10.0)]);
        let CurveData::Drawn { trace, .. } = &mut editor.sheet.curves[0].data else { panic!("it is a table") };
        assert_eq!(std::mem::replace(&mut trace.doubtful, vec![200.0..=230.0]), []);
        click_line(&mut editor, &picture, 45.0);
        assert_eq!(traced(&editor), [(0, DM, 10.0), (0, CM, 45.0)]);
    }
}

#[test]
fn a_repair_mends_a_short_stretch_at_once_and_replaces_a_curve_only_when_asked_twice() {
    let picture = picture(&[10.0, 30.0, 50.0]);
    let mut astray = curve("F1", DM, 10.0);
    astray.points.splice(1..1, [at(190.0, 256.0), at(215.0, 290.0), at(240.0, 242.7)]);
    let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(vec![astray])])]);
    editor.toggle_selection(0);
    click_line(&mut editor, &picture, 10.0);
    assert_eq!(traced(&editor), [(0, DM, 10.0)]);
    editor.sheet.curves[0]
        .points()
        .iter()
        .for_each(|point| near(point.y, 280.0 - (point.x - 100.0) * 80.0 / 300.0, 2.0));

    click_line(&mut editor, &picture, 30.0);
    click_line(&mut editor, &picture, 50.0);
    says(editor.refusal.as_deref().unwrap(), "another curve");
    assert_eq!(traced(&editor), [(0, DM, 10.0), (0, CM, 30.0)]);
    click_line(&mut editor, &picture, 50.0);
    assert_eq!(traced(&editor), [(0, DM, 10.0), (0, CM, 50.0)]);
}

#[test]
fn the_curves_of_two_plots_are_paired_in_the_order_that_they_are_traced() {
    let picture = picture(&[10.0, 45.0]);
    for destination in [Destination::NewFilters, Destination::Filter { path: "/filters/0".into(), mode: Mode::Dm }] {
        let mut editor = opened(destination, vec![page(vec![plot(Vec::new())]); 2]);
        for low_db in [10.0, 45.0] {
            editor.take_up(Tool::Trace(Mode::Cm));
            click_line(&mut editor, &picture, low_db);
        }
        editor.show_plot(1);
        click_line(&mut editor, &picture, 10.0);
        click_line(&mut editor, &picture, 45.0);
        assert_eq!(traced(&editor), [(0, CM, 10.0), (1, CM, 45.0), (0, DM, 10.0), (1, DM, 45.0)]);
        says(&format!("{:?}", editor.sheet.remarks(1)), "Check that these curves are of one product");
    }
}
