//! The one error type: a kind, a place, a cause and a remedy.

use std::fmt;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use serde::{Deserialize, Serialize};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, as far as a caller's reaction depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a setting or an argument is at fault.
    Input,
    /// A solution is well formed but not legal for its instance.
    Rejected,
    /// The deadline passed before there was any answer.
    Timeout,
    /// Anything else: a full disk, a numerical failure, a panic in a solver.
    Failure,
}

/// An error that names its place and its cause, and a remedy where one is known.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    remedy: Option<String>,
}

// `#[cold]` keeps the compiler from spending its time on the many paths that word an error.
impl Error {
    /// An error of the given kind. `cause` reads as the end of a sentence, in lower case.
    #[cold]
    pub fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            line: None,
            cause: cause.to_string(),
            remedy: None,
        }))
    }

    /// Which kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line at fault, counted from 1, if the error is about a text.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    #[cold]
    pub(crate) fn input(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    #[cold]
    pub(crate) fn failure(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Failure, cause)
    }

    pub(crate) fn timeout() -> Self {
        Self::new(ErrorKind::Timeout, "the time limit passed before there was an answer")
    }

    /// Wraps the failure to `action` a file that the program owns, for use with `map_err`.
    pub(crate) fn io<'a>(action: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Self + 'a {
        move |error| Self::failure(format!("cannot {action}: {error}")).in_file(path.display())
    }

    /// Names the file, unless a deeper layer has named one: that one is nearer to the fault.
    #[cold]
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the line, unless a deeper layer has named a place.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if self.0.file.is_none() {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Says what the cause is about, before it.
    #[cold]
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.cause = format!("{subject}: {}", self.0.cause);
        self
    }

    #[cold]
    pub(crate) fn remedy(mut self, remedy: impl fmt::Display) -> Self {
        self.0.remedy = Some(remedy.to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.file, self.0.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.cause)?;
        match &self.0.remedy {
            Some(remedy) => write!(f, "; {remedy}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

/// Runs code that this crate cannot vouch for, and turns its panic into an error.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let message = (payload.downcast_ref::<&str>().copied())
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("no message");
        Err(Error::failure(format!("panic: {message}")))
    })
}
