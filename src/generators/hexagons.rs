//! The reduction that rules out a ratio above 3/4 under the Unique Games Conjecture.
//!
//! Each of the h vertices of a graph G becomes a hexagon. The optimum is 3h + γ, where γ is the most
//! that |I| + |J| − |B| can be, for disjoint independent sets I and J and the set B of the vertices
//! that have a neighbour in both. So it is 4h exactly if G is bipartite. `docs/hardness.md` proves it.
//! The ballast is never controlled.

use std::collections::VecDeque;

use super::ballast::Sketch;
use super::family::{Family, Generated, Known, vertex_count};
use super::gadget::{DEGREE, Gadget, NOISE, Source};
use super::graph_file::{COMPLEMENT, GRAPH, RANDOM_GRAPH};
use super::overrides::Override;
use super::random_graph::{across, part};
use crate::base::{Result, Rng, Settings};

pub const FAMILY: Family = Family {
    name: "hexagons",
    about: "A hexagon for each vertex of a graph with a planted bipartition, or of a file. Either \
            side of the core gives 3 in each, and a bipartition 4",
    settings: &[vertex_count(7), DEGREE.default("30"), NOISE, GRAPH, COMPLEMENT],
    overrides: &[
        Override {
            by: "graph",
            does: "gives the graph",
            refused: &["noise"],
            ignored: &["degree"],
        },
        RANDOM_GRAPH,
    ],
    validate: |settings| HEXAGON.validate(settings),
    generate,
};

const HEXAGON: Gadget = Gadget {
    members: "abf",
    outsiders: "cde",
    with_slack: "ef",
    edges: &[['a', 'e'], ['b', 'e'], ['b', 'c'], ['f', 'c'], ['f', 'd'], ['a', 'd']],
    joins: &[['a', 'c'], ['b', 'd']],
};

/// For each vertex of G, whether it is in I, in J or in neither.
type Colours = Vec<Option<bool>>;

fn generate(settings: &Settings, rng: &mut Rng) -> Result<Generated> {
    let Some(n) = settings.optional("n")? else {
        return HEXAGON.of_file(settings, |source| Ok(build(source, None)));
    };
    let (degree, noise): (f64, f64) = (settings.get(DEGREE.name)?, settings.get(NOISE.name)?);
    let (sketch, known) = Sketch::fitting(n, |size| {
        let vertices = (size / HEXAGON.size()).max(1);
        let planted = vertices - part(vertices, noise);
        // The vertices outside the plant bring the rest of the degree.
        let count = part(planted, degree / 2.0 * planted as f64 / vertices as f64);
        let edges = across(planted / 2, planted, count, rng);
        let (source, numbers) = Source::around_plant(vertices, planted, edges, degree, rng);
        let mut plant = vec![None; vertices];
        (0..planted).for_each(|vertex| plant[numbers[vertex]] = Some(vertex < planted / 2));
        Ok(build(&source, Some(plant)))
    })?;
    Ok(Generated::new(sketch.realise(n)?, known))
}

fn build(source: &Source, plant: Option<Colours>) -> (Sketch, Known) {
    let (h, neighbours) = (source.vertices, source.neighbours());
    let colourings = plant.into_iter().chain([breadth_first(&neighbours)]);
    let gamma = colourings.map(|colours| gain(&neighbours, &colours)).max().unwrap_or(0);
    let known = if gamma == h { Known::Optimum(4 * h) } else { Known::AtLeast(3 * h + gamma) };
    (HEXAGON.sketch(source, [], []), known)
}

/// Gives each vertex a colour that no neighbour has, if there is one. That misses no bipartition.
fn breadth_first(neighbours: &[Vec<usize>]) -> Colours {
    let mut colours: Colours = vec![None; neighbours.len()];
    let mut is_met = vec![false; neighbours.len()];
    for start in 0..neighbours.len() {
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            if !std::mem::replace(&mut is_met[vertex], true) {
                let is_free = |&colour: &bool| !sees(&neighbours[vertex], &colours, colour);
                colours[vertex] = [true, false].into_iter().find(is_free);
                queue.extend(&neighbours[vertex]);
            }
        }
    }
    colours
}

/// |I| + |J| − |B|, or the size of one set alone if that is more.
fn gain(neighbours: &[Vec<usize>], colours: &Colours) -> usize {
    let [i, j] =
        [true, false].map(|colour| colours.iter().filter(|&&it| it == Some(colour)).count());
    let is_torn =
        |around: &&Vec<usize>| sees(around, colours, true) && sees(around, colours, false);
    (i + j).saturating_sub(neighbours.iter().filter(is_torn).count()).max(i).max(j)
}

fn sees(around: &[usize], colours: &Colours, colour: bool) -> bool {
    around.iter().any(|&other| colours[other] == Some(colour))
}
