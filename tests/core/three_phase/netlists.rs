//! Three-line circuits that are written out by hand for ngspice, with no help from the exporter.

use crate::support::ngspice;
use filterfit::network::Complex;
use serde_json::{Value, json};

/// The parts that may differ from line to line.
#[derive(Clone, Copy)]
pub struct Lines {
    pub y_farad: [f64; 3],
    /// Between the lines a and b, b and c, and c and a.
    pub delta_farad: [f64; 3],
}

pub const EQUAL: Lines = Lines { y_farad: [10e-9; 3], delta_farad: [470e-9; 3] };

/// What `filter` is for `EQUAL`. Three windings of L that are coupled by k have 2·L·(1 − k) round the loop of two, and
/// L·(1 + 2·k)/3 in parallel.
pub fn stages() -> Value {
    json!([
        { "y": "10nF + 0.2ohm + 10nH" },
        { "choke": { "cm": "(996uH + 10mohm) || 2kohm", "dm": "(12uH + 60mohm) || 12kohm" } },
        { "star": { "x": "1uF + 30mohm + 20nH", "earth": "47nF + 0.1ohm" } },
        { "series": "5uH || 300ohm" },
        { "x": "470nF + 40mohm + 15nH" },
    ])
}

pub fn filter(Lines { y_farad, delta_farad }: Lines) -> String {
    let mut text = String::from(".subckt filter a0 b0 c0 a2 b2 c2\n");
    for (index, (line, next)) in [("a", "b"), ("b", "c"), ("c", "a")].into_iter().enumerate() {
        let (y, delta) = (y_farad[index], delta_farad[index]);
        text += &"Cy@ @0 y@1 {y}\nRy@ y@1 y@2 0.2\nLy@ y@2 0 10n\n\
                  Lw@ @0 w@ 1m\nRw@ w@ @1 30m\nRc@ @0 @1 6k\nK@ Lw@ Lw# 0.994\n\
                  Cs@ @1 s@1 1u\nRs@ s@1 s@2 30m\nLs@ s@2 point 20n\n\
                  Ll@ @1 @2 5u\nRl@ @1 @2 300\n\
                  Cx@ @2 x@1 {delta}\nRx@ x@1 x@2 40m\nLx@ x@2 #2 15n\n"
            .replace("{y}", &format!("{y:e}"))
            .replace("{delta}", &format!("{delta:e}"))
            .replace('@', line)
            .replace('#', next);
    }
    text + "Ce point e 47n\nRe e 0 0.1\n.ends\n"
}

/// The rows of `print`, from 100 kHz over two and a half decades.
pub fn solved(circuit: &str, points_per_decade: usize, print: &str) -> Vec<Vec<f64>> {
    ngspice(&format!(
        "* test\n{circuit}.options noopac rshunt=1e15\n.control\nset width=2000\nset nobreak\nset numdgt=15\n\
         ac dec {points_per_decade} 100k 31.62278meg\nprint {print}\nquit\n.endc\n.end\n"
    ))
}

/// As an analyser measures it: each port is driven in turn through 50 Ω. `ports` are the file's numbers of a, b and c
/// at the converter, and then at the mains.
pub fn six_port(filter: &str, ports: [usize; 6]) -> Vec<(f64, [[Complex; 6]; 6])> {
    let (mut circuit, mut print) = (format!("{filter}Vg g 0 ac 2\n"), String::new());
    for driven in 1..=6 {
        circuit += &format!("X{driven} {} filter\n", ports.map(|port| format!("n{driven}_{port}")).join(" "));
        for port in 1..=6 {
            circuit += &format!("R{driven}_{port} n{driven}_{port} {} 50\n", if port == driven { "g" } else { "0" });
            print += &format!(" real(n{driven}_{port}) imag(n{driven}_{port})");
        }
    }
    let term = |row: &[f64], out: usize, driven: usize| {
        let at = 1 + 2 * (driven * 6 + out);
        Complex::new(row[at] - f64::from(out == driven), row[at + 1])
    };
    let matrix = |row: &[f64]| std::array::from_fn(|out| std::array::from_fn(|driven| term(row, out, driven)));
    solved(&circuit, 40, &print).iter().map(|row| (row[0], matrix(row))).collect()
}

/// The impedances of what `between_converter_and_lisns` has in each line, and from their common point to earth.
pub fn converter() -> Value {
    json!({ "dm": { "impedance": "4ohm + 20uH" }, "cm": { "impedance": "30.666666667ohm + 3.33333333uH + 2nF" } })
}

/// With a source of `volts` in each line, as magnitude and degrees. The LISNs are at the nodes NAMEa, NAMEb and NAMEc.
pub fn between_converter_and_lisns(name: &str, volts: [(f64, f64); 3], is_filtered: bool) -> String {
    let mut text = format!("C{name} {name}n {name}e 2n\nR{name} {name}e 0 30\n");
    for (line, (size, degrees)) in ["a", "b", "c"].into_iter().zip(volts) {
        let node = format!("{name}{line}");
        let terminal = if is_filtered { format!("{node}3") } else { node.clone() };
        text += &format!(
            "V{node} {node}1 {name}n ac {size} {degrees}\nR{node} {node}1 {node}2 2\nL{node} {node}2 {terminal} 10u\n\
             Rl{node} {node} 0 50\nLl{node} {node} 0 50u\n"
        );
    }
    if is_filtered {
        text += &format!("X{name} {name}a3 {name}b3 {name}c3 {name}a {name}b {name}c filter\n");
    }
    text
}

pub const COMMON: [(f64, f64); 3] = [(1.0, 0.0); 3];
pub const ROTATING: [(f64, f64); 3] = [(1.0, 0.0), (1.0, -120.0), (1.0, 120.0)];

/// Rows of the frequency, and the loss in dB on each of the three lines against the highest line with no filter.
pub fn losses_db(filter: &str, volts: [(f64, f64); 3]) -> Vec<Vec<f64>> {
    let circuit =
        [filter, &between_converter_and_lisns("f", volts, true), &between_converter_and_lisns("u", volts, false)];
    let rows = solved(&circuit.concat(), 40, "db(fa) db(fb) db(fc) mag(ua) mag(ub) mag(uc)");
    let losses = |row: &Vec<f64>| {
        let bare_db = 20.0 * row[4].max(row[5]).max(row[6]).log10();
        vec![row[0], bare_db - row[1], bare_db - row[2], bare_db - row[3]]
    };
    rows.iter().map(losses).collect()
}
