//! Undo and redo. A step is a whole project, which shares all but the edited part with its neighbours.

use crate::project::Project;

const MAX_STEPS: usize = 200;

#[derive(Default)]
pub struct History {
    past: Vec<Project>,
    future: Vec<Project>,
}

impl History {
    pub fn record(&mut self, before: Project) {
        if self.past.len() == MAX_STEPS {
            self.past.remove(0);
        }
        self.past.push(before);
        self.future.clear();
    }

    pub fn can_go(&self, back: bool) -> bool {
        !if back { &self.past } else { &self.future }.is_empty()
    }

    pub fn go(&mut self, back: bool, current: Project) -> Option<Project> {
        let (from, to) = if back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        from.pop().inspect(|_| to.push(current))
    }
}
