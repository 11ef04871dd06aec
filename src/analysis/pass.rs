//! The one pass over a folder's measurements, which judges them, writes their tables and keeps
//! what a report needs.

use std::path::Path;

use super::claims::{Claim, THEOREM_6, THEOREM_8};
use super::findings::{Findings, Violation, Witness};
use super::mu::is_algorithm_2;
use super::results::InstanceFacts;
use super::sample::Sample;
use super::source::{Source, Store};
use super::table::{Sheet, Tables, VerdictRow, columns};
use super::verdict::Judgement;
use super::{Cell, Results, Site, Subject, Verdict, statistic};
use crate::base::Result;
use crate::experiment::{Measured, MeasuredRun, Output, Plan};

/// Writes `instances.csv`, `runs.csv`, `results.csv` and `verdicts.csv`.
/// It keeps the values of the `statistics`, for figures.
pub fn analyse(
    mut source: Source,
    claims: Vec<Claim>,
    statistics: &[&str],
    output: &mut Output,
) -> Result<Results> {
    let plan = source.manifest.config.clone();
    let mut pass = Pass {
        plan: &plan,
        folder: output.path(),
        tables: Tables::new(
            &plan,
            source.details()?,
            output,
            !matches!(source.store, Store::Csvs(_)),
        )?,
        verdicts: Sheet::new(output, "verdicts.csv", &[columns::<VerdictRow>()])?,
        curve: Claim::built_in(THEOREM_8, plan.solvers.len())?,
        theorem_6: Claim::built_in(THEOREM_6, plan.solvers.len())?,
        results: Results::new(
            source.manifest.clone(),
            claims.into_iter().map(Findings::new).collect(),
        ),
    };
    pass.results.statistics =
        statistics.iter().map(|&name| (name.to_owned(), Vec::new())).collect();
    let notes = source.visit(&mut |measured| pass.add(&measured))?;
    let Pass { tables, verdicts, mut results, .. } = pass;
    tables.finish()?;
    verdicts.finish()?;
    results.findings.iter_mut().for_each(Findings::finish);
    results.notes = notes;
    Ok(results)
}

struct Pass<'a> {
    plan: &'a Plan,
    folder: &'a Path,
    tables: Tables<'a>,
    verdicts: Sheet,
    /// What `runs.csv` holds every solver against.
    curve: Claim,
    /// For the table of Algorithm 2, which has its variants with every relaxation.
    theorem_6: Claim,
    results: Results,
}

