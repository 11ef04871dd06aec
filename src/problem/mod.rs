//! The problem itself: instances, solutions, the recount and the paper's bounds.
//!
//! Nothing here knows about cores or solvers, so the recount is an independent judge of them.

pub mod bounds;
mod instance;
pub mod limits;
mod solution;

pub use instance::{Edge, Instance, InstanceError, Vertex};
pub use solution::Solution;
