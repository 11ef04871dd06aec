//! One figure in the making, and what all its kinds share.

use crate::analysis::{Results, Site};
use crate::base::counted;
use crate::report::chart::{Look, Mark, Panel, Series, Style};
use crate::report::layout::{FigureSpec, Labels};

/// The lines of a figure that names no solvers, and of one that does. The tables hold them all.
const USUAL_LINES: usize = 8;
pub const MOST_LINES: usize = 16;
const MOST_COLUMNS: usize = 5;

/// What a kind of figure makes of its declaration.
pub struct Content {
    pub title: String,
    pub caption: String,
    pub rows: Vec<Vec<Panel>>,
    /// What would mislead if the picture travelled without it. Each sentence begins with a space.
    pub note: String,
}

pub struct Scene<'a> {
    pub results: &'a Results,
    pub labels: &'a Labels,
    pub looks: &'a [Look],
    pub spec: &'a FigureSpec,
    pub solvers: Vec<usize>,
}

/// The families whose sites one column of panels shows.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    /// Its place among [`Scene::columns`].
    pub at: usize,
    families: &'a [usize],
    results: &'a Results,
}

impl Column<'_> {
    pub fn shows(self, site: Site) -> bool {
        self.families.contains(&self.results.family(site))
    }
}

impl Scene<'_> {
    /// Whether it lies in one of the figure's families.
    pub fn shows(&self, site: Site) -> bool {
        self.spec.families.contains(&self.results.family(site))
    }

    /// As many of the `candidates` as can be told apart, each solver's first variant before any
    /// second one, and a sentence about the rest.
    pub fn fewer(&self, candidates: &[usize]) -> (Vec<usize>, String) {
        let most = if self.spec.solvers.is_some() { MOST_LINES } else { USUAL_LINES };
        let mut seen = std::collections::HashSet::new();
        let (firsts, others): (Vec<usize>, Vec<usize>) = candidates
            .iter()
            .partition(|&&solver| seen.insert(self.results.solvers()[solver].full_name()));
        let kept: Vec<usize> = firsts.into_iter().chain(others).take(most).collect();
        let mut remark = left_out(candidates.len() - kept.len(), "more variant");
        if !remark.is_empty() {
            remark += " `solvers` in [[figures]] chooses.";
        }
        (candidates.iter().copied().filter(|solver| kept.contains(solver)).collect(), remark)
    }

    pub fn series(
        &self,
        solver: usize,
        style: Style,
        marks: impl IntoIterator<Item = impl Into<Mark>>,
    ) -> Series {
        Series::new(self.labels.solver(solver), self.looks[solver], style, marks)
    }

    /// One column for each family, or one for all when they are pooled.
    pub fn columns(&self) -> Vec<Column<'_>> {
        let (results, families) = (self.results, &self.spec.families);
        let groups = families.chunks(if self.spec.panels { 1 } else { families.len().max(1) });
        groups.enumerate().map(|(at, families)| Column { at, families, results }).collect()
    }

    /// Lays out the panels of each column, which stand above each other.
    pub fn by_family(&self, panels: &dyn Fn(Column) -> Vec<Panel>) -> Vec<Vec<Panel>> {
        let columns = self.columns();
        let fitting =
            self.spec.width.map_or(MOST_COLUMNS, |inches| ((inches - 0.5) / 0.7) as usize).max(1);
        let mut rows: Vec<Vec<Panel>> = Vec::new();
        let bands = columns.len().div_ceil(fitting).max(1);
        for band in columns.chunks(columns.len().div_ceil(bands).max(1)) {
            let top = rows.len();
            for &column in band {
                let names = column.families.iter().map(|&at| self.results.families[at].as_str());
                let family = Vec::from_iter(names).join(" ");
                for (row, mut panel) in panels(column).into_iter().enumerate() {
                    if columns.len() > 1 && row == 0 {
                        panel.heading = self.labels.families[column.families[0]].clone();
                    }
                    panel.family = family.clone();
                    rows.resize_with(rows.len().max(top + row + 1), Vec::new);
                    rows[top + row].push(panel);
                }
            }
        }
        rows
    }

    /// The family, if there is only one.
    pub fn title(&self, otherwise: &str) -> String {
        if let [family] = self.spec.families[..] {
            self.labels.families[family].clone()
        } else {
            otherwise.to_owned()
        }
    }
}

/// A caption's sentence about what did not fit, if anything.
pub fn left_out(count: usize, what: &str) -> String {
    if count == 0 { String::new() } else { format!(" It leaves out {}.", counted(count, what)) }
}

/// Values from `low` to `high` in equal steps of their logarithm, for drawing a formula.
pub fn log_spaced(low: f64, high: f64) -> impl Iterator<Item = f64> {
    const STEPS: i32 = 120;
    (0..=STEPS).map(move |step| low * (high / low).powf(f64::from(step) / f64::from(STEPS)))
}
