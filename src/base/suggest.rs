//! Wording that many errors share.

use super::Error;

/// The error for a name that is not among `known`. Its remedy suggests one only if that is really
/// close: a slip away, or the same up to an ending.
pub fn unknown_name<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    unknown_among(what, name, &Vec::from_iter(known))
}

/// Not generic, so that it is compiled once.
#[cold]
fn unknown_among(what: &str, name: &str, known: &[&str]) -> Error {
    const MOST_LISTED: usize = 30;
    /// A shorter beginning is shared by chance.
    const SHORTEST_STEM: usize = 3;
    let typed = name.trim().to_lowercase();
    let shares_stem = |other: &str| {
        let (short, long) =
            if other.len() < typed.len() { (other, &*typed) } else { (&*typed, other) };
        short.len() >= SHORTEST_STEM && long.starts_with(short)
    };
    let close =
        known.iter().filter(|other| misspelt(&typed, other) || shares_stem(&other.to_lowercase()));
    let mut listed = known[..known.len().min(MOST_LISTED)].join(", ");
    if known.len() > MOST_LISTED {
        listed.push_str(", …");
    }
    let nearest = close.min_by_key(|other| slips(&typed, other));
    Error::input(format!("unknown {what} {}", excerpt(name))).remedy(match nearest {
        Some(nearest) => format!("did you mean `{nearest}`? (known: {listed})"),
        None if known.is_empty() => "there are none to choose from".to_owned(),
        None => format!("use one of: {listed}"),
    })
}

/// Whether `typed` is `name` but for its case and for one slip in every four letters.
pub fn misspelt(typed: &str, name: &str) -> bool {
    const LETTERS_PER_SLIP: usize = 4;
    let (typed_length, length) = (typed.chars().count(), name.chars().count());
    let allowed = typed_length.max(length) / LETTERS_PER_SLIP;
    typed_length.abs_diff(length) <= allowed && slips(typed, name) <= allowed
}

/// The letters that are wrong, missing, extra or swapped with the next.
fn slips(typed: &str, name: &str) -> usize {
    strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase())
}

/// Quotes a user's text for a message: short, and with no control characters.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = printable.take(LONGEST).collect();
    let ellipsis = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{start}{ellipsis}`")
}

/// A count with its noun, as in "1 run" and "2 runs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A large count as people read it, as in "5,381,720".
pub fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// Two numbers that are set against each other, with so many decimals, or with more where they
/// would look equal and are not. Two whole numbers get none.
pub fn apart(numbers: [f64; 2], decimals: usize) -> [String; 2] {
    /// The tables keep no more.
    const MOST_DECIMALS: usize = 9;
    let with = |decimals: usize| numbers.map(|number| format!("{:.decimals$}", number + 0.0));
    let decimals = if numbers.iter().all(|number| number.fract() == 0.0) { 0 } else { decimals };
    (decimals..=MOST_DECIMALS).map(with).find(|[a, b]| a != b).unwrap_or_else(|| with(decimals))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_that_is_really_close_is_suggested() {
        let known = ["e", "n", "hull", "optimum", "core_vertices", "mean_ratio"];
        let suggested = |typed| {
            let message = unknown_name("name", typed, known).to_string();
            known.into_iter().find(|name| message.contains(&format!("did you mean `{name}`")))
        };
        assert_eq!(["greedy", "m", "nodes", "optimal"].map(suggested), [None; 4]);
        assert_eq!(
            ["N", "hul", "otpimum", "core_vertexes", "mean"].map(suggested),
            ["n", "hull", "optimum", "core_vertices", "mean_ratio"].map(Some)
        );
    }

    #[test]
    fn numbers_that_differ_look_different() {
        assert_eq!(apart([2.0 / 3.0, 0.667], 3), ["0.6667", "0.6670"]);
        assert_eq!(apart([0.75, 0.75], 3), ["0.750", "0.750"]);
        assert_eq!(apart([4.0, 5.0], 3), ["4", "5"]);
    }
}
