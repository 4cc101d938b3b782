//! Every step that the search tried. It gives the best path, and the places where another is nearly as good.

/// A path that costs less than this much more than the best is a rival.
const RIVAL_MARGIN: f64 = 6.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    /// The line alone, and how high its ink is in this column.
    Alone(f64),
    /// Ink that is partly a grid line's or another curve's.
    Shared,
    Hidden,
    Gap,
    /// No ink for longer than a gap between dashes.
    Lost,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub column: usize,
    pub y: f64,
    pub slope: f64,
    pub evidence: Evidence,
    /// How unlike the clicked line the ink is here.
    pub misfit: f64,
    /// Set on the best path where a rival is somewhere else.
    pub has_rival: bool,
}

impl Step {
    pub fn is_on_ink(&self) -> bool {
        matches!(self.evidence, Evidence::Alone(_) | Evidence::Shared)
    }
}

struct Node {
    step: Step,
    /// The cost of the whole path if it ends here, as it may on ink.
    cost_of_ending: f64,
    before: Option<usize>,
}

/// A dearer way into a node.
struct Merge {
    from: usize,
    into: usize,
    extra_cost: f64,
}

#[derive(Default)]
pub struct Lattice {
    nodes: Vec<Node>,
    merges: Vec<Merge>,
}

impl Lattice {
    /// Nodes are added column by column.
    pub fn add(&mut self, step: Step, before: Option<usize>, cost_of_ending: f64) -> usize {
        let cost_of_ending = if step.is_on_ink() { cost_of_ending } else { f64::INFINITY };
        self.nodes.push(Node { step, cost_of_ending, before });
        self.nodes.len() - 1
    }

    pub fn merge(&mut self, from: usize, into: usize, extra_cost: f64) {
        if extra_cost < RIVAL_MARGIN {
            self.merges.push(Merge { from, into, extra_cost });
        }
    }

    /// From the first node on. Rivals that are less than `apart` away are the same line.
    pub fn best_path(&self, apart: f64) -> Vec<Step> {
        let mut last = 0;
        for (index, node) in self.nodes.iter().enumerate() {
            if node.cost_of_ending < self.nodes[last].cost_of_ending {
                last = index;
            }
        }
        let indices = std::iter::successors(Some(last), |&index| self.nodes[index].before);
        let mut path: Vec<Step> = indices.map(|index| self.nodes[index].step).collect();
        path.reverse();
        let first_column = path[0].column;
        for (node, extra_cost) in self.nodes.iter().zip(self.extra_costs(self.nodes[last].cost_of_ending)) {
            let Some(step) = path.get_mut(node.step.column.abs_diff(first_column)) else { continue };
            if extra_cost < RIVAL_MARGIN && node.step.is_on_ink() {
                step.has_rival |= (node.step.y - step.y).abs() > apart + step.slope.abs();
            }
        }
        path
    }

    /// How much dearer than `least` the best path through each node is.
    fn extra_costs(&self, least: f64) -> Vec<f64> {
        let mut extra: Vec<f64> = self.nodes.iter().map(|node| node.cost_of_ending - least).collect();
        let mut merges = self.merges.iter().rev().peekable();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            // Merges were added column by column too, so the nodes that these lead into are already settled.
            while let Some(merge) =
                merges.next_if(|merge| self.nodes[merge.into].step.column != node.step.column && merge.into > index)
            {
                extra[merge.from] = extra[merge.from].min(extra[merge.into] + merge.extra_cost);
            }
            if let Some(before) = node.before {
                extra[before] = extra[before].min(extra[index]);
            }
        }
        extra
    }
}
