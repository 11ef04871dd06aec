//! G₂ is a random graph, G₁ a random part of it, and M a random set.

use rand::RngExt;

use super::family::{Family, Generated, Known, vertex_count};
use super::random_graph::{flags, pair_count, part, with_probability};
use crate::base::{Error, Result, Rng, Setting, Settings};
use crate::problem::Instance;
use crate::problem::limits::check_size;

pub const FAMILY: Family = Family {
    name: "erdos-renyi",
    about: "A random graph. The rules decide nearly everything unless the coalition is a minority",
    settings: &[
        vertex_count(1),
        Setting::real("degree", 0.0, 1e9, "The mean degree of G₂, or n − 1 if that is less")
            .default("10"),
        Setting::real("p", 0.0, 1.0, "The probability of each edge of G₂, in place of `degree`"),
        Setting::real("coalition_share", 0.0, 1.0, "The share of the vertices in M")
            .default("0.22"),
        Setting::real("fixed_share", 0.0, 1.0, "The probability that an edge is fixed")
            .default("0.1"),
    ],
    validate: |settings| size(settings).map(drop),
    generate,
};

/// The number of vertices and the probability of an edge.
fn size(settings: &Settings) -> Result<(usize, f64)> {
    let n: usize = settings.get("n")?;
    if settings.text("p").is_some() && !settings.is("degree", "10") {
        return Err(
            Error::input("`p` and `degree` both set the density").remedy("give one of them")
        );
    }
    let by_degree = settings.get::<f64>("degree")? / (n - 1).max(1) as f64;
    let p = settings.optional("p")?.unwrap_or(by_degree.min(1.0));
    check_size(n, part(pair_count(n), p))?;
    Ok((n, p))
}

fn generate(settings: &Settings, rng: &mut Rng) -> Result<Generated> {
    let (n, p) = size(settings)?;
    let fixed_share = settings.get("fixed_share")?;
    let coalition = flags(n, settings.get("coalition_share")?, rng);
    let (fixed, optional): (Vec<_>, Vec<_>) =
        with_probability(n, p, rng)?.into_iter().partition(|_| rng.random_bool(fixed_share));
    Ok(Generated::new(Instance::from_indices(coalition, fixed, optional)?, Known::Nothing))
}
