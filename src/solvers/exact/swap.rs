//! Local search by swaps: a walk among sets of one size, until one of them has room for more.
//!
//! It matters most where the relaxation says least, as on independent-set instances.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::packing::Packing;
use crate::base::{Deadline, Rng};

/// Many short searches find more than a few complete ones.
const HORIZON: usize = 200;

/// Walks until the set reaches `goal`, or about `budget` links have been looked at. The set never
/// shrinks.
pub fn walk(packing: &mut Packing, goal: usize, budget: usize, rng: &mut Rng, deadline: Deadline) {
    let graph = packing.graph;
    let end = packing.work + budget;
    packing.horizon = HORIZON;
    for step in 0.. {
        if packing.size() >= goal || packing.work >= end || deadline.check_at(step).is_err() {
            break;
        }
        packing.work += 1;
        let entering = rng.random_range(graph.vertices());
        if packing.contains(entering) || packing.add(entering) {
            continue;
        }
        let Some(&leaving) = packing.obstacles().choose(rng) else { continue };
        if packing.exchange(leaving, entering) {
            for link in graph.links(leaving) {
                if !packing.contains(link.other()) {
                    packing.add(link.other());
                }
            }
        }
    }
}
