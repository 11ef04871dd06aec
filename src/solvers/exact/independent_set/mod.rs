//! Branch and reduce for a small graph with little slack, as the independent-set problem of its
//! [`ways`].
//!
//! It has reduction rules, components, and the bound by a cover with cliques, on bit sets as in San
//! Segundo's maximum-clique solvers. That bound is weaker than the cuts, but a node costs a
//! hundredth as much, which wins on dense graphs.

mod bit_set;
mod state;
#[cfg(test)]
mod tests;
mod ways;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::search::{Branching, Search, Searching, Shared};
use crate::base::{Deadline, Result};
use crate::kernel::DemandGraph;
use crate::solvers::heuristic::subproblem::Subproblem;
use bit_set::Set;
use state::State;
use ways::Way;

/// The most nodes of one visit. What it leaves undone is copied to the search's stack, which is
/// dear. But the first visits are short, since another method may be about to end the part.
const NODES_PER_VISIT: usize = 2000;
const FIRST_NODES: usize = 50;
/// A visit that is solving a component may go on for at least this many times as long.
const LEAST_PATIENCE: usize = 4;

/// The widest bit set. It also bounds the recursion.
const MOST_WAYS: usize = 1024;
/// With more ways than this for each vertex, most of the search would go into choosing edges.
const MOST_WAYS_PER_VERTEX: usize = 4;

/// The search for a graph, unless that has too many ways, and the number of those.
pub fn search(graph: &DemandGraph) -> Option<(Box<dyn Searching>, usize)> {
    fn boxed<const WORDS: usize>(ways: Vec<Way>) -> Box<dyn Searching> {
        Box::new(Search::new(BranchAndReduce::<WORDS>::new(ways, NODES_PER_VISIT)))
    }
    let ways = ways::all(graph, MOST_WAYS.min(MOST_WAYS_PER_VERTEX * graph.vertex_count()))?;
    let count = ways.len();
    let search = match count.div_ceil(64) {
        0..=1 => boxed::<1>(ways),
        2 => boxed::<2>(ways),
        3..=4 => boxed::<4>(ways),
        5..=8 => boxed::<8>(ways),
        _ => boxed::<16>(ways),
    };
    Some((search, count))
}

struct BranchAndReduce<const WORDS: usize> {
    /// The way of each bit.
    ways: Vec<Way>,
    nodes_per_visit: usize,
    /// The nodes that a visit may reach while it solves a component. A component cannot be left
    /// half done, so one that needs more is begun again later, with twice as many.
    patience: AtomicUsize,
}

impl<const WORDS: usize> BranchAndReduce<WORDS> {
    fn new(ways: Vec<Way>, nodes_per_visit: usize) -> Self {
        Self { ways, nodes_per_visit, patience: 0.into() }
    }
}

impl<const WORDS: usize> Branching for BranchAndReduce<WORDS> {
    /// With the vertices that are still undecided.
    type Open = (State<WORDS>, Set<WORDS>);

    fn root(&self, problem: &Subproblem) -> Self::Open {
        (State::new(ways::exclusions(problem.graph, &self.ways)), Set::of(0..self.ways.len()))
    }

    fn visit(
        &self,
        open: &Self::Open,
        shared: &Shared,
        deadline: Deadline,
    ) -> Result<Vec<Self::Open>> {
        deadline.check()?;
        let limit = self.nodes_per_visit.min(FIRST_NODES + shared.nodes() / 2);
        let patience = self.patience.load(Relaxed).max(LEAST_PATIENCE * limit);
        let mut visit = Visit {
            state: open.0.clone(),
            nodes: 0,
            work: 0,
            left: Vec::new(),
            patience,
            deadline,
        };
        let mut goal = Goal { base: 0, target: shared.target(), best: None };
        let outcome = visit.explore(open.1, open.1, &mut goal, limit);
        shared.count(visit.nodes, visit.work);
        if visit.nodes >= patience {
            self.patience.fetch_max(2 * patience, Relaxed);
        }
        if let Some(best) = goal.best {
            shared.offer(best.len(), || best.members().map(|bit| self.ways[bit].vertex).collect());
        }
        visit.left.reverse();
        outcome.map(|()| visit.left)
    }
}

/// What is looked for, in the whole graph or in one of its components.
struct Goal<const WORDS: usize> {
    /// The size of the set outside it.
    base: usize,
    /// The size that the set must reach, that part included.
    target: usize,
    best: Option<Set<WORDS>>,
}

struct Visit<const WORDS: usize> {
    state: State<WORDS>,
    nodes: usize,
    work: usize,
    /// The branches that were put off, the deepest first.
    left: Vec<(State<WORDS>, Set<WORDS>)>,
    patience: usize,
    deadline: Deadline,
}

impl<const WORDS: usize> Visit<WORDS> {
    /// Searches the vertices that are `alive`, and puts off what is left after `limit` nodes.
    /// No rule applies to those that have not `changed`.
    fn explore(
        &mut self,
        mut alive: Set<WORDS>,
        mut changed: Set<WORDS>,
        goal: &mut Goal<WORDS>,
        limit: usize,
    ) -> Result<()> {
        let size = self.state.size();
        // Each turn of the loop takes a vertex in one branch, and goes on without it in the other.
        loop {
            if self.nodes >= limit {
                self.left.push((self.state.clone(), alive));
                break;
            }
            (self.nodes, self.work) = (self.nodes + 1, self.work + alive.len() * (WORDS + 4));
            self.deadline.check_at(self.nodes)?;
            alive = self.state.apply_rules(alive, changed);
            if self.state.size() >= goal.target {
                goal.best = Some(self.state.gained_since(goal.base));
                goal.target = self.state.size() + 1;
            }
            if self.state.rules_out(alive, goal.target - self.state.size()) {
                break;
            }
            let degree = |vertex: &usize| self.state.neighbours[*vertex].and(alive).len();
            let Some(vertex) = alive.members().max_by_key(degree) else { break };
            let component = self.state.component(vertex, alive);
            let rest = alive.minus(component);
            if !rest.is_empty() {
                let smaller = if rest.len() < component.len() { rest } else { component };
                changed = Set::of([]);
                if self.solve(smaller)? {
                    alive = alive.minus(smaller);
                }
                continue;
            }
            alive = alive.without(vertex);
            self.state.take(vertex);
            changed = self.state.neighbours[vertex].and(alive);
            self.explore(alive.minus(changed), self.state.around(changed), goal, limit)?;
            self.state.undo(self.state.size() - 1);
        }
        self.state.undo(size);
        Ok(())
    }

    /// Takes a largest independent set of vertices that have no edge to the others. Gives `false`,
    /// and takes nothing, if its patience runs out.
    fn solve(&mut self, vertices: Set<WORDS>) -> Result<bool> {
        let (base, put_off) = (self.state.size(), self.left.len());
        let mut goal = Goal { base, target: base, best: None };
        self.explore(vertices, Set::of([]), &mut goal, self.patience)?;
        let is_solved = self.left.drain(put_off..).next().is_none();
        let best = goal.best.filter(|_| is_solved);
        best.into_iter().flat_map(Set::members).for_each(|vertex| self.state.take(vertex));
        Ok(is_solved)
    }
}
