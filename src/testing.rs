//! Seeded random inputs and slow, obvious references, for the unit tests of every layer.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::base::{Deadline, rng};
use crate::kernel::{DemandGraph, Orientation, flow};
use crate::problem::Instance;

/// A multigraph with demands from 1 to the degree, or now and then outside that range. The seed
/// also decides how demanding the vertices are, so that every regime comes up.
pub fn random_multigraph(seed: u64, most_vertices: usize, most_edges: usize) -> DemandGraph {
    let mut rng = rng(seed);
    let n = rng.random_range(2..=most_vertices as u32);
    let pair = |_| {
        let u = rng.random_range(0..n);
        [u, (u + rng.random_range(1..n)) % n]
    };
    let ends: Vec<[u32; 2]> = (0..1 + seed as usize * 7 % most_edges).map(pair).collect();
    let shape = DemandGraph::new(vec![0; n as usize], ends.clone());
    let lowest_share = [0.0, 0.3, 0.55, 0.8, 1.0][rng.random_range(0..5)];
    let highest_share = f64::min(1.0, lowest_share + [0.3, 1.0][rng.random_range(0..2)]);
    let demand = |vertex| match (rng.random_range(0..60), shape.degree(vertex) as u32) {
        (0, _) => 0,
        (1, degree) => degree + 1,
        (_, degree) => {
            (f64::from(degree) * rng.random_range(lowest_share..=highest_share)).ceil() as u32
        }
    };
    DemandGraph::new(shape.vertices().map(demand).collect(), ends)
}

pub fn all_orientations(graph: &DemandGraph) -> impl Iterator<Item = Orientation> {
    (0..1_u32 << graph.edge_count())
        .map(|bits| Orientation::from_fn(graph, |edge| bits >> edge & 1 == 1))
}

/// Every set of vertices that can be controlled together, in rising order within each.
pub fn controllable_sets(graph: &DemandGraph) -> Vec<Vec<usize>> {
    let mut sets = vec![Vec::new()];
    for vertex in graph.vertices() {
        let larger = sets.iter().map(|set| [&set[..], &[vertex]].concat());
        let larger: Vec<_> = larger.filter(|set| is_controllable(graph, set)).collect();
        sets.extend(larger);
    }
    sets
}

pub fn is_controllable(graph: &DemandGraph, set: &[usize]) -> bool {
    flow::control(graph, set.iter().copied(), Deadline::NEVER).unwrap().is_some()
}

pub fn optimum(graph: &DemandGraph) -> usize {
    controllable_sets(graph).iter().map(Vec::len).max().unwrap()
}

/// An instance with edges of every kind, in random order and direction.
pub fn random_instance(seed: u64, most_vertices: usize, most_optional: usize) -> Instance {
    let mut rng = rng(seed);
    let n = rng.random_range(1..=most_vertices);
    let coalition: Vec<bool> = (0..n).map(|_| rng.random_bool(0.4)).collect();
    let mut pairs: Vec<(usize, usize)> = (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    pairs.shuffle(&mut rng);
    let (mut fixed, mut optional) = (Vec::new(), Vec::new());
    for (u, v) in pairs {
        let edge = if rng.random() { (u, v) } else { (v, u) };
        let open_chance = if coalition[u] == coalition[v] { 0.05 } else { 0.6 };
        if optional.len() < most_optional && rng.random_bool(open_chance) {
            optional.push(edge);
        } else if rng.random_bool(f64::min(1.0, 0.7 / n as f64)) {
            fixed.push(edge);
        }
    }
    Instance::from_indices(coalition, fixed, optional).unwrap()
}
