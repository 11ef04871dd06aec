//! Ratios, times and statistics against n or any setting.

use super::claims;
use super::scene::{Content, Scene};
use super::sweep::Sweep;
use crate::analysis::{Site, series};
use crate::report::chart::{AxisSpec, Panel, Scale};
use crate::report::layout::Ordinate;

/// A claim that no line can show beside the ratios gets panels of margins below them, if the
/// figure names it. Otherwise it is left to its own figure.
pub fn ratio(scene: &Scene) -> Content {
    let sweep = Sweep::new(scene);
    let (as_lines, as_margins) = claims::by_how_they_are_drawn(&sweep);
    let rows = scene.by_family(&|column| {
        let measured = sweep.lines.iter().map(|&line| {
            let place = |site| sweep.place_in(column, site, &[line]);
            series::ratios(scene.results, &place).map(|marks| sweep.series(line, marks))
        });
        let asked = as_lines.iter().map(|level| claims::line(&sweep, level, column));
        let mut panels = sweep.panels(measured.chain(asked).collect(), |y| format!("{y} ratio"));
        panels.retain(|_| !sweep.lines.is_empty() || as_margins.is_empty());
        let margins =
            as_margins.iter().flat_map(|&claim| claims::margin_panels(&sweep, claim, column));
        panels.extend(margins.map(|panel| Panel { is_secondary: true, ..panel }));
        panels
    });
    let what = match scene.spec.y {
        Ordinate::Mean => "The mean ratio",
        Ordinate::Worst => "The worst instance's ratio",
        _ => "The mean ratio (above) and the worst instance's (below)",
    };
    Content {
        note: claims::coverage(&sweep, &as_lines),
        title: scene.title(""),
        caption: format!(
            "{what} against {}. An instance counts with the mean of its repeats.{}{}{}",
            sweep.axis.label,
            if as_lines.is_empty() { "" } else { " A line without markers is a claim." },
            claims::margins_caption(scene, &as_margins),
            sweep.remark
        ),
        rows,
    }
}

pub fn time(scene: &Scene) -> Content {
    let sweep = Sweep::new(scene);
    let rows = scene.by_family(&|column| {
        let line = |&line: &usize| {
            sweep.series(
                line,
                series::times(scene.results, &|site| sweep.place_in(column, site, &[line])),
            )
        };
        vec![Panel::new(
            sweep.axis.clone(),
            AxisSpec::new("seconds", Scale::Log),
            sweep.lines.iter().map(line).collect(),
        )]
    });
    Content {
        note: String::new(),
        title: scene.title(""),
        caption: format!(
            "The time of a run against {}, the reductions included: the median over the instances, each with the mean of its repeats. A run that timed out counts with the time that it took, and other failures are left out.{}",
            sweep.axis.label, sweep.remark
        ),
        rows,
    }
}

/// A solver that never records the statistic has no line, unless the figure names it.
pub fn statistic(scene: &Scene) -> Content {
    let name = scene.spec.statistic.as_deref().unwrap_or_default();
    let records = |&solver: &usize| {
        let place = |site: Site| (site.solver == Some(solver)).then_some(0.0);
        scene.spec.solvers.is_some() || !series::statistic(scene.results, name, &place).is_empty()
    };
    let scene =
        &Scene { solvers: scene.solvers.iter().copied().filter(records).collect(), ..*scene };
    let sweep = Sweep::new(scene);
    let rows = scene.by_family(&|column| {
        let line = |&line: &usize| {
            let place = |site| sweep.place_in(column, site, &[line]);
            sweep.series(line, series::statistic(scene.results, name, &place))
        };
        let lines = sweep.lines.iter().map(line).collect();
        vec![Panel::new(sweep.axis.clone(), AxisSpec::new(name, Scale::Linear), lines)]
    });
    Content {
        note: String::new(),
        title: scene.title(""),
        caption: format!(
            "The mean of `{name}` against {}, over the runs that record it. An instance counts with the mean of its repeats.{}",
            sweep.axis.label, sweep.remark
        ),
        rows,
    }
}
