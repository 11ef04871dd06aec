//! Telling a graph file's format: by its content where that is conclusive, and else by its name.

use super::options::{Format, Options};
use super::{dimacs, graph6, metis};
use crate::base::{Error, Result};
use crate::formats::Text;
use crate::formats::records::{is_integer, keyword, words};

/// How many lines that are neither blank nor comments are searched for a format's mark.
const OPENING_LINES: usize = 8;

/// How the formats that are not read begin, in lower case and without spaces.
const FOREIGN_MARKS: &[(&str, &str)] = &[
    ("*vertices", "Pajek"),
    ("*network", "Pajek"),
    ("*nodedata", "VNA"),
    ("*tiedata", "VNA"),
    ("nodedef>", "GDF"),
    ("leda.graph", "LEDA"),
    ("(tlp\"", "Tulip"),
    ("<gexf", "GEXF"),
];

/// The extensions of formats that have no mark, and whose rows could pass for edges.
const FOREIGN_NAMES: &[(&str, &str)] = &[
    ("lgl", "LGL"),
    ("tgf", "Trivial Graph Format"),
    ("hgr", "a hypergraph"),
    ("dl", "UCINET DL"),
];

pub fn format(text: &Text, options: &Options) -> Result<Format> {
    if let Some(format) = by_content(text)? {
        return Ok(format);
    }
    let name = text.name.to_lowercase();
    let extension =
        name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
    let is_told = options.header.is_some() || options.columns.is_some();
    if let Some((_, other)) = FOREIGN_NAMES.iter().find(|(name, _)| *name == extension && !is_told)
    {
        return Err(not_read(text, 1, other));
    }
    if !is_told && is_lgl(text) {
        return Err(not_read(text, 1, "LGL"));
    }
    match Format::named(extension) {
        Some(format) => Ok(format),
        None if graph6::looks_like(text) => Ok(Format::Graph6),
        None if is_told => Ok(Format::EdgeList),
        None => metis_or_edge_list(text, options),
    }
}

fn by_content(text: &Text) -> Result<Option<Format>> {
    let trimmed = text.lines().map(|(number, line)| (number, line.trim()));
    let filled = trimmed.filter(|(_, line)| !line.is_empty());
    let is_banner = |line: &str| {
        line.starts_with('%')
            && line.trim_start_matches(['%', ' ']).to_lowercase().starts_with("matrixmarket")
    };
    if filled.clone().take(OPENING_LINES).any(|(_, line)| is_banner(line)) {
        return Ok(Some(Format::MatrixMarket));
    }
    let is_comment = |line: &str| words(line).next().and_then(keyword) == Some('c');
    let opening: Vec<(usize, &str)> =
        filled.filter(|(_, line)| !is_comment(line)).take(OPENING_LINES).collect();
    for (position, &(number, line)) in opening.iter().enumerate() {
        let start = line.chars().take(200).collect::<String>().to_lowercase();
        let next_line = opening.get(position + 1).map_or("", |(_, line)| line);
        let opens_gml = match start.split_once('[') {
            Some((before, _)) => before.split_whitespace().next_back() == Some("graph"),
            None => start == "graph" && next_line.starts_with('['),
        };
        let is_xml =
            ["<?xml", "<graphml", "<!--", "<!doctype"].iter().any(|it| start.starts_with(it));
        if is_xml || (start.starts_with('<') && start.contains(":graphml ")) {
            return Ok(Some(Format::GraphMl));
        } else if graph6::MARKS.iter().any(|mark| start.starts_with(mark)) {
            return Ok(Some(Format::Graph6));
        } else if dimacs::is_header(line) {
            return Ok(Some(Format::Dimacs));
        } else if opens_gml {
            return Ok(Some(Format::Gml));
        } else if let Some(other) = foreign_format(text, &start, next_line) {
            return Err(not_read(text, number, other));
        }
    }
    // Edge lines without the usual header are DIMACS too, not a star around a vertex called e.
    let is_edge_line = |&(_, line): &(usize, &str), letters: &str| {
        let mut words = words(line);
        words.next().and_then(keyword).is_some_and(|letter| letters.contains(letter))
            && words.take(2).filter(|word| is_integer(word)).count() == 2
    };
    let is_dimacs = match &opening[..] {
        [] => false,
        [(_, first), rest @ ..] if words(first).take(2).map(keyword).eq([Some('n'), Some('e')]) => {
            !rest.is_empty() && rest.iter().all(|line| is_edge_line(line, "ep"))
        }
        all => all.iter().all(|line| is_edge_line(line, "e")),
    };
    Ok(is_dimacs.then_some(Format::Dimacs))
}

