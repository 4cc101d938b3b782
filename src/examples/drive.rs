//! A motor drive by its nameplate, behind a three-phase filter.

use crate::project::Project;
use crate::spec::Problems;

const DRIVE: &str = r#"{
    "format": 2, "title": "4 kW motor drive",
    "note": "A drive with 10 m of shielded cable, at any speed. All values are assumed: replace them with yours.",
    "setup": { "wiring": "three-phase", "limit": "iec61800-3-c2", "leakage_budget_a": "3.5 mA" },
    "converter": { "inverter": {
        "faces": "motor", "input_v": 400, "power_w": 4000, "switching_hz": 8000, "cable": "7nF",
        "assumed": ["input_v", "power_w", "switching_hz", "cable"]
    } },
    "filters": [{
        "name": "Three-phase filter", "rated_voltage_v": 480, "rated_current_a": 10, "bleeder_ohm": 22000,
        "stray_h": "0.3nH",
        "circuit": [
            { "star": { "x": "2.2uF + 20mohm + 20nH", "earth": "470nF + 150mohm + 10nH" } },
            { "choke": { "cm": "6.8mH || 15kohm || 20pF", "dm": "40uH || 8kohm || 8pF" } },
            { "x": "1.5uF + 20mohm + 20nH" }
        ]
    }]
}"#;

pub fn project() -> Result<Project, Problems> {
    Project::parse(DRIVE)
}
