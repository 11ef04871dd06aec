//! A depth-first search that can pause, and whose stack several threads share.
//!
//! It looks for a set of a *target* size. If there is none, the dual bound falls and the search
//! starts again with a lower target: see [`Descent`].

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

use super::descent::Descent;
use super::team::{Team, lock};
use crate::base::{Deadline, Result};
use crate::kernel::folding::Decision;
use crate::solvers::heuristic::subproblem::Subproblem;

/// A way to split a problem and to bound its pieces.
pub trait Branching: Sync {
    /// A piece that waits its turn.
    type Open: Send;

    fn root(&self, problem: &Subproblem) -> Self::Open;

    /// Offers the sets that it meets, and gives the pieces that may still hold one of the target
    /// size, with the one to visit first at the end. Fails only at the deadline.
    fn visit(
        &self,
        open: &Self::Open,
        shared: &Shared,
        deadline: Deadline,
    ) -> Result<Vec<Self::Open>>;
}

/// A piece that is kept as an ancestor and the decisions that lead on from there.
pub struct Waiting<Node> {
    pub parent: Arc<Node>,
    pub decisions: Vec<(usize, Decision)>,
    pub bound: usize,
    /// The memory of its ancestors.
    pub retained: usize,
}

impl<Node> Waiting<Node> {
    pub fn root(parent: Arc<Node>, bound: usize) -> Self {
        Self { parent, decisions: Vec::new(), bound, retained: 0 }
    }
}

/// What the threads of a search know together.
#[derive(Default)]
pub struct Shared {
    /// It only rises within one pass, so what was pruned stays pruned.
    target: AtomicUsize,
    /// The largest set that was met.
    best: Mutex<Vec<usize>>,
    /// The size of that set or of the incumbent, whichever is larger.
    value: AtomicUsize,
    nodes: AtomicUsize,
    /// In the time of one pricing step on one edge.
    work: AtomicUsize,
}

impl Shared {
    pub fn target(&self) -> usize {
        self.target.load(Relaxed)
    }

    pub fn nodes(&self) -> usize {
        self.nodes.load(Relaxed)
    }

    pub fn work(&self) -> usize {
        self.work.load(Relaxed)
    }

    pub fn into_best(self) -> Vec<usize> {
        std::mem::take(&mut lock(&self.best))
    }

    pub fn count(&self, nodes: usize, work: usize) {
        self.nodes.fetch_add(nodes, Relaxed);
        self.work.fetch_add(work, Relaxed);
    }

    /// Offers a controllable set of this `size`, which is built only if it is the largest.
    pub fn offer(&self, size: usize, set: impl FnOnce() -> Vec<usize>) {
        if size > self.value.load(Relaxed) {
            let mut best = lock(&self.best);
            if size > self.value.fetch_max(size, Relaxed) {
                *best = set();
            }
        }
        if size >= self.target() {
            self.target.fetch_max(size + 1, Relaxed);
        }
    }
}

/// A [`Search`] with any branching.
pub trait Searching {
    /// Searches on until the problem is over or `budget` more work is done. Gives the work.
    fn run(&mut self, problem: &mut Subproblem, budget: usize, team: Team) -> usize;

    fn nodes(&self) -> usize;
}

pub struct Search<B: Branching> {
    pub branching: B,
    stack: Mutex<Vec<B::Open>>,
    shared: Shared,
    descent: Descent,
    /// The work before the present pass.
    earlier_work: usize,
}

impl<B: Branching> Search<B> {
    pub fn new(branching: B) -> Self {
        let (stack, shared, descent) = Default::default();
        Self { branching, stack, shared, descent, earlier_work: 0 }
    }

    /// Visits one piece. Gives `false` if there was none, or no time for it.
    fn step(&self, deadline: Deadline) -> bool {
        let Some(open) = lock(&self.stack).pop() else { return false };
        let children = self.branching.visit(&open, &self.shared, deadline);
        let is_visited = children.is_ok();
        lock(&self.stack).extend(children.unwrap_or_else(|_| vec![open]));
        is_visited
    }
}

impl<B: Branching> Searching for Search<B> {
    fn run(&mut self, problem: &mut Subproblem, budget: usize, team: Team) -> usize {
        let start = self.shared.work();
        let work = |search: &Self| search.shared.work() - start;
        while !problem.is_over() && work(self) < budget {
            self.shared.value.fetch_max(problem.value(), Relaxed);
            let target = self.shared.target.fetch_max(problem.value() + 1, Relaxed);
            if lock(&self.stack).is_empty() || target > problem.dual_bound {
                self.stack = Mutex::new(vec![self.branching.root(problem)]);
                self.shared.target =
                    self.descent.target(problem.value(), problem.dual_bound).into();
                self.earlier_work = self.shared.work();
            }
            // The threads all stop when one finds the stack empty, and one alone fills it again.
            let is_narrow = lock(&self.stack).len() < team.size();
            let (stop, dual_bound) = (AtomicBool::new(false), problem.dual_bound);
            if is_narrow { Team::ALONE } else { team }.run(|| {
                while !stop.load(Relaxed) {
                    let goes_on = self.step(problem.deadline) && self.shared.target() <= dual_bound;
                    if !goes_on || is_narrow || work(self) >= budget {
                        stop.store(true, Relaxed);
                    }
                }
            });
            problem.offer_set(&lock(&self.shared.best));
            if lock(&self.stack).is_empty() {
                let target = self.shared.target();
                problem.dual_bound = dual_bound.min(target - 1);
                self.descent.refuted(target, self.shared.work() - self.earlier_work);
            }
        }
        work(self)
    }

    fn nodes(&self) -> usize {
        self.shared.nodes()
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::kernel::DemandGraph;

    /// What one search finds, to test another against.
    pub fn optimum_by(branching: impl Branching, graph: &DemandGraph) -> usize {
        let mut problem = Subproblem::new(graph, Deadline::NEVER).unwrap();
        Search::new(branching).run(&mut problem, usize::MAX, Team::ALONE);
        problem.value()
    }

    /// Searches with no heuristic to help, and pauses as often as it can to test the bound. Gives
    /// the number of nodes.
    pub fn check(
        branching: impl Branching,
        graph: &DemandGraph,
        optimum: usize,
        threads: usize,
    ) -> usize {
        let mut problem = Subproblem::new(graph, Deadline::NEVER).unwrap();
        let mut search = Search::new(branching);
        while !problem.is_over() {
            search.run(&mut problem, 1, Team::new(threads));
            assert!(problem.dual_bound >= optimum, "{graph:?}");
        }
        assert_eq!(problem.incumbent().value(graph), optimum, "{graph:?}");
        search.nodes()
    }
}
