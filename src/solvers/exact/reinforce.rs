//! Incumbents by reinforcement: pushing the relaxation's solution to an integral one.
//!
//! A vertex that the relaxation wants is rewarded a little more, and one that it doubts a little
//! less, and this pressure rises while the first-order method keeps running. The fractional
//! vertices tip over one after another, each with the whole graph adjusting to it. The idea is
//! that of reinforced message passing. Unlike a dive it fixes nothing, so it never turns
//! infeasible, and it decides all regions of a large graph at once.

use rand::RngExt;

use super::packing::Packing;
use super::pricing::Pricing;
use crate::base::{Deadline, Rng};
use crate::kernel::DemandGraph;

pub const STEPS_PER_ROUND: usize = 16;
/// Rewards differ at random by up to this much, which breaks ties and varies the attempts.
const NOISE: f32 = 0.015;
const FINAL_PRESSURE: f32 = 0.8;
/// A vertex gains reward above this z. It is over ½ because two neighbours at ½ may exclude each
/// other, and rounding both up would cost more than rounding both down.
const TIPPING_POINT: f32 = 0.7;

pub fn reinforce<'a>(
    graph: &'a DemandGraph,
    mut pricing: Pricing,
    rounds: usize,
    rng: &mut Rng,
    deadline: Deadline,
) -> Packing<'a> {
    let base: Vec<f32> = graph.vertices().map(|_| 1.0 + rng.random_range(-NOISE..NOISE)).collect();
    for round in (1..=rounds).take_while(|_| !deadline.passed()) {
        // The early, gentle rounds decide the most, so the pressure rises slowly at first.
        let progress = round as f32 / rounds as f32;
        let pressure = FINAL_PRESSURE * progress * progress;
        for vertex in graph.vertices() {
            pricing.rewards[vertex] =
                base[vertex] + pressure * (pricing.point().z()[vertex].min(1.0) - TIPPING_POINT);
        }
        pricing.run(STEPS_PER_ROUND, deadline);
    }
    Packing::guided(graph, pricing.point().z(), deadline)
}
