//! A baseline with no LP: control the least demanding vertices first.

use super::exact::Packing;
use super::{Answer, Builtin, Task};
use crate::base::Result;
use crate::kernel::Core;

pub const SOLVER: Builtin = Builtin::new(
    "greedy",
    "Adds vertices in order of rising demand, each if augmenting paths can control it",
    &[],
    solve,
);

fn solve(task: &Task) -> Result<Answer> {
    let core = Core::new(task.instance);
    let graph = &core.graph;
    let mut order: Vec<usize> = graph.vertices().collect();
    order.sort_by_key(|&vertex| (graph.demand(vertex), std::cmp::Reverse(graph.degree(vertex))));
    let mut packing = Packing::new(graph);
    packing.add_all(&order, task.deadline);
    Ok(Answer::new(core.lift(packing.orientation())))
}
