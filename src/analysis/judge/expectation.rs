//! What a solver's runs on one instance prove about its expected value.

use crate::analysis::formula::Number;
use crate::analysis::sample::Sample;
use crate::analysis::subject::Subject;
use crate::base::Interval;
use crate::experiment::{MeasuredRun, Status, Variant};
use crate::solvers::{Registry, statistic};

/// One solver's runs. Each comes with how much more than the others it was claimed to reach.
pub type Runs<'a> = Vec<(&'a MeasuredRun, f64)>;

pub struct Expectation {
    /// It holds the expected value: surely, or for a sample but for a given risk.
    pub range: Number,
    /// The number in it that the runs point to.
    pub estimate: Number,
    /// The same range, if it rests on a sample.
    pub interval: Option<Interval>,
    /// Whether one finished run leaves open what another would give.
    pub has_coins: bool,
}

fn tosses_no_coin(variant: &Variant, runs: &Runs) -> bool {
    !variant.randomized
        || Registry::builtin(&variant.name).is_some_and(|solver| {
            let mut finished = runs.iter().filter(|(run, _)| run.record.status == Status::Ok);
            finished.any(|(run, _)| (solver.is_certain)(&run.record.statistics))
        })
}

impl Expectation {
    /// Each run's excess is taken off its value. There is at least one run.
    ///
    /// A run that gave no answer could have had any value, and one that was cut short any from its
    /// incumbent up. Each counts at its best for the high end and at its worst for the low one, so
    /// a few failures block no verdict that holds either way.
    pub fn of(subject: &Subject, runs: &Runs, risk: f64) -> Self {
        let (variant, upper_bound) = (&subject.solvers[runs[0].0.solver], subject.upper_bound);
        let valued =
            || runs.iter().filter_map(|&(run, excess)| Some((run, run.record.value?, excess)));
        let finished = || valued().filter(|(run, ..)| run.record.status == Status::Ok);
        let first = finished().next().map(|(_, value, _)| value);
        let has_coins = !tosses_no_coin(variant, runs);
        if !has_coins && finished().all(|(_, value, _)| Some(value) == first) {
            let reached = first.or_else(|| valued().map(|(_, value, _)| value).max()).unwrap_or(0);
            let ends =
                Interval::new(reached as f64, first.unwrap_or(upper_bound.max(reached)) as f64);
            return Self {
                range: Number::between(ends),
                estimate: reached.into(),
                interval: None,
                has_coins,
            };
        }

        let promised = |(run, value, _): (&MeasuredRun, usize, f64)| {
            run.record.statistics.count(statistic::ANY_SEED_VALUE).unwrap_or(0).min(value)
        };
        let floor = valued().map(promised).min().unwrap_or(0);
        let excesses: Sample = runs.iter().map(|&(_, excess)| excess).collect();
        let extremes = Interval::new(
            floor as f64 - excesses.most().unwrap_or(0.0),
            upper_bound as f64 - excesses.least().unwrap_or(0.0),
        );
        // The interval for some of the runs, and the share of the runs that are not among them.
        let interval = |values: &mut dyn Iterator<Item = (&MeasuredRun, usize, f64)>| {
            let sample: Sample = values.map(|(_, value, excess)| value as f64 - excess).collect();
            (
                sample.conservative_interval(extremes, risk).unwrap_or(extremes),
                1.0 - sample.count() as f64 / runs.len() as f64,
            )
        };
        let ((Interval { low, .. }, unanswered), (Interval { high, .. }, unfinished)) =
            (interval(&mut valued()), interval(&mut finished()));
        let ends =
            Interval::new((1.0 - unanswered) * low, high + unfinished * (extremes.high - high));
        let sum: usize = valued().map(|(_, value, _)| value).sum();
        let estimate = Number::from(sum) / valued().count().max(1).into();
        Self { range: Number::between(ends), estimate, interval: Some(ends), has_coins }
    }
}
