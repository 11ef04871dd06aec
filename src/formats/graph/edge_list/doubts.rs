//! The reasons to doubt that the first two of several columns hold the ends.
//!
//! Each doubt is one function, whose comment gives an example, with `/` between the rows. A doubt
//! only ever refuses a file, and `columns=` settles it.

use std::collections::HashSet;

use crate::formats::table::{Column, Frame, Kind, Separator};

/// In the order in which they are raised. Each gives its reason, if it applies.
const DOUBTS: &[fn(&Guess) -> Option<String>] = &[
    numbered_tree,
    unlike_ends,
    row_numbers,
    shared_values,
    vertices_elsewhere,
    unquoted_names,
    constant_end,
    times,
    hardly_a_graph,
    unknown_headings,
];

/// Fewer rows than this show no pattern.
const FEW_ROWS: usize = 4;
/// Loops and repeats are counted in this many rows, which bounds the work.
const COUNTED_ROWS: usize = 50_000;

/// The first reason not to take the column `start` and the next as the ends. `is_measure` says that
/// the third is headed as a weight or the like.
pub fn find(frame: &Frame, start: usize, is_measure: bool) -> Option<String> {
    let columns = [0, 1, 2, 3].map(|at| frame.column(start + at));
    let pair = |places| Pair::new(frame, start, &columns, places);
    let alike =
        [[1, 2], [0, 2], [2, 3]].into_iter().filter(|&[a, b]| columns[a].kind == columns[b].kind);
    let (ends, others) = (pair([0, 1]), alike.map(|places| (places, pair(places))).collect());
    let guess = Guess { frame, start, columns, ends, others, is_measure };
    DOUBTS.iter().find_map(|doubt| doubt(&guess))
}

/// `1 2 1 / 2 3 1 / 3 4 3 / 4 5 2 / 5 6 5 / 6 7 6`. The first two columns give a path. But the third
/// always names an earlier vertex, and some later one than a rating would.
fn numbered_tree(guess: &Guess) -> Option<String> {
    const TOP_RATING: usize = 5;
    let [children, parents] = [1, 2].map(|at| guess.numbers(at));
    let are_parents = parents.clone().zip(children).all(|(p, child)| p.is_some() && p < child);
    let is_late = parents.flatten().max() > Some(TOP_RATING.max(guess.frame.body.len() / 3));
    (guess.is_path() && are_parents && is_late && !guess.is_measure)
        .then(|| "the columns may be a row number, a child and its parent".into())
}

/// `Oak 0.5 Elm / Elm 0.2 Ash`. The two are of different kinds, and another pair makes a graph.
fn unlike_ends(guess: &Guess) -> Option<String> {
    let [first, second, ..] = &guess.columns;
    // Names behind an id that repeats may be a second side and its attribute.
    let is_graph =
        |at, pair: &Pair| pair.shared > 0 || (pair.repeats == 0 && (at != 1 || first.is_distinct));
    guess.rival(|at, pair| first.kind != second.kind && is_graph(at, pair))
}

/// `0 0 1 / 1 0 2 / 2 1 2 / 3 2 3`. The first column numbers the rows, and the next two do about as well.
fn row_numbers(guess: &Guess) -> Option<String> {
    let Guess { columns: [first, second, ..], ends, .. } = guess;
    let counts = first.numbers_rows && !second.numbers_rows && ends.rows >= FEW_ROWS;
    guess.rival(|at, pair| {
        counts
            && at == 1
            && (pair.mends(ends) > 0 || (pair.shared > 1 && 2.0 * pair.overlap > ends.overlap))
    })
}

