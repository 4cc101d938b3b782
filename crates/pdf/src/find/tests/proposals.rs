use super::figure::*;
use super::sheet::*;
use filterfit_datasheet::TestCircuit::{From0r1Into100, From50Into50, From100Into0r1};
use filterfit_datasheet::{Plot, Role};

const DM: Option<Role> = Some(Role::Dm(From50Into50));
const CM: Option<Role> = Some(Role::Cm(From50Into50));

/// The role, the product, and whether the role is a guess.
#[track_caller]
fn proposed(plot: &Plot, loss: Loss) -> (Option<Role>, &str, bool) {
    let proposal = &curve_like(plot, loss, 0.05).proposal;
    (proposal.role, &proposal.product, proposal.is_guess)
}

#[track_caller]
fn assert_modes(sheet: &Sheet) {
    let page = sheet.find();
    assert_eq!([dm, cm].map(|loss| proposed(only_plot(&page), loss)), [(DM, "", false), (CM, "", false)]);
}

fn both_curves() -> Sheet {
    let mut sheet = FIGURE.empty();
    FIGURE.curves(&mut sheet);
    sheet
}

fn label_above(sheet: &mut Sheet, pen: &str, loss: Loss, hertz: f64, text: &str) {
    let point = FIGURE.point(loss, hertz);
    sheet.styled_text(pen, (point.x - width_of(text), point.y - 2.0), 0.0, text);
}

#[test]
fn a_legend_names_the_modes_in_many_words() {
    for [dm_words, cm_words] in [
        ["symmetrical", "asymmetrical"],
        ["differential mode (symmetrical)", "common mode (asymmetrical)"],
        ["Attenuation (diff)", "Attenuation (comm)"],
        ["Normal Mode", "Common Mode"],
        ["Line-to-line", "Line-to-ground"],
        ["Gegentakt", "Gleichtakt"],
        ["symétrique", "asymétrique"],
        ["DM 50 Ohm", "CM 50 Ohm"],
    ] {
        for (x, y) in [(150.0, 215.0), (300.0, 150.0), (100.0, 275.0), (100.0, 700.0)] {
            println!("{dm_words} at {x}, {y}");
            let mut sheet = both_curves();
            sheet.legend(x, y, &[(DASHED, cm_words), (BLACK, dm_words)]);
            assert_modes(&sheet);
        }
    }
}

#[test]
fn a_legend_in_one_line_has_its_words_on_one_side() {
    let (mut after, mut before, mut typed) = (both_curves(), both_curves(), both_curves());
    for (x, pen, words) in [(100.0, BLACK, "DM"), (136.0, DASHED, "CM")] {
        after.legend(x, 280.0, &[(pen, words)]);
        before.text(x, 280.0, words);
        before.line(pen, (x + 15.0, 280.0), (x + 34.0, 280.0));
    }
    typed.text(100.0, 280.0, "- - - - common mode _____ differential mode");
    [after, before, typed].iter().for_each(assert_modes);
}

#[test]
fn dash_patterns_tell_three_curves_apart() {
    const DOTTED: &str = "0 G 0.8 w [6 1.5 1 1.5] 0 d";
    let mut sheet = both_curves();
    FIGURE.curve(&mut sheet, DOTTED, low);
    sheet.legend(300.0, 150.0, &[(DOTTED, "unsymmetrical"), (DASHED, "asymmetrical"), (BLACK, "symmetrical")]);
    let page = sheet.find();
    assert_eq!([dm, cm, low].map(|loss| proposed(only_plot(&page), loss).0), [DM, CM, Some(Role::Unsymmetrical)]);
}

#[test]
fn an_unsymmetrical_curve_is_no_mode_however_it_is_spelt_or_explained() {
    for words in [
        "unsymmetrisch",
        "Non-symmetrical",
        "non symmetrical",
        "nicht symmetrisch",
        "non symétrique",
        "non simmetrico",
        "unsym. (line to ground)",
        "Normal mode (unsymmetrical)",
    ] {
        let mut sheet = both_curves();
        sheet.legend(300.0, 150.0, &[(DASHED, words), (BLACK, "symmetrical")]);
        let page = sheet.find();
        let expected = [(DM, "", false), (Some(Role::Unsymmetrical), "", false)];
        assert_eq!([dm, cm].map(|loss| proposed(only_plot(&page), loss)), expected, "{words}");
    }
}

