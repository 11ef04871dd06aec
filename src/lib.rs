//! Solvers, generators and a benchmark harness for the Max-Controlled Set Problem.

pub mod base;
pub mod formats;
pub mod problem;
