//! The report's figures: from a declaration and the results to a chart and its caption.

mod algorithm_2;
mod claims;
mod core_size;
mod curves;
mod distributions;
mod hunt;
mod looks;
mod omissions;
mod references;
mod scatter;
mod scene;
mod sweep;

use super::chart::{Chart, Mark, Style};
use super::layout::{Abscissa, FigureSpec, Kind, Layout};
use crate::analysis::Results;
use crate::analysis::series::LEAST_FOR_A_BAND;
pub use hunt::{Extent, hunt_chart};
use scene::{Content, Scene};

pub struct Figure {
    /// The stem of its files' names.
    pub name: String,
    pub caption: String,
    pub chart: Chart,
    /// What the config asked for and the figure does not show.
    pub warnings: Vec<String>,
}

pub fn all(results: &Results, layout: &Layout) -> Vec<Figure> {
    let looks = looks::looks(results.solvers());
    let figure = |spec: &FigureSpec| {
        let solvers =
            spec.solvers.clone().unwrap_or_else(|| (0..results.solvers().len()).collect());
        Scene { results, labels: &layout.labels, looks: &looks, spec, solvers }.figure()
    };
    layout.figures.iter().filter_map(figure).collect()
}

impl Scene<'_> {
    fn figure(&self) -> Option<Figure> {
        let spec = self.spec;
        if spec.is_default && spec.kind == Kind::Margin && claims::are_lines_of_ratios(self) {
            return None;
        }
        let Content { title, mut caption, mut rows, mut note } = match spec.kind {
            Kind::Ratio => curves::ratio(self),
            Kind::Margin => claims::margins(self),
            Kind::Time => curves::time(self),
            Kind::Statistic => curves::statistic(self),
            Kind::Distribution => distributions::ratios(self),
            Kind::Profile => distributions::profiles(self),
            Kind::Scatter => scatter::scatter(self),
            Kind::Core => core_size::core_size(self),
            Kind::Theorem6 => algorithm_2::theorem_6(self),
            Kind::Theorem6Formula => algorithm_2::theorem_6_formula(),
            Kind::Estimators => algorithm_2::estimators(self),
            Kind::Relaxations => algorithm_2::relaxations(self),
        };
        for panel in rows.iter_mut().flatten() {
            panel.x.apply(&spec.axes[0]);
            // What an author chose for an axis of ratios does not fit the margins below it.
            if !panel.is_secondary {
                panel.y.apply(&spec.axes[1]);
                references::add(panel, &spec.lines);
            }
        }
        let mut chart = Chart {
            title: spec.title.clone().unwrap_or(title),
            rows,
            note: String::new(),
            width: spec.width,
            height: spec.height,
        };
        if spec.is_default && !self.says_something(&chart) {
            return None;
        }
        if chart.has_mark(|mark| mark.band.is_some()) {
            caption += &format!(
                " A band is Student's 95% interval for the mean, where there are {LEAST_FOR_A_BAND} instances or more."
            );
        }
        if chart.has_mark(|mark| mark.unproved) {
            caption += " A hollow marker may be too low: its ratio divides by an upper bound on the optimum, or its verdict is undecided.";
        }
        if chart.has_mark(|mark| mark.failed) {
            caption += " A ring marks runs that failed or timed out.";
        }
        let omitted =
            Some(omissions::omissions(self, &chart).join(", and ")).filter(|list| !list.is_empty());
        note += references::note(&spec.lines);
        note.extend(omitted.iter().map(|list| format!(" Left out: {list}.")));
        caption += &note;
        chart.note = spec.note.clone().unwrap_or_else(|| note.trim().to_owned());
        let faults = omissions::absences(self, &chart)
            .into_iter()
            .chain(omitted.map(|list| format!("leaves out {list}")));
        let warnings = faults
            .filter(|_| !spec.is_default)
            .map(|fault| format!("The figure `{}` {fault}.", spec.name));
        Some(Figure { name: spec.name.clone(), caption, warnings: warnings.collect(), chart })
    }

    /// Times need two sizes to show a trend, profiles and relaxations two things to compare, and a
    /// solver's setting some effect on the mean.
    fn says_something(&self, chart: &Chart) -> bool {
        let data = || chart.series().filter(|series| series.style != Style::Guide);
        match self.spec.kind {
            Kind::Core => chart.panels().any(|panel| !panel.tiles.is_empty()),
            Kind::Theorem6Formula => self
                .results
                .algorithm_2
                .branches
                .values()
                .any(|branches| !branches.tested.is_empty()),
            Kind::Time | Kind::Estimators => data().any(|series| series.marks.len() > 1),
            Kind::Profile | Kind::Relaxations => {
                data().any(|series| data().any(|other| other.label != series.label))
            }
            Kind::Ratio if matches!(self.spec.x, Abscissa::SolverSetting(_)) => {
                let banded =
                    || data().filter(|series| series.marks.iter().all(|mark| mark.band.is_some()));
                data().next().is_some()
                    && (banded().next().is_none() || banded().any(|series| !drowns(&series.marks)))
            }
            _ => data().next().is_some(),
        }
    }
}

/// Whether a line moves by less than a tenth of its narrowest band.
fn drowns(marks: &[Mark]) -> bool {
    let moves_less = |mark: &Mark| {
        mark.band.is_some_and(|band| {
            marks.iter().all(|other| (other.y - mark.y).abs() < band.width() / 10.0)
        })
    };
    marks.iter().all(moves_less)
}
