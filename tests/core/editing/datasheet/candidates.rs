use super::*;
use crate::support::{flat, says};
use filterfit::editing::datasheet::{Remark, Step};
use filterfit::examples::empty;
use filterfit::intake::FITTED;
use filterfit::network::Mode;
use filterfit::project::validate;
use filterfit_datasheet::LossTable;

const DM_LOSS: &str = "/filters/0/dm/datasheet/loss_50";
const CM_LOSS: &str = "/filters/0/cm/datasheet/loss_50";

fn lack(editor: &SheetEditor) -> String {
    Step::Curves.lack(editor).unwrap_or_default()
}

/// A cover, and then a plot for each mode with two ratings on it.
fn two_ratings(destination: Destination) -> SheetEditor {
    let of_mode = |role, low_db| plot(vec![curve("3 A", role, low_db), curve("10 A", role, low_db - 5.0)]);
    opened(destination, vec![page(Vec::new()), page(vec![of_mode(DM, 10.0), of_mode(CM, 20.0)])])
}

/// The first and the last row of a curve.
fn ends(project: &filterfit::project::Project, path: &str) -> [(f64, f64); 2] {
    let rows = rows(project, path);
    [rows[0], rows[rows.len() - 1]]
}

#[test]
fn an_only_candidate_becomes_a_fitted_filter_whose_files_say_where_they_came_from() {
    let project = added(&one_filter(Destination::NewFilters), CircuitUse::Skipped);
    let mode = |file| json!({ "datasheet": { "loss_50": { "file": file } } });
    let expected = json!({ "name": "F1", "dm": mode("F1_dm.csv"), "cm": mode("F1_cm.csv"), "fit": true });
    assert_eq!(project.get("/filters/0"), &expected);
    assert_eq!(ends(&project, DM_LOSS), [(1e5, 10.0), (1e8, 50.0)]);
    assert_eq!(ends(&project, CM_LOSS), [(1e5, 20.0), (1e8, 60.0)]);
    assert!(project.files["F1_dm.csv"].bytes.starts_with(b"# From a plot in maker.pdf, page 1.\n"));
    validate(&project).unwrap();
}

#[test]
fn no_name_of_a_file_or_a_product_changes_how_its_curve_is_read() {
    for name in ["a\n1,2\n.pdf", "MHz S RI R 50.pdf", "Frequency (kHz); gain, 3.s2p", "../<b>\"é\".pdf"] {
        let mut editor = SheetEditor::new(Destination::NewFilters);
        editor.add_page(
            PageOrigin { file_name: name.into(), number: None },
            page(vec![plot(vec![curve(name, DM, 10.0)])]),
        );
        let project = added(&editor, CircuitUse::Skipped);
        assert_eq!(ends(&project, DM_LOSS), [(1e5, 10.0), (1e8, 50.0)], "{name}");
        assert!(!project.files.keys().any(|file| file.contains(['/', '\n', '<'])), "{name}");
    }
}

#[test]
fn of_several_ratings_none_is_chosen_for_the_user_and_each_ticked_one_becomes_a_filter() {
    let mut editor = two_ratings(Destination::NewFilters);
    assert_eq!(
        editor.shown.iter().map(|scene| (scene.page, scene.plot)).collect::<Vec<_>>(),
        [(1, Some(0)), (1, Some(1))]
    );
    says(&lack(&editor), "Tick the filter");
    editor.choose(1, true);
    editor.choose(0, true);
    let last = Step::Circuit { candidate: 1 };
    assert_eq!(Step::Curves.next(&editor).and_then(|first| first.next(&editor)), Some(last));
    assert_eq!((last.next(&editor), last.action(&editor)), (None, "Add 2 filters".into()));

    let project = editor.added_to(empty().unwrap(), CircuitUse::Skipped).unwrap();
    assert_eq!([project.filter_name(0), project.filter_name(1)], ["3 A", "10 A"]);
    assert_eq!((project.filters.len(), project.selected), (2, 0));
    assert_eq!(rows(&project, "/filters/1/cm/datasheet/loss_50")[0], (1e5, 15.0));
}

#[test]
fn two_curves_in_one_role_stop_the_dialog_and_a_missing_mode_is_said() {
    let mut editor = one_filter(Destination::NewFilters);
    editor.set_role(1, Some(DM));
    says(&lack(&editor), "2 curves are marked as DM.");
    assert!(editor.added_to(empty().unwrap(), CircuitUse::Skipped).is_err());
    editor.move_curve(1, None);
    assert_eq!((lack(&editor), editor.sheet.listed(), editor.sheet.chosen()), (String::new(), vec![0, 1], vec![0]));
    assert_eq!(editor.sheet.remarks(0), [Remark::Warning("There is no CM curve at 50 Ω.".into())]);
    editor.undo();
    editor.undo();
    assert_eq!((editor.sheet.remarks(0), editor.can_undo()), (Vec::new(), false));
}

