//! DIMACS and PACE: `p WORD VERTICES EDGES`, then `e U V`, `a U V` or bare pairs.

use super::builder::Builder;
use super::options::Options;
use crate::base::{Error, Result, excerpt};
use crate::formats::Text;
use crate::formats::records::{end_of_line, is_integer, is_title, keyword, number, words};
use crate::problem::limits::check_size;

const HEADER_FORM: &str =
    "DIMACS begins with `p edge VERTICES EDGES`; set `format` if the file is something else";

pub fn is_header(line: &str) -> bool {
    // In `p,q,1,2`, p is a vertex. A header that a spreadsheet saved has a known word.
    let is_known = |word: &str| {
        ["edge", "edges", "col", "sp", "td", "tw"].contains(&word.to_lowercase().as_str())
    };
    let words: Vec<&str> = words(line).take(4).collect();
    if line.contains([',', ';']) && !words.get(1).is_some_and(|word| is_known(word)) {
        return false;
    }
    let [p, word, n, m] = words[..] else { return false };
    keyword(p) == Some('p') && !is_integer(word) && is_integer(n) && is_integer(m)
}

pub fn parse(text: &Text, options: &Options) -> Result<Builder> {
    let first_keyword = |line| words(line).next().map(keyword);
    let mut records = (text.lines())
        .filter(|&(_, line)| !matches!(first_keyword(line), None | Some(Some('c'))))
        .skip_while(|&(_, line)| first_keyword(line) != Some(Some('p')) && is_title(line));
    let (number, line) = records.next().ok_or_else(|| {
        text.error(text.last_line(), "the file has no header").remedy(HEADER_FORM)
    })?;
    let (mut builder, promised) =
        header(line, options).map_err(|error| text.locate(number, error))?;
    for (number, line) in records {
        record(number, line, &mut builder).map_err(|error| text.locate(number, error))?;
    }

    // Headers count edges or arcs, and bodies list either, so a factor of two is no truncation.
    let found = builder.0.edges.len();
    if found < promised && 2 * found != promised {
        return Err(text.count_error("edges", promised, found));
    }
    if found != promised {
        builder.note(text, format!("the header promises {promised} edges, and {found} are listed"));
    }
    Ok(builder)
}

fn header(line: &str, options: &Options) -> Result<(Builder, usize)> {
    let mut words = words(line).peekable();
    if words.next().and_then(keyword) != Some('p') {
        return Err(Error::input(format!("expected the header, but found {}", excerpt(line)))
            .remedy(HEADER_FORM));
    }
    if words.next_if(|word| !is_integer(word)).is_some_and(|word| word.eq_ignore_ascii_case("mcsp"))
    {
        return Err(Error::input("this is an instance, not a graph")
            .remedy("give it to `mcsp solve`, or list it under `files`"));
    }
    let n = number(words.next(), "the number of vertices")?;
    let edges = number(words.next(), "the number of edges")?;
    end_of_line(words)?;
    check_size(n, edges)?;
    Ok((Builder::numbered(options.first_id(), n)?, edges))
}

fn record(number: usize, line: &str, builder: &mut Builder) -> Result<()> {
    let mut words = words(line).peekable();
    match words.next_if(|word| !is_integer(word)).map(|word| (word, keyword(word))) {
        None | Some((_, Some('e' | 'a'))) => {
            let (u, v) = (builder.vertex(words.next())?, builder.vertex(words.next())?);
            // One more number is the edge's weight.
            words.next_if(|word| word.parse::<f64>().is_ok());
            end_of_line(words)?;
            builder.add_edge(u, v, number)
        }
        // Vertex weights, coordinates and generator parameters.
        Some((_, Some('n' | 'v' | 'd' | 'x'))) => Ok(()),
        Some((_, Some('p'))) => {
            Err(Error::input("this is a second header").remedy("keep one graph a file"))
        }
        Some((word, _)) => Err(Error::input(format!("a line cannot begin with {}", excerpt(word)))
            .remedy("write `e U V` for an edge, and `c` before a comment")),
    }
}
