//! One state of a solver's files, and finding the one that holds today.
//!
//! A key cannot simply hold the files' contents, because some are learnt only from the runs: the
//! modules that a function imports late, and the files that a command writes. So a key holds an
//! edition's name, and the journal holds what is known of each edition.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::is_source;
use crate::base::Digest;
use crate::experiment::inputs::{Input, InputCache, Root};

/// This is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Edition {
    /// The solver's name, settings and program.
    pub solver: Digest,
    pub name: String,
    /// Orders the journal's records, since its files have no order.
    pub turn: u64,
    pub inputs: Vec<Input>,
    pub written: Vec<Written>,
}

/// A file that a run was seen to write.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub path: PathBuf,
    /// Its content once all runs had ended. Any change to that is somebody else's, and counts.
    pub left: Option<Digest>,
}

impl Edition {
    /// Folds records into one for each edition, with the latest first.
    pub fn merged(mut records: Vec<Self>) -> Vec<Self> {
        records.sort_by_key(|record| record.turn);
        let mut merged: Vec<Self> = Vec::new();
        for mut record in records {
            let place = merged.iter().position(|other| other.is(record.solver, &record.name));
            place.into_iter().for_each(|place| record.absorb(merged.remove(place)));
            merged.push(record);
        }
        merged.reverse();
        merged
    }

    pub fn is(&self, solver: Digest, name: &str) -> bool {
        self.solver == solver && self.name == name
    }

    /// Adds the files that only `other` knows, as another shard's record may.
    pub fn absorb(&mut self, other: Self) {
        self.add_written(other.written);
        self.add_inputs(other.inputs);
    }

    /// Adds those that it does not know yet, and tells whether there are any.
    pub fn add_inputs(&mut self, inputs: impl IntoIterator<Item = Input>) -> bool {
        let (mut known, count) = (self.files(), self.inputs.len());
        let is_new = |input: &Input| known.insert((input.name.clone(), input.root));
        self.inputs.extend(inputs.into_iter().filter(is_new));
        self.inputs.len() > count
    }

    /// Adds those that it does not know as written yet. They are inputs no longer.
    pub fn add_written(&mut self, written: impl IntoIterator<Item = Written>) {
        let mut known: HashSet<_> = self.written.iter().map(|file| file.path.clone()).collect();
        self.written.extend(written.into_iter().filter(|file| known.insert(file.path.clone())));
        self.inputs.retain(|input| input.root != Root::Config || !known.contains(&input.name));
    }

    /// The inputs and the written files.
    pub fn files(&self) -> HashSet<(PathBuf, Root)> {
        let inputs = self.inputs.iter().map(|input| (input.name.clone(), input.root));
        inputs.chain(self.written.iter().map(|file| (file.path.clone(), Root::Config))).collect()
    }

    /// The files that are not as this edition has them, each with what has become of it. `present`
    /// are the solver's files of today.
    pub fn changes(&self, present: &[Input], folder: &Path, cache: &mut InputCache) -> Vec<String> {
        let mut digest = |name: &Path, root| Some(cache.input(name, root, folder).ok()?.digest);
        let mut changes = Vec::new();
        let mut note = |name: &Path, what| changes.push(format!("{} {what}", name.display()));
        for input in &self.inputs {
            match digest(&input.name, input.root) {
                None => note(&input.name, "is gone"),
                Some(found) if found != input.digest => note(&input.name, "has changed"),
                Some(_) => {}
            }
        }
        for written in self.written.iter().filter(|written| written.is_edited(folder)) {
            note(&written.path, "has changed");
        }
        let known = self.files();
        for input in
            present.iter().filter(|input| !known.contains(&(input.name.clone(), input.root)))
        {
            note(&input.name, "is new");
        }
        changes
    }

    /// A new edition of the `present` files. `earlier` are the solver's others, the latest first.
    pub fn after(earlier: &[Self], solver: Digest, present: &[Input], folder: &Path) -> Self {
        let mut edition = Self { solver, inputs: present.to_vec(), ..Self::default() };
        // The solver will write again what it wrote before, such as the program that it builds.
        let written = earlier.first().into_iter().flat_map(|latest| &latest.written);
        edition.add_written(
            written.filter(|file| !is_source(&file.path) && !file.is_edited(folder)).cloned(),
        );
        // Shards that share no folder come to the same name, unless that is taken.
        let files =
            edition.inputs.iter().map(|input| format!("{} {}", input.name.display(), input.digest));
        edition.name = files.collect();
        loop {
            edition.name = Digest::of(&[&edition.name]).to_string();
            if earlier.iter().all(|other| other.name != edition.name) {
                return edition;
            }
        }
    }
}

impl Written {
    pub fn new(path: PathBuf) -> Self {
        Self { path, left: None }
    }

    fn digest(&self, folder: &Path) -> Option<Digest> {
        Digest::of_file(&folder.join(&self.path)).ok()
    }

    /// Runs are about to write it again. A source file is more likely a person's, so it stays closed.
    pub fn reopen(&mut self) {
        self.left = self.left.filter(|_| is_source(&self.path));
    }

    /// Notes how the runs have left it. If it is gone, any file that takes its place is an edit.
    pub fn close(&mut self, folder: &Path) {
        self.left = Some(self.digest(folder).unwrap_or_default());
    }

    /// To remove a log is no edit.
    fn is_edited(&self, folder: &Path) -> bool {
        self.left.is_some_and(|left| self.digest(folder).is_some_and(|found| found != left))
    }
}
