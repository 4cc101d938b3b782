use crate::support::project;
use filterfit::editing::history::Gesture::{Click, Dragging, Typing};
use filterfit::editing::history::History;
use filterfit::editing::history::UndoEffect::{JoinedLastStep, NewStep};
use filterfit::project::Project;
use serde_json::json;

fn titled(title: &str) -> Project {
    project(json!({ "title": title }), &[])
}

#[test]
fn undo_and_redo_retrace_the_steps_until_a_new_edit() {
    let mut history = History::default();
    assert!(!history.can_undo() && history.undo(titled("a")).is_none());
    history.record(titled("a"), Click, 0.0);
    history.record(titled("b"), Click, 0.0);
    assert_eq!(history.undo(titled("c")).unwrap().title(), "b");
    assert_eq!(history.undo(titled("b")).unwrap().title(), "a");
    assert!(!history.can_undo());
    assert_eq!(history.redo(titled("a")).unwrap().title(), "b");
    assert!(history.can_redo());
    history.record(titled("b"), Click, 0.0);
    assert!(!history.can_redo());
}

#[test]
fn typing_is_one_step_until_a_pause_or_another_field() {
    let mut history = History::default();
    assert_eq!(history.record(titled(""), Typing("/title"), 0.0), NewStep);
    assert_eq!(history.record(titled("a"), Typing("/title"), 900.0), JoinedLastStep);
    assert_eq!(history.record(titled("ab"), Typing("/title"), 1800.0), JoinedLastStep);
    assert_eq!(history.record(titled("abc"), Typing("/title"), 2900.0), NewStep);
    assert_eq!(history.record(titled("abcd"), Typing("/note"), 2901.0), NewStep);
    let undone: Vec<String> = std::iter::from_fn(|| Some(history.undo(titled(""))?.title().to_owned())).collect();
    assert_eq!(undone, ["abcd", "abc", ""]);
}

#[test]
fn a_drag_is_one_step_until_it_is_ended_or_undone() {
    let mut history = History::default();
    let drag = |history: &mut History<_>, now_ms| history.record(titled(""), Dragging("/x"), now_ms);
    assert_eq!(drag(&mut history, 0.0), NewStep);
    assert_eq!(drag(&mut history, 1e9), JoinedLastStep);
    history.end_gesture();
    assert_eq!(drag(&mut history, 1e9), NewStep);
    history.undo(titled(""));
    assert_eq!(drag(&mut history, 1e9), NewStep);
}

#[test]
fn the_oldest_steps_give_way() {
    let mut history = History::default();
    for step in 0..250 {
        history.record(titled(&step.to_string()), Click, 0.0);
    }
    let oldest = std::iter::from_fn(|| history.undo(titled(""))).last().unwrap();
    assert_eq!(oldest.title(), "50");
}
