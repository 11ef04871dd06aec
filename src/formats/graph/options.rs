//! The settings that settle how a graph file is read.

use strum::Display;

use crate::base::{Result, Setting, Settings};

pub const SETTINGS: [Setting; 5] = [FORMAT, HEADER, COLUMNS, IDS, INDEX];

const FORMAT: Setting = Setting::choice(
    "format",
    &[
        "auto", "dimacs", "pace", "metis", "mtx", "edgelist", "snap", "konect", "csv", "tsv",
        "gml", "graphml", "graph6", "sparse6", "digraph6",
    ],
    "The graph file's format, where its content and name do not tell",
);
const HEADER: Setting = Setting::flag(
    "header",
    "Whether an edge list's first row is a header or a count, where that is unclear",
);
const COLUMNS: Setting = Setting::text(
    "columns",
    "The two columns of an edge list that hold the ends, as headings or numbers: `from,to`",
);
const IDS: Setting = Setting::choice(
    "ids",
    &["from-zero", "names"],
    "from-zero: a numbered format counts from 0. names: an edge list mixes numbers and names",
);
const INDEX: Setting = Setting::integer(
    "index",
    1,
    u32::MAX as u64,
    "Which graph of a graph6 or sparse6 file, from 1",
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
pub enum Format {
    #[strum(to_string = "DIMACS")]
    Dimacs,
    #[strum(to_string = "binary DIMACS")]
    BinaryDimacs,
    #[strum(to_string = "METIS")]
    Metis,
    #[strum(to_string = "Matrix Market")]
    MatrixMarket,
    #[strum(to_string = "an edge list")]
    EdgeList,
    #[strum(to_string = "GML")]
    Gml,
    #[strum(to_string = "GraphML")]
    GraphMl,
    #[strum(to_string = "graph6 or sparse6")]
    Graph6,
}

impl Format {
    /// The format that a `format=` value or a file name's extension stands for.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "dimacs" | "pace" | "clq" | "col" | "gr" | "gph" | "mis" => Self::Dimacs,
            "metis" | "graph" => Self::Metis,
            "mtx" => Self::MatrixMarket,
            "edgelist" | "edges" | "snap" | "konect" | "csv" | "tsv" => Self::EdgeList,
            "gml" => Self::Gml,
            "graphml" => Self::GraphMl,
            "graph6" | "g6" | "sparse6" | "s6" | "digraph6" | "d6" => Self::Graph6,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) format: Option<Format>,
    pub(super) header: Option<bool>,
    pub(super) columns: Option<String>,
    pub(super) from_zero: bool,
    pub(super) mixed_ids: bool,
    pub(super) index: Option<usize>,
    /// A graph with no vertices is otherwise taken for a failed export.
    pub may_be_empty: bool,
}

impl Options {
    pub fn from_settings(settings: &Settings) -> Result<Self> {
        Ok(Self {
            format: settings.text(FORMAT.name).and_then(Format::named),
            header: settings.optional(HEADER.name)?,
            columns: settings.optional(COLUMNS.name)?,
            from_zero: settings.is(IDS.name, "from-zero"),
            mixed_ids: settings.is(IDS.name, "names"),
            index: settings.optional(INDEX.name)?,
            may_be_empty: false,
        })
    }

    /// The number of the first vertex in the numbered formats.
    pub(super) fn first_id(&self) -> usize {
        usize::from(!self.from_zero)
    }
}
