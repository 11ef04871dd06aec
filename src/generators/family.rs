//! What a family is, and how one is found by name.

use std::sync::LazyLock;

use super::overrides::Override;
use super::{FAMILIES, presets};
use crate::base::{Result, Rng, Setting, Settings, rng, unknown_name};
use crate::formats::graph;
use crate::problem::Instance;
use crate::problem::limits::MAX_VERTICES;

/// A family of instances, as one entry of a table.
pub(super) struct Family {
    pub name: &'static str,
    pub about: &'static str,
    /// If one of them is a file, the family also takes those that say how a graph file is read.
    pub settings: &'static [Setting],
    pub overrides: &'static [Override],
    /// Refuses settings that do not go together or are too large, without generating anything.
    pub validate: fn(&Settings) -> Result<()>,
    pub generate: fn(&Settings, &mut Rng) -> Result<Generated>,
}

/// The setting `n`, for a family whose smallest instance has `least` vertices.
pub(super) const fn vertex_count(least: u64) -> Setting {
    Setting::integer("n", least, MAX_VERTICES as u64, "The number of vertices")
}

/// What an instance's construction tells about its optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    AtLeast(usize),
    Optimum(usize),
}

pub struct Generated {
    pub instance: Instance,
    pub known: Known,
    /// What the user should be told, such as the edges that a graph file repeated.
    pub notes: Vec<String>,
}

impl Generated {
    pub fn new(instance: Instance, known: Known) -> Self {
        Self { instance, known, notes: Vec::new() }
    }
}

/// A family, or a preset: a family with other defaults.
#[derive(Clone)]
pub struct Generator {
    pub name: String,
    pub about: String,
    family: &'static Family,
    settings: Vec<Setting>,
    preset: Vec<(String, String)>,
}

impl Generator {
    pub(super) fn new(
        name: &str,
        about: &str,
        family: &'static Family,
        preset: Vec<(String, String)>,
    ) -> Self {
        let mut settings = family.settings.to_vec();
        if settings.iter().any(Setting::is_file) {
            settings.extend(graph::SETTINGS);
        }
        Self { name: name.into(), about: about.into(), family, settings, preset }
    }

    pub fn all() -> Result<&'static [Self]> {
        static ALL: LazyLock<Result<Vec<Generator>>> = LazyLock::new(|| {
            let plain = |family: &'static Family| {
                Generator::new(family.name, family.about, family, Vec::new())
            };
            Ok(FAMILIES.iter().map(plain).chain(presets::all()?).collect())
        });
        ALL.as_deref().map_err(Clone::clone)
    }

    pub fn find(name: &str) -> Result<Self> {
        let all = Self::all()?;
        (all.iter().find(|generator| generator.name.eq_ignore_ascii_case(name.trim())).cloned())
            .ok_or_else(|| {
                unknown_name("family", name, all.iter().map(|generator| generator.name.as_str()))
            })
    }

    /// The family that a preset is built on.
    pub fn base(&self) -> Option<&'static str> {
        (self.name != self.family.name).then_some(self.family.name)
    }

    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    pub fn defaults(&self) -> Result<Settings> {
        Settings::resolve(self.settings(), &self.preset)
    }

    /// Checks the given settings, and fills in the rest.
    pub fn configure<K: AsRef<str>, V: AsRef<str>>(&self, given: &[(K, V)]) -> Result<Settings> {
        let (given, preset) = (self.checked(given)?, self.defaults()?);
        let mut settings = preset.clone();
        given.iter().for_each(|(name, value)| settings.set(name, value.to_owned()));
        (self.family.validate)(&settings)?;
        let plain = Settings::resolve::<&str, &str>(self.settings(), &[])?;
        for rule in self.family.overrides {
            rule.check(&given, |name, value| preset.is(name, value) || plain.is(name, value))?;
        }
        Ok(settings)
    }

    /// Refuses a contradiction even at a setting's default, unless the call lists every setting, as
    /// the record of an instance does.
    pub fn refuse_contradictions<K: AsRef<str>, V: AsRef<str>>(
        &self,
        given: &[(K, V)],
    ) -> Result<()> {
        let given = self.checked(given)?;
        let is_a_record = self.defaults()?.iter().all(|(name, _)| given.text(name).is_some());
        self.family.overrides.iter().try_for_each(|rule| rule.check(&given, |_, _| is_a_record))
    }

    /// One sentence for each of the given settings that another leaves without effect.
    pub fn unused<K: AsRef<str>, V: AsRef<str>>(&self, given: &[(K, V)]) -> Result<Vec<String>> {
        let given = self.checked(given)?;
        Ok(self.family.overrides.iter().flat_map(|rule| rule.remarks(&given)).collect())
    }

    /// The given settings alone, each in its one spelling.
    fn checked<K: AsRef<str>, V: AsRef<str>>(&self, given: &[(K, V)]) -> Result<Settings> {
        let mut checked = Settings::default();
        for (name, value) in given {
            let setting = Settings::declaration(self.settings(), name.as_ref())?;
            checked.set(setting.name, setting.canonical(value.as_ref())?);
        }
        Ok(checked)
    }

    pub fn generate(&self, settings: &Settings, seed: u64) -> Result<Generated> {
        (self.family.generate)(settings, &mut rng(seed))
    }
}
