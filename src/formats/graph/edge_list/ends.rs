//! Which two columns hold the ends of the edges.

use super::preamble::Preamble;
use super::{doubts, shapes};
use crate::base::{Error, Result, excerpt};
use crate::formats::graph::Options;
use crate::formats::table::{Frame, Kind, Row, plain_heading};

const END_HEADINGS: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["source", "destination"],
    ["origin", "destination"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["ego", "alter"],
    ["sender", "receiver"],
    ["sender", "recipient"],
];

/// What may follow such a heading, as in `source_id`. Ids are preferred to names.
const ENDINGS: &[&str] = &["", "id", "nodeid", "node", "vertex", "name"];

pub const WEIGHT_HEADINGS: &[&str] = &["weight", "weights", "w", "value", "count", "freq", "n"];
/// Other headings of columns that hold no vertices.
const MEASURE_HEADINGS: &[&str] = &["rating", "sign", "length", "distance", "time", "timestamp"];

/// No pair of columns is proposed, since the evidence has just failed to single one out.
const NAME_THE_COLUMNS: &str = "name the two columns that hold the ends with columns=A,B";

/// The places of the headings in `row` that are known to name the ends.
pub fn named_ends(row: Row) -> Option<[usize; 2]> {
    let headings: Vec<String> = row.cells().map(plain_heading).collect();
    ENDINGS.iter().find_map(|ending| {
        let find = |start: &str| {
            headings.iter().position(|heading| heading.strip_prefix(start) == Some(ending))
        };
        END_HEADINGS.iter().find_map(|[source, target]| Some([find(source)?, find(target)?]))
    })
}

/// Whether two headings are a pair such as `protein1` and `protein2`, or `user_a` and `user_b`.
/// They are not if one of the `others` begins as they do: then they are two of a series.
pub fn are_numbered_alike<'a>(a: &str, b: &str, mut others: impl Iterator<Item = &'a str>) -> bool {
    let [a, b] = [a, b].map(str::to_lowercase);
    [["1", "2"], ["_a", "_b"], [" a", " b"], ["_x", "_y"]].iter().any(|[first, second]| {
        a.strip_suffix(first).is_some_and(|stem| {
            !stem.is_empty()
                && b.strip_suffix(second) == Some(stem)
                && !others.any(|other| other.to_lowercase().starts_with(stem))
        })
    })
}

/// The user's choice, else the columns that the header names, else the first two after any index.
pub fn find(frame: &mut Frame, options: &Options, preamble: &Preamble) -> Result<[usize; 2]> {
    if frame.body.is_empty() {
        return Ok([0, 1]);
    }
    frame.has_row_names = has_row_names(frame, options)?;
    if let Some(columns) = &options.columns {
        return chosen(frame, columns);
    }
    if let Some(places) = frame.header.and_then(named_ends) {
        return Ok(places.map(|place| place + usize::from(frame.has_row_names)));
    }
    if preamble.is_published {
        return Ok([0, 1]);
    }
    shapes::refuse_other_shapes(frame)?;
    let start = (0..2).take_while(|&column| is_row_number(frame, column)).count();
    // A time or an id may stand before a pair of headings.
    let is_pair = |&first: &usize| {
        let others = (first + 2..frame.width).map(|column| frame.heading(column));
        are_numbered_alike(frame.heading(first), frame.heading(first + 1), others)
    };
    let paired = (start..start + 2).find(is_pair);
    if let Some(at) = paired.filter(|&at| at == start || frame.kind(at) == frame.kind(at + 1)) {
        return Ok([at, at + 1]);
    }
    let is_measure = |column| {
        let heading = plain_heading(frame.heading(column));
        [WEIGHT_HEADINGS, MEASURE_HEADINGS].concat().contains(&&*heading)
    };
    // `v` and `w` may head the two ends.
    let doubt = if start > 0 && is_measure(start + 1) && frame.heading(start + 1).len() > 1 {
        Some(format!("{} holds no vertices, so the index may", frame.describe(start + 1)))
    } else if frame.width > start + 2 {
        doubts::find(frame, start, is_measure(start + 2))
    } else {
        None
    };
    doubt.map_or(Ok([start, start + 1]), |cause| Err(Error::input(cause).remedy(NAME_THE_COLUMNS)))
}

/// `study1,Ann,chess / study1,Bo,chess` has the very shape of a star with kinds of tie.
pub fn guessed_star(frame: &Frame, ends: [usize; 2], options: &Options) -> Option<String> {
    let is_told = options.columns.is_some() || frame.header.and_then(named_ends).is_some();
    let first = frame.body.first().filter(|_| !is_told && frame.width > ends[1] + 1)?;
    let centre = ends.into_iter().find(|&end| frame.cells(end).all(|id| id == first.cell(end)))?;
    let column = frame.describe(centre);
    Some(format!("{column} is taken as the centre of a star; if it is none, {NAME_THE_COLUMNS}"))
}

/// Whether a header that is one cell short lacks its first cell, as R's does, and not its last.
fn has_row_names(frame: &Frame, options: &Options) -> Result<bool> {
    let Some(header) = frame.header.filter(|header| header.width() + 1 == frame.width) else {
        return Ok(false);
    };
    let [first, second] = [0, 1].map(|column| frame.column(column));
    let are_names = first.kind == Kind::Word && first.overlap(&second).0 > 0;
    let place = named_ends(header).map_or(0, |[source, target]| source.min(target));
    if !first.is_distinct
        || first.kind == Kind::Real
        || are_names
        || frame.kind(place + 1) != frame.kind(place + 2)
    {
        return Ok(false);
    }
    if header.is_r_header(frame.width)
        || (first.counts_rows && named_ends(header).is_some() && !second.is_distinct)
    {
        return Ok(true);
    }
    match options.columns {
        Some(_) => Ok(first.counts_rows),
        None => {
            Err(Error::input("the header is one cell short, so the first column may name the rows")
                .remedy(NAME_THE_COLUMNS))
        }
    }
}

/// Whether a column is an index, or counts the rows before two columns of names.
fn is_row_number(frame: &Frame, column: usize) -> bool {
    let is_before_names = || {
        frame.kind(1) == Kind::Word
            && frame.column(0).numbers_rows
            && frame.column(1).overlap(&frame.column(2)).0 > 0
    };
    frame.width > column + 2 && (frame.is_index(column) || (column == 0 && is_before_names()))
}

fn chosen(frame: &Frame, columns: &str) -> Result<[usize; 2]> {
    let not_two = || {
        Error::input(format!("columns={} does not name two columns", excerpt(columns)))
            .remedy("give two numbers or two headings, parted by a comma")
    };
    let (source, target) = columns.split_once(',').ok_or_else(not_two)?;
    let ends = [frame.choose(source)?, frame.choose(target)?];
    if ends[0] == ends[1] { Err(not_two()) } else { Ok(ends) }
}
