//! The practical heuristic: the exact solver's incumbents and bound, without its search.

use super::exact::{Effort, assemble, presolve};
use super::{Answer, Builtin, Task};
use crate::base::{Result, Setting, rng};
use crate::kernel::Core;

pub const SOLVER: Builtin = Builtin::new(
    "local-search",
    "Rounds the hull relaxation by reinforcement, improves that by swaps, and reports the price bound",
    &[Setting::integer("effort", 0, 1_000_000, "Attempts. Each of the first nine takes twice as long as the one before").default("5")],
    solve,
)
.randomized(|_| true);

fn solve(task: &Task) -> Result<Answer> {
    let (core, mut rng) = (Core::new(task.instance), rng(task.seed));
    let presolved = presolve(&core.graph, task.deadline);
    let mut efforts: Vec<Effort> =
        presolved.parts.iter().map(|part| Effort::new(&part.graph, task.deadline)).collect();
    for _ in 0..task.settings.get::<usize>("effort")? {
        if efforts.iter().all(Effort::is_over) {
            break;
        }
        efforts.iter_mut().for_each(|effort| effort.attempt(&mut rng));
    }
    assemble(&core, &presolved, &efforts)
}
