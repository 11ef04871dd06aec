//! What an external solver is made of, and so when its rows are stale.
//!
//! `survey` lists a command's files, and an interpreter tells those of a Python function. Their
//! contents make an *edition* of the solver, whose name is part of each run's key. A file too many
//! costs a rerun and a file too few costs a wrong number, so every doubt is settled for more.

mod code;
mod edition;
mod survey;
mod words;

#[cfg(test)]
mod tests;

pub use code::is_source;
pub use edition::{Edition, Written};
pub use survey::Survey;
