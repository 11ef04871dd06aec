//! Noticing when a file changes under a run, and learning what a solver loads and writes.

use std::collections::{HashMap, HashSet};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::{Digest, Error, Result, interrupt};
use crate::experiment::execution::Execution;
use crate::experiment::inputs::{Input, Root};
use crate::experiment::journal::{Record, Writer};
use crate::experiment::plan::Plan;
use crate::experiment::sources::{Edition, Survey, Written, is_source};

const REMEDY: &str = "run the config again. If the solver does not depend on this file, list those \
                      that it does depend on under `depends`";

/// What any write to a file changes. It only says when to read the content again, which decides.
type Stamp = Option<[i64; 4]>;

fn stamp(path: &Path) -> Stamp {
    let file = path.metadata().ok()?;
    Some([file.ino() as i64, file.size() as i64, file.ctime(), file.ctime_nsec()])
}

pub struct Watch<'a> {
    plan: &'a Plan,
    writer: &'a Writer,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Each file's stamp when it last had some content.
    stamps: HashMap<(PathBuf, Digest), Stamp>,
    /// Of the external solvers, by their places in the plan.
    editions: HashMap<usize, Edition>,
    turn: u64,
    /// How often an edition has been given a file's new content.
    renewals: usize,
    /// The solvers that may have rows of their present editions.
    have_rows: HashSet<usize>,
    have_run: HashSet<usize>,
}

impl State {
    fn is_unchanged(&mut self, input: &Input) -> bool {
        let (key, stamp) = ((input.path.clone(), input.digest), stamp(&input.path));
        if self.stamps.get(&key) == Some(&stamp) {
            return true;
        }
        input.check().map(|()| self.stamps.insert(key, stamp)).is_ok()
    }
}

impl<'a> Watch<'a> {
    /// Records each solver's edition, unless the journal has it as its latest.
    pub fn begin(plan: &'a Plan, journal: &[Edition], writer: &'a Writer) -> Result<Self> {
        let watch = Self { plan, writer, state: Mutex::default() };
        plan.instances.iter().try_for_each(|point| watch.check(&point.inputs))?;
        let mut state = watch.state();
        state.turn = journal.first().map_or(0, |latest| latest.turn);
        for (solver, variant) in
            plan.solvers.iter().enumerate().filter(|(_, v)| v.command.is_some())
        {
            // Another shard's solver may be writing a file by now, which the first run will show.
            for input in variant.inputs.iter().filter(|input| !watch.may_write(solver, input)) {
                state.is_unchanged(input).then_some(()).ok_or_else(|| input.changed())?;
            }
            state.have_rows.extend(variant.changes.is_none().then_some(solver));
            let mut edition = variant.edition();
            edition.written.iter_mut().for_each(Written::reopen);
            let is_recorded =
                journal.iter().find(|other| other.solver == edition.solver).is_some_and(|latest| {
                    latest.name == edition.name && latest.written == edition.written
                });
            state.editions.insert(solver, edition);
            if !is_recorded {
                watch.record(&mut state, solver)?;
            }
        }
        drop(state);
        Ok(watch)
    }

    /// Call this after using the files, and before recording what came of them.
    pub fn check(&self, inputs: &[Input]) -> Result<()> {
        let changed = inputs.iter().find(|input| !self.state().is_unchanged(input));
        changed.map_or(Ok(()), |input| Err(input.changed()))
    }

    /// Does a run of a solver, and fails if that solver's files have been edited meanwhile.
    ///
    /// A file may also change because the solver writes it. So the run is done again, and shows
    /// whether it does.
    pub fn run(&self, solver: usize, run: impl Fn() -> Result<Execution>) -> Result<Execution> {
        if self.plan.solvers[solver].command.is_none() {
            return run();
        }
        let mut suspects: Vec<(Input, Stamp)> = Vec::new();
        loop {
            let renewals = self.state().renewals;
            let execution = run()?;
            if interrupt::requested() {
                return Ok(execution);
            }
            let state = &mut *self.state();
            // This run may have read a file before another one saw it change.
            let is_outdated = state.renewals != renewals;
            for (input, was) in suspects {
                match stamp(&input.path) == was {
                    true => self.renew(state, &input)?,
                    false => self.add_output(state, &input)?,
                }
                if state.editions[&solver].inputs.contains(&input) && !state.is_unchanged(&input) {
                    return Err(self.edited(solver, &input));
                }
            }
            suspects = self.suspects(state, solver)?;
            if suspects.is_empty() && !is_outdated {
                return self.learn(state, solver, &execution).map(|()| execution);
            }
        }
    }

