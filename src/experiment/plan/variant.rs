//! A solver with one choice of settings.

use serde::{Deserialize, Serialize};

use crate::base::{Digest, Result, Setting, Settings};
use crate::experiment::inputs::{Input, contents};
use crate::experiment::program::Program;
use crate::experiment::sources::Written;
use crate::solvers::{Registry, THREADS};

/// A solver with one choice of settings.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub settings: Settings,
    /// The settings that differ from the defaults.
    pub chosen: Settings,
    /// Present for any external solver, a Python function included.
    pub command: Option<Program>,
    /// The files that the config says it is made of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depends: Option<Vec<String>>,
    pub inputs: Vec<Input>,
    /// The files that its runs write, which are no inputs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub written: Vec<Written>,
    /// The name of an external solver's edition. The first releases went by `inputs` alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edition: Option<String>,
    pub randomized: bool,
    pub repeats: usize,
    /// What its seeds come from, where a default has changed and that is no longer its label.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seeded_as: Option<String>,
    /// The folder that its runs came from, where a report joins several that all have it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
    /// The names of the settings that the config gives.
    #[serde(skip)]
    pub given: Vec<String>,
    /// Whether the config says if it is randomized.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_declared_randomized: bool,
    /// Present if its edition is new: what has changed since the last one, if there was one.
    #[serde(skip)]
    pub changes: Option<Vec<String>>,
    /// The files that are taken to be unchanged, since the release that stored its rows did not watch them.
    #[serde(skip)]
    pub trusted: Vec<String>,
}

impl Variant {
    /// A solver of the registry, run once.
    pub fn of_solver(registry: &Registry, name: &str, given: &[(String, String)]) -> Result<Self> {
        let (solver, settings) = registry.configure(name, given)?;
        let mut variant = Self {
            name: solver.name().to_owned(),
            chosen: settings.beyond(&Settings::resolve::<&str, &str>(solver.settings(), &[])?),
            randomized: solver.is_randomized(&settings),
            settings,
            repeats: 1,
            given: given.iter().map(|(name, _)| name.clone()).collect(),
            ..Self::default()
        };
        variant.seeded_as = former_label(&variant, solver.settings());
        Ok(variant)
    }

    /// An external solver, run once. It counts as randomized if it takes a seed, which for a
    /// Python function shows when it is examined.
    pub fn of_program(name: String, program: Program, given: &[(String, String)]) -> Self {
        let mut settings = Settings::default();
        given.iter().for_each(|(key, value)| settings.set(key, value.clone()));
        Self {
            name,
            chosen: settings.clone(),
            settings,
            randomized: program.serves || program.uses("seed"),
            command: Some(program),
            repeats: 1,
            ..Self::default()
        }
    }

    pub fn is_python(&self) -> bool {
        self.command.as_ref().is_some_and(|program| program.python.is_some())
    }

    /// Whether its files are found from its command or its settings, for want of a `depends`.
    pub fn is_surveyed(&self) -> bool {
        self.command.is_some() && self.depends.is_none()
    }

    /// How many threads a run takes. Any solver says so by a setting of this name.
    pub fn threads(&self) -> usize {
        self.settings.text(THREADS.name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
    }

    /// The `solver` column of every table.
    pub fn full_name(&self) -> String {
        self.origin
            .as_ref()
            .map_or_else(|| self.name.clone(), |origin| format!("{}@{origin}", self.name))
    }

    /// The `label` column of every table: the name, and the settings that are not the defaults.
    pub fn label(&self) -> String {
        format!("{} {}", self.full_name(), self.chosen.to_words()).trim_end().to_owned()
    }

    /// Everything that its runs depend on but their instances, seeds and limits.
    pub(super) fn identity(&self) -> String {
        self.identity_with(&self.edition.clone().unwrap_or_else(|| contents(&self.inputs)))
    }

    /// What all its editions share.
    pub fn recipe(&self) -> Digest {
        Digest::of(&[&self.identity_with("")])
    }

    fn identity_with(&self, files: &str) -> String {
        let program = self.command.as_ref().map(Program::identity).unwrap_or_default();
        format!("{} {} {files} {program}", self.name, self.settings.to_words())
    }
}

/// The label that a variant had while the former defaults held, if that was another.
fn former_label(variant: &Variant, declared: &[Setting]) -> Option<String> {
    let mut former = variant.clone();
    for setting in declared {
        if setting.former_default.is_some_and(|value| variant.chosen.is(setting.name, value)) {
            former.chosen.remove(setting.name);
        }
    }
    (former.chosen != variant.chosen).then(|| former.label())
}
