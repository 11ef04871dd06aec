//! Simple undirected graphs, from the files that they are published and saved in.

mod builder;
mod detect;
mod dimacs;
mod edge_list;
mod gml;
mod graph6;
mod graphml;
mod matrix_market;
mod metis;
mod model;
mod options;

#[cfg(test)]
mod tests;

pub use model::Graph;
pub use options::{COLUMNS, FORMAT, HEADER, IDS, INDEX, Options};

use super::Text;
use crate::base::{Error, Result};
use options::Format;

/// A file whose format is known. Only graph6 holds more than one graph.
pub struct GraphFile {
    text: Text,
    format: Format,
    graph6_lines: Vec<graph6::Line>,
}

impl GraphFile {
    pub fn new(text: Text, options: &Options) -> Result<Self> {
        let format = options.format.map_or_else(|| detect::format(&text, options), Ok)?;
        let graph6_lines =
            if format == Format::Graph6 { graph6::lines(&text).collect() } else { Vec::new() };
        Ok(Self { text, format, graph6_lines })
    }

    pub fn graph_count(&self) -> usize {
        self.graph6_lines.len().max(1)
    }

    /// Reads the graph. What was merged, dropped or assumed on the way is in [`Graph::notes`].
    pub fn graph(&self, options: &Options) -> Result<Graph> {
        let text = &self.text;
        if let Some(index) = options.index.filter(|&index| index > self.graph_count()) {
            return Err(Error::input(format!("there is no graph {index}"))
                .in_file(&text.name)
                .remedy(format!("the file holds {}", self.graph_count())));
        }
        let builder = match self.format {
            Format::Dimacs => dimacs::parse(text, options),
            Format::Metis => metis::parse(text, options),
            Format::MatrixMarket => matrix_market::parse(text, options),
            Format::EdgeList => edge_list::parse(text, options),
            Format::Gml => gml::parse(text),
            Format::GraphMl => graphml::parse(text),
            Format::Graph6 => graph6::parse(text, &self.graph6_lines, options.index),
        };
        builder?.finish(text, options.may_be_empty)
    }
}