/// `7 1 2 / 9 2 3 / 8 3 1`. Real ends share many values, and another pair shares more.
fn shared_values(guess: &Guess) -> Option<String> {
    // The figures are tuned on the random tables of `tests.rs`. The more loops and repeats a pair
    // mends, from none to three, the fewer times the overlap it needs.
    const MARGINS: [f64; 4] = [2.5, 1.0, 1.0, 0.5];
    // Small numbers coincide by chance, and a number seldom stands between the ends.
    const LEAST: [f64; 3] = [0.7, 0.25, 0.25];
    guess.rival(|at, pair| {
        let needed = MARGINS[pair.mends(&guess.ends).min(3)] * guess.ends.overlap;
        let is_chance = pair.shared < 2 || pair.overlap <= LEAST[at];
        pair.overlap > needed && (!is_chance || guess.columns[at].kind == Kind::Word)
    })
}

/// `Ash Bay Yew / Fig Yew Gum / Bay Fig Box`. A further column holds a vertex's name, or mostly holds vertices'
/// numbers that lie too far above 1 to n to be met by chance. A flag, such as T or F, names none.
fn vertices_elsewhere(Guess { frame, start, columns, is_measure, .. }: &Guess) -> Option<String> {
    let is_end = |value: &&&str| columns[..2].iter().any(|end| end.values.contains(**value));
    let is_large = |value: &&&str| value.parse().is_ok_and(|id: usize| id > 2 * frame.body.len());
    let names_vertices = |&at: &usize| {
        let values = frame.column(at).values;
        let mut shared = values.iter().filter(is_end);
        let is_flag =
            values.len() <= 2 && frame.cells(at).filter(|it| !it.is_empty()).count() > 2 * FEW_ROWS;
        !is_flag
            && (shared.clone().filter(is_large).count() > (values.len() / 2).max(1)
                || shared.any(|value| Kind::of(value) == Kind::Word))
    };
    let column =
        frame.describe((start + 2 + usize::from(*is_measure)..frame.width).find(names_vertices)?);
    Some(format!("{column} names vertices too, as in adjacency lists, which are not read"))
}

/// `Ann Lee Bo Day / Ann Lee Cy Fox`. Spaces part the cells, and perhaps the names.
fn unquoted_names(Guess { frame, start, columns, .. }: &Guess) -> Option<String> {
    let is_bare = frame.header.is_none() && !frame.body[0].is_quoted(*start);
    (frame.separator() == Separator::Spaces
        && is_bare
        && columns[0].kind == Kind::Word
        && (start + 2..frame.width).any(|at| frame.kind(at) == Kind::Word))
    .then(|| "the rows hold more than two words, so names with spaces may lack their quotes".into())
}

/// `Oak,feeds,Wren / Oak,feeds,Jay`. An end never varies, and the third column could take its place.
fn constant_end(Guess { frame, start, columns, ends, is_measure, .. }: &Guess) -> Option<String> {
    let third = &columns[2];
    let at =
        (0..2).find(|&at| columns[at].values.len() == 1 && columns[1 - at].kind == third.kind)?;
    // A star has no repeats, and may have weights, dates, or kinds of tie after its centre and leaf.
    let has_names = third.values.iter().any(|value| value.starts_with(char::is_alphabetic));
    let is_star = ends.flaws() == 0 && (!has_names || (at == 0 && !third.is_distinct));
    (!is_star && !is_measure && third.values.len() > 1 && !holds_times(third))
        .then(|| format!("{} never varies, so it may hold no vertices", frame.describe(start + at)))
}

/// Unix times from 1989 to 2039, in s or ms.
fn holds_times(column: &Column) -> bool {
    let is_time = |time: f64| [1.0, 1e3].iter().any(|unit| (6e8..2.2e9).contains(&(time / unit)));
    column.values.iter().all(|id| id.parse().is_ok_and(is_time))
}

/// `1600000000 8 104 / 1600000077 4 119`. One end holds times.
fn times(
    Guess { columns: [first, second, third, _], ends, is_measure, .. }: &Guess,
) -> Option<String> {
    let is_one = holds_times(first) != holds_times(second);
    (is_one && ends.shared == 0 && third.kind != Kind::Real && !is_measure)
        .then(|| "one of the first two columns looks like a time in seconds since 1970".into())
}

