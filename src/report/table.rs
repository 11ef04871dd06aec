//! One table, written as CSV, LaTeX, HTML or plain text.

use std::io::{self, Write};

use super::escape;
use crate::formats::SafeText;

/// A table for people shows this many rows. Its CSV has them all.
const MOST_SHOWN: usize = 300;

pub enum Value {
    Text(String),
    Count(usize),
    /// With the decimals that people are shown. The CSV has more.
    Real(Option<f64>, usize),
    /// Shown to three significant digits.
    Seconds(Option<f64>),
}

/// One cell, with its column's name in the CSV and its heading for people. An empty name or
/// heading keeps the column out of that form.
pub type Field = (&'static str, &'static str, Value);

pub struct Table {
    pub name: &'static str,
    pub title: &'static str,
    pub caption: &'static str,
    pub rows: Vec<Vec<Field>>,
    /// A row of any values, from which a table with no rows takes its columns.
    pub blank: Vec<Field>,
}

impl Value {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    fn shown(&self) -> String {
        match *self {
            Self::Text(ref text) => escape::printable(text),
            Self::Count(count) => count.to_string(),
            Self::Real(Some(value), decimals) => format!("{value:.decimals$}"),
            Self::Seconds(Some(value)) => {
                format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
            }
            Self::Real(None, _) | Self::Seconds(None) => "–".into(),
        }
    }

    fn stored(&self) -> String {
        match *self {
            Self::Text(ref text) => SafeText(text.clone()).into(),
            Self::Count(count) => count.to_string(),
            Self::Real(value, _) | Self::Seconds(value) => value
                .map(|value| ((value * 1e9).round() / 1e9 + 0.0).to_string())
                .unwrap_or_default(),
        }
    }

    fn is_text(&self) -> bool {
        matches!(self, Self::Text(_))
    }
}

impl Table {
    pub fn new(
        name: &'static str,
        title: &'static str,
        caption: &'static str,
        rows: Vec<Vec<Field>>,
    ) -> Self {
        Self { name, title, caption, rows, blank: Vec::new() }
    }

    /// The CSV's place in the results folder. The summary stands beside `runs.csv`.
    pub fn csv_name(&self) -> String {
        format!("{}{}.csv", if self.name == "summary" { "" } else { "tables/" }, self.name)
    }

    pub fn latex_name(&self) -> String {
        format!("tables/{}.tex", self.name)
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        let stored = |field: &&Field| !field.0.is_empty();
        csv.write_record(self.columns().iter().filter(stored).map(|field| field.0))?;
        for row in &self.rows {
            csv.write_record(row.iter().filter(stored).map(|field| field.2.stored()))?;
        }
        csv.flush()
    }

    /// A `tabular` for the booktabs package, to be `\input` inside a table of the reader's own.
    pub fn to_latex(&self) -> String {
        let (is_text, lines) = self.shown();
        let line = |cells: &Vec<String>| {
            cells.iter().map(|cell| escape::latex(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        format!(
            "% {} {}\n\\begin{{tabular}}{{{}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\\
             end{{tabular}}\n",
            self.caption,
            self.omission().unwrap_or_default(),
            is_text.iter().map(|&is_text| if is_text { 'l' } else { 'r' }).collect::<String>(),
            line(&lines[0]),
            lines[1..].iter().map(line).collect::<String>(),
        )
    }

    pub fn to_html(&self) -> String {
        let (is_text, lines) = self.shown();
        let line = |cells: &Vec<String>, tag: &str| {
            let cell = |(cell, &is_text): (&String, &bool)| {
                format!(
                    "<{tag}{}>{}</{tag}>",
                    if is_text { "" } else { " class=n" },
                    escape::html(cell)
                )
            };
            format!("<tr>{}</tr>\n", cells.iter().zip(&is_text).map(cell).collect::<String>())
        };
        let body: String = lines[1..].iter().map(|cells| line(cells, "td")).collect();
        let omission =
            self.omission().map(|omission| format!("<p>{omission}</p>")).unwrap_or_default();
        format!(
            "<div class=scroll><table><thead>{}</thead><tbody>\n{body}</tbody></table></\
             div>{omission}\n",
            line(&lines[0], "th")
        )
    }

    pub fn to_text(&self) -> String {
        let (is_text, lines) = self.shown();
        aligned(&is_text, &lines)
            + &self.omission().map(|omission| omission + "\n").unwrap_or_default()
    }

    fn columns(&self) -> &[Field] {
        self.rows.first().unwrap_or(&self.blank)
    }

    /// Whether each column that people see is text, and its lines, the headings first.
    fn shown(&self) -> (Vec<bool>, Vec<Vec<String>>) {
        let visible = |field: &&Field| !field.1.is_empty();
        let columns = self.columns().iter().filter(visible);
        let headings = columns.clone().map(|field| field.1.to_owned()).collect();
        let rows = self
            .rows
            .iter()
            .take(MOST_SHOWN)
            .map(|row| row.iter().filter(visible).map(|field| field.2.shown()).collect());
        (
            columns.map(|field| field.2.is_text()).collect(),
            std::iter::once(headings).chain(rows).collect(),
        )
    }

    fn omission(&self) -> Option<String> {
        (self.rows.len() > MOST_SHOWN).then(|| {
            format!(
                "These are the first {MOST_SHOWN} of {} rows. The CSV has them all.",
                self.rows.len()
            )
        })
    }
}

fn aligned(is_text: &[bool], lines: &[Vec<String>]) -> String {
    let width = |column: usize| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(200)
    };
    let widths: Vec<usize> = (0..is_text.len()).map(width).collect();
    let pad = |(column, cell): (usize, &String)| {
        if is_text[column] {
            format!("{cell:<0$}", widths[column])
        } else {
            format!("{cell:>0$}", widths[column])
        }
    };
    lines
        .iter()
        .map(|line| {
            line.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned()
                + "\n"
        })
        .collect()
}
