//! Tables in every dress. The files in tests/data/dialects were written for this project, after the instruments' layouts.

use crate::support::*;
use filterfit::import::{Hints, Question, Trace, TraceKind, read};
use filterfit::project::select_trace;
use serde_json::json;

/// At 1 MHz each file holds 50 Ω at 53.13° (30 + j40), 40 dB of loss, or 60 dBµV, as its name ends.
#[track_caller]
fn is_the_standard_curve(trace: &Trace, ending: &str, what: &str) {
    let (quantity, value) = match ending {
        "impedance" | "magnitude" => (TraceKind::Impedance, 50.0),
        "loss" => (TraceKind::Loss, 40.0),
        _ => (TraceKind::Level, 60.0),
    };
    assert_eq!((trace.quantity, trace.frequency_hz.len()), (quantity, 3), "{what}");
    assert!((trace.frequency_hz[0] - 1e6).abs() < 1e-3 && (trace.values[0] - value).abs() < 0.01, "{what}: {trace:?}");
    if quantity == TraceKind::Impedance {
        assert_eq!(
            trace.degrees.as_ref().map(|degrees| (degrees[0] * 10.0).round()),
            (ending == "impedance").then_some(531.0),
            "{what}"
        );
    }
}

const UNREAD_COLUMNS: [(&str, &str); 7] = [
    ("fieldfox_loss.csv", "“S11”"),
    ("hfss_loss.txt", "“dB(S(1,1)) []”"),
    ("hioki_magnitude.csv", "“LS[H]”"),
    ("rs_autopeak_level.dat", "“Minimum”"),
    ("rs_scope_loss.csv", "“Amplitude in Vpp”"),
    ("vnaj_loss.csv", "“Rs”, “Xs”, “|Z|”, “Theta”"),
    ("zview_impedance.z", "“Time”, “Range”, “Ampl”"),
];

#[test]
fn every_dialect_loads_with_no_question_but_which_trace() {
    let files: Vec<_> = std::fs::read_dir(data("dialects")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 20);
    for path in files {
        let name = path.file_name().unwrap().to_str().unwrap();
        let reading = read(name, &std::fs::read(&path).unwrap(), Hints::default()).unwrap();
        is_the_standard_curve(&reading.traces[0], name.rsplit(['_', '.']).nth(1).unwrap(), name);
        assert!(
            reading.questions.iter().all(|question| matches!(question, Question::WhichTrace(_))),
            "{name}: {:?}",
            reading.questions
        );
        let unread = UNREAD_COLUMNS.iter().find(|entry| entry.0 == name);
        let warnings = Vec::from_iter(unread.map(|entry| format!("Not read as a curve: {}.", entry.1)));
        assert_eq!(reading.warnings, warnings, "{name}");
    }
}

#[test]
fn every_form_of_a_quantity_gives_the_same_curve() {
    for (headings, cells, ending) in [
        ("Re (Ω),Im (Ω)", "30,40", "impedance"),
        ("Phase [rad],|Z| [kOhm]", "0.9273,0.05", "impedance"),
        ("Z (dBΩ),theta (°)", "33.9794,53.13", "impedance"),
        ("Ls (uH),Rs (ohm)", "6.3662,30", "impedance"),
        ("Ls (H),Q", "6.3662e-6,1.33333", "impedance"),
        ("Lp (H),Rp (ohm)", "9.9472e-6,83.3333", "impedance"),
        ("S11 (dB),S11 phase (deg)", "-6.0206,90", "impedance"),
        ("impedance_ohm", "50", "magnitude"),
        ("Attenuation / dB", "40", "loss"),
        ("S21 (dB)", "-40", "loss"),
        ("Level (dBm)", "-46.99", "level"),
        ("Level (dBmV)", "0", "level"),
        ("Level [dB(µV)]", "60", "level"),
        ("Level dB re 1 uV", "60", "level"),
        ("Power (W)", "2e-8", "level"),
        ("Z [dB(Ω)]", "33.9794", "magnitude"),
        ("G (S),B (S)", "0.012,-0.016", "impedance"),
        ("|Y|(S),theta-y(deg)", "0.02,-53.13", "impedance"),
        ("Gain (V/V)", "0.01", "loss"),
        ("db:Trc1_S21,ang:Trc1_S21", "-40,-60", "loss"),
        ("Amplitude (V)", "0.001", "level"),
        ("Signal level (dBuV)", "60", "level"),
        ("dBuV_at_port", "60", "level"),
        ("Level no filter (dBuV)", "60", "level"),
        ("re:Trc4_S43,im:Trc4_S43", "0.006,-0.008", "loss"),
        ("dB(S(3,1)) []", "-40", "loss"),
        ("mag(St(Out_T1,In_T1)) []", "0.01", "loss"),
        ("Sdd12 (dB)", "-40", "loss"),
        ("re(S[3,3]),im(S[3,3])", "0,0.5", "impedance"),
        ("S22_Resistance,S22_Reactance", "30,40", "impedance"),
        ("S11 Z real,S11 Z imag", "30,40", "impedance"),
    ] {
        let text = format!("Frequency (MHz),{headings}\n1,{cells}\n1.5,{cells}\n2,{cells}\n");
        is_the_standard_curve(&read_text("a.csv", &text).traces[0], ending, headings);
    }
    let capacitor = &read_text("a.csv", "f (MHz),Cs (nF),Rs (Ω)\n1,3.9789,30\n2,3.9789,30\n").traces[0];
    near(capacitor.degrees.as_ref().unwrap()[0], -53.13, 0.01);
}

