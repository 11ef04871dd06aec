//! graph6, Brendan McKay's format: one graph a line, as six bits of the adjacency matrix a letter.

use super::builder::Builder;
use crate::base::{Error, Result};
use crate::formats::Text;

const OFFSET: u8 = 63;

/// A line that holds a graph, and its number.
pub type Line = (usize, Box<str>);

/// The lines that hold graphs. One with a space in it, ahead of them, is a title.
pub fn lines(text: &Text) -> impl Iterator<Item = Line> {
    (text.lines())
        .map(|(number, line)| (number, line.trim().trim_start_matches(">>graph6<<")))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '%']))
        .skip_while(|(_, line)| line.contains(' '))
        .map(|(number, line)| (number, line.into()))
}

pub fn looks_like(text: &Text) -> bool {
    let mut opening = lines(text).take(8).peekable();
    opening.peek().is_some() && opening.all(|(_, line)| split(&line).is_ok())
}

pub fn parse(text: &Text, lines: &[Line], index: Option<usize>) -> Result<Builder> {
    let count = lines.len();
    let (number, line) = lines
        .get(index.unwrap_or(1) - 1)
        .ok_or_else(|| text.error(text.last_line(), "the file holds no graph"))?;
    let mut builder = decode(*number, line).map_err(|error| text.locate(*number, error))?;
    if count > 1 && index.is_none() {
        builder.note(text, format!("took the first of {count} graphs; index=2 takes the next"));
    }
    Ok(builder)
}

fn decode(number: usize, line: &str) -> Result<Builder> {
    let (n, matrix) = split(line)?;
    let mut builder = Builder::numbered(0, n)?;
    let bits = matrix
        .iter()
        .flat_map(|letter| (0..6).rev().map(move |bit| (letter - OFFSET) >> bit & 1 == 1));
    let pairs = (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
    pairs
        .zip(bits)
        .filter(|&(_, bit)| bit)
        .try_for_each(|((u, v), _)| builder.add_edge(u, v, number))?;
    Ok(builder)
}

/// The number of vertices and the matrix's letters, checked against each other.
fn split(line: &str) -> Result<(usize, &[u8])> {
    if line.starts_with([':', ';', '&']) {
        return Err(Error::input("this is sparse6 or digraph6, not graph6")
            .remedy("convert it with nauty's `copyg -g`"));
    }
    if !line.bytes().all(|letter| (OFFSET..=b'~').contains(&letter)) {
        return Err(Error::input("graph6 uses only the characters from ? to ~"));
    }
    let (size, matrix) = match line.as_bytes() {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
        [b'~', rest @ ..] => rest.split_at_checked(3),
        all => all.split_at_checked(1),
    }
    .ok_or_else(|| Error::input("the line ends inside the number of vertices"))?;
    let n = size.iter().fold(0_u128, |n, letter| n << 6 | u128::from(letter - OFFSET));
    let needed = (n * n.saturating_sub(1) / 2).div_ceil(6);
    if needed != matrix.len() as u128 {
        return Err(Error::input(format!(
            "{n} vertices need {needed} characters, but the line has {}",
            matrix.len()
        ))
        .remedy("the line looks truncated or damaged"));
    }
    Ok((n as usize, matrix))
}
