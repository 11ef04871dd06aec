//! Choosing the coalition in a network.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::Path;

use crate::base::{Error, Result, Rng, Settings, excerpt, unknown_name};
use crate::formats::graph::Graph;
use crate::formats::labels::{Strangers, parse_labels};
use crate::formats::{Text, plain_name};
use crate::generators::random_graph::{flags, part};

/// Each vertex's membership. A label file may add isolated vertices to the graph.
pub fn choose(graph: &mut Graph, settings: &Settings, rng: &mut Rng) -> Result<Vec<bool>> {
    let Some(wanted) = settings.text("coalition") else {
        let share = settings.get("coalition_share")?;
        return Ok(if settings.is("pick", "degree") {
            best_connected(graph, share)
        } else {
            flags(graph.vertex_count(), share, rng)
        });
    };
    let wanted = &*plain_name(wanted);
    let source = ["labels", "graph", "g2"]
        .into_iter()
        .find_map(|key| settings.text(key))
        .unwrap_or_default();
    let labels = labels(graph, settings, wanted).map_err(|error| error.in_file(source))?;
    let unlabelled = labels.iter().filter(|label| label.is_none()).count();
    if unlabelled > 0 {
        graph.notes.push(format!(
            "{source}: {unlabelled} vertices have no label, and are outside the coalition"
        ));
    }
    with_label(&labels, wanted).map_err(|error| error.in_file(source))
}

fn best_connected(graph: &Graph, share: f64) -> Vec<bool> {
    let mut degrees = vec![0_usize; graph.vertex_count()];
    for &(u, v) in &graph.edges {
        degrees[u] += 1;
        degrees[v] += 1;
    }
    let mut ranking: Vec<usize> = (0..degrees.len()).collect();
    ranking.sort_by_key(|&vertex| Reverse(degrees[vertex]));
    let mut coalition = vec![false; degrees.len()];
    ranking
        .into_iter()
        .take(part(degrees.len(), share))
        .for_each(|vertex| coalition[vertex] = true);
    coalition
}

fn labels(graph: &mut Graph, settings: &Settings, wanted: &str) -> Result<Vec<Option<String>>> {
    if let Some(path) = settings.text("labels") {
        let strangers = match settings.text("unmatched") {
            Some("add") => Strangers::Add,
            Some("skip") => Strangers::Skip,
            _ => Strangers::Refuse,
        };
        return parse_labels(
            &Text::read(Path::new(path))?,
            graph,
            settings.text("attribute"),
            strangers,
        );
    }
    if let Some(attribute) = settings.text("attribute") {
        return graph.attribute(attribute);
    }
    // With no attribute named, the one that holds the label is meant. Each costs a pass over the
    // vertices, so only a reasonable number are searched.
    const MOST_SEARCHED: usize = 200;
    if graph.attribute_names().len() > MOST_SEARCHED {
        return Err(Error::input(format!("the vertices have over {MOST_SEARCHED} attributes"))
            .remedy("choose one with attribute=NAME"));
    }
    let known: Vec<&str> = graph
        .attribute_names()
        .into_iter()
        .filter(|name| !name.eq_ignore_ascii_case("id"))
        .collect();
    let holds_label =
        |name: &&str| graph.attribute(name).and_then(|labels| with_label(&labels, wanted)).is_ok();
    let holders: Vec<&str> = known.iter().copied().filter(holds_label).collect();
    match (&holders[..], &known[..]) {
        ([only], _) | ([], [only]) => graph.attribute(only),
        (_, []) => Err(Error::input("the graph's vertices carry no labels")
            .remedy("give labels=FILE, or coalition_share=SHARE")),
        ([], _) => Err(Error::input(format!(
            "no vertex has the label {} in any attribute",
            excerpt(wanted)
        ))
        .remedy(format!("attribute=NAME shows the labels of one of: {}", known.join(", ")))),
        _ => Err(Error::input(format!("several attributes hold the label {}", excerpt(wanted)))
            .remedy(format!("choose with attribute=NAME among: {}", holders.join(", ")))),
    }
}

/// Which vertices have one of the `wanted` labels. Each of those must match some vertex.
fn with_label(labels: &[Option<String>], wanted: &str) -> Result<Vec<bool>> {
    let present: BTreeSet<&str> = labels.iter().flatten().map(String::as_str).collect();
    // A label may itself hold a comma.
    let wanted: Vec<&str> = if present.contains(wanted) {
        vec![wanted]
    } else {
        wanted.split(',').map(str::trim).collect()
    };
    let mut chosen = BTreeSet::new();
    for name in wanted {
        // A spreadsheet may have turned 1 into 1.0, or true into TRUE.
        let is_alike = |label: &&str| {
            let is_same_number =
                label.parse::<f64>().is_ok_and(|number| name.parse() == Ok(number));
            *label == name
                || (!present.contains(name) && (is_same_number || label.eq_ignore_ascii_case(name)))
        };
        let alike: Vec<&str> = present.iter().copied().filter(is_alike).collect();
        if alike.is_empty() {
            return Err(unknown_name("coalition label", name, present.iter().copied()));
        }
        chosen.extend(alike);
    }
    Ok(labels
        .iter()
        .map(|label| label.as_deref().is_some_and(|label| chosen.contains(label)))
        .collect())
}