/// `1 1 x / 2 2 x / 3 3 y / 4 5 y`. Most rows are loops, or all are one edge.
fn hardly_a_graph(Guess { ends, .. }: &Guess) -> Option<String> {
    (2 * ends.loops > ends.rows || (ends.rows >= FEW_ROWS && ends.flaws() + 1 >= ends.rows))
        .then(|| "the first two columns give a graph that is mostly loops and repeats".into())
}

/// `when who whom / 100 1 2 / 101 2 3`. The file has headings, so its user can name the ends. Unless
/// they clearly overlap more than the next pair, the first two are not guessed.
fn unknown_headings(
    Guess { frame, start, columns, ends, is_measure, .. }: &Guess,
) -> Option<String> {
    let [_, second, third, _] = columns;
    let is_alike = second.kind == third.kind && ends.overlap <= 2.0 * second.overlap(third).1;
    (is_alike && !is_measure && !frame.heading(start + 2).is_empty())
        .then(|| "the headings do not tell which two columns are the ends".into())
}

struct Guess<'a> {
    frame: &'a Frame<'a>,
    start: usize,
    /// The four from `start` on, of which the last may be blank.
    columns: [Column<'a>; 4],
    ends: Pair,
    /// The other pairs of columns of one kind.
    others: Vec<([usize; 2], Pair)>,
    is_measure: bool,
}

impl Guess<'_> {
    /// Names another pair of like columns that `is_better`, given its first place. It may have one
    /// loop more in 20 rows. The third and fourth count only if the first two show nothing.
    fn rival(&self, is_better: impl Fn(usize, &Pair) -> bool) -> Option<String> {
        let Self { frame, start, columns, ends, .. } = self;
        let may_skip_two = frame.width > start + 3 && (ends.shared == 0 || columns[0].numbers_rows);
        let ([a, b], _) = self.others.iter().find(|&&([a, _], ref pair)| {
            (a < 2 || may_skip_two)
                && pair.loops <= ends.loops + ends.rows / 20
                && is_better(a, pair)
        })?;
        let [a, b] = [a, b].map(|at| frame.describe(start + at));
        (!self.is_measure && !self.is_path())
            .then(|| format!("{a} and {b} look as much like the ends as the first two do"))
    }

    fn numbers(&self, at: usize) -> impl Iterator<Item = Option<usize>> + Clone {
        self.frame.cells(self.start + at).map(|cell| cell.parse().ok())
    }

    /// Whether the rows begin `1 2`, `2 3`, and so on, for longer than chance would have it.
    fn is_path(&self) -> bool {
        let mut rows = self.numbers(0).zip(self.numbers(1));
        self.columns[0].counts_rows
            && self.ends.rows > FEW_ROWS + 1
            && rows.all(|(u, v)| u.map(|u| u + 1) == v)
    }
}

/// The graph that two columns would give.
struct Pair {
    rows: usize,
    shared: usize,
    /// The shared values, as a part of all.
    overlap: f64,
    loops: usize,
    repeats: usize,
}

impl Pair {
    fn new(frame: &Frame, start: usize, columns: &[Column], [a, b]: [usize; 2]) -> Self {
        let (shared, overlap) = columns[a].overlap(&columns[b]);
        let edges = frame.cells(start + a).zip(frame.cells(start + b)).take(COUNTED_ROWS);
        let (rows, loops) = (edges.clone().count(), edges.clone().filter(|(u, v)| u == v).count());
        let repeats = rows - loops - edges.filter(|(u, v)| u != v).collect::<HashSet<_>>().len();
        Self { rows, shared, overlap, loops, repeats }
    }

    fn flaws(&self) -> usize {
        self.loops + self.repeats
    }

    /// How many loops and repeats the `other` has, if this pair has none.
    fn mends(&self, other: &Self) -> usize {
        if self.flaws() == 0 { other.flaws() } else { 0 }
    }
}
