//! The reduction from Independent Set that makes the problem NP-hard.
//!
//! From a graph H = (W, F): M is W. Each edge of H becomes an outsider with optional edges to its
//! two ends, and one more outsider is fixed to all of W. A member is controlled only if it takes
//! no edge, so the optimum is |F| + α(H) + 1.

use strum::{EnumString, VariantNames};

use super::family::{Family, Generated, Known, vertex_count};
use super::graph_file::{COMPLEMENT, GRAPH, RANDOM_GRAPH};
use super::overrides::Override;
use super::random_graph::{Pair, pair_at, pair_count, subset};
use super::{geometric, graph_file, power_law, small_world};
use crate::base::{Error, Result, Rng, Setting, Settings};
use crate::problem::Instance;
use crate::problem::limits::check_size;

pub const FAMILY: Family = Family {
    name: "independent-set",
    about: "The reduction from Independent Set, of a random graph or a file. The optimum is edges \
            + α + 1",
    settings: &[
        vertex_count(2),
        Setting::real("degree", 0.0, 1e9, "The mean degree of the random graph").default("4"),
        Setting::choice(
            "model",
            Model::VARIANTS,
            "The family whose G₂ is the random graph. Without it, erdos-renyi",
        ),
        GRAPH,
        COMPLEMENT,
    ],
    overrides: &[
        Override {
            by: "graph",
            does: "gives the graph",
            refused: &["model"],
            ignored: &["degree"],
        },
        RANDOM_GRAPH,
    ],
    validate: graph_file::require_size_or_graph,
    generate,
};

/// How the random graph is drawn.
#[derive(Clone, Copy, Debug, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Model {
    ErdosRenyi,
    Geometric,
    SmallWorld,
    PowerLaw,
}

impl Model {
    /// A simple graph of exactly this size, shaped as the model's family shapes it by default.
    pub(super) fn graph(self, n: usize, edge_count: usize, rng: &mut Rng) -> Vec<Pair> {
        match self {
            Self::ErdosRenyi => {
                subset(pair_count(n), edge_count, rng).into_iter().map(pair_at).collect()
            }
            Self::Geometric => geometric::graph(n, edge_count, rng),
            Self::SmallWorld => small_world::graph(n, edge_count, small_world::REWIRE, rng),
            Self::PowerLaw => power_law::graph(n, edge_count, power_law::TRIANGLES, rng),
        }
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
        let model = settings.optional("model")?.unwrap_or(Model::ErdosRenyi);
        let edges = model.graph(vertices, n - 1 - vertices, rng);
        return Ok(Generated::new(reduce(vertices, &edges)?, Known::Nothing));
    }
    let graph = graph_file::read_or_complement(settings)?;
    let in_file = |error: Error| error.in_file(settings.text("graph").unwrap_or_default());
    let instance = reduce(graph.vertex_count(), &graph.edges).map_err(in_file)?;
    Ok(Generated {
        instance: instance.with_names(graph.names()),
        known: Known::Nothing,
        notes: graph.notes,
    })
}

fn reduce(vertices: usize, edges: &[Pair]) -> Result<Instance> {
    let witness = vertices + edges.len();
    check_size(witness + 1, vertices + 2 * edges.len())?;
    let coalition = (0..=witness).map(|vertex| vertex < vertices).collect();
    let fixed = (0..vertices).map(|member| (member, witness));
    let optional =
        edges.iter().zip(vertices..).flat_map(|(&(u, v), outsider)| [(u, outsider), (v, outsider)]);
    Ok(Instance::from_indices(coalition, fixed, optional)?)
}
