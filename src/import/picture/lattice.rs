//! Every step that the search tried. It gives the best path, and the places where another is nearly as good.

/// A path that costs less than this much more than the best is a rival.
const RIVAL_MARGIN: f64 = 6.0;
/// The same, soon after a fork.
const FORK_MARGIN: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    /// The line alone.
    Alone,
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
    /// What it cost to bend here. It is high only where another line is near.
    pub strain: f64,
    /// Set on the best path where a rival is somewhere else.
    pub has_rival: bool,
}

impl Step {
    pub fn is_near(&self, other: &Step, apart: f64) -> bool {
        (self.y - other.y).abs() <= apart + self.slope.abs()
    }

    pub fn is_on_ink(&self) -> bool {
        matches!(self.evidence, Evidence::Alone | Evidence::Shared)
    }
}

struct Node {
    step: Step,
    cost: f64,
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
    pub fn add(&mut self, step: Step, before: Option<usize>, cost: f64, cost_of_rest: f64) -> usize {
        let cost_of_ending = if step.is_on_ink() { cost + cost_of_rest } else { f64::INFINITY };
        self.nodes.push(Node { step, cost, cost_of_ending, before });
        self.nodes.len() - 1
    }

    /// The nodes from `last` back to the first.
    fn ancestors(&self, last: usize) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(&self.nodes[last]), |node| Some(&self.nodes[node.before?]))
    }

    /// Where the path to `node` was that many `columns` ago.
    pub fn step_before(&self, node: usize, columns: usize) -> Option<Step> {
        Some(self.ancestors(node).nth(columns)?.step)
    }

    pub fn merge(&mut self, from: usize, into: usize, extra_cost: f64) {
        if extra_cost < RIVAL_MARGIN {
            self.merges.push(Merge { from, into, extra_cost });
        }
    }

    /// From the first node on. Paths that are less than `apart` from each other are on the same line, and a fork is
    /// judged when they have been apart for `fork_columns`.
    pub fn best_path(&self, apart: f64, fork_columns: usize) -> Vec<Step> {
        let mut last = 0;
        for (index, node) in self.nodes.iter().enumerate() {
            if node.cost_of_ending < self.nodes[last].cost_of_ending {
                last = index;
            }
        }
        let mut best: Vec<&Node> = self.ancestors(last).collect();
        best.reverse();
        let mut path: Vec<Step> = best.iter().map(|node| node.step).collect();
        let extra_costs = self.extra_costs(self.nodes[last].cost_of_ending);
        let mut columns_apart = vec![0; self.nodes.len()];
        let mut first_open_fork = path.len();
        for (index, node) in self.nodes.iter().enumerate() {
            let along = node.step.column.abs_diff(best[0].step.column);
            let (Some(step), Some(before)) = (path.get_mut(along), node.before) else { continue };
            if step.is_near(&node.step, apart) {
                continue;
            }
            columns_apart[index] = columns_apart[before] + 1;
            if node.step.is_on_ink() {
                step.has_rival |= extra_costs[index] < RIVAL_MARGIN;
                // What a branch meets far beyond a fork, such as a notch or a label, says nothing about the fork.
                let is_judged = (fork_columns..fork_columns * 5 / 4).contains(&columns_apart[index]);
                if is_judged && node.cost - best[along].cost < FORK_MARGIN {
                    first_open_fork = first_open_fork.min(along - columns_apart[index]);
                }
            }
        }
        for step in &mut path[first_open_fork..] {
            step.has_rival = true;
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
