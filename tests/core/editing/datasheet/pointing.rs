use super::*;
use crate::support::{near, says};
use filterfit::editing::datasheet::{Backdrop, Key, Mark, Tool, Touch};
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
