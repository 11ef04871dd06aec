//! Edge lists: SNAP, KONECT, CSV and TSV, with one edge a row.

mod doubts;
mod layout;

use std::collections::HashMap;

use super::builder::Builder;
use super::options::Options;
use crate::base::{Result, excerpt};
use crate::formats::Text;
use crate::formats::records::{is_integer, words};
use crate::formats::table::Table;
use crate::problem::limits::check_size;
use layout::Layout;

pub fn parse(text: &Text, options: &Options) -> Result<Builder> {
    let table = Table::parse(text)?;
    // Columns that the user has counted must stay where they are.
    let table = if options.columns.is_some() { table } else { table.without_empty_columns() };
    let layout = Layout::find(text, &table, options)?;
    let preamble = Preamble::read(text);
    if let Some((_, promised)) = preamble.counts.filter(|&(_, edges)| edges > layout.body.len()) {
        return Err(text.count_error("edges", promised, layout.body.len()));
    }

    // The two sides of a bipartite KONECT network are numbered separately, each from 1.
    let sides = if preamble.bipartite { ["left ", "right "] } else { ["", ""] };
    let mut index: HashMap<(&str, &str), usize> = HashMap::new();
    let mut ids = Vec::new();
    let mut edges = Vec::with_capacity(layout.body.len());
    for row in &layout.body {
        let [u, v] = [0, 1].map(|end| {
            let id = row.cell(layout.ends[end]);
            *index.entry((sides[end], id)).or_insert_with(|| {
                ids.push(format!("{}{id}", sides[end]));
                ids.len() - 1
            })
        });
        edges.push((u, v));
    }
    let unlisted = preamble
        .counts
        .filter(|_| !preamble.bipartite)
        .map_or(0, |(n, _)| n.saturating_sub(ids.len()));
    check_size(ids.len().saturating_add(unlisted), edges.len())
        .map_err(|error| text.locate(1, error))?;
    add_isolated(&mut ids, unlisted);

    let rank = sort_if_numeric(&mut ids).map_err(|(a, b)| {
        let line = layout
            .body
            .iter()
            .find(|row| row.cells().any(|cell| cell == b))
            .map_or(1, |row| row.line);
        text.error(
            line,
            format!("{} and {} may or may not be one vertex", excerpt(&a), excerpt(&b)),
        )
        .remedy("spell them alike, or set ids=names to keep them apart")
    });
    let rank =
        if options.mixed_ids { rank.unwrap_or_else(|_| (0..ids.len()).collect()) } else { rank? };
    let mut builder = Builder::named(ids);
    for ((u, v), row) in edges.into_iter().zip(&layout.body) {
        builder.add_edge(rank[u], rank[v], row.line)?;
    }
    if let Some(note) = layout.note {
        builder.note(text, note);
    }
    if unlisted > 0 {
        builder.note(
            text,
            format!("added {unlisted} isolated vertices that the opening comment counts"),
        );
    }
    Ok(builder)
}

/// What SNAP and KONECT say in their opening comments.
#[derive(Default)]
struct Preamble {
    bipartite: bool,
    /// The numbers of vertices and of rows.
    counts: Option<(usize, usize)>,
}

impl Preamble {
    fn read(text: &Text) -> Self {
        let mut preamble = Self::default();
        let mut konect = false;
        let lines = text.lines().map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
        for line in lines.take_while(|line| line.starts_with(['#', '%'])) {
            let line = line[1..].to_lowercase();
            let counts = match words(&line).take(5).collect::<Vec<_>>()[..] {
                [kind @ ("sym" | "asym" | "bip"), ..] => {
                    (konect, preamble.bipartite) = (true, kind == "bip");
                    continue;
                }
                ["nodes:", n, "edges:", edges] => (n, edges),
                [edges, n, _] if konect => (n, edges),
                _ => continue,
            };
            preamble.counts = counts.0.parse().ok().zip(counts.1.parse().ok());
        }
        preamble
    }
}

/// Adds `count` ids: the lowest numbers that are free.
fn add_isolated(ids: &mut Vec<String>, count: usize) {
    if count > 0 {
        let used: std::collections::HashSet<usize> =
            ids.iter().filter_map(|id| id.parse().ok()).collect();
        ids.extend((1..).filter(|id| !used.contains(id)).take(count).map(|id| id.to_string()));
    }
}

/// Puts numeric ids in numeric order, and gives each vertex's new position. Fails with two
/// spellings of one number, such as `7` and `007`, and then leaves the ids as they are.
fn sort_if_numeric(ids: &mut Vec<String>) -> Result<Vec<usize>, (String, String)> {
    let mut rank: Vec<usize> = (0..ids.len()).collect();
    let numbered = ids
        .iter()
        .zip(0..)
        .map(|(id, vertex)| Some((id.parse::<i128>().ok().filter(|_| is_integer(id))?, vertex)));
    let Some(mut order) = numbered.collect::<Option<Vec<(i128, usize)>>>() else { return Ok(rank) };
    order.sort_unstable();
    if let Some(pair) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err((ids[pair[0].1].clone(), ids[pair[1].1].clone()));
    }
    for (position, &(_, vertex)) in order.iter().enumerate() {
        rank[vertex] = position;
    }
    *ids = order.iter().map(|&(_, vertex)| std::mem::take(&mut ids[vertex])).collect();
    Ok(rank)
}
