//! What a cell's text stands for.

use std::borrow::Cow;

use crate::formats::plain_name;
use crate::formats::records::{is_integer, real};

/// How R, pandas, databases and spreadsheets write a missing value.
const MISSING: &[&str] = &[
    "NA", "<NA>", "N/A", "n/a", "NaN", "nan", "None", "NULL", "null", "\\N", "#N/A", "#REF!",
    "#NAME?", "#NUM!", "#VALUE!", "#DIV/0!",
];

/// The kinds of cell. A column is of the last kind that any of its cells has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Blank,
    Integer,
    Real,
    Word,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if is_integer(cell) {
            Self::Integer
        } else if cell.is_empty() || is_missing(cell) {
            Self::Blank
        } else if is_number(cell) {
            Self::Real
        } else {
            Self::Word
        }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }
}

pub fn is_missing(cell: &str) -> bool {
    MISSING.contains(&cell)
}

/// Whether a cell is a number, with a decimal point or a decimal comma.
pub fn is_number(cell: &str) -> bool {
    // Without a point, `1D66` and `12-345` are names.
    let plain = cell.replacen(',', ".", 1);
    let value = if cell.contains('.') { real(&plain) } else { plain.parse().ok() };
    value.is_some() && cell.bytes().any(|byte| byte.is_ascii_digit())
}

/// The one spelling of a cell. A whole number may have been saved as a real one: `7.0` by pandas,
/// `1e+05` by R or `7.000e+00` by NumPy. `7.000` may be seven thousand and `7e3` may be a name, so
/// those stay as they are. So does `1.23E+09`, which is how a spreadsheet cuts a number short.
pub fn plain_cell(cell: &str) -> Cow<'_, str> {
    let cell = cell.trim();
    let has_zeros_only = |(_, decimals): (&str, &str)| {
        decimals.len() != 3 && decimals.bytes().all(|digit| digit == b'0')
    };
    let is_real = cell.split_once('.').is_some_and(has_zeros_only)
        || cell.contains("e+")
        || cell.split_once("E+").is_some_and(|(digits, power)| !is_cut_short(digits, power));
    let value = is_real.then(|| cell.parse::<f64>().ok()).flatten();
    match value.filter(|value| value.fract() == 0.0 && value.abs() < 1e10) {
        Some(whole) => (whole as i64).to_string().into(),
        None => plain_name(cell),
    }
}

fn is_cut_short(digits: &str, power: &str) -> bool {
    let decimals = digits.split_once('.').map_or("", |(_, decimals)| decimals);
    decimals.ends_with(|last| last != '0')
        && power.parse().is_ok_and(|power: usize| power > decimals.len())
}
