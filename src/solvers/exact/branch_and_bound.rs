//! Branch and bound on the price bound, with reduced-cost fixing and folding at every node.

use std::sync::Arc;

use super::node::Node;
use super::search::{Branching, Shared, Waiting};
use crate::base::{Deadline, Result};
use crate::kernel::clique_cover::clique_cover_bound;
use crate::kernel::flow;
use crate::kernel::folding::Decision;
use crate::relaxation::price_bound::PriceBound;
use crate::relaxation::pricing::Pricing;
use crate::solvers::heuristic::packing::Packing;
use crate::solvers::heuristic::subproblem::{STEPS_PER_RUN, Subproblem};

/// Pricing goes on at a node while this many more runs like the last would prune it.
const PATIENCE: f64 = 4.0;
const MOST_RUNS: usize = 30;

type Open = Waiting<Node>;

pub struct BranchAndBound {
    /// The memory that the nodes on one path may hold together.
    pub memory: usize,
}

impl Branching for BranchAndBound {
    type Open = Open;

    fn root(&self, problem: &Subproblem) -> Open {
        let (graph, iterate) = (problem.graph.clone(), problem.pricing.iterate().clone());
        let node = Node::root(graph, problem.graph.vertex_count(), iterate);
        Open::root(Arc::new(node), problem.dual_bound)
    }

    fn visit(&self, open: &Open, shared: &Shared, deadline: Deadline) -> Result<Vec<Open>> {
        if open.bound < shared.target() {
            return Ok(Vec::new());
        }
        shared.count(1, 0);
        let Some(mut node) = open.parent.child(&open.decisions, deadline)? else {
            return Ok(Vec::new());
        };
        offer(shared, &node, &[]);
        // How many of its own vertices the node must control.
        let target = shared.target().saturating_sub(node.won.len());
        let Some(Split { bound, consequences, choice }) =
            split(&mut node, target, shared, deadline)?
        else {
            return Ok(Vec::new());
        };
        let bound = open.bound.min(node.won.len() + bound);
        let (node, retained) = (Arc::new(node), open.retained);
        // Short of memory, the children are reduced from the same ancestor as this node was.
        let (parent, common, retained) =
            if retained + node.bytes() <= self.memory || choice.is_none() {
                (&node, &consequences, retained + node.bytes())
            } else {
                (&open.parent, &open.decisions, retained)
            };
        let place = |vertex: usize| parent.names.partition_point(|&name| name < node.names[vertex]);
        let child = |step: Option<(usize, Decision)>| {
            let step = step.map(|(vertex, side)| (place(vertex), side));
            let decisions = common.iter().copied().chain(step).collect();
            Open { parent: Arc::clone(parent), decisions, bound, retained }
        };
        Ok(match choice {
            Some((vertex, sides)) => sides.map(|side| child(Some((vertex, side)))).into(),
            None => vec![child(None)],
        })
    }
}

/// What a node that may hold `target` vertices of its own passes on to its children.
struct Split {
    bound: usize,
    /// The decisions that every set of that size agrees with.
    consequences: Vec<(usize, Decision)>,
    /// The vertex to branch on, and its two sides with the more promising one last.
    choice: Option<(usize, [Decision; 2])>,
}

fn split(
    node: &mut Node,
    target: usize,
    shared: &Shared,
    deadline: Deadline,
) -> Result<Option<Split>> {
    let graph = &node.graph;
    let tight = || graph.vertices().filter(|&vertex| graph.slack(vertex) == 0);
    if 2 * tight().count() > graph.vertex_count() {
        deadline.check()?;
        shared.count(0, STEPS_PER_RUN / 2 * graph.edge_count());
        let bound = clique_cover_bound(graph);
        if bound < target {
            return Ok(None);
        }
        // The price bound is rarely below half of the vertices, so it could not prune.
        if 2 * target <= graph.vertex_count() {
            let vertex = tight().max_by_key(|&vertex| graph.degree(vertex));
            let choice = vertex.map(|vertex| (vertex, [Decision::Drop, Decision::Require]));
            return Ok(Some(Split { bound, consequences: Vec::new(), choice }));
        }
    }
    let bound = price(node, target, shared, deadline)?;
    if !bound.admits(target) {
        return Ok(None);
    }
    let consequences = bound.consequences(&node.required, target);
    let mut is_open = vec![true; node.graph.vertex_count()];
    consequences.iter().for_each(|&(vertex, _)| is_open[vertex] = false);
    let choice = node.branching_vertex(|vertex| is_open[vertex]);
    match choice {
        Some((_, z)) if !(0.05..0.95).contains(&z) => {
            offer(
                shared,
                node,
                &Packing::guided(&node.graph, node.iterate.z(), deadline).members(),
            );
        }
        // Every vertex is required, so one flow decides the node.
        None if consequences.is_empty() => {
            if flow::control(&node.graph, node.graph.vertices(), deadline)?.is_some() {
                offer(shared, node, &node.graph.vertices().collect::<Vec<_>>());
            }
            return Ok(None);
        }
        _ => {}
    }
    let sides = |z: f32| match z > 0.5 {
        true => [Decision::Drop, Decision::Require],
        false => [Decision::Require, Decision::Drop],
    };
    let choice = choice.map(|(vertex, z)| (vertex, sides(z)));
    Ok(Some(Split { bound: bound.floor(), consequences, choice }))
}

/// Offers what the node has won, together with a set of its own vertices.
fn offer(shared: &Shared, node: &Node, set: &[usize]) {
    shared.offer(node.won.len() + set.len(), || {
        let names = node.won.iter().chain(set.iter().map(|&vertex| &node.names[vertex]));
        names.map(|&name| name as usize).collect()
    });
}

/// Improves the inherited prices until they prune the node, or until that looks out of reach.
fn price(
    node: &mut Node,
    target: usize,
    shared: &Shared,
    deadline: Deadline,
) -> Result<PriceBound> {
    let (graph, required) = (&node.graph, &node.required);
    let mut pricing = Pricing::new(graph, required, std::mem::take(&mut node.iterate));
    let (mut previous, mut runs) = (f64::INFINITY, 0);
    loop {
        pricing.run(STEPS_PER_RUN, deadline);
        deadline.check()?;
        shared.count(0, STEPS_PER_RUN * (graph.edge_count() + 1));
        runs += 1;
        let bound = PriceBound::new(graph, required, pricing.iterate().prices());
        let is_stalling = PATIENCE * (previous - bound.value()) < bound.value() - target as f64;
        if !bound.admits(target) || is_stalling || runs == MOST_RUNS {
            node.iterate = pricing.into_iterate();
            return Ok(bound);
        }
        previous = bound.value();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::presolve::presolve;
    use crate::solvers::exact::search::tests::check;
    use crate::testing::{optimum, random_multigraph};

    #[test]
    fn the_search_alone_finds_the_optimum_with_any_memory() {
        let mut branched = 0;
        for seed in 0..4000 {
            let presolved = presolve(&random_multigraph(seed, 12, 40), Deadline::NEVER).unwrap();
            for graph in presolved.graphs() {
                for memory in [usize::MAX, 0] {
                    let nodes = check(BranchAndBound { memory }, graph, optimum(graph), 1);
                    branched += usize::from(nodes > 3);
                }
            }
        }
        assert!(branched > 1000, "only {branched} searches branched");
    }
}
