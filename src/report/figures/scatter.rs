//! One solver against another, instance by instance.

use super::scene::{Content, Scene};
use crate::analysis::{Cell, series};
use crate::report::chart::{AxisSpec, Look, Panel, Scale, Series, Style};
use crate::report::layout::Ordinate;

pub fn scatter(scene: &Scene) -> Content {
    let (results, y, pair) = (scene.results, scene.spec.y, [scene.solvers[0], scene.solvers[1]]);
    let (measure, scale): (fn(&Cell) -> Option<f64>, _) = match y {
        Ordinate::Seconds => (series::seconds, Scale::Log),
        Ordinate::Value => (Cell::value, Scale::Auto),
        _ => (Cell::ratio, Scale::Linear),
    };
    let [first, second] = pair.map(|solver| scene.labels.solver(solver));
    let rows = scene.by_family(&|column| {
        let of_family = |&family: &usize| {
            let mut marks = series::paired(
                results,
                pair,
                &|cell| column.shows(cell.site()) && results.family(cell) == family,
                measure,
            );
            marks.iter_mut().for_each(|mark| mark.unproved &= y == Ordinate::Ratio);
            Series::new(&scene.labels.families[family], Look::nth(family), Style::Scatter, marks)
        };
        let mut series: Vec<Series> = scene.spec.families.iter().map(of_family).collect();
        let all =
            || series.iter().flat_map(|series| &series.marks).flat_map(|mark| [mark.x, mark.y]);
        let ends = [all().reduce(f64::min), all().reduce(f64::max)]
            .into_iter()
            .flatten()
            .map(|end| (end, end));
        let mut diagonal = Series::new("equal", Look::of_claim(0), Style::Guide, ends);
        if diagonal.marks.first() == diagonal.marks.last() {
            diagonal.marks.clear();
        }
        series.push(diagonal);
        let [x, y] =
            [&first, &second].map(|label| AxisSpec::new(format!("{label}: {y}"), scale.clone()));
        vec![Panel::new(x, y, series)]
    });
    let better = if y == Ordinate::Seconds { "faster" } else { "worse" };
    Content {
        note: String::new(),
        title: String::new(),
        caption: format!(
            "Each marker is an instance that both solvers answered, with the mean of its repeats. Below the diagonal, {second} is {better} than {first}."
        ),
        rows,
    }
}
