//! Solvers, generators and a benchmark harness for the Max-Controlled Set Problem.

pub mod base;
pub mod experiment;
pub mod formats;
pub mod generators;
pub mod kernel;
pub mod problem;
pub mod relaxation;
pub mod solvers;
