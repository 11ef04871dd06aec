//! The reduction from Independent Set that rules out a ratio above 0.8723 unless P = NP.
//!
//! Each of the h vertices of a graph G becomes a path of four, and t *pairs* may be added. The optimum
//! is 2h + max(α(G), t), which `docs/hardness.md` proves. The ballast is never controlled.
//!
//! The plant is a partition into cliques, with an independent set that meets each. That proves α.

use super::ballast::Sketch;
use super::family::{Family, Generated, Known, vertex_count};
use super::gadget::{DEGREE, Gadget, NOISE, Source};
use super::graph_file::{COMPLEMENT, GRAPH, RANDOM_GRAPH};
use super::overrides::Override;
use super::random_graph::{Pair, across, pair_at, pair_count, part, subset};
use crate::base::{Error, Result, Rng, Setting, Settings};
use crate::problem::limits::check_size;

pub const FAMILY: Family = Family {
    name: "paths",
    about: "A path for each vertex of a graph with a planted independent set, or of a file. Either \
            side of the core gives 2 in each, and the set 3",
    settings: &[
        vertex_count(5),
        DEGREE.default("30"),
        Setting::integer(
            "clique",
            2,
            1000,
            "The plant is cliques of this size, and one vertex of each is in the independent set",
        )
        .default("2"),
        NOISE,
        Setting::integer(
            "pairs",
            0,
            1_000_000,
            "Further pairs, each joined to every path, which add 1 each to either side",
        )
        .default("0"),
        GRAPH,
        COMPLEMENT,
    ],
    overrides: &[
        Override {
            by: "graph",
            does: "gives the graph",
            refused: &["noise", "clique"],
            ignored: &["degree"],
        },
        RANDOM_GRAPH,
    ],
    validate,
    generate,
};

const PATH: Gadget = Gadget {
    members: "ac",
    outsiders: "bd",
    with_slack: "c",
    edges: &[['a', 'd'], ['c', 'd'], ['c', 'b']],
    joins: &[['a', 'b']],
};

fn validate(settings: &Settings) -> Result<()> {
    PATH.validate(settings)?;
    let Some(n) = settings.optional::<usize>("n")? else { return Ok(()) };
    let [pairs, clique]: [usize; 2] = [settings.get("pairs")?, settings.get("clique")?];
    // Each pair takes a ballast vertex too.
    let Some(rest) = n.checked_sub(3 * pairs).filter(|&rest| rest >= PATH.size()) else {
        return Err(Error::input(format!(
            "{n} vertices leave no room for a path and {pairs} pairs"
        ))
        .remedy(format!("give n={} or more", 3 * pairs + PATH.size())));
    };
    let vertices = rest / PATH.size();
    PATH.check_size(vertices, vertices * (clique.min(vertices) / 2 + pairs))
}

fn generate(settings: &Settings, rng: &mut Rng) -> Result<Generated> {
    let pairs = settings.get("pairs")?;
    let Some(n) = settings.optional("n")? else {
        return PATH.of_file(settings, |source| build(source, pairs, [0, source.vertices]));
    };
    let (degree, noise): (f64, f64) = (settings.get(DEGREE.name)?, settings.get(NOISE.name)?);
    let clique: usize = settings.get("clique")?;
    let (sketch, known) = Sketch::fitting(n, |size| {
        let vertices = (size.saturating_sub(2 * pairs) / PATH.size()).max(1);
        let planted = vertices - part(vertices, noise);
        // The vertices outside the plant bring the rest of the degree.
        let own_degree = degree * planted as f64 / vertices as f64;
        let edges = plant(planted, clique, own_degree, rng);
        let (source, _) = Source::around_plant(vertices, planted, edges, degree, rng);
        let cliques = planted.div_ceil(clique);
        build(&source, pairs, [cliques, cliques + vertices - planted])
    })?;
    Ok(Generated::new(sketch.realise(n)?, known))
}

/// With k cliques, vertex v lies in clique v mod k, and the first k vertices are independent. They get
/// as many random edges as the others do, so that their degrees do not betray them.
fn plant(vertices: usize, clique: usize, degree: f64, rng: &mut Rng) -> Vec<Pair> {
    let k = vertices.div_ceil(clique);
    let random_degree = (degree - (clique - 1) as f64).max(0.0);
    let mut edges = across(k, vertices, part(k, random_degree), rng);
    let among_others = part(vertices.saturating_sub(2 * k), random_degree / 2.0);
    let others = subset(pair_count(vertices - k), among_others, rng).into_iter().map(pair_at);
    edges.extend(others.map(|(u, v)| (k + u, k + v)));
    edges.extend((0..vertices).flat_map(|u| (u + k..vertices).step_by(k).map(move |v| (u, v))));
    edges
}

/// The core, and its optimum, given two bounds on α.
fn build(source: &Source, pairs: usize, [least, most]: [usize; 2]) -> Result<(Sketch, Known)> {
    let h = source.vertices;
    check_size(PATH.size() * h + 2 * pairs, 4 * h * pairs)?;
    let edges = (0..pairs).flat_map(|pair| {
        let p = PATH.size() * h + 2 * pair;
        let to_paths =
            (0..h).flat_map(move |v| [(p, PATH.vertex('b', v)), (PATH.vertex('a', v), p + 1)]);
        to_paths.chain([(p, p + 1)])
    });
    let sketch = PATH.sketch(source, [true, false].repeat(pairs), edges);
    let (found, covered) = greedy_bounds(source);
    let gain = least.max(found).max(pairs);
    let is_settled = gain >= most.min(covered);
    Ok((sketch, if is_settled { Known::Optimum } else { Known::AtLeast }(2 * h + gain)))
}

/// The size of an independent set that is taken by rising degree, and the bound on α of a matching.
fn greedy_bounds(source: &Source) -> (usize, usize) {
    let neighbours = source.neighbours();
    let mut order: Vec<usize> = (0..source.vertices).collect();
    order.sort_by_key(|&vertex| neighbours[vertex].len());
    let (mut is_taken, mut matched) = (vec![false; source.vertices], 0);
    let mut is_matched = is_taken.clone();
    for vertex in order {
        is_taken[vertex] = neighbours[vertex].iter().all(|&other| !is_taken[other]);
        let free =
            neighbours[vertex].iter().find(|&&other| !is_matched[vertex] && !is_matched[other]);
        if let Some(&other) = free {
            (is_matched[vertex], is_matched[other], matched) = (true, true, matched + 1);
        }
    }
    (is_taken.iter().filter(|&&is| is).count(), source.vertices - matched)
}
