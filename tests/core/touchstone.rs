//! One network, written in every form. It is 100 Ω in series and then 25 Ω in shunt.

use crate::support::*;
use filterfit::import::TraceKind;
use filterfit::network::Complex;

const PAD: [f64; 4] = [0.4, 0.2, 0.2, -0.4];

#[track_caller]
fn gives(name: &str, text: &str, expected: &[f64]) {
    let network = read_text(name, text).network.unwrap().scattering;
    assert_eq!(network.ports.pow(2), expected.len());
    for (got, expected) in network.values.iter().zip(expected) {
        assert!((got - expected).norm() < 1e-7, "{text}: {:?}", network.values);
    }
}

fn version_2(options: &str, keywords: &str, data: &str) -> String {
    format!("[Version] 2.1\n# MHz {options}\n{keywords}\n[Network Data]\n1 {data}\n[End]\n")
}

#[test]
fn version_1_normalises_every_parameter_to_its_resistance() {
    for (options, data) in [
        ("S RI R 50", "0.4 0 .2 0 .2 0 -0.4 0"),
        ("db", "-7.958800173 0 -13.979400087 0 -13.979400087 0 -7.958800173 180"),
        ("R 25 ri z", "5 0 1 0 1 0 1 0"),
        ("Y RI R 100", "1 0 -1 0 -1 0 5 0"),
        ("H RI R 100", "1 0 -1 0 1 0 4 0"),
        ("G MA R 125", "1 0 0.2 0 0.2 180 0.16 0"),
    ] {
        gives("pad.s2p", &format!("! a comment\r\n  #MHz {options}\r\n# GHz ignored\r\n1 {data} ! trailing\r\n"), &PAD);
    }
}

#[test]
fn version_2_does_not_and_has_orders_and_shapes() {
    let ports = "[Number of Ports] 2\n";
    gives("a.ts", &version_2("Z RI R 75", &format!("{ports}[Matrix Format] Lower"), "125 0\n25 0 25 0"), &PAD);
    gives("a.ts", &version_2("H RI", &format!("{ports}[Two-Port Data Order] 12_21"), "100 0 1 0 -1 0 0.04 0"), &PAD);
    let information = "[Begin Information]\nanything 1 2\n[End Information]\n[Two-Port Data Order] 21_12";
    gives(
        "a.txt",
        &version_2("S RI", &format!("{ports}{information}"), "0.1 0 0.2 0 0.3 0 0.4 0"),
        &[0.1, 0.3, 0.2, 0.4],
    );
    gives(
        "a.ts",
        &version_2("S RI", "[Number of Ports] 3\n[Matrix Format] Upper", ".11 0 .12 0 .13 0\n.22 0 .23 0\n.33 0"),
        &[0.11, 0.12, 0.13, 0.12, 0.22, 0.23, 0.13, 0.23, 0.33],
    );
}

#[test]
fn each_port_may_have_its_own_reference() {
    // Two separate loads, each matched to its own reference.
    let expected = [0.5, 0.0, 0.0, -1.0 / 3.0];
    gives("a.s2p", "# MHz S RI R 150 25\n1 0 0 0 0 0 0 0 0\n", &expected);
    gives("a.ts", &version_2("S RI", "[Number of Ports] 2\n[Reference] 150\n25", "0 0 0 0 0 0 0 0"), &expected);
}

#[test]
fn a_mixed_mode_matrix_becomes_single_ended() {
    // Port 1 open and port 2 shorted: each mode comes back wholly as the other.
    let keywords = "[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Mixed-Mode Order] D1,2 C1,2";
    gives("a.ts", &version_2("S RI", keywords, "0 0 1 0 1 0 0 0"), &[1.0, 0.0, 0.0, -1.0]);
    // 150 Ω from each port to earth is 300 Ω for DM and 75 Ω for CM.
    gives("a.ts", &version_2("Z RI", keywords, "300 0 0 0 0 0 75 0"), &[0.5, 0.0, 0.0, 0.5]);
}

#[test]
fn records_wrap_and_the_ports_are_counted_where_the_name_is_silent() {
    let terms: Vec<f64> = (1..=16).map(|term| f64::from(term) / 100.0).collect();
    let rows: String =
        terms.chunks(4).map(|row| row.iter().map(|term| format!(" {term} 0")).collect::<String>() + "\r").collect();
    gives("export.dat", &format!("# Hz S RI R 50\r1{rows}2{rows}"), &terms);
}

#[test]
fn only_a_line_of_five_starts_noise_data() {
    let row = |hz| format!("{hz} 0.4 0 0.2 0 0.2 0 -0.4 0\n");
    let noisy = read_text("a.s2p", &format!("# GHz RI\n{}{}1 0.7 0.6 69 0.4\n", row(1), row(2)));
    assert!(noisy.warnings.is_empty() && noisy.network.unwrap().scattering.frequency_hz.len() == 2);
    let unordered = read_text("a.s2p", &format!("# GHz RI\n{}{}{}{}", row(0), row(2), row(3), row(1)));
    assert_eq!(unordered.network.unwrap().scattering.frequency_hz[..], [1e9, 2e9, 3e9]);
    says(&unordered.warnings[0], "line 5");
}

#[test]
fn doubts_are_warned_of() {
    for (name, text, warning) in [
        ("a.s2p", "# GHz DB\n1 -3 0 -20 0 -200 0 -200 0", "placeholder stands for S12, S22"),
        ("a.s1p", "# GHz RI\n1 1.005 0", "0.5 % more than goes in at 1 GHz. That is ordinary"),
        ("a.s2p", "# GHz RI\n1 0.6 0 0.6 0 0.6 0 0.6 0", "20 % more than goes in at 1 GHz. That is more"),
        ("a.s1p", "# kHz RI\n9 0 0\n2000 0 0", "jumps from 9 kHz to 2 MHz"),
        ("a.s1p", "# GHz MA\n1 0,5 10 1 0", "decimal marks"),
    ] {
        says(&read_text(name, text).warnings.join(" "), warning);
    }
}

#[test]
fn a_one_port_is_an_impedance_unless_it_says_s21() {
    let trace = &read_text("a.s1p", "# MHz RI\n1 0 1").traces[0];
    assert!(
        (Complex::from_polar(trace.values[0], trace.degrees.as_ref().unwrap()[0].to_radians())
            - Complex::new(0.0, 50.0))
        .norm()
            < 1e-9
    );
    let trace = &read_text("a.s1p", "!Correction: S11(OFF)\n!Measurement: S21\n# MHz RI\n1 0.01 0").traces[0];
    assert_eq!(trace.quantity, TraceKind::Loss);
    near(trace.values[0], 40.0, 1e-9);
}
