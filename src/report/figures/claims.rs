//! Claims in figures. A figure judges nothing: it draws what the judge found, as a line beside the
//! ratios where that is true to every verdict, and else as margins.

use std::collections::BTreeSet;

use super::scene::{Column, Content, Scene, log_spaced};
use super::sweep::Sweep;
use crate::analysis::series;
use crate::analysis::{Cell, Claim, THEOREM_8};
use crate::report::chart::{Look, Mark, Panel, Series, Style};
use crate::report::layout::{Abscissa, Ordinate};

/// Every claim. Theorem 8 is first, and so has the solid line, and a claim keeps its dashes from
/// figure to figure.
fn in_order(scene: &Scene) -> Vec<usize> {
    let findings = &scene.results.findings;
    let mut order: Vec<usize> = (0..findings.len()).collect();
    order
        .sort_by_key(|&at| (findings[at].claim.name != THEOREM_8, findings[at].tallies.is_empty()));
    order
}

fn guide(scene: &Scene, claim: usize, marks: impl IntoIterator<Item = impl Into<Mark>>) -> Series {
    let look =
        Look::of_claim(in_order(scene).iter().position(|&other| other == claim).unwrap_or(0));
    Series::new(&scene.labels.claims[claim], look, Style::Guide, marks)
}

/// A claim that one line beside the ratios shows truly, and that line's marks in each column.
pub struct Level {
    claim: usize,
    marks: Vec<Vec<Mark>>,
}

fn level(sweep: &Sweep, claim: usize) -> Option<Level> {
    let results = sweep.scene.results;
    let marks = sweep.scene.columns().into_iter().map(|column| {
        let place = |site| sweep.place_in(column, site, &sweep.lines);
        series::level(results, &results.findings[claim], &place)
    });
    Some(Level { claim, marks: marks.collect::<Option<_>>()? })
}

/// The claims that a figure of ratios draws as lines, and those that it draws as margins.
pub fn by_how_they_are_drawn(sweep: &Sweep) -> (Vec<Level>, Vec<usize>) {
    let Scene { results, spec, .. } = sweep.scene;
    let tested =
        || in_order(sweep.scene).into_iter().filter(|&at| !results.findings[at].tallies.is_empty());
    let (mut lines, mut margins) = (Vec::new(), Vec::new());
    for claim in spec.claims.clone().unwrap_or_else(|| tested().collect()) {
        match level(sweep, claim) {
            Some(level) => lines.push(level),
            None => margins.extend(spec.claims.is_some().then_some(claim)),
        }
    }
    (lines, margins)
}

pub fn are_lines_of_ratios(scene: &Scene) -> bool {
    by_how_they_are_drawn(&Sweep::new(scene)).1.is_empty()
}

/// A claim's line, for beside the means and for beside the worst ratios.
pub fn line(sweep: &Sweep, level: &Level, column: Column) -> [Series; 2] {
    let (scene, claim, mut marks) = (sweep.scene, level.claim, level.marks[column.at].clone());
    let (results, findings) = (scene.results, &scene.results.findings[claim]);
    if scene.spec.x == Abscissa::N && findings.claim.is_a_curve() {
        let mut sizes: BTreeSet<usize> = marks.iter().map(|mark| mark.x as usize).collect();
        // An author may want the curve beside solvers for which it is not claimed.
        let is_for_reference = scene.spec.claims.is_some()
            && findings.claim.is_placed_by_size()
            && !scene.solvers.iter().any(|&solver| findings.claim.covers(Some(solver)));
        if is_for_reference {
            let place = |cell: &Cell| sweep.place_in(column, cell.site(), &sweep.lines);
            sizes.extend(results.cells.iter().filter_map(place).map(|n| n as usize));
        }
        marks = curve(&findings.claim, &sizes);
    }
    [marks.clone(), marks].map(|marks| guide(scene, claim, marks))
}

/// A claim's curve over the range of `sizes`, at whole n.
pub fn curve(claim: &Claim, sizes: &BTreeSet<usize>) -> Vec<Mark> {
    let Some((&least, &most)) = sizes.first().zip(sizes.last()) else { return Vec::new() };
    let between = log_spaced(least as f64, most as f64).map(|n| n.round() as usize);
    let sizes: BTreeSet<usize> = between.chain(sizes.iter().copied()).collect();
    sizes.into_iter().filter_map(|n| Some((n as f64, claim.curve_at(n)?).into())).collect()
}

