//! Giving each external solver of a plan its files, and then its edition.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::inputs::{Input, InputCache, Root, contents, program_file, without_dots};
use super::limits::Limits;
use super::plan::{Plan, Variant};
use super::process::greeting;
use super::program::Role;
use super::sources::{Edition, Survey};
use crate::base::{Result, excerpt};

impl Variant {
    /// Fails if its program cannot be started. A server is started, and a Python function loaded,
    /// which shows whether it takes a seed.
    pub fn examine(&mut self) -> Result<()> {
        self.examine_within(Limits::PREPARING).map(drop)
    }

    /// Also gives the user's modules that this has loaded.
    fn examine_within(&mut self, limits: Limits) -> Result<Vec<Input>> {
        let Some(program) = &self.command else { return Ok(Vec::new()) };
        let greeting = program.check(&self.settings).and_then(|()| {
            program
                .serves
                .then(|| greeting(program, Role::Solver, &self.settings, limits))
                .transpose()
        });
        let about = format!("the solver {}", excerpt(&self.name));
        let greeting = greeting.map_err(|error| error.about(about))?.unwrap_or_default();
        if program.python.is_some() && !self.is_declared_randomized {
            self.randomized = greeting.takes.iter().any(|name| name == "seed");
        }
        Ok(greeting.loaded)
    }
}

impl Plan {
    /// Examines each solver, and gives the modules of each. A command that cannot be started is
    /// only noted if it `runs_elsewhere`, since a cluster may have it on its nodes alone.
    pub(super) fn examine_solvers(
        &mut self,
        runs_elsewhere: bool,
        notes: &mut BTreeSet<String>,
    ) -> Result<Vec<Vec<Input>>> {
        let mut modules = Vec::new();
        // One start vouches for a whole sweep.
        for sweep in self.solvers.chunk_by_mut(Variant::starts_as) {
            let loaded = match sweep[0].examine_within(self.limits) {
                Err(error) if runs_elsewhere && !sweep[0].is_python() => {
                    notes.insert(error.to_string());
                    Vec::new()
                }
                loaded => loaded?,
            };
            let randomized = sweep[0].randomized;
            sweep.iter_mut().for_each(|variant| variant.randomized = randomized);
            modules.extend(vec![loaded; sweep.len()]);
        }
        Ok(modules)
    }

    /// Finds the files of the external solvers, given the `modules` of each solver.
    pub(super) fn find_sources(
        &mut self,
        modules: &[Vec<Input>],
        notes: &mut BTreeSet<String>,
    ) -> Result<()> {
        let folder = &self.config_folder;
        let (mut survey, mut cache) = (Survey::new(folder), InputCache::default());
        for (variant, loaded) in self.solvers.iter_mut().zip(modules) {
            let Some(program) = &variant.command else { continue };
            let arguments = program.arguments_with(&variant.settings);
            let declared = variant.depends.iter().flatten();
            let needed = program_file(&arguments[0], folder)
                .into_iter()
                .chain(declared.map(|name| (without_dots(name), Root::Config)))
                .map(|(name, root)| cache.input(name, root, folder));
            let mut edition = Edition::default();
            edition.add_inputs(needed.collect::<Result<Vec<_>>>()?);
            edition.add_inputs(loaded.iter().map(|module| module.seen_from(folder)));
            // What this program may not read, the solver may not either.
            let files = variant.surveyed(&mut survey).into_iter();
            edition
                .add_inputs(files.filter_map(|(name, root)| cache.input(name, root, folder).ok()));
            variant.inputs = edition.inputs;
        }
        notes.extend(survey.unfinished.iter().map(|place| {
            format!(
                "{} is too large to search for all of a solver's code, so an edit far below it may \
                 go unseen; list the solver's files under `depends`",
                place.display()
            )
        }));
        Ok(())
    }

