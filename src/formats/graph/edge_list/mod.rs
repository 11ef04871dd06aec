//! Edge lists: SNAP, KONECT, CSV and TSV, with one edge a row.
//!
//! They carry no mark of their own, so this is where a silent misreading would come from. Reading
//! has four steps, and each refuses what the evidence does not settle:
//!
//! 1. [`heading`] parts the titles, the counts and the header from the data;
//! 2. [`ends`] finds the two columns that hold the ends, and puts a guess to [`shapes`] and [`doubts`];
//! 3. [`rows`] checks each row, and passes over those that are no edges;
//! 4. [`vertices`] numbers the vertices.

mod doubts;
mod ends;
mod heading;
mod preamble;
mod rows;
mod shapes;
mod vertices;

#[cfg(test)]
mod tests;

use super::builder::Builder;
use super::options::Options;
use crate::base::Result;
use crate::formats::Text;
use crate::formats::table::Table;
use preamble::Preamble;

pub fn parse(text: &Text, options: &Options) -> Result<Builder> {
    let table = Table::parse(text)?;
    let mut preamble = Preamble::read(text);
    let mut notes = Vec::new();
    let mut frame = heading::split(&table, options, &mut preamble, &mut notes)?;
    if let Some(promised) = preamble.rows.filter(|&promised| promised > frame.body.len()) {
        return Err(text.count_error("edges", promised, frame.body.len()));
    }
    let line = frame.first_line();
    let ends = ends::find(&mut frame, options, &preamble).map_err(|error| error.at_line(line))?;
    rows::check(&frame, ends, options, &preamble)?;
    notes.extend(rows::drop_commented(&mut frame, ends));
    notes.extend(ends::guessed_star(&frame, ends, options));
    let mut builder = vertices::build(&frame, ends, options, &preamble, &mut notes)?;

    let [source, target] = ends.map(|column| frame.describe(column));
    let (separator, start) = (frame.separator(), frame.body.first().map_or(1, |row| row.line));
    builder.layout =
        format!(" from line {start}, parted by {separator}, with ends in {source} and {target}");
    builder.graph.notes = notes;
    Ok(builder)
}