    /// Records the files that the runs have made. If no other run can follow, as one of another
    /// shard may, it also records how they have left them. For a source file it always does.
    pub fn end(&self, is_last: bool) -> Result<()> {
        let (folder, mut state) = (&self.plan.config_folder, self.state());
        let mut survey = Survey::new(folder);
        for (solver, mut edition) in state.editions.clone() {
            self.add_new_files(solver, &mut edition, &mut survey);
            let closed = edition.written.iter_mut().filter(|file| is_last || is_source(&file.path));
            closed.for_each(|file| file.close(folder));
            if state.editions.insert(solver, edition.clone()) != Some(edition) {
                self.record(&mut state, solver)?;
            }
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn may_write(&self, solver: usize, input: &Input) -> bool {
        let variant = &self.plan.solvers[solver];
        variant.is_surveyed() && input.root == Root::Config && !is_source(&input.path)
    }

    fn edited(&self, solver: usize, input: &Input) -> Error {
        match self.plan.solvers[solver].is_surveyed() {
            true => input.changed().remedy(REMEDY),
            false => input.changed(),
        }
    }

    /// The files that have changed and that the solver may have written. Any other change fails.
    fn suspects(&self, state: &mut State, solver: usize) -> Result<Vec<(Input, Stamp)>> {
        let mut changed = state.editions[&solver].inputs.clone();
        changed.retain(|input| !state.is_unchanged(input));
        let suspect = |input: Input| match self.may_write(solver, &input) {
            true => Ok((input.clone(), stamp(&input.path))),
            false => Err(self.edited(solver, &input)),
        };
        changed.into_iter().map(suspect).collect()
    }

    /// The solvers that have `input`, and may write it.
    fn writers(&self, state: &State, input: &Input) -> Vec<usize> {
        let users = state.editions.iter().filter(|(_, edition)| edition.inputs.contains(input));
        users.map(|(&solver, _)| solver).filter(|&solver| self.may_write(solver, input)).collect()
    }

    fn add_output(&self, state: &mut State, input: &Input) -> Result<()> {
        for solver in self.writers(state, input) {
            let written = [Written::new(input.name.clone())];
            state.editions.entry(solver).or_default().add_written(written);
            self.record(state, solver)?;
        }
        Ok(())
    }

    /// A file has changed once, as a program does that the command builds. It is still an input,
    /// and a solver that has no rows yet can go on with its new content, or without it.
    fn renew(&self, state: &mut State, input: &Input) -> Result<()> {
        let renewed = Digest::of_file(&input.path).map(|digest| Input { digest, ..input.clone() });
        for solver in self.writers(state, input) {
            if !state.have_rows.contains(&solver) {
                let edition = state.editions.entry(solver).or_default();
                edition.inputs.retain(|own| own != input);
                match &renewed {
                    Ok(renewed) => edition.inputs.push(renewed.clone()),
                    Err(_) => edition.add_written([Written::new(input.name.clone())]),
                }
                state.renewals += 1;
                self.record(state, solver)?;
            }
        }
        Ok(())
    }

    /// Records what a run has shown of its solver's files, before its row can be recorded.
    fn learn(&self, state: &mut State, solver: usize, execution: &Execution) -> Result<()> {
        let folder = &self.plan.config_folder;
        state.have_rows.insert(solver);
        let is_first = state.have_run.insert(solver);
        let Some(edition) = state.editions.get_mut(&solver) else { return Ok(()) };
        let loaded = execution.process.iter().flat_map(|process| &process.loaded);
        // A module that the function wrote and removed again is none of its sources.
        let loaded =
            loaded.map(|module| module.seen_from(folder)).filter(|module| module.path.exists());
        let has_loaded = self.plan.solvers[solver].is_python() && edition.add_inputs(loaded);
        let has_made = is_first && self.add_new_files(solver, edition, &mut Survey::new(folder));
        if has_loaded || has_made { self.record(state, solver) } else { Ok(()) }
    }

    /// Takes the files that have appeared since the start for the solver's. Tells if there are any.
    fn add_new_files(&self, solver: usize, edition: &mut Edition, survey: &mut Survey) -> bool {
        let (known, mut files) = (edition.files(), self.plan.solvers[solver].surveyed(survey));
        files.retain(|file| file.1 == Root::Config && !known.contains(file));
        edition.add_written(files.iter().map(|(path, _)| Written::new(path.clone())));
        !files.is_empty()
    }

    fn record(&self, state: &mut State, solver: usize) -> Result<()> {
        state.turn = state.turn.saturating_add(1);
        let edition = Edition { turn: state.turn, ..state.editions[&solver].clone() };
        self.writer.append(&Record::Edition(edition))
    }
}
