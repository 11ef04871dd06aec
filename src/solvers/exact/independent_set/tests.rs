//! The search against brute force, and against the search on prices.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use crate::base::rng;
use crate::kernel::conflicts::{from_graph, samples};
use crate::solvers::exact::branch_and_bound::BranchAndBound;
use crate::solvers::exact::search::tests::{check, optimum_by};
use crate::solvers::exact::team::Team;
use crate::testing::{ring_of_blocks, without_slack};

fn branching(graph: &DemandGraph, nodes_per_visit: usize) -> Option<BranchAndReduce<2>> {
    Some(BranchAndReduce::new(ways::all(graph, 128)?, nodes_per_visit))
}

/// A graph of 20 to 28 vertices that is too dense for the rules, and its optimum.
fn dense_graph(seed: u64) -> (DemandGraph, usize) {
    fn largest(graph: &DemandGraph, left: u32) -> usize {
        let Some(vertex) = left.checked_ilog2() else { return 0 };
        let (left, links) = (left ^ 1 << vertex, graph.links(vertex as usize));
        let compatible = links.iter().fold(left, |left, link| left & !(1 << link.other()));
        largest(graph, left).max(1 + largest(graph, compatible))
    }
    let (mut rng, n) = (rng(seed), 20 + seed as u32 % 9);
    let chance = rng.random_range(0.2..0.5);
    let pairs = (0..n).flat_map(|v| (0..v).map(move |u| [u, v]));
    let graph = without_slack(n as usize, pairs.filter(|_| rng.random_bool(chance)).collect());
    let optimum = largest(&graph, (1 << n) - 1);
    (graph, optimum)
}

#[test]
fn the_search_agrees_with_brute_force_wherever_it_pauses() {
    let mut branched = 0;
    for seed in 0..3000 {
        let (graph, optimum) = dense_graph(seed);
        let branching = branching(&graph, 1 + seed as usize % 5).unwrap();
        branched += usize::from(check(branching, &graph, optimum, 1) > 12);
    }
    assert!(branched > 1000, "only {branched} searches branched");
}

/// A ring falls into components after a few branches.
#[test]
fn components_keep_the_optimum() {
    for seed in 0..60 {
        let graph = ring_of_blocks(seed, 4, 16, 0);
        let optimum = optimum_by(BranchAndBound { memory: usize::MAX }, &graph);
        check(branching(&graph, 1 + seed as usize % 3).unwrap(), &graph, optimum, 2);
    }
}

#[test]
fn the_ways_of_a_graph_with_slack_have_its_optimum() {
    let mut with_slack = 0;
    for seed in 0..2000 {
        let graph = samples::graph(seed, 11);
        let Some(branching) = branching(&graph, 100) else { continue };
        let (conflicts, translation) = from_graph(&graph, Deadline::NEVER).unwrap();
        let optimum = samples::size(&samples::best_set(&conflicts).unwrap()) + translation.hubs;
        check(branching, &graph, optimum, 1);
        with_slack += usize::from(graph.vertices().any(|vertex| graph.slack(vertex) > 0));
    }
    assert!(with_slack > 500, "{with_slack}");
}

/// Small graphs with every edge between them have the largest of their optima. Their vertices
/// are shuffled over all the words, and no rule applies before a branch.
#[test]
fn every_width_of_bit_set_branches_to_the_optimum() {
    for (seed, fewest) in (0..).zip([30, 100, 200, 400, 900]) {
        let (mut pieces, mut n, mut expected) = (Vec::new(), 0, 0);
        while n < fewest {
            let (piece, optimum) = dense_graph(1000 * seed + n as u64);
            expected = optimum.max(expected);
            n += piece.vertex_count();
            pieces.push((n - piece.vertex_count(), piece));
        }
        let mut ends = Vec::new();
        for (start, piece) in &pieces {
            ends.extend(piece.edges().map(|edge| piece.ends(edge).map(|end| start + end)));
            ends.extend(piece.vertices().flat_map(|v| (0..*start).map(move |u| [u, start + v])));
        }
        let mut names: Vec<u32> = (0..n as u32).collect();
        names.shuffle(&mut rng(seed));
        let graph = without_slack(n, ends.iter().map(|ends| ends.map(|end| names[end])).collect());

        let mut problem = Subproblem::new(&graph, Deadline::NEVER).unwrap();
        let (mut search, _) = search(&graph).unwrap();
        search.run(&mut problem, usize::MAX, Team::ALONE);
        assert_eq!([problem.incumbent().value(&graph), problem.dual_bound], [expected; 2]);
        assert!(search.nodes() > pieces.len(), "{n} vertices");
    }
}
