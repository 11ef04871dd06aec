//! A supervised program's temporary folder, and how its end reads in a row.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::report::{Job, Report, State};
use super::supervised::Supervised;
use crate::base::draft::replace_scratch_file;
use crate::base::{Error, Result};
use crate::experiment::execution::{Execution, Failure, Process, Status};
use crate::experiment::limits::Limits;
use crate::solvers::Outcome;

pub const INSTANCE: &str = "instance.mcsp";

pub struct Scratch {
    own: TempDir,
    /// Where the program starts.
    folder: PathBuf,
}

impl Scratch {
    pub fn new(folder: &Path) -> Result<Self> {
        let place = std::path::absolute(std::env::temp_dir()).map_err(Error::failure)?;
        Ok(Self {
            folder: folder.to_owned(),
            own: TempDir::with_prefix_in("mcsp-", &place)
                .map_err(Error::io("create a temporary folder", &place))?,
        })
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.own.path().join(name)
    }

    /// A file's path, as an argument.
    pub fn argument(&self, name: &str) -> String {
        self.file(name).to_string_lossy().into_owned()
    }

    pub fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        replace_scratch_file(&self.file(name), write)
    }

    pub fn job(&self, arguments: Vec<String>, limits: Limits) -> Job {
        let (folder, scratch) = (self.folder.clone(), self.own.path().to_owned());
        Job { arguments, environment: Vec::new(), folder, limits, scratch, serves: false }
    }

    /// Runs a command to its end.
    pub fn run(&self, arguments: Vec<String>, limits: Limits) -> Result<Report> {
        Ok(Supervised::start(&self.job(arguments, limits))?.report())
    }

    /// Why the run failed, if it did, with the end of what it printed. `exit_codes` mean success.
    pub fn failure(&self, report: &Report, limits: Limits, exit_codes: &[i32]) -> Option<Failure> {
        let failure = |status, cause| Some(Failure { status, error: Error::failure(cause) });
        let out_of_memory = || {
            let limit = bytesize::ByteSize(limits.memory_bytes.unwrap_or(0));
            failure(Status::Memory, format!("used more than the limit of {limit}"))
        };
        let cause = match &report.state {
            _ if limits.is_exceeded_by(report.peak_memory) => return out_of_memory(),
            State::OutOfMemory => return out_of_memory(),
            State::OutOfTime => return failure(Status::Timeout, "killed at the time limit".into()),
            State::Running => return None,
            State::Exited(code) if exit_codes.contains(code) => return None,
            State::Exited(code) => format!("exit status {code}"),
            State::Signalled(signal) => format!("killed by signal {signal}"),
            State::Unstarted(cause) => format!("cannot be started: {cause}"),
            State::Lost => "the run was killed".into(),
        };
        failure(Status::Error, self.with_last_words(&cause, &report.output))
    }

    /// A text without the two folders' names, so that a row is the same on every run and machine.
    pub fn anonymous(&self, text: &str) -> String {
        let folders = [self.own.path(), &self.folder]
            .into_iter()
            .filter(|folder| folder.is_absolute() && folder.parent().is_some());
        folders.fold(text.to_owned(), |text, folder| {
            text.replace(&format!("{}/", folder.display()), "")
        })
    }

    /// `cause`, and the last lines of `output`: one after a space, and several each on its own.
    pub fn with_last_words(&self, cause: &str, output: &[u8]) -> String {
        const MOST_LINES: usize = 20;
        const LONGEST_LINE: usize = 300;
        let output = self.anonymous(&String::from_utf8_lossy(output));
        let lines: Vec<&str> =
            output.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        let shown = lines[lines.len().saturating_sub(MOST_LINES)..].iter().map(|line| {
            let printable = line.chars().map(|c| if c.is_control() { ' ' } else { c });
            let separator = if lines.len() == 1 { ' ' } else { '\n' };
            std::iter::once(separator).chain(printable.take(LONGEST_LINE)).collect::<String>()
        });
        format!("{cause}{}{}", if lines.is_empty() { "" } else { ":" }, shown.collect::<String>())
    }
}

impl Report {
    pub fn is_late(&self, limits: Limits) -> bool {
        self.seconds > limits.seconds || self.state == State::OutOfTime
    }

    /// The run that this is the report of.
    pub fn execution(self, outcome: Result<Outcome, Failure>) -> Execution {
        Execution {
            seconds: outcome.as_ref().map_or(self.seconds, |outcome| outcome.seconds),
            outcome,
            peak_memory: Some(self.peak_memory).filter(|&bytes| bytes > 0),
            process: Some(Process {
                was_signalled: self.was_signalled(),
                output: self.output,
                loaded: Vec::new(),
            }),
        }
    }
}
