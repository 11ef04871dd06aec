//! The parts of a text that may be paths.

/// What a shell, a flag or a language may put around a path.
pub const MARKS: &str = " \t\n'\"`=:,;|&<>()[]{}@";
/// A path may hold such marks too, but seldom this many.
const MOST_MARKS_IN_A_PATH: usize = 8;

/// An argument whole, and each stretch of it from one mark to another.
pub fn words(argument: &str) -> Vec<&str> {
    let ends: Vec<usize> = argument
        .match_indices(|c| MARKS.contains(c))
        .map(|(at, _)| at)
        .chain([argument.len()])
        .collect();
    let mut words = vec![argument];
    for (piece, start) in [0].into_iter().chain(ends.iter().map(|end| end + 1)).enumerate() {
        for &end in ends.iter().skip(piece).take(MOST_MARKS_IN_A_PATH) {
            let word = &argument[start..end];
            words.push(word);
            // As in `-Ilib`.
            words.extend(word.get(2..).filter(|_| word.starts_with('-')));
        }
    }
    words.retain(|word| !word.trim_matches('/').is_empty());
    words
}

/// As `data/*` and `*.txt` are, and the `*` of a product is not.
pub fn is_pattern(word: &str) -> bool {
    word.contains(['*', '?']) && word.contains(['.', '/']) && word.contains(char::is_alphanumeric)
}
