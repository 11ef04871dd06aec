//! Staircases: the distribution of ratios, and the performance profiles.

use super::scene::{Content, Scene};
use crate::analysis::{Cell, series};
use crate::report::chart::{AxisSpec, Panel, Scale, Style};
use crate::report::layout::Ordinate;

fn shares() -> AxisSpec {
    AxisSpec { range: Some((-0.04, 1.04)), ..AxisSpec::new("share of instances", Scale::Linear) }
}

pub fn ratios(scene: &Scene) -> Content {
    let (solvers, remark) = scene.fewer(&scene.solvers);
    let rows = scene.by_family(&|column| {
        let staircase = |&solver: &usize| {
            let own = scene
                .results
                .cells
                .iter()
                .filter(|cell| cell.solver() == solver && column.shows(cell.site()));
            scene.series(
                solver,
                Style::Steps,
                series::distribution(own.filter_map(|cell| Some((cell.ratio()?, cell.is_proved)))),
            )
        };
        vec![Panel::new(
            AxisSpec::new("ratio", Scale::Linear),
            shares(),
            solvers.iter().map(staircase).collect(),
        )]
    });
    Content {
        note: String::new(),
        title: scene.title(""),
        caption: format!(
            "The share of the answered instances with at most a given ratio, so lower and further right is better. Each marker stands at the ratio of some instance.{remark}"
        ),
        rows,
    }
}

pub fn profiles(scene: &Scene) -> Content {
    type Cost = fn(&Cell) -> Option<f64>;
    let by_value: Cost = |cell| cell.ratio().filter(|&ratio| ratio > 0.0).map(f64::recip);
    let by_time: Cost = |cell| series::seconds(cell).filter(|_| cell.is_optimal());
    let kinds = [
        (Ordinate::Value, by_value, "factor below the best value", Scale::Linear),
        (Ordinate::Seconds, by_time, "factor above the fastest time to the optimum", Scale::Auto),
    ];
    let (solvers, remark) = scene.fewer(&scene.solvers);
    let rows = scene.by_family(&|column| {
        let competes = |cell: &Cell| column.shows(cell.site()) && solvers.contains(&cell.solver());
        let panel = |(_, cost, label, scale): &(Ordinate, Cost, &str, Scale)| {
            let staircase = |&solver: &usize| {
                scene.series(
                    solver,
                    Style::Steps,
                    series::profile(scene.results, solver, &competes, *cost),
                )
            };
            Panel::new(
                AxisSpec::new(*label, scale.clone()),
                shares(),
                solvers.iter().map(staircase).collect(),
            )
        };
        kinds
            .iter()
            .filter(|(y, ..)| [*y, Ordinate::Both].contains(&scene.spec.y))
            .map(panel)
            .collect()
    });
    Content {
        note: String::new(),
        title: scene.title(""),
        caption: format!(
            "Performance profiles: the share of instances on which a solver is within a factor of the best one shown, so higher is better. A time counts only if its run reached a proved optimum. Each marker stands at the factor of some instance.{remark}"
        ),
        rows,
    }
}
