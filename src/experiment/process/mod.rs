//! Runs in a process of their own: external solvers, and any solver under a memory limit.
//!
//! The runner starts a *supervisor*, a copy of this program, which starts the solver. That middle
//! process is what makes the limits hard. It outlives a runner that is killed, and then ends the
//! solver and all its descendants. It is also small, which matters because a child's recorded peak
//! memory starts from its parent's.

mod command;
mod family_tree;
mod scratch;
mod supervisor;
mod worker;

pub use command::run_command;
pub use supervisor::supervise;
pub use worker::{run_worker, work};