#[test]
fn a_guess_is_marked_until_it_is_corrected_and_a_swap_leaves_an_unsymmetrical_curve_out() {
    let mut guessed = curve("F1", DM, 10.0);
    guessed.proposal.is_guess = true;
    let mismatched = curve("F1", Role::Dm(TestCircuit::From0r1Into100), 5.0);
    let curves = vec![guessed, curve("F1", CM, 20.0), curve("F1", Role::Unsymmetrical, 30.0), mismatched];
    let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(curves)])]);
    assert!(editor.sheet.summary(0).unwrap().is_guess);
    editor.swap_modes(0);
    assert!(!editor.sheet.summary(0).unwrap().is_guess);
    says(&editor.sheet.summary(2).unwrap().warning, "mixes DM and CM");

    let project = added(&editor, CircuitUse::Skipped);
    assert_eq!(project.files.keys().collect::<Vec<_>>(), ["F1_cm.csv", "F1_cm_0r1_100.csv", "F1_dm.csv"]);
    assert_eq!((rows(&project, DM_LOSS)[0].1, rows(&project, CM_LOSS)[0].1), (20.0, 10.0));
    assert_eq!(rows(&project, "/filters/0/cm/datasheet/loss_0r1_100")[0].1, 5.0);
}

#[test]
fn a_curve_that_the_page_calls_unsymmetrical_cannot_be_made_a_mode_unless_that_was_a_guess() {
    for is_guess in [false, true] {
        let mut mixed = curve("F1", Role::Unsymmetrical, 30.0);
        mixed.proposal.is_guess = is_guess;
        let mut editor = opened(Destination::NewFilters, vec![page(vec![plot(vec![curve("F1", DM, 10.0), mixed])])]);
        editor.set_role(1, Some(CM));
        let refusal = editor.added_to(with_filters(json!([])), CircuitUse::Skipped).err();
        let expected = "The datasheet calls curve 2 unsymmetrical, so it cannot be DM or CM.";
        assert_eq!(refusal.as_deref(), (!is_guess).then_some(expected));
    }
}

#[test]
fn a_table_is_a_candidate_apart_from_the_plot_of_its_product() {
    let values = vec![(15e4, 12.0), (1e6, 30.0), (3e7, 45.0)];
    let table =
        LossTable { area: FRAME, rows: values.clone(), is_minimum: true, proposal: curve("F1", CM, 0.0).proposal };
    let with_table = Page { tables: vec![table], ..page(vec![plot(vec![curve("F1", CM, 20.0)])]) };
    let mut editor = opened(Destination::NewFilters, vec![with_table]);
    editor.choose(1, true);
    says(&editor.instruction(), "outlined rows");
    let project = added(&editor, CircuitUse::Skipped);
    assert_eq!((project.filter_name(0), rows(&project, CM_LOSS)), ("F1 (table)".into(), values));
    assert_eq!(project.get("/filters/0/cm/datasheet/is_minimum"), true);
}

#[test]
fn a_fitted_filter_and_a_member_take_one_candidate_and_leave_the_list_alone() {
    let listed =
        json!([{ "circuit": [{ "x": "1uF" }] }, { "chain": [{ "circuit": [] }, { "dm": { "datasheet": {} } }] }]);
    for path in [FITTED, "/filters/1/chain/1"] {
        let mut editor = two_ratings(Destination::Filter { path: path.into(), mode: Mode::Dm });
        editor.choose(0, true);
        editor.choose(1, true);
        assert_eq!(editor.sheet.chosen(), [1]);
        let project = editor.added_to(with_filters(listed.clone()), CircuitUse::Skipped).unwrap();
        assert_eq!(rows(&project, &format!("{path}/dm/datasheet/loss_50"))[0].1, 5.0);
        assert_eq!((project.filters.len(), project.get("/filters/0")), (2, &listed[0]));
    }
}

#[test]
fn what_gives_way_in_a_filter_is_said_beforehand() {
    let old = json!({ "file": "old.csv" });
    let sheet = json!({
        "loss_50": old, "is_minimum": true, "input_impedance": "1ohm", "output_impedance": "2ohm",
        "assumed": ["input_impedance"],
    });
    let filter = json!({ "dm": { "datasheet": sheet }, "cm": { "two_port": { "file": "cm.s2p" } } });
    let before =
        project(json!({ "format": 2, "filters": [filter] }), &[("old.csv", &flat("Insertion loss (dB)", "40"))]);
    let editor = one_filter(Destination::Filter { path: "/filters/0".into(), mode: Mode::Dm });
    assert_eq!(
        editor.warning(&before, CircuitUse::Skipped),
        "This replaces old.csv, “1ohm”, cm.s2p. The DM port impedances stay as they are."
    );
    let after = editor.added_to(before, CircuitUse::Skipped).unwrap();
    let kept = json!({ "loss_50": { "file": "F1_dm.csv" }, "output_impedance": "2ohm", "assumed": [] });
    assert_eq!((after.get("/filters/0/dm/datasheet"), after.get("/filters/0/cm/two_port")), (&kept, &Value::Null));
}

#[test]
fn a_field_takes_the_selected_curve() {
    let path = "/filters/0/dm/fixture/attenuation";
    let mut editor = one_filter(Destination::Field { path: path.into() });
    says(&lack(&editor), "Select the curve");
    editor.toggle_selection(1);
    assert_eq!(Step::Curves.next(&editor), None);
    let before = with_filters(json!([{ "dm": { "fixture": { "recorded": "s21" } } }]));
    let after = editor.added_to(before, CircuitUse::Skipped).unwrap();
    assert_eq!((rows(&after, path)[0].1, after.get("/filters/0/fit")), (20.0, &Value::Null));
}

#[test]
fn a_file_with_no_plot_says_so() {
    let editor = opened(Destination::NewFilters, vec![page(Vec::new())]);
    says(editor.refusal.as_deref().unwrap(), "maker.pdf: no loss plot or table was found");
}
