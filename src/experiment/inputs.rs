//! The files that results depend on, and noticing when one of them changes under a run.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::base::{Digest, Error, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Input {
    pub path: PathBuf,
    pub digest: Digest,
}

impl Input {
    pub fn new(path: PathBuf) -> Result<Self> {
        Ok(Self { digest: Digest::of_file(&path)?, path })
    }

    fn check(&self) -> Result<()> {
        if Digest::of_file(&self.path)? == self.digest {
            return Ok(());
        }
        Err(Error::input("the file has changed since the experiment began")
            .in_file(self.path.display())
            .remedy(
                "run the config again. If a solver itself writes this file, list the files that \
                 it does depend on under `depends`",
            ))
    }
}

/// Hashes each file once, however many grid points or solver variants use it.
#[derive(Default)]
pub struct InputCache(HashMap<PathBuf, Input>);

impl InputCache {
    pub fn input(&mut self, path: PathBuf) -> Result<Input> {
        if let Some(input) = self.0.get(&path) {
            return Ok(input.clone());
        }
        let input = Input::new(path.clone())?;
        self.0.insert(path, input.clone());
        Ok(input)
    }
}

/// The sizes and dates that the files had when their content was last right. Those are cheap
/// enough to look at for every run.
pub struct Watch<'a>(HashMap<&'a Path, Option<(u64, SystemTime)>>);

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().and_then(|file| Ok((file.len(), file.modified()?))).ok()
}

impl<'a> Watch<'a> {
    pub fn new(inputs: impl Iterator<Item = &'a Input>) -> Result<Self> {
        let mut stamps = HashMap::new();
        for input in inputs {
            if stamps.insert(input.path.as_path(), stamp(&input.path)).is_none() {
                input.check()?;
            }
        }
        Ok(Self(stamps))
    }

    /// Call this after using the files, and before recording what came of them.
    pub fn check(&self, inputs: &[Input]) -> Result<()> {
        let mut touched = inputs
            .iter()
            .filter(|input| self.0.get(input.path.as_path()) != Some(&stamp(&input.path)));
        touched.try_for_each(Input::check)
    }
}
