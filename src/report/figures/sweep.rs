//! The horizontal axis of a figure, which is n or any setting, and the lines that run along it.

use std::collections::{BTreeSet, HashMap};

use super::scene::{Column, Scene};
use crate::analysis::Site;
use crate::report::chart::{AxisSpec, Mark, Panel, Scale, Series, Style};
use crate::report::layout::{Abscissa, Ordinate};

pub struct Sweep<'a> {
    pub scene: &'a Scene<'a>,
    pub axis: AxisSpec,
    /// The x of each grid point or of each solver, where x is a setting of those.
    positions: Vec<Option<f64>>,
    /// The solvers that give the lines their looks. Variants that differ in x alone share a line.
    pub lines: Vec<usize>,
    line_of: Vec<Option<usize>>,
    pub remark: String,
}

impl<'a> Sweep<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let (results, spec) = (scene.results, scene.spec);
        let (axis, positions) = match &spec.x {
            Abscissa::N => (AxisSpec::counting("n"), Vec::new()),
            Abscissa::CoreVertices => (AxisSpec::counting("vertices in the core"), Vec::new()),
            Abscissa::FamilySetting(name) => {
                let points = results.manifest.config.instances.iter().zip(&results.point_families);
                setting_axis(
                    name,
                    points
                        .map(|(point, family)| {
                            point.settings.text(name).filter(|_| spec.families.contains(family))
                        })
                        .collect(),
                )
            }
            Abscissa::SolverSetting(name) => setting_axis(
                name,
                results.solvers().iter().map(|variant| variant.settings.text(name)).collect(),
            ),
        };
        let mut sweep = Self {
            scene,
            axis,
            positions,
            lines: Vec::new(),
            line_of: vec![None; results.solvers().len()],
            remark: String::new(),
        };
        let mut firsts = HashMap::new();
        for &solver in &scene.solvers {
            let first = *firsts.entry(sweep.label(solver)).or_insert(solver);
            sweep.line_of[solver] = Some(first);
            sweep.lines.extend((first == solver).then_some(solver));
        }
        (sweep.lines, sweep.remark) = scene.fewer(&sweep.lines);
        sweep
    }

    pub fn label(&self, solver: usize) -> String {
        let setting =
            if let Abscissa::SolverSetting(name) = &self.scene.spec.x { name } else { "" };
        self.scene.labels.solver_without(solver, setting)
    }

    /// The x of an instance, or of a solver on it if that lies on one of the `lines`.
    pub fn place(&self, site: Site, lines: &[usize]) -> Option<f64> {
        if let Some(solver) = site.solver {
            self.line_of[solver].filter(|line| lines.contains(line))?;
        }
        let instance = self.scene.results.instance(site);
        match self.scene.spec.x {
            Abscissa::N => Some(instance.n.into()),
            Abscissa::CoreVertices => Some(instance.core_vertices.into()),
            Abscissa::FamilySetting(_) => self.positions[instance.point as usize],
            Abscissa::SolverSetting(_) => self.positions[site.solver?],
        }
    }

    /// The same, if the column shows it.
    pub fn place_in(&self, column: Column, site: Site, lines: &[usize]) -> Option<f64> {
        self.place(site, lines).filter(|_| column.shows(site))
    }

    pub fn series(&self, line: usize, marks: Vec<Mark>) -> Series {
        Series { label: self.label(line), ..self.scene.series(line, Style::Marked, marks) }
    }

    /// The panels that the figure's `y` chooses, from each line's means and its worst cases.
    pub fn panels(
        &self,
        lines: Vec<[Series; 2]>,
        label: impl Fn(Ordinate) -> String,
    ) -> Vec<Panel> {
        let (means, worsts) = lines.into_iter().map(<(Series, Series)>::from).unzip();
        let panels = [(Ordinate::Mean, means), (Ordinate::Worst, worsts)].into_iter();
        let chosen = panels.filter(|(y, _)| [*y, Ordinate::Both].contains(&self.scene.spec.y));
        chosen
            .map(|(y, series)| {
                Panel::new(self.axis.clone(), AxisSpec::new(label(y), Scale::Linear), series)
            })
            .collect()
    }
}

/// An axis for the values of a setting, and the place of each on it.
fn setting_axis(name: &str, values: Vec<Option<&str>>) -> (AxisSpec, Vec<Option<f64>>) {
    let number = |value: &str| value.parse::<f64>().ok().filter(|number| number.is_finite());
    if values.iter().flatten().all(|value| number(value).is_some()) {
        let numbers: Vec<Option<f64>> = values.into_iter().map(|value| number(value?)).collect();
        let is_whole = numbers.iter().flatten().all(|number| number.fract() == 0.0);
        return (AxisSpec { is_whole, ..AxisSpec::new(name, Scale::Auto) }, numbers);
    }
    let categories = Vec::from_iter(values.iter().flatten().copied().collect::<BTreeSet<_>>());
    let positions =
        values.iter().map(|&value| Some(categories.binary_search(&value?).ok()? as f64)).collect();
    let names = categories.iter().map(|name| name.rsplit('/').next().unwrap_or(name).to_owned());
    (AxisSpec::new(name, Scale::Categories(names.collect())), positions)
}