    /// Gives each external solver the edition that its files have now: one of the journal's, one
    /// of the `earlier` plan's, or else a new one. A plan from a manifest keeps its own.
    pub fn choose_editions(&mut self, journal: &[Edition], earlier: Option<&Self>) {
        let (folder, mut cache) = (&self.config_folder, InputCache::default());
        for variant in self.solvers.iter_mut().filter(|variant| variant.command.is_some()) {
            let solver = variant.recipe();
            let mut known: Vec<Edition> =
                journal.iter().filter(|edition| edition.solver == solver).cloned().collect();
            let mut edition = variant.edition();
            if self.is_stored {
                known.retain(|other| other.name == edition.name);
                known.into_iter().for_each(|other| edition.absorb(other));
                variant.adopt(edition, folder);
                continue;
            }
            let mut stored = earlier.iter().flat_map(|plan| &plan.solvers);
            if let Some(stored) = stored.find(|other| other.recipe() == solver) {
                let mut edition = stored.edition();
                if stored.edition.is_none() && variant.is_surveyed() {
                    // The first releases watched fewer files, and nothing is known of the others.
                    let watched = edition.inputs.len();
                    edition.add_inputs(variant.inputs.clone());
                    let others = edition.inputs[watched..].iter();
                    variant.trusted =
                        others.map(|input| input.name.display().to_string()).collect();
                }
                known.extend(
                    known.iter().all(|other| other.name != edition.name).then_some(edition),
                );
            }
            // So to add `depends` keeps the rows, if the files that it lists are as they were.
            if variant.depends.is_some() && !variant.is_python() {
                let declared = edition.files();
                for other in &mut known {
                    other
                        .inputs
                        .retain(|input| declared.contains(&(input.name.clone(), input.root)));
                    other.written.clear();
                }
            }
            let mut changes =
                |edition: &Edition| edition.changes(&variant.inputs, folder, &mut cache);
            edition = match known.iter().find(|edition| changes(edition).is_empty()) {
                Some(unchanged) => unchanged.clone(),
                None => {
                    variant.changes = Some(known.first().map(changes).unwrap_or_default());
                    Edition::after(&known, solver, &variant.inputs, folder)
                }
            };
            variant.adopt(edition, folder);
        }
    }
}

impl Variant {
    /// The files that its command leads to, or that a Python function's settings name.
    pub(super) fn surveyed(&self, survey: &mut Survey) -> Vec<(PathBuf, Root)> {
        match self.command.as_ref().filter(|_| self.is_surveyed()) {
            None => Vec::new(),
            Some(_) if self.is_python() => {
                self.settings.iter().filter_map(|(_, value)| survey.file(value.as_ref())).collect()
            }
            Some(program) => survey.files(&program.arguments_with(&self.settings)),
        }
    }

    /// Its edition, as far as the plan knows it.
    pub(super) fn edition(&self) -> Edition {
        Edition {
            solver: self.recipe(),
            name: self.edition.clone().unwrap_or_else(|| contents(&self.inputs)),
            turn: 0,
            inputs: self.inputs.clone(),
            written: self.written.clone(),
        }
    }

    fn adopt(&mut self, edition: Edition, folder: &Path) {
        (self.edition, self.inputs, self.written) =
            (Some(edition.name), edition.inputs, edition.written);
        self.inputs.iter_mut().for_each(|input| input.locate(folder));
    }

    /// Whether both are variants of one block, with one program.
    fn starts_as(&self, other: &Self) -> bool {
        let start = |variant: &Self| {
            let program = variant.command.as_ref()?;
            let keys: Vec<_> = variant.settings.iter().map(|(key, _)| key.to_owned()).collect();
            Some((program.arguments_with(&variant.settings).swap_remove(0), keys))
        };
        let block = |variant: &Self| {
            (variant.name.clone(), variant.is_declared_randomized.then_some(variant.randomized))
        };
        self.command.is_some()
            && self.command == other.command
            && block(self) == block(other)
            && start(self) == start(other)
    }
}
