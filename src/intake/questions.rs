//! What the user must be asked before a file can be used.

use crate::import::{Question, Reading, TraceKind};

/// For use as the `wanted` kind of curve.
pub fn open_questions(reading: &Reading, wanted: TraceKind) -> Vec<String> {
    let about_the_file = reading.questions.iter().filter(|question| !matches!(question, Question::WhichTrace(_)));
    let mut questions: Vec<String> = about_the_file.map(Question::text).collect();
    let fitting: Vec<String> = reading.traces_of(wanted).map(|trace| trace.name.clone()).collect();
    let is_two_port = reading.ports() == 2;
    if wanted == TraceKind::Impedance && (is_two_port || fitting.is_empty() && reading.ports() == 1) {
        questions.push("Was the part measured by reflection, or in series or in shunt between the two ports?".into());
    } else if fitting.len() > 1 && !is_two_port {
        questions.push(Question::WhichTrace(fitting).text());
    }
    questions
}