#[test]
fn no_mode_is_guessed_where_a_curve_may_be_unsymmetrical() {
    let mut sheet = both_curves();
    sheet.text(60.0, 60.0, "Insertion loss, symmetrical and unsymmetrical");
    let page = sheet.find();
    assert_eq!([dm, cm].map(|loss| proposed(only_plot(&page), loss).0), [None, None]);
}

#[test]
fn a_typed_legend_tells_dots_from_dashes() {
    let lower: Loss = |hertz| 0.55 * cm(hertz);
    let mut sheet = FIGURE.empty();
    for (pen, loss) in
        [(DASHED, dm as Loss), (BLACK, cm), ("0 G 0.8 w [0.8 1.5] 0 d", low), ("0 G 0.8 w [6 2 1 2] 0 d", lower)]
    {
        FIGURE.curve(&mut sheet, pen, loss);
    }
    sheet.text(60.0, 280.0, ". . . . 0.1/100Ω differential mode -.-.- 100/0.1Ω differential mode - - - - 50Ω differential mode _____ 50Ω common mode");
    let page = sheet.find();
    let roles = [DM, CM, Some(Role::Dm(From0r1Into100)), Some(Role::Dm(From100Into0r1))];
    assert_eq!([dm, cm, low, lower].map(|loss| proposed(only_plot(&page), loss)), roles.map(|role| (role, "", false)));
}

#[test]
fn a_50_ohm_role_for_a_curve_with_gain_is_a_guess() {
    let (figure, dipping): (_, Loss) = (Figure { bottom_db: -20.0, ..FIGURE }, |hertz| dm(hertz) - 10.0);
    let mut sheet = figure.empty();
    figure.curve(&mut sheet, BLACK, dipping);
    figure.curve(&mut sheet, DASHED, cm);
    sheet.legend(300.0, 120.0, &[(BLACK, "DM"), (DASHED, "CM")]);
    let page = sheet.find();
    assert_eq!([dipping, cm].map(|loss| proposed(only_plot(&page), loss)), [(DM, "", true), (CM, "", false)]);
}

#[test]
fn letters_are_explained_by_a_key() {
    let lower: Loss = |hertz| 0.55 * cm(hertz);
    let mut sheet = FIGURE.empty();
    sheet.text(60.0, 60.0, "A = 50Ω/50Ω sym; B = 50Ω/50Ω asym; C = 0.1Ω/100Ω sym; D = 100Ω/0.1Ω sym");
    sheet.text(60.0, 92.0, "6 A types");
    for (loss, hertz, letter) in [(dm as Loss, 5e5, "A"), (cm, 1.5e6, "B"), (low, 1e6, "C"), (lower, 1e7, "D")] {
        FIGURE.curve(&mut sheet, BLACK, loss);
        label_above(&mut sheet, BLACK, loss, hertz, letter);
    }
    let page = sheet.find();
    let roles = [DM, CM, Some(Role::Dm(From0r1Into100)), Some(Role::Dm(From100Into0r1))];
    assert_eq!(
        [dm, cm, low, lower].map(|loss| proposed(only_plot(&page), loss)),
        roles.map(|role| (role, "6 A types", false))
    );
}

#[test]
fn a_leader_line_counts_for_more_than_nearness() {
    let mut sheet = FIGURE.empty();
    [dm, cm].into_iter().for_each(|loss| FIGURE.curve(&mut sheet, BLACK, loss));
    label_above(&mut sheet, BLACK, dm, 4e5, "CM");
    sheet.stroke(THIN, &[FIGURE.point(dm, 4e5) - (2.0, 2.0), FIGURE.point(cm, 8e5)]);
    sheet.text(220.0, 105.0, "DM");
    sheet.stroke(THIN, &[(218.0, 106.0).into(), FIGURE.point(dm, 2e6)]);
    assert_modes(&sheet);
}

