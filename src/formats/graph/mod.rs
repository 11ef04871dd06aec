//! Simple undirected graphs, from the files that they are published and saved in.
//!
//! [`detect`] tells the format, that format's reader fills a [`builder::Builder`], and the builder
//! makes the graph simple and gives an account of what was read.

mod builder;
mod declarations;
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
pub(super) mod tests;

pub use model::{Graph, Key};
pub use options::{Options, SETTINGS};

use super::{Bytes, Text};
use crate::base::{Error, Result};
use options::Format;

/// An experiment on a file of more graphs than this gets one account for them all.
const MOST_ACCOUNTS: usize = 20;

/// A file whose format is known. Only graph6 and sparse6 hold more than one graph.
pub struct GraphFile {
    text: Text,
    format: Format,
    graph6_lines: Vec<graph6::Line>,
    /// The bits that follow the text in binary DIMACS.
    triangle: Vec<u8>,
}

impl GraphFile {
    pub fn new(mut bytes: Bytes, options: &Options) -> Result<Self> {
        let triangle = dimacs::take_triangle(&mut bytes.content);
        let text = Text::new(bytes)?;
        let format = match (&triangle, options.format) {
            (Some(_), _) => Format::BinaryDimacs,
            (None, Some(format)) => format,
            (None, None) => detect::format(&text, options)?,
        };
        let graph6_lines =
            if format == Format::Graph6 { graph6::lines(&text).collect() } else { Vec::new() };
        Ok(Self { text, format, graph6_lines, triangle: triangle.unwrap_or_default() })
    }

    pub fn graph_count(&self) -> usize {
        self.graph6_lines.len().max(1)
    }

    /// Reads the graph. [`Graph::notes`] says what was read, and what was assumed on the way.
    pub fn graph(&self, options: &Options) -> Result<Graph> {
        let text = &self.text;
        if let Some(index) = options.index.filter(|&index| index > self.graph_count()) {
            return Err(Error::input(format!("there is no graph {index}"))
                .in_file(&text.name)
                .remedy(format!("the file holds {}", self.graph_count())));
        }
        let builder = match self.format {
            Format::Dimacs => dimacs::parse(text, options),
            Format::BinaryDimacs => dimacs::parse_binary(text, &self.triangle),
            Format::Metis => metis::parse(text, options),
            Format::MatrixMarket => matrix_market::parse(text, options),
            Format::EdgeList => edge_list::parse(text, options),
            Format::Gml => gml::parse(text),
            Format::GraphMl => graphml::parse(text),
            Format::Graph6 => graph6::parse(text, &self.graph6_lines, options.index),
        };
        let mut graph = builder
            .and_then(|builder| builder.finish(text, self.format, options.may_be_empty))
            .map_err(|error| error.in_file(&text.name))?;
        if options.index.is_some() && self.graph_count() > MOST_ACCOUNTS {
            let count = self.graph_count();
            graph.notes[0] = format!("{}: read as {}: {count} graphs", text.name, self.format);
        }
        Ok(graph)
    }
}
