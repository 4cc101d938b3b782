use super::figure::FIGURE;
use filterfit_datasheet::PrintedWiring::{self, ThreePhase, ThreePhaseWithNeutral};

fn wiring_of(lines: &[&str]) -> Option<PrintedWiring> {
    let mut sheet = FIGURE.empty();
    for (line, y) in lines.iter().zip([500.0, 540.0]) {
        sheet.text(60.0, y, line);
    }
    sheet.find().wiring
}

#[test]
fn a_neutral_is_found_in_many_words() {
    for lines in [
        &["3-phase + N EMC filter"][..],
        &["Three-phase and neutral line filter"],
        &["4-line filters for converters"],
        &["Four-wire filter, 16 A"],
        &["Three phase, four wire"],
        &["Supply: 3P+N"],
        &["Vierleiter-Filter"],
        &["3-phase filter", "For four-wire networks"],
        &["3-phase filter", "L1 L2 L3 N"],
    ] {
        assert_eq!(wiring_of(lines), Some(ThreePhaseWithNeutral), "{lines:?}");
    }
}

#[test]
fn three_phases_alone_are_told_from_that() {
    for line in [
        "3-Phase Filters",
        "Three-phase filter without neutral",
        "3-phase, 3-wire, no neutral",
        "3-line filters for drives",
        "3-phase filter for an earthed neutral",
        "Filtre triphasé",
        "Dreiphasen-Filter",
    ] {
        assert_eq!(wiring_of(&[line]), Some(ThreePhase), "{line}");
    }
}

#[test]
fn a_single_phase_datasheet_has_no_such_words() {
    for line in [
        "Single-phase filter, line to neutral",
        "We make single- and three-phase filters",
        "Figure 3: Phase and gain",
        "Table 4 Line to ground",
        "Resistance by the 4-wire method",
        "3-wire mains cord",
        "2.3 Phase to earth",
    ] {
        assert_eq!(wiring_of(&[line]), None, "{line}");
    }
}
