//! A flyback's switch behind a real bridge, in ngspice and through the sampled receiver.

use super::exact::{Errors, read, spectrum};
use super::{bare, levels_v};
use crate::support::{db, ngspice};
use filterfit::analysis::Bench;
use filterfit::emc::{Detector, SteadyState};
use filterfit::network::Mode;
use filterfit::project::Project;
use filterfit_receiver::Band;
use serde_json::json;

const SWITCHING_HZ: f64 = 62.5e3;
const STEP_S: f64 = 1e-7;
const EDGE_S: f64 = 2e-7;

struct Adapter {
    mains_v: f64,
    bulk_f: f64,
    series_ohm: f64,
    switch_node_f: f64,
}

impl Adapter {
    fn project(&self) -> Project {
        let model = json!({
            "input_v": self.mains_v, "output_v": 20, "output_w": 60, "switching_hz": SWITCHING_HZ,
            "capacitor": format!("{}F + 0.5ohm + 0.1nH", self.bulk_f), "inductor": "400uH", "reflected_v": 100,
            "efficiency_pct": 90, "edge_s": EDGE_S, "overshoot_pct": 0, "bridge_ohm": self.series_ohm,
            "switch_node_f": self.switch_node_f / 2.0, "transformer_f": self.switch_node_f / 2.0, "earth_f": 80e-12,
        });
        bare(json!({ "limit": "cispr32-b", "lisn": "50uH" }), "flyback", model, json!({}))
    }

    /// Sources stand for the switch. It prints both lines, from one zero crossing of the mains to the next.
    fn deck(&self, state: SteadyState) -> String {
        let Self { mains_v, bulk_f, series_ohm, switch_node_f } = *self;
        let SteadyState { duty, diode_duty, valley_a, peak_a, off_v, idle_v, .. } = state;
        let (period_s, peak_v) = (1.0 / SWITCHING_HZ, mains_v * 2_f64.sqrt());
        let (on_s, off_s) = (duty * period_s, diode_duty * period_s);
        let resting_v = if state.is_continuous() { off_v } else { idle_v };
        let flat_s = on_s - EDGE_S;
        format!(
            "* bridge
Vmains ml 0 SIN(0 {peak_v} 50 0 0 90)
Ll ml l 50u
Ln 0 n 50u
Cl l pl 250n ic={peak_v}
Cn n pn 250n
Rl pl 0 50
Rn pn 0 50
Rs l a {series_ohm}
D1 a plus bridge
D2 n plus bridge
D3 minus a bridge
D4 minus n bridge
.model bridge D(IS=1e-9 N=1.6 RS=0.03 CJO=40p TT=2u)
Cb plus b1 {bulk_f} ic={peak_v}
Rb b1 minus 0.5
Iramp plus minus PULSE(0 {ramp_a} 0 {on_s} {EDGE_S} 1n {period_s})
Istep plus minus PULSE(0 {valley_a} 0 {EDGE_S} {EDGE_S} {flat_s} {period_s})
Von s1 minus PULSE(0 {on_step_v} 0 {EDGE_S} {EDGE_S} {flat_s} {period_s})
Voff sw s1 PULSE(0 {off_step_v} {on_s} {EDGE_S} {EDGE_S} {diode_s} {period_s})
Csw sw e1 {switch_node_f}
Rsw e1 0 10
Ce minus e2 80p
Re e2 0 10
.options method=gear rshunt=1e8 abstol=1e-7 vntol=1e-4 chgtol=1e-12
.control
set width=200
set nobreak
tran {STEP_S} 15.5m 5m {STEP_S} uic
linearize v(pl) v(pn)
print time v(pl) v(pn)
quit
.endc
.end
",
            ramp_a = peak_a - valley_a,
            on_step_v = -resting_v,
            off_step_v = off_v - resting_v,
            diode_s = off_s - 2.0 * EDGE_S,
        )
    }
}

#[test]
fn the_detectors_read_the_dm_behind_a_bridge_no_lower_than_ngspice() {
    let mut errors = Errors::default();
    for adapter in [
        Adapter { mains_v: 230.0, bulk_f: 68e-6, series_ohm: 5.0, switch_node_f: 8e-12 },
        Adapter { mains_v: 264.0, bulk_f: 150e-6, series_ohm: 10.0, switch_node_f: 1e-12 },
        Adapter { mains_v: 100.0, bulk_f: 120e-6, series_ohm: 2.0, switch_node_f: 2e-12 },
    ] {
        let project = adapter.project();
        let state = Bench::of(&project).unwrap().equipment.converter.cycles().next().unwrap().state;
        let rows = ngspice(&adapter.deck(state));
        let dm: Vec<f64> = rows.iter().map(|row| (row[1] - row[2]) / 2.0).collect();
        let spectrum = spectrum(&dm, 1.0 / STEP_S, Band::B, 0.01);
        let [average, quasi_peak, peak] = Detector::ALL.map(|detector| levels_v(&project, detector, Mode::Dm));
        for index in [0, 1, 3, 8] {
            let (hz, peak_v) = peak[index];
            let simulated = read(&spectrum, hz);
            // Against the peak, as the model's own harmonics are checked elsewhere.
            let errors_db = [
                db(average[index].1 / peak_v) - db(simulated.average / simulated.peak),
                db(quasi_peak[index].1 / peak_v) - db(simulated.quasi_peak / simulated.peak),
                0.0,
            ];
            let case = format!(
                "{} V, {hz} Hz, where the average is {:.1} dB under the peak, which is {:+.1} dB off",
                adapter.mains_v,
                db(simulated.peak / simulated.average),
                db(peak_v / simulated.peak)
            );
            errors.note(&case, errors_db, if hz < 200e3 { -0.3..=5.0 } else { -0.3..=12.0 });
        }
    }
    errors.check();
}
