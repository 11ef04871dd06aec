//! Branch and cut on a part's conflicts.
//!
//! Each node is a kernel of its parent, so every rule applies again wherever a decision makes room
//! for it. It inherits the cuts with their prices, and adds cuts of its own. If it has fallen
//! apart, its smaller components are solved by searches of their own.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::cut_node::CutNode;
use super::search::{Branching, Shared, Waiting};
use crate::base::{Deadline, Result, rng};
use crate::kernel::conflicts::{self, Translation};
use crate::kernel::flow;
use crate::kernel::folding::Decision;
use crate::solvers::heuristic::cutter::Cutter;
use crate::solvers::heuristic::subproblem::Subproblem;

/// The nodes that the first search of a component may take.
const FIRST_PATIENCE: usize = 200;
/// Rounding seldom gains once a search is under way. After so many nodes only one in
/// [`ROUNDING_STRIDE`] is rounded, and those whose point is nearly a set.
const ALWAYS_ROUNDED: usize = 100;
const ROUNDING_STRIDE: usize = 8;
const FRACTIONAL: std::ops::Range<f32> = 0.1..0.9;
/// If the prices decide more than one vertex in so many, the rest is reduced before any branching.
const FEW_CONSEQUENCES: usize = 3;
/// A vertex with at least this z is tried in the set first.
const PROMISING: f32 = 0.4;

type Open = Waiting<CutNode>;

pub struct BranchAndCut {
    translation: Translation,
    root: Arc<CutNode>,
    /// The memory that the nodes on one path may hold together.
    memory: usize,
    /// The nodes that the search of a component may take. One that needs more stays in its node,
    /// and the next gets twice as many.
    patience: AtomicUsize,
}

/// What a search is for: the whole graph, or else one component of a node.
#[derive(Clone, Copy)]
struct Goal<'a> {
    shared: &'a Shared,
    is_whole: bool,
}

impl Branching for BranchAndCut {
    type Open = Open;

    fn root(&self, problem: &Subproblem) -> Open {
        Open::root(Arc::clone(&self.root), problem.dual_bound)
    }

    fn visit(&self, open: &Open, shared: &Shared, deadline: Deadline) -> Result<Vec<Open>> {
        self.explore(open, Goal { shared, is_whole: true }, deadline)
    }
}

impl BranchAndCut {
    pub fn new(cutter: &Cutter, memory: usize) -> Self {
        let root = Arc::new(CutNode::root(cutter.relaxation().clone()));
        let patience = FIRST_PATIENCE.into();
        Self { translation: cutter.translation.clone(), root, memory, patience }
    }

    /// Lets the next pass begin from the latest cuts.
    pub fn renew(&mut self, cutter: &Cutter) {
        self.root = Arc::new(CutNode::root(cutter.relaxation().clone()));
    }

    fn explore(&self, open: &Open, goal: Goal, deadline: Deadline) -> Result<Vec<Open>> {
        let shared = goal.shared;
        if open.bound < shared.target() {
            return Ok(Vec::new());
        }
        shared.count(1, 0);
        let Some(mut node) = open.parent.child(&open.decisions, deadline)? else {
            return Ok(Vec::new());
        };
        self.offer(goal, &node, &[]);
        // How many of its own vertices the node must control.
        let won = self.won(goal, &node);
        let target = || shared.target().saturating_sub(won);
        let priced = node.price(target(), &mut rng(shared.nodes() as u64), deadline)?;
        shared.count(0, std::mem::take(&mut node.relaxation.work));
        let (conflicts, z) = (&node.relaxation.conflicts, node.relaxation.z());
        let is_due =
            shared.nodes() < ALWAYS_ROUNDED || shared.nodes().is_multiple_of(ROUNDING_STRIDE);
        if priced.admits(target()) && (is_due || !z.iter().any(|z| FRACTIONAL.contains(z))) {
            self.offer(goal, &node, &conflicts.round(z));
        }
        let target = target();
        if !priced.admits(target) {
            return Ok(Vec::new());
        }
        let (bound, retained) = (open.bound.min(won + priced.floor()), open.retained);
        let only_child =
            |node, decisions| Ok(vec![Open { parent: Arc::new(node), decisions, bound, retained }]);
        let consequences = priced.consequences(&conflicts.required, target);
        if consequences.len() * FEW_CONSEQUENCES > conflicts.vertex_count() {
            return only_child(node, consequences);
        }
        let solved = self.solve_components(&mut node, retained, shared, deadline)?;
        if !solved.is_empty() {
            return only_child(node, solved);
        }
        match node.branching_vertex(&consequences) {
            Some(vertex) => Ok(self.branch(open, node, vertex, &consequences, bound)),
            None if !consequences.is_empty() => only_child(node, consequences),
            // Every vertex is required, so one flow decides the node.
            None => {
                let (graph, _) = conflicts::to_graph(&node.relaxation.conflicts);
                if flow::control(&graph, graph.vertices(), deadline)?.is_some() {
                    self.offer(goal, &node, &(0..node.names.len()).collect::<Vec<_>>());
                }
                Ok(Vec::new())
            }
        }
    }

