//! Enough of the user guide for a lab with no network.

use super::modal::Modal;
use crate::ui::widgets::{Bullets, Drawing, Fold, Hint};
use filterfit::export::VERSION;
use filterfit::plot::diagrams;
use leptos::prelude::*;

struct Section {
    title: &'static str,
    items: &'static [&'static str],
}

const SECTIONS: [Section; 4] = [
    Section {
        title: "Start with what you have",
        items: &[
            "A datasheet: drop its PDF or a screenshot on the page, check the curves, and enter the circuit printed beside them.",
            "A scan that failed: drop it anywhere, choose the kind of converter, and enter the filter that was in place. Then change a part of its copy under “Filter”.",
            "An oscilloscope’s capture on a LISN, or a simulator’s transient: drop it as you would a scan.",
            "Network-analyser files (.s1p, .s2p, .s4p), instrument exports, spreadsheets: drop them anywhere, any number at once.",
            "Nothing measured yet: use a converter model and a circuit. The Examples menu has one project for each route, and their files download as templates.",
        ],
    },
    Section {
        title: "Typing values",
        items: &[
            "4.7n, 4n7, 4,7 nF and 4.7e-9 are the same. Write ohm or Ω, u or µ.",
            "+ is in series and || in parallel: (180uH + 150mohm) || 9kohm || 25pF.",
            "Any value takes a tolerance or a range: 220nF±20%, 5mH +50/-30% or 100pF..1nF.",
        ],
    },
    Section {
        title: "Reading the verdict",
        items: &[
            "The likely range holds the true margin 9 times in 10, if what is assumed is in its range. That is checked on simulations only. “Narrow it down” names the step that helps most.",
            "“Passes” and “Fails” hold even in the worst case. “Probably” means a chance of at least 3 in 4.",
            "A result that rests on a value marked “assumed” is only probable. Replace the value, or click the mark if you know it to be right.",
            "“Not covered” means that some input has no data for part of the limit’s range. Nothing is extrapolated.",
        ],
    },
    Section {
        title: "Keys",
        items: &[
            "Ctrl+Z undoes and Ctrl+Y redoes. Ctrl+V takes cells or a picture. Ctrl+P prints the report.",
            "On a plot: the arrow keys move the cursor, + and − zoom, and 0 resets.",
        ],
    },
];

const CAPTURE_STEPS: [&str; 4] = [
    "Connect the oscilloscope only to the LISN’s measuring ports, never to the mains or the equipment’s terminals. Earth the LISN and the oscilloscope first.",
    "Give each port a transient limiter or an attenuator, and a 50 Ω input or a feed-through termination. Connect after the equipment is switched on, and disconnect before it is switched off.",
    "Record both ports at once, with equal cables and scales: at least 75 MS/s for 30 MHz, and on the mains at least 21 ms, better 50 ms.",
    "Use sample mode, not peak detect or averaging. Fill the screen without clipping, and keep the bandwidth limit above 30 MHz.",
];

#[component]
pub fn HelpDialog() -> impl IntoView {
    let section = |Section { title, items }| {
        let items = items.iter().map(|&item| item.into()).collect();
        view! {
            <h3>{title}</h3>
            <Bullets items />
        }
    };
    let about = format!(
        "FilterFit {VERSION}, MIT OR Apache-2.0. It runs in your browser and sends nothing anywhere. Its results are \
         pre-compliance estimates. The method, which the page calls “the paper”, is from Kovačević, Krismer, Schroth \
         and Kolar, “Practical Characterization of EMI Filters Replacing CISPR 17 Approximate Worst Case \
         Measurements”, IEEE COMPEL 2013."
    );
    view! {
        <Modal title="Help">
            <p>
                "Filter makers give insertion loss between 50 Ω resistors. A converter is nothing like 50 Ω, so \
                 FilterFit works out the loss between the real impedances, and from it the margin to the \
                 conducted-emission limit."
            </p>
            <Drawing svg=diagrams::signal_path() />
            {SECTIONS.into_iter().map(section).collect_view()}
            <Fold summary="Taking a capture with an oscilloscope">
                <Drawing svg=diagrams::capture_setup() />
                <Bullets items=CAPTURE_STEPS.map(String::from).into() />
            </Fold>
            <Hint text=about />
        </Modal>
    }
}
