//! The reduction from Independent Set that makes the problem NP-hard.
//!
//! From a graph H = (W, F): M is W. Each edge of H becomes an outsider with optional edges to its
//! two ends, and one more outsider is fixed to all of W. A member is controlled only if it takes
//! no edge, so the optimum is |F| + α(H) + 1.

use super::family::{Family, Generated, Known, vertex_count};
use super::graph_file;
use super::random_graph::{pair_at, pair_count, subset};
use crate::base::{Error, Result, Rng, Setting, Settings};
use crate::formats::graph::{COLUMNS, FORMAT, HEADER, IDS, INDEX};
use crate::problem::Instance;
use crate::problem::limits::check_size;

pub const FAMILY: Family = Family {
    name: "independent-set",
    about: "The reduction from Independent Set, of a random graph or a file. The optimum is edges \
            + α + 1",
    settings: &[
        vertex_count(2),
        Setting::real("degree", 0.0, 1e9, "The mean degree of the random graph").default("4"),
        Setting::file("graph", "The graph to reduce, in place of a random one"),
        Setting::flag(
            "complement",
            "Reduce the graph's complement, so that α is its clique number",
        )
        .default("false"),
        FORMAT,
        HEADER,
        COLUMNS,
        IDS,
        INDEX,
    ],
    validate,
    generate,
};

fn validate(settings: &Settings) -> Result<()> {
    match (settings.text("n"), settings.text("graph")) {
        (Some(_), None) if settings.is("complement", "true") => {
            Err(Error::input("`complement` applies to a graph file")
                .remedy("give graph=FILE, or raise `degree` instead"))
        }
        (Some(_), None) | (None, Some(_)) => Ok(()),
        _ => Err(Error::input("this family needs either a size or a graph")
            .remedy("give one of n=NUMBER and graph=FILE")),
    }
}

fn generate(settings: &Settings, rng: &mut Rng) -> Result<Generated> {
    if let Some(n) = settings.optional::<usize>("n")? {
        // n = |W| + |F| + 1 and |F| = |W|·degree/2, with W large enough to hold that many edges.
        let mut vertices = (((n - 1) as f64 / (1.0 + settings.get::<f64>("degree")? / 2.0)).round()
            as usize)
            .max(1);
        while vertices + pair_count(vertices) < n - 1 {
            vertices += 1;
        }
        let edges: Vec<_> =
            subset(pair_count(vertices), n - 1 - vertices, rng).into_iter().map(pair_at).collect();
        return Ok(Generated::new(reduce(vertices, &edges)?, Known::Nothing));
    }
    let mut graph = graph_file::read(settings, "graph")?;
    let in_file = |error: Error| error.in_file(settings.text("graph").unwrap_or_default());
    if settings.get("complement")? {
        graph.complement().map_err(in_file)?;
    }
    let instance = reduce(graph.vertex_count(), &graph.edges).map_err(in_file)?;
    Ok(Generated {
        instance: instance.with_names(graph.names()),
        known: Known::Nothing,
        notes: graph.notes,
    })
}

fn reduce(vertices: usize, edges: &[(usize, usize)]) -> Result<Instance> {
    let witness = vertices + edges.len();
    check_size(witness + 1, vertices + 2 * edges.len())?;
    let coalition = (0..=witness).map(|vertex| vertex < vertices).collect();
    let fixed = (0..vertices).map(|member| (member, witness));
    let optional =
        edges.iter().zip(vertices..).flat_map(|(&(u, v), outsider)| [(u, outsider), (v, outsider)]);
    Ok(Instance::from_indices(coalition, fixed, optional)?)
}