fn foreign_format(text: &Text, start: &str, next_line: &str) -> Option<&'static str> {
    let is_dot = ["graph", "digraph", "strict"].iter().any(|word| start.starts_with(word))
        && start.contains('{');
    let is_ucinet = is_ucinet(text, [start, next_line]);
    let start = start.replace(char::is_whitespace, "");
    let marked = FOREIGN_MARKS.iter().find(|(mark, _)| start.starts_with(mark));
    marked
        .map(|&(_, name)| name)
        .or(is_dot.then_some("Graphviz DOT"))
        .or(is_ucinet.then_some("UCINET DL"))
}

/// A vertex may be called DL too, and its neighbour NC. But then no `=` follows, and no `data` line.
fn is_ucinet(text: &Text, opening: [&str; 2]) -> bool {
    const KEYWORDS: [&str; 9] =
        ["n", "nr", "nc", "nm", "format", "labels", "row", "col", "diagonal"];
    let pieces = opening.iter().flat_map(|line| line.split(|c: char| !c.is_alphanumeric()));
    let mut words = pieces.filter(|word| !word.is_empty()).map(str::to_lowercase);
    let opens_data =
        |line: &str| line.trim().get(..4).is_some_and(|word| word.eq_ignore_ascii_case("data"));
    words.next().is_some_and(|word| word == "dl")
        && words.next().is_some_and(|word| KEYWORDS.contains(&&*word))
        && (opening.iter().any(|line| line.contains('=')) || text.content.lines().any(opens_data))
}

/// LGL names a vertex in what looks like a comment, and lists its neighbours and weights below.
fn is_lgl(text: &Text) -> bool {
    let opening = || text.content.lines().take(200);
    let is_vertex =
        |line: &str| line.strip_prefix("# ").is_some_and(|name| words(name).count() == 1);
    let heads_a_list = |(line, next): (&str, &str)| is_vertex(line) && !next.starts_with('#');
    let lists = opening().zip(opening().skip(1)).filter(|&pair| heads_a_list(pair)).count();
    let is_listed = |line: &str| opening().any(|other| words(other).next() == line.get(2..));
    lists > 1
        && opening().filter(|line| is_vertex(line)).any(is_listed)
        && opening().next().is_some_and(is_vertex)
}

fn not_read(text: &Text, line: usize, format: &str) -> Error {
    text.error(line, format!("this looks like {format}, which is not read"))
        .remedy("export the graph as an edge list or as GraphML")
}

/// Both are bare numbers. METIS is so redundant that an edge list hardly ever passes for it.
fn metis_or_edge_list(text: &Text, options: &Options) -> Result<Format> {
    if metis::parse(text, options).is_err() {
        return Ok(Format::EdgeList);
    }
    let data = text.lines().filter(|(_, line)| !line.trim_start().starts_with(['%', '#']));
    let mut widths = data.map(|(_, line)| words(line).count()).filter(|&width| width > 0);
    let first = widths.next();
    if widths.all(|width| Some(width) == first) {
        let cause = "the file reads both as METIS and as an edge list, and the two graphs differ";
        return Err(text.error(1, cause).remedy("set format=metis or format=edgelist"));
    }
    Ok(Format::Metis)
}