#[test]
fn a_header_is_a_header_whatever_its_first_word_and_a_setting_is_not() {
    for (header, lead) in
        [("Unit,f (MHz),Loss (dB)", "A,"), ("Detector,f (MHz),Loss (dB)", "x,"), ("Model frequency,Loss (dB)", "")]
    {
        assert_eq!(read_text("a.csv", &format!("{header}\n{lead}1,40\n{lead}2,46\n")).traces[0].name, "Loss (dB)");
    }
    for setting in ["Start Freq,150 kHz,Stop Freq,30 MHz", "Frequency Mode,Sweep,Auto"] {
        assert_eq!(read_text("a.csv", &format!("{setting}\n1,40\n2,46\n")).traces[0].name, "Column 2");
    }
}

#[test]
fn encodings_separators_and_orders_change_nothing() {
    let clean = "Frequency (kHz),|Z| (Ohm),Phase (°)\n1000,50,53.13\n1500.5,60.25,60\n2000,1234.5,-70\n";
    let expected = read_text("a.csv", clean).traces.remove(0);
    let continental = clean.replace(',', ";").replace('.', ",");
    let texts = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace('\n', "\r").to_uppercase(),
        clean.replace(',', "\0,"),
        clean.replace(',', "   "),
        continental.replace(';', "\t"),
        format!("sep=;\n{}", continental.replace("1234,5", "1.234,5")),
        continental.replace("1234,5", "1\u{a0}234,5"),
        format!("\"{}\"", clean.trim().replace(',', "\",\"").replace('\n', "\"\n\"").replace("1234.5", "1,234.5")),
        format!("Choke 7\n\nMeasured,2030-01-05\n{}\n,,\n", clean.replace("\n15", "\n\n# a remark\n15")),
        "Phase (°),Note,|Z| (Ohm),Frequency (kHz)\n-70,c,1234.5,2000\n53.13,a,50,1000\n60,b,60.25,1500.5\n".into(),
        "Frequency,|Z|,Phase\nkHz,Ohm,deg\n２０００,1234.5,-70\n1500.5,60.25,60\n1000,50,53.13\n0,1,0\n".into(),
        "f;Z;Phase\n1 MHz;50 Ω;53.13°\n1500.5 kHz;60.25 Ω;60°\n2 MHz;1.2345 kΩ;−70°\n".into(),
    ];
    let utf16 = [0xFEFF].into_iter().chain(clean.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    let latin1 = clean.chars().map(|c| c as u8).collect();
    for bytes in texts.into_iter().map(String::into_bytes).chain([utf16, latin1]) {
        let reading = read("a.csv", &bytes, Hints::default()).unwrap();
        let (trace, shown) = (&reading.traces[0], String::from_utf8_lossy(&bytes));
        assert_eq!(
            (&trace.frequency_hz, &trace.values, &trace.degrees),
            (&expected.frequency_hz, &expected.values, &expected.degrees),
            "{shown}"
        );
        assert!(reading.questions.is_empty(), "{shown}");
    }
}

#[test]
fn what_a_file_leaves_open_is_asked_and_never_assumed() {
    for (text, question) in [
        ("Freq.\tV(n1)\n1.0\t(14.0dB,5.0°)\n2.0\t(15.0dB,5.0°)\n", "What are the values"),
        ("Freq.\tV(/vout)\n1.0\t(14.0dB,5.0°)\n2.0\t(15.0dB,5.0°)\n", "What are the values"),
        ("Run 3\nFrequency\tV(n1)\n1\t0.5,-0.1\n2\t0.4,-0.2\n", "What are the values"),
        ("Frequency (Hz),S11 real,S11 imag\n1,30,40\n2,30,50\n", "What are the values"),
        ("Frequency (Hz),Sdd11 (dB),Phase (deg)\n1,-3,40\n2,-4,50\n", "What are the values"),
        ("Frequency (Hz),Returnloss(dB),Phase (deg)\n1,-3,40\n2,-4,50\n", "What are the values"),
        ("200000,-60.25 -70.50\n400000,-61.25 -71.50\n", "What are the values"),
        ("0.15 20\n1 40\n30 60\n", "in Hz, kHz, MHz or GHz"),
        ("Frequency (Hz),Magnitude (dB)\n1,-20\n2,-30\n", "gain or loss"),
        ("Frequency (Hz),Insertion loss (dB)\n1,-20\n2,-30\n", "gain or loss"),
        ("Frequency (Hz),Z (ohm),Phase\n1,5,1.2\n2,6,1.3\n", "does not say their unit"),
        ("Frequency (Hz);Loss (dB)\n150,000;20\n300,000;30\n", "“150,000” in line 2"),
        ("Frequency (Hz),Peak (dBuV),Avg (dBuV)\n1,50,40\n2,50,40\n", "Which trace"),
        ("Frequency (Hz),Loss (dB)\n1,5\n2,6\n1,7\n2,8\n", "Which trace"),
    ] {
        says(&read_text("a.csv", text).questions.iter().map(Question::text).collect::<String>(), question);
    }
}

