//! The native exact solver, one technique a file.
//!
//! | File | Technique |
//! |---|---|
//! | [`presolve`], [`reduce`], [`part`] | folding, the surplus rule, propagation and components |
//! | [`pricing`], [`price_bound`] | prices in floating point, and the bound that they give in integers |
//! | [`packing`], [`reinforce`], [`swap`] | incumbents |
//! | [`effort`] | one component's incumbent and bound, and the heuristic rounds that improve them |
//! | [`search`] | branch and bound |
//! | [`independent_set`], [`clique_cover`] | vertices that need all their edges |
//!
//! Work is counted in steps and never in seconds, so the answer is the same on every run that
//! ends before its deadline.

mod bit_set;
mod clique_cover;
mod effort;
mod independent_set;
mod packing;
mod part;
mod presolve;
mod price_bound;
mod pricing;
mod reduce;
mod reinforce;
mod search;
mod swap;

pub use effort::{Effort, assemble};
pub use packing::Packing;
pub use presolve::presolve;

use super::{Answer, Builtin, Task};
use crate::base::{Deadline, Result, rng};
use crate::kernel::Core;

pub const SOLVER: Builtin = Builtin::new(
    "exact",
    "Branch and bound on the price bound. At a time limit it returns its incumbent and its bound",
    &[],
    solve,
);

/// Heuristic attempts on every component before any is searched, so that a hard one cannot leave
/// the others without a good incumbent.
const OPENING_ATTEMPTS: usize = 3;

fn solve(task: &Task) -> Result<Answer> {
    solve_core(&Core::new(task.instance), task.deadline)
}

pub fn solve_core(core: &Core, deadline: Deadline) -> Result<Answer> {
    let presolved = presolve(&core.graph, deadline);
    let mut rng = rng(0);
    let mut efforts: Vec<Effort> =
        presolved.parts.iter().map(|part| Effort::new(&part.graph, deadline)).collect();
    for effort in &mut efforts {
        (0..OPENING_ATTEMPTS).for_each(|_| effort.attempt(&mut rng));
    }
    let mut nodes = 0;
    for effort in efforts.iter_mut().filter(|effort| !effort.is_over()) {
        nodes += if independent_set::applies(effort.graph) {
            independent_set::search(effort)
        } else {
            search::search(effort, search::RETAINED_EDGES, &mut rng)
        };
    }
    Ok(assemble(core, &presolved, &efforts)?.with("nodes", nodes))
}
