//! The solvers, one a file, behind the [`Solver`] trait.

mod brute_force;
mod conditional;
mod derandomized;
mod estimator;
mod exact;
mod greedy;
mod local_search;
mod mip;
mod monte_carlo;
mod myk;
mod outcome;
mod parameterized;
mod poisson_binomial;
mod randomized;
mod registry;
mod rounding;
mod solver;

#[cfg(test)]
mod tests;

pub use outcome::{Outcome, run, run_exact};
pub use registry::Registry;
pub use solver::{ANY_SEED_VALUE, Answer, Solver, Statistics, Task};

use solver::Builtin;

/// Every built-in solver, in the order that `mcsp list` shows.
static BUILTINS: [Builtin; 11] = [
    myk::SOLVER,
    parameterized::SOLVER,
    randomized::SOLVER,
    monte_carlo::SOLVER,
    derandomized::SOLVER,
    conditional::SOLVER,
    greedy::SOLVER,
    local_search::SOLVER,
    exact::SOLVER,
    mip::SOLVER,
    brute_force::SOLVER,
];
