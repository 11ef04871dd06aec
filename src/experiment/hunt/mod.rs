//! The hunt: simulated annealing over the instances of one size, for a solver's worst ratio.

mod candidate;

use rand::RngExt;

use super::{Executor, Variant};
use crate::base::{Deadline, Error, Result, Rng, interrupt, rng};
use crate::problem::Instance;
use crate::problem::bounds::{Verdict, mean_interval, ratio};
use crate::solvers::{self, Task};
use candidate::Candidate;

/// The steps of one cooling, for each vertex. The search then starts again.
const STEPS_PER_VERTEX: usize = 400;
/// The starting temperature, as a share of what one vertex is worth to a ratio.
const HEAT: f64 = 0.25;
/// A randomized solver's runs on a candidate: at first, at most, and to confirm a record.
const FIRST_RUNS: usize = 4;
const MOST_RUNS: usize = 24;
const RECORD_RUNS: usize = 120;
/// The fresh runs on which the final verdict rests, free of the luck that chose the instance.
const VERDICT_RUNS: usize = 2000;

pub struct Hunt<'a> {
    /// Its time limit is that of the whole search.
    pub executor: Executor<'a>,
    pub variant: &'a Variant,
    pub n: usize,
    pub seed: u64,
    /// Stops after this many candidates, which makes the result the same on every machine.
    pub steps: Option<usize>,
}

pub struct Catch {
    pub instance: Instance,
    pub optimum: usize,
    /// The solver's value, or its mean over `runs` seeds.
    pub value: f64,
    pub interval: Option<(f64, f64)>,
    pub runs: usize,
    pub verdict: Verdict,
    pub steps: usize,
    /// The candidates that were passed over because the solver failed on them.
    pub failures: usize,
}

impl Catch {
    pub fn ratio(&self) -> f64 {
        ratio(self.value, self.optimum)
    }
}

/// A candidate, with the solver's values on it.
struct Trial {
    instance: Instance,
    optimum: usize,
    values: Vec<usize>,
}

impl Trial {
    fn mean(&self) -> f64 {
        self.values.iter().sum::<usize>() as f64 / self.values.len() as f64
    }

    fn ratio(&self) -> f64 {
        ratio(self.mean(), self.optimum)
    }
}

impl Hunt<'_> {
    /// `on_record` is told each new worst ratio.
    pub fn run(&self, on_record: &dyn Fn(f64)) -> Result<Catch> {
        let (mut rng, deadline) = (rng(self.seed), self.executor.limits.deadline());
        let cooling = STEPS_PER_VERTEX * self.n;
        let (mut current, mut current_ratio) = (Candidate::random(self.n, &mut rng), f64::INFINITY);
        let mut worst: Option<Trial> = None;
        let (mut steps, mut failures) = (0, 0);
        while self.steps.is_none_or(|most| steps < most) && (worst.is_none() || !deadline.passed())
        {
            if steps % cooling == 0 {
                (current, current_ratio) = (Candidate::random(self.n, &mut rng), f64::INFINITY);
            }
            let temperature =
                HEAT / self.n as f64 * (1.0 - (steps % cooling) as f64 / cooling as f64);
            let acceptable = current_ratio - temperature * rng.random::<f64>().ln();
            let candidate = current.mutated(&mut rng);
            steps += 1;
            let record = worst.as_ref().map_or(f64::INFINITY, Trial::ratio);
            let trial =
                match self.try_out(candidate.instance()?, acceptable, record, deadline, &mut rng) {
                    Ok(trial) => trial,
                    // A solver that fails from the start is not worth hunting.
                    Err(error) if worst.is_none() => return Err(error),
                    Err(_) => {
                        failures += usize::from(!deadline.passed());
                        continue;
                    }
                };
            if trial.ratio() <= acceptable {
                (current, current_ratio) = (candidate, trial.ratio());
            }
            if trial.ratio() < record && (worst.is_none() || !deadline.passed()) {
                on_record(trial.ratio());
                worst = Some(trial);
            }
        }
        self.conclude(worst.ok_or_else(Error::timeout)?, steps, failures, &mut rng)
    }

    /// Finds the optimum and the solver's value. A randomized solver gets more runs only while
    /// the candidate looks `acceptable`, or like a `record`.
    fn try_out(
        &self,
        instance: Instance,
        acceptable: f64,
        record: f64,
        deadline: Deadline,
        rng: &mut Rng,
    ) -> Result<Trial> {
        let (exact, settings) = self.executor.registry.configure::<&str, &str>("exact", &[])?;
        let reference = solvers::run(
            exact,
            &Task {
                instance: &instance,
                settings: &settings,
                seed: 0,
                deadline: self.executor.limits.deadline(),
            },
        )?;
        if !reference.is_optimal() {
            return Err(Error::timeout());
        }
        let mut trial = Trial { instance, optimum: reference.value, values: Vec::new() };
        if !self.variant.randomized {
            self.sample(&mut trial, 1, deadline, rng)?;
            return Ok(trial);
        }
        for (runs, threshold) in [
            (FIRST_RUNS, f64::INFINITY),
            (MOST_RUNS, acceptable.max(record)),
            (RECORD_RUNS, record),
        ] {
            if trial.values.is_empty() || trial.ratio() < threshold {
                self.sample(&mut trial, runs, deadline, rng)?;
            }
        }
        Ok(trial)
    }

    /// Runs the solver until the trial has `runs` values, or has some and the deadline passes.
    fn sample(
        &self,
        trial: &mut Trial,
        runs: usize,
        deadline: Deadline,
        rng: &mut Rng,
    ) -> Result<()> {
        while trial.values.len() < runs && (trial.values.is_empty() || !deadline.passed()) {
            let execution = self.executor.execute(
                self.variant,
                &trial.instance,
                rng.random_range(0..1 << 31),
            )?;
            let outcome = execution.outcome.map_err(|failure| failure.error)?;
            if outcome.timed_out {
                return Err(Error::timeout());
            }
            trial.values.push(outcome.value);
        }
        Ok(())
    }

    fn conclude(
        &self,
        mut worst: Trial,
        steps: usize,
        failures: usize,
        rng: &mut Rng,
    ) -> Result<Catch> {
        let randomized = self.variant.randomized;
        if randomized && !interrupt::requested() {
            worst.values.clear();
            // A slow solver gets a fifth of the hunt's time for this, and a wider interval.
            let limits =
                super::Limits { seconds: self.executor.limits.seconds / 5.0, memory_bytes: None };
            self.sample(&mut worst, VERDICT_RUNS, limits.deadline(), rng)?;
        }
        let is_fair = !randomized || !interrupt::requested();
        let verdict =
            Verdict::of_values(self.n, &worst.values, randomized, worst.optimum, worst.optimum);
        Ok(Catch {
            optimum: worst.optimum,
            value: worst.mean(),
            interval: mean_interval(&worst.values),
            runs: worst.values.len(),
            verdict: if is_fair { verdict } else { Verdict::Undecided },
            instance: worst.instance,
            steps,
            failures,
        })
    }
}
