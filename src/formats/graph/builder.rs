//! What all graph readers share: naming vertices, merging repeated edges and dropping loops.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::model::{Graph, Ids};
use crate::base::{Error, Result, excerpt};
use crate::formats::records::vertex;
use crate::formats::{LineIndex, Text, plain_name};
use crate::problem::limits::check_size;

/// How deeply GML lists and XML elements may nest.
pub const MAX_NESTING: usize = 100;

/// A graph whose edges may still repeat or loop.
pub struct Builder(pub Graph);

impl Builder {
    pub fn numbered(first: usize, count: usize) -> Result<Self> {
        check_size(count, 0)?;
        Ok(Self::new(Ids::Numbered { first, count }))
    }

    pub fn named(ids: Vec<String>) -> Self {
        Self::new(Ids::Named(ids))
    }

    fn new(ids: Ids) -> Self {
        Self(Graph {
            ids,
            edges: Vec::new(),
            lines: Vec::new(),
            attributes: BTreeMap::new(),
            defaults: BTreeMap::new(),
            notes: Vec::new(),
        })
    }

    /// Reads a vertex's number in a numbered format.
    pub fn vertex(&self, word: Option<&str>) -> Result<usize> {
        let first = if let Ids::Numbered { first, .. } = self.0.ids { first } else { 0 };
        vertex(word, first, self.0.vertex_count()).map_err(|error| match word {
            Some("0") => error
                .remedy("this format counts from 1: set ids=from-zero if the file counts from 0"),
            _ => error,
        })
    }

    pub fn add_edge(&mut self, u: usize, v: usize, line: usize) -> Result<()> {
        self.0.lines.push(line as u32);
        self.0.edges.push((u, v));
        check_size(0, self.0.edges.len())
    }

    pub fn note(&mut self, text: &Text, note: impl std::fmt::Display) {
        self.0.notes.push(format!("{}: {note}", text.name));
    }

    pub fn finish(mut self, text: &Text, may_be_empty: bool) -> Result<Graph> {
        check_size(self.0.vertex_count(), 0).map_err(|error| error.in_file(&text.name))?;
        if self.0.vertex_count() == 0 && !may_be_empty {
            return Err(text.error(text.last_line(), "the file holds no edges and no vertices"));
        }
        let Graph { edges, lines, .. } = &mut self.0;
        let listed = edges.len();
        let loops = edges.iter().filter(|(u, v)| u == v).count();
        let mut seen = HashSet::with_capacity(listed);
        let mut is_new = |(u, v): (usize, usize)| {
            u != v && seen.insert((u.min(v) as u64) << 32 | u.max(v) as u64)
        };
        (*edges, *lines) = edges
            .iter()
            .copied()
            .zip(lines.iter().copied())
            .filter(|&(edge, _)| is_new(edge))
            .unzip();
        let repeats = listed - loops - edges.len();
        if loops + repeats > 0 {
            self.note(
                text,
                format!(
                    "merged {repeats} repeated or reversed edges and dropped {loops} self-loops"
                ),
            );
        }
        if text.guessed_encoding {
            self.note(
                text,
                "not UTF-8, so read as Windows-1252; save it as UTF-8 if names look wrong",
            );
        }
        Ok(self.0)
    }
}

/// The nodes and edges of a format that declares its nodes, in any order, as GML and GraphML do.
/// Places are byte offsets.
#[derive(Default)]
pub struct Declarations {
    pub nodes: Vec<Node>,
    pub edges: Vec<(usize, String, String)>,
}

pub struct Node {
    pub offset: usize,
    pub id: String,
    pub attributes: Vec<(String, String)>,
}

impl Declarations {
    pub fn build(&self, text: &Text) -> Result<Builder> {
        let lines = LineIndex::new(&text.content);
        let fault = |offset, error: Error| text.locate(lines.at(offset), error);
        let mut builder =
            Builder::named(self.nodes.iter().map(|node| plain_name(&node.id).into()).collect());
        let mut index = HashMap::new();
        for (vertex, node) in self.nodes.iter().enumerate() {
            if index.insert(plain_name(&node.id), vertex).is_some() {
                return Err(fault(
                    node.offset,
                    Error::input(format!("a second node has the id {}", excerpt(&node.id))),
                ));
            }
            for (attribute, value) in &node.attributes {
                builder.0.set_attribute(attribute, vertex, &plain_name(value));
            }
        }
        for (offset, source, target) in &self.edges {
            let find = |id: &str| {
                index.get(&*plain_name(id)).copied().ok_or_else(|| {
                    Error::input(format!("an edge ends at {}, which is not a node", excerpt(id)))
                })
            };
            find(source)
                .and_then(|u| builder.add_edge(u, find(target)?, lines.at(*offset)))
                .map_err(|error| fault(*offset, error))?;
        }
        Ok(builder)
    }
}
