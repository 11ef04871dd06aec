//! The files of a command without `depends`: each that it names, and the code near it.
//!
//! No language is parsed, and no word means anything but a path.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::code::{is_code, is_script, is_source};
use super::words::{MARKS, is_pattern, words};
use crate::experiment::inputs::{Root, locate, search_program, way, without_dots};

/// A folder with one of these is an environment, a build cache or a results folder.
const NOT_THE_USERS: [&str; 4] = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG", ".written"];
/// What is installed there differs between a cluster's nodes, and nobody edits it.
const SYSTEM: [&str; 4] = ["/bin", "/sbin", "/usr/bin", "/usr/sbin"];
/// A config may lie in a home folder, and a look at this many entries takes about a second.
const MOST_ENTRIES: usize = 50_000;

fn is_system(path: &Path) -> bool {
    SYSTEM.iter().any(|folder| path.starts_with(folder))
}

/// Lists the files of commands that run in one folder. All names lead from there.
pub struct Survey<'a> {
    folder: &'a Path,
    code: HashMap<PathBuf, Vec<PathBuf>>,
    /// The folders that were too large to search to the end.
    pub unfinished: Vec<PathBuf>,
}

impl<'a> Survey<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, code: HashMap::new(), unfinished: Vec::new() }
    }

    pub fn file(&self, name: &Path) -> Option<(PathBuf, Root)> {
        let path = self.folder.join(name);
        (path.is_file() && !is_system(&path)).then(|| (without_dots(name), Root::Config))
    }

    /// The named files first.
    pub fn files(&mut self, arguments: &[String]) -> Vec<(PathBuf, Root)> {
        let unescaped: Vec<String> = arguments.iter().map(|it| it.replace('\\', "")).collect();
        let (mut files, mut places) = (Vec::new(), vec![PathBuf::new()]);
        let mut seen = HashSet::new();
        for word in arguments.iter().chain(&unescaped).flat_map(|argument| words(argument)) {
            if !seen.insert(word) {
                continue;
            }
            // A folder that has been named may be the working one by now, as after `cd`.
            for name in places.iter().map(|place| without_dots(place.join(word))) {
                let names = if is_pattern(word) { self.matches(&name) } else { vec![name] };
                files.extend(names.iter().filter_map(|name| self.file(name)));
            }
            places.extend(self.folder.join(word).is_dir().then(|| without_dots(word)));
            let program = (!word.contains('/')).then(|| search_program(word.as_ref(), self.folder));
            let program = program.flatten().filter(|path| !is_system(path));
            files.extend(program.map(|_| (word.into(), Root::Search)));
        }
        for (name, _) in files.iter().filter(|(_, root)| *root == Root::Config) {
            // A script that is a link finds its neighbours beside its target.
            let target = self.folder.join(name).canonicalize().ok();
            let target = target.filter(|path| is_code(path) && !is_system(path));
            places.extend(target.and_then(|path| Some(way(self.folder, path.parent()?))));
        }
        self.add_mentioned(&mut files);
        for place in places {
            files.extend(self.code_below(place).iter().map(|name| (name.clone(), Root::Config)));
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(file.clone()));
        files
    }

    fn matches(&self, pattern: &Path) -> Vec<PathBuf> {
        let folder = PathBuf::from(glob::Pattern::escape(&self.folder.to_string_lossy()));
        let found = glob::glob(&folder.join(pattern).to_string_lossy()).into_iter().flatten();
        let name = |path: PathBuf| path.strip_prefix(self.folder).unwrap_or(&path).to_owned();
        found.flatten().map(name).collect()
    }

    /// Adds the source files whose paths stand in the scripts among `files`, and in those in turn.
    fn add_mentioned(&self, files: &mut Vec<(PathBuf, Root)>) {
        let mut read = HashSet::new();
        for next in 0.. {
            let Some((name, root)) = files.get(next) else { break };
            let Ok(path) = locate(name, *root, self.folder).canonicalize() else { continue };
            if !is_script(&path) || !read.insert(path.clone()) {
                continue;
            }
            let text = fs::read_to_string(&path).unwrap_or_default();
            let beside = way(self.folder, path.parent().unwrap_or(&path));
            for word in text.split(|c| MARKS.contains(c)).filter(|word| is_source(word.as_ref())) {
                // As in `$(dirname $0)/moves.sh`.
                let names = [word.into(), beside.join(word.trim_start_matches('/'))];
                files.extend(names.iter().filter_map(|name: &PathBuf| self.file(name)));
            }
        }
    }

    /// Nearest first, so that a search which is cut short has found the likeliest.
    fn code_below(&mut self, place: PathBuf) -> &[PathBuf] {
        self.code.entry(place).or_insert_with_key(|place| {
            let (mut found, mut visited, mut entries) = (Vec::new(), HashSet::new(), 0);
            let mut pending = VecDeque::from([place.clone()]);
            while let Some(next) = pending.pop_front() {
                let folder = self.folder.join(&next);
                let is_foreign =
                    next != *place && NOT_THE_USERS.iter().any(|mark| folder.join(mark).exists());
                // Links may lead in a circle.
                if is_foreign || !folder.canonicalize().is_ok_and(|real| visited.insert(real)) {
                    continue;
                }
                if entries > MOST_ENTRIES {
                    self.unfinished.push(self.folder.join(place));
                    break;
                }
                let listed = fs::read_dir(&folder).into_iter().flatten().flatten();
                let mut names: Vec<String> =
                    listed.filter_map(|entry| entry.file_name().into_string().ok()).collect();
                names.sort();
                entries += names.len();
                for name in
                    names.iter().filter(|name| !name.starts_with('.') && *name != "node_modules")
                {
                    match folder.join(name) {
                        path if path.is_dir() => pending.push_back(next.join(name)),
                        path if is_code(&path) && path.is_file() => found.push(next.join(name)),
                        _ => {}
                    }
                }
            }
            found
        })
    }
}