#[test]
fn coloured_labels_name_types_and_headings_name_modes() {
    let mut sheet = Sheet::new();
    for (figure, heading) in [(FIGURE, "Common mode"), (FIGURE.moved(280.0, 0.0), "Differential mode")] {
        figure.axes(&mut sheet);
        sheet.text(figure.frame.x0, 40.0, heading);
        figure.curve(&mut sheet, RED, dm);
        figure.curve(&mut sheet, BLUE, cm);
        sheet.styled_text(RED, (figure.frame.x0 + 150.0, 230.0), 0.0, "XF-1");
        sheet.styled_text(BLUE, (figure.frame.x0 + 10.0, 115.0), 0.0, "XF-2");
    }
    let page = sheet.find();
    assert_eq!(page.plots.len(), 2);
    for (plot, role) in page.plots.iter().zip([CM, DM]) {
        assert_eq!([dm, cm].map(|loss| proposed(plot, loss)), [(role, "XF-1", false), (role, "XF-2", false)]);
    }
}

#[test]
fn a_rule_beside_a_sentence_is_no_legend() {
    let mut sheet = FIGURE.empty();
    FIGURE.curve(&mut sheet, BLACK, cm);
    sheet.text(60.0, 90.0, "Asymmetrical");
    sheet.legend(60.0, 500.0, &[(BLACK, "Good against differential mode noise"), (DASHED, "For use in normal rooms")]);
    assert_eq!(proposed(only_plot(&sheet.find()), cm), (CM, "", false));
}

#[test]
fn colour_may_give_the_type_and_dashes_the_mode() {
    let mut sheet = FIGURE.empty();
    FIGURE.curve(&mut sheet, RED, dm);
    FIGURE.curve(&mut sheet, &format!("{RED} [3 2] 0 d"), cm);
    FIGURE.curve(&mut sheet, BLUE, low);
    sheet.legend(300.0, 120.0, &[(RED, "3 A"), (BLUE, "10 A"), (BLACK, "DM"), (DASHED, "CM")]);
    let page = sheet.find();
    let expected = [(DM, "3 A", false), (CM, "3 A", false), (DM, "10 A", false)];
    assert_eq!([dm, cm, low].map(|loss| proposed(only_plot(&page), loss)), expected);
}

#[test]
fn each_plot_is_a_candidate_even_without_a_title() {
    for (titles, products) in [(["XF, 3 A", "XF, 6 A"], ["XF, 3 A", "XF, 6 A"]), (["", ""], ["Plot 1", "Plot 2"])] {
        let mut sheet = Sheet::new();
        for (figure, title) in [FIGURE, FIGURE.moved(0.0, 185.0)].into_iter().zip(titles) {
            figure.axes(&mut sheet);
            figure.curves(&mut sheet);
            sheet.centred(170.0, figure.frame.y0 - 8.0, title);
        }
        sheet.legend(300.0, 120.0, &[(BLACK, "DM"), (DASHED, "CM")]);
        let page = sheet.find();
        assert_eq!([0, 1].map(|index| proposed(&page.plots[index], cm)), products.map(|product| (CM, product, false)));
    }
}

#[test]
fn a_plot_for_each_mode_makes_one_candidate() {
    let mut sheet = Sheet::new();
    let plots = [
        (FIGURE, dm as Loss, "Attenuation, differential mode (50 Ω)"),
        (FIGURE.moved(0.0, 185.0), cm, "Typical common mode attenuation"),
    ];
    for (figure, loss, title) in plots {
        figure.axes(&mut sheet);
        figure.curve(&mut sheet, BLACK, loss);
        sheet.text(60.0, figure.frame.y0 - 8.0, title);
    }
    let page = sheet.find();
    assert_eq!([proposed(&page.plots[0], dm), proposed(&page.plots[1], cm)], [(DM, "", false), (CM, "", false)]);
}

#[test]
fn without_words_the_steeper_curve_is_guessed_to_be_dm() {
    let page = both_curves().find();
    assert_eq!([dm, cm].map(|loss| proposed(only_plot(&page), loss)), [(DM, "", true), (CM, "", true)]);
}

#[test]
fn other_resistances_give_no_role() {
    let mut sheet = both_curves();
    sheet.legend(300.0, 120.0, &[(BLACK, "DM 1Ω/100Ω"), (DASHED, "CM 150 Ω")]);
    let page = sheet.find();
    assert_eq!([dm, cm].map(|loss| proposed(only_plot(&page), loss).0), [None, None]);
}