    /// The two children, with the more promising one last.
    fn branch(
        &self,
        open: &Open,
        node: CutNode,
        vertex: usize,
        consequences: &[(usize, Decision)],
        bound: usize,
    ) -> Vec<Open> {
        let sides = match node.relaxation.z()[vertex] >= PROMISING {
            true => [Decision::Drop, Decision::Require],
            false => [Decision::Require, Decision::Drop],
        };
        let (name, retained) = (node.names[vertex], open.retained + node.bytes());
        // Short of memory, the children are reduced from the same ancestor as this node was.
        let (parent, common, retained) = match retained <= self.memory {
            true => (Arc::new(node), consequences, retained),
            false => (Arc::clone(&open.parent), &open.decisions[..], open.retained),
        };
        let vertex = parent.names.partition_point(|&other| other < name);
        let child = |side| {
            let decisions = [common, &[(vertex, side)]].concat();
            Open { parent: Arc::clone(&parent), decisions, bound, retained }
        };
        sides.map(child).into()
    }

    /// Adds a best set of each component but the largest to the node's gains, as far as patience
    /// goes. Gives the decisions that take those components away.
    fn solve_components(
        &self,
        node: &mut CutNode,
        retained: usize,
        outer: &Shared,
        deadline: Deadline,
    ) -> Result<Vec<(usize, Decision)>> {
        let (mut components, mut solved) = (node.relaxation.conflicts.components(), Vec::new());
        components.pop();
        for component in components {
            let Some(root) = node.component(&component, deadline)? else { break };
            let (shared, patience) = (Shared::default(), self.patience.load(Relaxed));
            shared.count(0, root.relaxation.work);
            let (parent, retained) = (Arc::new(root), retained + node.bytes());
            let mut stack =
                vec![Open { parent, decisions: Vec::new(), bound: usize::MAX, retained }];
            while shared.nodes() < patience
                && let Some(open) = stack.pop()
            {
                stack.extend(self.explore(
                    &open,
                    Goal { shared: &shared, is_whole: false },
                    deadline,
                )?);
            }
            outer.count(shared.nodes(), shared.work());
            if !stack.is_empty() {
                self.patience.fetch_max(2 * patience, Relaxed);
                break;
            }
            node.gains.taken.extend(shared.into_best().into_iter().map(|name| name as u32));
            solved.extend(component.into_iter().map(|vertex| (vertex, Decision::Win)));
        }
        Ok(solved)
    }

    fn won(&self, goal: Goal, node: &CutNode) -> usize {
        node.gains.count() + if goal.is_whole { self.translation.hubs } else { 0 }
    }

    /// Offers what the node has won, together with a feasible set of its own vertices.
    fn offer(&self, goal: Goal, node: &CutNode, set: &[usize]) {
        goal.shared.offer(self.won(goal, node) + set.len(), || {
            let n = self.root.names.len();
            let members = node.gains.lift(n, set.iter().map(|&vertex| node.names[vertex]));
            let set = (0..n).filter(|&vertex| members[vertex]);
            if goal.is_whole { self.translation.controlled(set) } else { set.collect() }
        });
    }
}

#[cfg(test)]
mod tests;
