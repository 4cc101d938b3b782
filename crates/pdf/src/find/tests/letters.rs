use super::figure::*;
use super::sheet::*;
use filterfit_datasheet::TestCircuit::{From0r1Into100, From50Into50};
use filterfit_datasheet::{Plot, Role};

const DM: Option<Role> = Some(Role::Dm(From50Into50));
const CM: Option<Role> = Some(Role::Cm(From50Into50));
const MISMATCHED: Option<Role> = Some(Role::Dm(From0r1Into100));
const WITH_GAIN: Figure = Figure { bottom_db: -20.0, ..FIGURE };

/// Rises at 30 dB a decade, and is level from 1 MHz.
fn ramp(hertz: f64, start_hz: f64, level_db: f64) -> f64 {
    (30.0 * (hertz / start_hz).log10()).clamp(2.0, level_db)
}

fn upper(hertz: f64) -> f64 {
    ramp(hertz, 1e4, 58.0)
}

fn lower(hertz: f64) -> f64 {
    ramp(hertz, 2e4, 46.0)
}

/// Halfway between `upper` and `lower`, where they are level.
const BETWEEN_DB: f64 = 52.0;

fn sheet_with_key() -> Sheet {
    let mut sheet = Sheet::new();
    sheet.text(60.0, 60.0, "A = 50Ω/50Ω sym; B = 50Ω/50Ω asym; C = 0.1Ω/100Ω sym");
    sheet
}

/// Each letter stands at a height in dB, where the curves are level.
fn draw(sheet: &mut Sheet, figure: Figure, curves: [(&str, Loss); 2], letters: &[(&str, f64)]) {
    figure.axes(sheet);
    curves.into_iter().for_each(|(pen, loss)| figure.curve(sheet, pen, loss));
    for (&(letter, loss), hertz) in letters.iter().zip([2.5e6, 1.5e7]) {
        sheet.centred(figure.x(hertz), figure.y(loss), letter);
    }
}

/// Each role, and whether it is a guess.
#[track_caller]
fn roles(plot: &Plot, losses: [Loss; 2]) -> [(Option<Role>, bool); 2] {
    losses.map(|loss| &curve_like(plot, loss, 0.05).proposal).map(|proposal| (proposal.role, proposal.is_guess))
}

#[track_caller]
fn roles_alone(losses: [Loss; 2], letters: &[(&str, f64)]) -> [(Option<Role>, bool); 2] {
    let mut sheet = sheet_with_key();
    draw(&mut sheet, WITH_GAIN, losses.map(|loss| (BLACK, loss)), letters);
    roles(only_plot(&sheet.find()), losses)
}

#[test]
fn a_letter_between_two_curves_takes_the_one_that_is_left() {
    assert_eq!(roles_alone([upper, lower], &[("A", BETWEEN_DB - 1.0), ("B", 43.0)]), [(DM, false), (CM, false)]);
}

#[test]
fn letters_that_could_be_exchanged_are_guesses() {
    let letters = [("A", BETWEEN_DB + 0.1), ("B", BETWEEN_DB - 0.1)];
    assert_eq!(roles_alone([upper, lower], &letters), [(DM, true), (CM, true)]);
}

#[test]
fn a_curve_with_gain_is_no_50_ohm_curve() {
    let dipping: Loss = |hertz| upper(hertz) - 25.0 * (-8.0 * (hertz / 3e4).ln().powi(2)).exp();
    let letters = [("B", BETWEEN_DB + 1.0), ("C", BETWEEN_DB - 1.0)];
    assert_eq!(roles_alone([dipping, lower], &letters), [(MISMATCHED, false), (CM, false)]);
    // Letters that are clear against the physics stand, but as guesses.
    assert_eq!(roles_alone([dipping, lower], &[("B", 62.0), ("C", 42.0)]), [(CM, true), (MISMATCHED, true)]);
}

#[test]
fn the_curve_that_starts_lower_is_guessed_to_be_mismatched() {
    let letters = [("A", BETWEEN_DB - 0.1), ("C", BETWEEN_DB + 0.1)];
    assert_eq!(roles_alone([upper, lower], &letters), [(DM, true), (MISMATCHED, true)]);
}

#[test]
fn a_look_that_one_plot_settles_holds_in_the_others() {
    for pens in [[BLACK, DASHED], [RED, BLUE]] {
        let mut sheet = sheet_with_key();
        let curves = [(pens[0], upper as Loss), (pens[1], lower)];
        draw(&mut sheet, FIGURE, curves, &[("A", BETWEEN_DB - 0.3), ("B", BETWEEN_DB + 0.3)]);
        draw(&mut sheet, FIGURE.moved(280.0, 0.0), curves, &[("A", 61.0), ("B", 43.0)]);
        draw(&mut sheet, FIGURE.moved(0.0, 200.0), [(pens[1], upper), (pens[0], lower)], &[]);
        let found: Vec<_> = sheet.find().plots.iter().map(|plot| roles(plot, [upper, lower])).collect();
        assert_eq!(found, [[(DM, false), (CM, false)], [(DM, false), (CM, false)], [(CM, true), (DM, true)]]);
    }
}

#[test]
fn looks_that_change_between_plots_settle_nothing() {
    let mut sheet = sheet_with_key();
    let curves = [(BLACK, upper as Loss), (DASHED, lower)];
    draw(&mut sheet, FIGURE, curves, &[("A", 61.0), ("B", 43.0)]);
    draw(&mut sheet, FIGURE.moved(280.0, 0.0), curves, &[("B", 61.0), ("A", 43.0)]);
    draw(&mut sheet, FIGURE.moved(0.0, 200.0), curves, &[("A", BETWEEN_DB + 0.1), ("B", BETWEEN_DB - 0.1)]);
    let found: Vec<_> = sheet.find().plots.iter().map(|plot| roles(plot, [upper, lower])).collect();
    assert_eq!(found, [[(DM, false), (CM, false)], [(CM, false), (DM, false)], [(DM, true), (CM, true)]]);
}