#[test]
fn answers_make_a_curve_of_bare_numbers_and_of_two_files() {
    let files = [("mag.csv", "2,70,0\n1,50,0\n1.5,60,0\n"), ("phase.csv", "1000,0.9273\n1500,1\n2000,1.1\n")];
    let files = project(json!({}), &files).files;
    let mut curve = json!({ "file": "mag.csv" });
    says(&select_trace(&files, &curve, TraceKind::Impedance).unwrap_err().to_string(), "frequency_unit");
    (curve["frequency_unit"], curve["unit"]) = ("MHz".into(), "ohm".into());
    is_the_standard_curve(&select_trace(&files, &curve, TraceKind::Impedance).unwrap(), "magnitude", "one file");
    curve["second"] = json!({ "file": "phase.csv", "frequency_unit": "kHz", "unit": "rad" });
    is_the_standard_curve(&select_trace(&files, &curve, TraceKind::Impedance).unwrap(), "impedance", "two files");
    curve["second"]["frequency_unit"] = "Hz".into();
    says(&select_trace(&files, &curve, TraceKind::Impedance).unwrap_err().to_string(), "the same 3 frequencies");
}

#[test]
fn the_guess_at_a_frequency_unit_puts_the_sweep_in_the_conducted_band() {
    for (low, high, unit) in [(5.0, 2e7, "Hz"), (0.15, 30.0, "MHz"), (0.01, 1000.0, "MHz"), (150.0, 30e3, "kHz")] {
        assert_eq!(filterfit::import::guess_frequency_unit(filterfit::network::Span::new(low, high)), unit);
    }
}

#[test]
fn no_row_is_dropped_in_silence() {
    for (rows, warning) in [
        ("1,5\n1.5,\n2,7\n", "line 3"),
        ("1,5\n1,6\n2,7\n", "Lines 2 and 3"),
        ("1,5\n2,7\nMean,6\n", "Line 4"),
        ("1,5\n2,>80\n", "line 3"),
        ("n/a,n/a\n1,6\n2,7\n", "Line 2"),
        ("0.5\n1,6\n2,7\n", "Line 2"),
        ("DC,5\n1,6\n2,7\n", "Line 2"),
        ("1,---\n1.5,6\n2,7\n", "line 2"),
        ("1,5\n1.5,6,,12\n2,7\n", "column 4"),
    ] {
        says(&read_text("a.csv", &format!("Frequency (MHz),Loss (dB)\n{rows}")).warnings.join(" "), warning);
    }
    for first_row in ["l.0,5", "1,5x", "one,5"] {
        says(&read_text("a.csv", &format!("{first_row}\n2,6\n3,7\n4,8\n")).warnings.join(" "), "Line 1");
    }
    says(&read_text("a.dat", "x-Unit;Hz;\ny-Unit;dBm;\nValues;9;\n1;-5;\n2;-6;\n").warnings[0], "states 9 points");
}

#[test]
fn each_run_and_each_traced_curve_keeps_its_own_points() {
    let steps =
        read("steps.txt", &std::fs::read(data("dialects/ltspice_steps_loss.txt")).unwrap(), Hints::default()).unwrap();
    assert_eq!(steps.traces.iter().map(|trace| trace.values[0]).collect::<Vec<_>>(), [40.0, 46.0]);
    let traced = read_text("a.csv", "DM,,CM,\nX,Y,X,Y\n0.15,40,0.3,20\n1,50,2,30\n5,60,,\n").traces;
    assert_eq!((&traced[1].name[..], &traced[1].frequency_hz[..]), ("CM", &[0.3, 2.0][..]));
}

#[test]
fn a_quoted_cell_may_hold_line_breaks() {
    let wrapped = "\"Frequency\r\n(MHz)\",\"Average\n(dBuV)\",Note\n1,50,\"fan on,\nlid off\"\n2,51,\n3,52,\n";
    let trace = read_text("scan.csv", wrapped).traces.remove(0);
    assert_eq!((&trace.frequency_hz[..], &trace.values[..]), (&[1e6, 2e6, 3e6][..], &[50.0, 51.0, 52.0][..]));
    let broken = read("scan.csv", format!("{wrapped}4,5x3,\n5,54,\n").as_bytes(), Hints::default());
    says(&broken.err().unwrap().to_string(), "line 8");

    let ditto = "Frequency (MHz),Average (dBuV),Note\n1,50,fan on\n2,51,\"\n3,52,\"\n";
    assert_eq!(read_text("scan.csv", ditto).traces[0].values[..], [50.0, 51.0, 52.0]);
}
