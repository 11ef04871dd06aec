//! The solution file: one `e U V` line for each optional edge that is taken.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use super::Text;
use super::records::{
    check_version, end_of_line, is_title, keyword, number, version_comment, words,
};
use crate::base::{Error, ErrorKind, Result, excerpt};
use crate::problem::{Instance, Solution, Vertex};

/// Reads a solution of `instance`. An edge that is not optional, or is listed twice, gives an
/// error of kind [`ErrorKind::Rejected`].
pub fn read_solution(path: impl AsRef<Path>, instance: &Instance) -> Result<Solution> {
    parse_solution(&Text::read(path.as_ref())?, instance)
}

pub fn parse_solution(text: &Text, instance: &Instance) -> Result<Solution> {
    let key = |u: usize, v: usize| (u.min(v), u.max(v));
    let numbered = |&(u, v): &(Vertex, Vertex)| key(u.index() + 1, v.index() + 1);
    let position: HashMap<_, usize> =
        instance.optional_edges().iter().map(numbered).zip(0..).collect();
    let mut taken = vec![false; position.len()];

    // A title needs something below it. Otherwise any stray message would be an empty solution.
    let is_record = |line: &str| matches!(words(line).next().and_then(keyword), Some('c' | 'e'));
    let first_record =
        text.lines().find(|(_, line)| is_record(line)).map_or(0, |(number, _)| number);
    for (line_number, line) in
        text.lines().filter(|&(number, line)| number >= first_record || !is_title(line))
    {
        let Some((u, v)) = parse_line(line).map_err(|error| text.locate(line_number, error))?
        else {
            continue;
        };
        let fault = match position.get(&key(u, v)) {
            Some(&edge) if !taken[edge] => {
                taken[edge] = true;
                continue;
            }
            Some(_) => "is listed twice",
            None if instance.fixed_edges().iter().any(|edge| numbered(edge) == key(u, v)) => {
                "is fixed, and a solution lists optional edges only"
            }
            None => "is not an optional edge of the instance",
        };
        return Err(text.locate(
            line_number,
            Error::new(ErrorKind::Rejected, format!("the edge {u} {v} {fault}")),
        ));
    }
    Ok(Solution::new(taken))
}

fn parse_line(line: &str) -> Result<Option<(usize, usize)>> {
    let mut words = words(line);
    let Some(first) = words.next() else { return Ok(None) };
    match keyword(first) {
        Some('c') => check_version(words).map(|()| None),
        Some('e') => {
            let edge = (
                number(words.next(), "a vertex number")?,
                number(words.next(), "a vertex number")?,
            );
            end_of_line(words).map(|()| Some(edge))
        }
        _ => Err(Error::input(format!("a line cannot begin with {}", excerpt(first)))
            .remedy("write `e U V` for each optional edge taken, and `c` before a comment")),
    }
}

/// Writes a solution of `instance`.
pub fn write_solution(
    out: &mut dyn Write,
    instance: &Instance,
    solution: &Solution,
) -> io::Result<()> {
    writeln!(out, "{}", version_comment())?;
    solution.edges(instance).try_for_each(|(u, v)| writeln!(out, "e {u} {v}"))
}
