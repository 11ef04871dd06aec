//! The files that results depend on.

use std::collections::HashMap;
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::{Digest, Error, Result};

/// Where an input's name leads from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Root {
    #[default]
    Config,
    /// It is a program on the `PATH`.
    Search,
    /// It is this very program.
    OwnProgram,
}

/// A file and its content. What is stored of it holds no path of this machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    #[serde(rename = "path")]
    pub name: PathBuf,
    #[serde(default)]
    pub root: Root,
    pub digest: Digest,
    /// Where it is on this machine.
    #[serde(skip)]
    pub path: PathBuf,
}

/// The first file of this name on the `PATH` that may be run, as a process in `folder` finds it.
pub fn search_program(name: &Path, folder: &Path) -> Option<PathBuf> {
    let places = std::env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    std::env::split_paths(&places)
        .map(|place| folder.join(place).join(name))
        .find(|path| is_executable(path))
}

/// The file that a command's first word runs, if there is one.
pub fn program_file(name: &str, folder: &Path) -> Option<(PathBuf, Root)> {
    match name.contains('/') {
        true => folder.join(name).is_file().then(|| (without_dots(name), Root::Config)),
        false => search_program(Path::new(name), folder).map(|_| (name.into(), Root::Search)),
    }
}

pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

/// One spelling for `./a` and `a`.
pub fn without_dots(path: impl AsRef<Path>) -> PathBuf {
    path.as_ref().components().filter(|&part| part != Component::CurDir).collect()
}

/// The relative path from a folder to an absolute path.
pub fn way(folder: &Path, to: &Path) -> PathBuf {
    let from = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    from.iter().skip(shared).map(|_| "..".as_ref()).chain(to.iter().skip(shared)).collect()
}

pub fn locate(name: &Path, root: Root, folder: &Path) -> PathBuf {
    let found = match root {
        Root::Config => None,
        Root::Search => search_program(name, folder),
        Root::OwnProgram => std::env::current_exe().ok(),
    };
    found.unwrap_or_else(|| folder.join(name))
}

/// What keys hold of these files.
pub fn contents(inputs: &[Input]) -> String {
    inputs.iter().map(|input| input.digest.to_string()).collect()
}

impl Input {
    /// Finds a stored input again, given the config's folder.
    pub fn locate(&mut self, folder: &Path) {
        self.path = locate(&self.name, self.root, folder);
    }

    /// One that was named by its absolute path, named from `folder`.
    pub fn seen_from(&self, folder: &Path) -> Self {
        let name = way(folder, &self.name);
        Self { path: folder.join(&name), name, ..*self }
    }

    pub fn check(&self) -> Result<()> {
        if Digest::of_file(&self.path)? == self.digest { Ok(()) } else { Err(self.changed()) }
    }

    pub fn changed(&self) -> Error {
        Error::input("the file has changed since the experiment began")
            .in_file(self.path.display())
            .remedy("run the config again")
    }
}

/// Hashes each file once, however many grid points or solver variants use it.
#[derive(Default)]
pub struct InputCache(HashMap<PathBuf, Digest>);

impl InputCache {
    pub fn input(&mut self, name: impl Into<PathBuf>, root: Root, folder: &Path) -> Result<Input> {
        let name = name.into();
        let path = locate(&name, root, folder);
        let digest =
            self.0.get(&path).map_or_else(|| Digest::of_file(&path), |&digest| Ok(digest))?;
        self.0.insert(path.clone(), digest);
        Ok(Input { name, root, digest, path })
    }
}