impl Pass<'_> {
    fn add(&mut self, measured: &Measured) -> Result<()> {
        let Measured { record, relaxations, runs, .. } = measured;
        let solvers = &self.plan.solvers;
        let by_reference = Subject::by_reference(record, *relaxations, solvers, runs);
        let subject = by_reference.with_runs();
        let (instance, family) =
            (self.results.instances.len(), self.results.point_families[measured.point]);
        self.add_instance(measured);
        let original = self.results.instances[instance].original as usize;
        self.results.gaps.add(&subject, family);
        self.judge(measured, &subject, &[])?;

        let mut on_curve = Vec::with_capacity(runs.len());
        for runs in subject.by_solver() {
            let judgement =
                self.curve.judge(&by_reference.having_reached(runs), runs).unwrap_or_default();
            let verdict = judgement.verdict;
            on_curve.extend(runs.iter().map(|_| (judgement.bound, verdict)));
            let by_theorem_6 = self.judge(measured, &subject, runs)?;
            let results = &mut self.results;
            if is_algorithm_2(&solvers[runs[0].solver]) {
                let judgement = by_theorem_6.or_else(|| self.theorem_6.judge(&subject, runs));
                results.algorithm_2.add(&subject, family, runs, judgement);
            }
            for run in runs {
                results.builds.insert(run.build.clone());
                if run.record.solver_bound.is_some_and(|bound| bound < subject.best) {
                    results
                        .false_bounds
                        .get_or_insert((Site { instance, solver: Some(run.solver) }, 0))
                        .1 += 1;
                }
                if results.first_failure.is_none() && run.record.value.is_none() {
                    let log = run
                        .record
                        .log
                        .as_ref()
                        .map(|name| format!("\nAll its output is in {name}"));
                    results.first_failure = run
                        .record
                        .reason
                        .clone()
                        .map(|reason| (results.cells.len(), reason + &log.unwrap_or_default()));
                }
            }
            for (name, means) in &mut results.statistics {
                let values: Sample =
                    runs.iter().filter_map(|run| statistic::recorded(run, name)).collect();
                means.extend(values.mean().map(|mean| (results.cells.len(), mean)));
            }
            results.cells.push(Cell::new((instance, original), record, runs, verdict));
        }
        self.tables.add(measured, &on_curve)
    }

    fn add_instance(&mut self, measured: &Measured) {
        let (record, point) = (&measured.record, &self.plan.instances[measured.point]);
        if point.shuffle(measured.number) == 0 {
            let checksum = record.identity();
            let twins = self.results.twins.entry(measured.point).or_insert(Some((checksum, 0)));
            *twins = twins
                .filter(|&(first, _)| first == checksum)
                .map(|(first, count)| (first, count + 1));
        }
        let sibling = self.results.instances.last().filter(|last| {
            last.point as usize == measured.point
                && point.original(last.number as usize) == point.original(measured.number)
        });
        let original =
            sibling.map_or(self.results.instances.len() as u32, |sibling| sibling.original);
        self.results.instances.push(InstanceFacts {
            point: measured.point as u32,
            number: measured.number as u32,
            original,
            n: record.n as u32,
            core_vertices: record.core_vertices as u32,
            best: record.best as u32,
            upper_bound: record.upper_bound as u32,
        });
    }

    /// Holds one solver's runs against every claim, or with no runs the instance. Gives Theorem 6's
    /// judgement, if that is among them, since it is dear to find again.
    fn judge(
        &mut self,
        measured: &Measured,
        subject: &Subject,
        runs: &[MeasuredRun],
    ) -> Result<Option<Judgement>> {
        let mut by_theorem_6 = None;
        let site = Site {
            instance: self.results.instances.len() - 1,
            solver: runs.first().map(|run| run.solver),
        };
        let point = &self.plan.instances[measured.point];
        for at in 0..self.results.findings.len() {
            let claim = &self.results.findings[at].claim;
            let Some(judgement) = claim.judge(subject, runs) else { continue };
            let violation = (judgement.verdict == Verdict::Violated).then(|| {
                self.violation(claim, site, measured, runs.get(judgement.worst_run), &judgement)
            });
            let solver = site.solver.map(|solver| &self.tables.solvers[solver]);
            let instance = (point, measured.number);
            self.verdicts.add(VerdictRow::new(
                claim,
                instance,
                subject,
                solver,
                &judgement,
                violation.as_ref(),
            ))?;
            let findings = &mut self.results.findings[at];
            findings.add(site, &judgement);
            violation.into_iter().for_each(|violation| findings.add_violation(violation));
            if findings.claim.reads_as(&self.theorem_6) {
                by_theorem_6 = Some(judgement);
            }
        }
        Ok(by_theorem_6)
    }

    fn violation(
        &self,
        claim: &Claim,
        site: Site,
        measured: &Measured,
        worst: Option<&MeasuredRun>,
        judgement: &Judgement,
    ) -> Violation {
        let Measured { record, runs, seed, .. } = measured;
        let saved = |run: &MeasuredRun| {
            run.record.saved.clone().filter(|names| are_saved(self.folder, names))
        };
        let witness = |run: &MeasuredRun| Witness {
            solver: run.solver,
            seed: run.seed,
            value: run.record.value,
            solution_file: saved(run).map(|[_, solution]| solution),
        };
        let rivals = claim.rivals().filter_map(|rival| runs.iter().find(|run| run.solver == rival));
        let run = worst.map(|run| (&self.plan.solvers[run.solver], run));
        let point = &self.plan.instances[measured.point];
        Violation {
            site,
            judgement: judgement.clone(),
            size: (record.n, record.fixed_edges + record.optional_edges),
            instance_seed: *seed,
            instance_file: (worst.and_then(saved).map(|[instance, _]| instance)).or_else(|| {
                record
                    .saved
                    .clone()
                    .filter(|name| are_saved(self.folder, std::slice::from_ref(name)))
            }),
            runs: worst.into_iter().chain(rivals).map(witness).collect(),
            recreate: match run {
                Some((variant, run)) => {
                    point.recreate(measured.number, *seed, variant, run.seed, run.time_limit)
                }
                None => point.recreate_instance(measured.number, *seed),
            },
        }
    }
}

/// The names come from a file that anyone may have sent, and must lead nowhere else.
pub(super) fn are_saved(folder: &Path, names: &[String]) -> bool {
    let is_plain = |rest: &str| rest.chars().all(|c| c.is_ascii_alphanumeric() || "-.".contains(c));
    names.iter().all(|name| {
        name.strip_prefix("violations/").is_some_and(is_plain) && folder.join(name).is_file()
    })
}
