//! A real network as an instance: who is in the coalition, and which ties may change.

mod coalition;
mod ties;

use strum::VariantNames;

use super::family::{Family, Generated, Known};
use super::graph_file;
use super::overrides::Override;
use crate::base::{Error, Result, Rng, Setting, Settings};
use crate::formats::GUESSED_ENCODING;
use crate::formats::graph::{Graph, Key};
use crate::formats::labels::Strangers;
use crate::problem::Instance;
use crate::problem::limits::MAX_EDGES;

pub const FAMILY: Family = Family {
    name: "network",
    about: "Your own network, with a coalition and some ties that may be dropped or added",
    settings: &[
        Setting::file("graph", "The network as it is today"),
        Setting::file("g1", "With `g2`, in place of `graph`: the ties that must stay"),
        Setting::file("g2", "All the ties that are allowed, those of `g1` among them"),
        Setting::text("coalition", "M is the vertices with this label. Commas part several labels"),
        Setting::file(
            "labels",
            "A file of vertices and their labels, if the graph does not hold them",
        ),
        Setting::text(
            "attribute",
            "The vertex attribute, or the label file's column, that holds the label",
        ),
        Setting::text("id_column", "The label file's column that says which vertex a row is about"),
        Setting::choice(
            "match_by",
            Key::VARIANTS,
            "What the label file or `g1` calls the vertices, where ids and names both fit",
        ),
        Setting::choice(
            "unmatched",
            Strangers::VARIANTS,
            "What to do with a labelled vertex that the graph lacks",
        )
        .default("refuse"),
        Setting::real(
            "coalition_share",
            0.0,
            1.0,
            "In place of `coalition`: M is this share of the vertices",
        ),
        Setting::choice(
            "pick",
            &["random", "degree"],
            "Fill that share at random, or with the best connected",
        )
        .default("random"),
        Setting::real("drop", 0.0, 1.0, "The share of the existing ties that may be dropped")
            .default("0.5"),
        Setting::integer("add", 0, MAX_EDGES as u64, "How many new ties may be added").default("0"),
        Setting::choice(
            "add_between",
            &["random", "friends"],
            "New ties join any two, or friends of friends",
        )
        .default("random"),
    ],
    overrides: &[
        Override {
            by: "g1",
            does: "and `g2` say which ties may change",
            refused: &["add", "drop"],
            ignored: &["add_between"],
        },
        Override { by: "coalition", does: "names the members", refused: &[], ignored: &["pick"] },
        Override {
            by: "coalition_share",
            does: "uses no labels",
            refused: &["labels", "attribute", "id_column"],
            ignored: &["unmatched"],
        },
    ],
    validate,
    generate,
};

fn validate(settings: &Settings) -> Result<()> {
    let given = |name: &str| settings.text(name).is_some();
    let refuse = |cause: &str, remedy: &str| Err(Error::input(cause).remedy(remedy));
    if given("g1") != given("g2") || given("graph") == given("g1") {
        refuse(
            "this family needs either one network or two nested graphs",
            "give graph=FILE, or both g1=FILE and g2=FILE",
        )
    } else if given("coalition") == given("coalition_share") {
        refuse(
            "the coalition must be chosen in exactly one way",
            "give either coalition=LABEL or coalition_share=SHARE",
        )
    } else if given("id_column") && given("coalition") && !given("labels") {
        refuse("`id_column` is a column of the label file", "give labels=FILE, or leave it out")
    } else {
        Ok(())
    }
}

fn generate(settings: &Settings, rng: &mut Rng) -> Result<Generated> {
    let is_nested = settings.text("g2").is_some();
    let mut graph = graph_file::read(settings, if is_nested { "g2" } else { "graph" })?;
    let coalition = coalition::choose(&mut graph, settings, rng)
        .map_err(|error| blame_encoding(error, &graph))?;
    let ties = if is_nested {
        ties::nested(&mut graph, settings).map_err(|error| blame_encoding(error, &graph))?
    } else {
        ties::drawn(&mut graph, settings, rng)?
    };
    let instance = Instance::from_indices(coalition, ties.fixed, ties.optional)?
        .with_names(graph.names())
        .with_present(Some(ties.present));
    Ok(Generated { instance, known: Known::Nothing, notes: graph.notes })
}

/// A name or a label that is not found may only have been misread.
fn blame_encoding(error: Error, graph: &Graph) -> Error {
    match graph.notes.iter().find(|note| note.ends_with(GUESSED_ENCODING)) {
        Some(note) => Error::new(error.kind(), format!("{error}\nnote: {note}")),
        None => error,
    }
}