/// Says whom each line speaks of, where that is not every solver shown. Another solver may lie
/// below it with no verdict against it.
pub fn coverage(sweep: &Sweep, lines: &[Level]) -> String {
    let Scene { results, labels, spec, .. } = sweep.scene;
    let sentence = |&Level { claim, .. }: &Level| {
        let (findings, name) = (&results.findings[claim], &labels.claims[claim]);
        let covered = sweep.lines.iter().filter(|&&line| findings.claim.covers(Some(line)));
        let covered = Vec::from_iter(covered.map(|&line| sweep.label(line)));
        match covered.len() {
            0 => spec
                .claims
                .as_ref()
                .map(|_| format!(" {name} is claimed for none of these solvers.")),
            count if count == sweep.lines.len() || findings.rulings().is_empty() => None,
            _ => Some(format!(" {name} is claimed only for {}.", covered.join(", "))),
        }
    };
    lines.iter().filter_map(sentence).collect()
}

/// One claim's margins: a line for each solver that it covers, or one for the instances.
pub fn margin_panels(sweep: &Sweep, claim: usize, column: Column) -> Vec<Panel> {
    let (scene, findings) = (sweep.scene, &sweep.scene.results.findings[claim]);
    let margins = |lines: &[usize]| {
        series::margins(scene.results, findings, &|site| sweep.place_in(column, site, lines))
    };
    let mut lines: Vec<[Series; 2]> = if findings.claim.is_about_instances() {
        vec![
            margins(&[]).map(|marks| Series::new("instances", Look::NEUTRAL, Style::Marked, marks)),
        ]
    } else {
        let all = sweep.lines.iter().map(|&line| (line, margins(&[line])));
        let covered = all
            .filter(|(line, [_, worst])| findings.claim.covers(Some(*line)) || !worst.is_empty());
        covered.map(|(line, marks)| marks.map(|marks| sweep.series(line, marks))).collect()
    };
    let mut places =
        Vec::from_iter(lines.iter().flat_map(|[_, worst]| &worst.marks).map(|mark| mark.x));
    places.sort_by(f64::total_cmp);
    places.dedup();
    lines.push([(); 2].map(|()| guide(scene, claim, places.iter().map(|&x| (x, 0.0)))));
    let panels = sweep.panels(lines, |y| format!("{y} margin, {}", scene.labels.claims[claim]));
    panels.into_iter().map(|panel| Panel { hollow: "verdict undecided", ..panel }).collect()
}

pub fn margins_caption(scene: &Scene, claims: &[usize]) -> String {
    let sentence = |&claim: &usize| {
        let text = scene.results.findings[claim].claim.margin_text();
        format!(
            " The margin of {} is `{text}`, and a violation lies below 0.",
            scene.labels.claims[claim]
        )
    };
    claims.iter().map(sentence).collect()
}

/// A figure that names no claims has each that covers something in it.
pub fn margins(scene: &Scene) -> Content {
    let sweep = Sweep::new(scene);
    let has_rulings = |&claim: &usize| {
        let mut sites = scene.results.findings[claim].rulings().iter().map(|ruling| ruling.site());
        sites.any(|site| scene.shows(site) && sweep.place(site, &sweep.lines).is_some())
    };
    let claims = (scene.spec.claims.clone())
        .unwrap_or_else(|| (0..scene.results.findings.len()).filter(has_rulings).collect());
    let rows = scene.by_family(&|column| {
        claims.iter().flat_map(|&claim| margin_panels(&sweep, claim, column)).collect()
    });
    let what = match scene.spec.y {
        Ordinate::Mean => "The mean margin",
        Ordinate::Worst => "The worst instance's margin",
        _ => "The mean margin (above) and the worst instance's (below)",
    };
    Content {
        note: String::new(),
        title: scene.title(""),
        caption: format!(
            "{what} against {}.{}{}",
            sweep.axis.label,
            margins_caption(scene, &claims),
            sweep.remark
        ),
        rows,
    }
}
