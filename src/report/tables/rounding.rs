//! The parts of Algorithm 2: Theorem 6's ratio, the estimators of μ, and the relaxations.

use std::collections::BTreeMap;

use super::{family_field, row, solver_fields};
use crate::base::statistics::Sample;
use crate::relaxation::Model;
use crate::report::results::{Cell, Results};
use crate::report::table::Value::{Count, Real};
use crate::report::table::{Table, Value};

pub fn theorem_6(results: &Results) -> Table {
    let is_usable = |cell: &Cell| cell.rounding.is_some() && results.instance(cell).is_proved();
    let groups =
        results.group(|cell| is_usable(cell).then(|| (results.point(cell).family, cell.solver)));
    let one = |((family, solver), cells): ((usize, usize), Vec<&Cell>)| {
        let facts = || cells.iter().filter_map(|cell| cell.rounding.as_deref());
        let mean = |values: &mut dyn Iterator<Item = Option<f64>>| {
            values.flatten().collect::<Sample>().mean()
        };
        let margins: Vec<f64> = facts()
            .filter_map(|facts| Some(facts.reached.mean()? - facts.claimed.mean()?))
            .collect();
        let own = vec![
            ("instances", "instances", Count(cells.len())),
            ("mean_beta", "β", Real(mean(&mut facts().map(|facts| facts.beta.mean())), 3)),
            ("mean_k", "k", Real(mean(&mut facts().map(|facts| facts.k.mean())), 3)),
            ("rounded", "rounded", Count(margins.len())),
            (
                "mean_claimed",
                "claimed",
                Real(mean(&mut facts().map(|facts| facts.claimed.mean())), 4),
            ),
            (
                "mean_reached",
                "reached",
                Real(mean(&mut facts().map(|facts| facts.reached.mean())), 4),
            ),
            ("below", "below", Count(margins.iter().filter(|&&margin| margin < 0.0).count())),
            ("least_margin", "least margin", Real(margins.iter().copied().reduce(f64::min), 4)),
        ];
        row([
            family_field(&results.families[family]),
            solver_fields(Some(&results.solvers()[solver])),
            own,
        ])
    };
    Table::new(
        "theorem6",
        "Theorem 6",
        "On instances with a proved optimum. Rounded counts those with y* > A(k), as the others are solved exactly. \
         On those, claimed is Theorem 6's ratio, reached is the measured mean, and below counts the means under the claim.",
        groups.into_iter().map(one).collect(),
    )
}

pub fn estimators(results: &Results) -> Table {
    let groups = results.group(|cell| {
        cell.rounding.as_ref().filter(|facts| facts.errors.count() > 0).map(|_| cell.solver)
    });
    let one = |(solver, cells): (usize, Vec<&Cell>)| {
        let settings = &results.solvers()[solver].settings;
        let facts = || cells.iter().filter_map(|cell| cell.rounding.as_deref());
        let samples: Sample = facts().filter_map(|facts| facts.samples.mean()).collect();
        vec![
            ("estimator", "estimator", Value::text(settings.text("estimator").unwrap_or_default())),
            ("epsilon", "ε", Real(settings.get("epsilon").ok(), 3)),
            ("delta", "δ", Real(settings.get("delta").ok(), 3)),
            ("settings", "", Value::Text(settings.to_words())),
            ("estimates", "estimates", Count(facts().map(|facts| facts.errors.count()).sum())),
            ("misses", "misses", Count(facts().map(|facts| facts.misses).sum())),
            (
                "largest_error",
                "largest error",
                Real(facts().filter_map(|facts| facts.errors.most()).reduce(f64::max), 4),
            ),
            ("mean_samples", "mean samples", Real(samples.mean(), 0)),
            (
                "most_samples",
                "most",
                Real(facts().filter_map(|facts| facts.samples.most()).reduce(f64::max), 0),
            ),
        ]
    };
    Table::new(
        "estimators",
        "The estimators",
        "Estimates of E[z2] against its exact value. A miss is a relative error above ε, and a share δ of misses is allowed.",
        groups.into_iter().map(one).collect(),
    )
}

/// y\* less the optimum, for each model (by its place in [`Model::NAMES`]) and each instance whose
/// optimum is proved.
pub fn relaxation_gaps(results: &Results) -> BTreeMap<(usize, usize), f64> {
    let gap = |cell: &Cell| {
        let instance = Some(results.instance(cell)).filter(|instance| instance.is_proved())?;
        let model = results.solvers()[cell.solver].settings.text("relaxation")?;
        Some((
            (Model::NAMES.iter().position(|&name| name == model)?, cell.instance),
            (cell.lp_value? - instance.best as f64).max(0.0),
        ))
    };
    results.cells.iter().filter_map(gap).collect()
}

pub fn relaxations(results: &Results) -> Table {
    let mut groups: BTreeMap<(usize, usize), [Sample; 2]> = BTreeMap::new();
    for ((model, instance), gap) in relaxation_gaps(results) {
        let instance = &results.instances[instance];
        let [absolute, relative] =
            groups.entry((results.points[instance.point].family, model)).or_default();
        absolute.add(gap);
        relative.add(100.0 * gap / instance.best.max(1) as f64);
    }
    let one = |((family, model), [absolute, relative]): ((usize, usize), [Sample; 2])| {
        let own = vec![
            ("relaxation", "relaxation", Value::text(Model::NAMES[model])),
            ("instances", "instances", Count(absolute.count())),
            ("mean_gap", "mean gap", Real(absolute.mean(), 2)),
            ("largest_gap", "largest", Real(absolute.most(), 2)),
            ("mean_gap_percent", "mean %", Real(relative.mean(), 2)),
            ("largest_gap_percent", "largest %", Real(relative.most(), 2)),
        ];
        row([family_field(&results.families[family]), own])
    };
    Table::new(
        "relaxations",
        "The relaxations",
        "How far y* lies above the proved optimum, in vertices and as a share of the optimum.",
        groups.into_iter().map(one).collect(),
    )
}
