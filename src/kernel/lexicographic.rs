//! The lexicographically greatest orientation of least unmet demand.
//!
//! Start from any orientation of least unmet demand and settle the edges in turn. An edge that
//! goes to its first end m can go to its second end u at no loss exactly when, over the edges that
//! are not yet settled,
//!
//! - u can pass a unit on to m, which closes a cycle, or
//! - u can pass a unit on to a vertex that is short, or
//! - m can draw a unit from a vertex with a surplus.
//!
//! Two things keep the searches small. They run from both ends at once. And a search that fails
//! has found a set that no later path can cross, which becomes a *zone* of its own.

use super::residual::{Direction, Residual};
use super::{DemandGraph, Orientation, flow};
use crate::base::{Deadline, Result};

/// Among the orientations of least unmet demand, the one that gives each edge in `order` to its
/// second end whenever the edges before it allow.
pub fn lexicographic_orientation(
    graph: &DemandGraph,
    order: &[usize],
    deadline: Deadline,
) -> Result<Orientation> {
    let orientation = flow::least_shortfall(graph, graph.demands(), deadline)?;
    let mut state = State::new(graph, orientation);
    for (step, &edge) in order.iter().enumerate() {
        deadline.check_at(step)?;
        state.residual.settle(edge);
        if !state.residual.orientation.goes_to_second(graph, edge) && state.reroute(edge) {
            state.residual.orientation.flip(graph, edge);
        }
    }
    Ok(state.residual.orientation)
}

const BATCH: usize = 16;

/// The `via` of a vertex at which a search began.
const ROOT: u32 = u32::MAX;

/// The zone of the vertices that can reach one that is short.
const SHORT_ZONE: u32 = 0;
/// The zone of the vertices that a surplus can reach. In every other zone only cycles help.
const SURPLUS_ZONE: u32 = 1;

/// What the searches know about a vertex, kept together for the cache.
#[derive(Clone, Copy, Default)]
struct Mark {
    zone: u32,
    /// The number of the search that last reached it, doubled, plus its direction.
    visit: u32,
    /// The edge by which that search came.
    via: u32,
}

enum Step {
    Continue,
    Exhausted,
    /// The search reached a vertex that is short, or has a surplus.
    Terminal(usize),
    /// This edge joins the two searches.
    Bridge(usize),
}

struct State<'a> {
    graph: &'a DemandGraph,
    residual: Residual<'a>,
    marks: Vec<Mark>,
    zones: u32,
    search: u32,
    queues: [Vec<usize>; 2],
    heads: [usize; 2],
}

impl<'a> State<'a> {
    fn new(graph: &'a DemandGraph, orientation: Orientation) -> Self {
        let mut state = Self {
            graph,
            residual: Residual::new(graph, orientation),
            marks: vec![Mark { zone: 2, ..Mark::default() }; graph.vertex_count()],
            zones: 3,
            search: 0,
            queues: Default::default(),
            heads: [0; 2],
        };
        for (zone, terminal, outward) in [
            (SHORT_ZONE, Direction::Forward, Direction::Backward),
            (SURPLUS_ZONE, Direction::Backward, Direction::Forward),
        ] {
            state.search += 1;
            state.begin(
                outward,
                graph
                    .vertices()
                    .filter(|&vertex| state.is_terminal(vertex, terminal))
                    .collect::<Vec<_>>(),
            );
            while let Step::Continue = state.expand(outward) {}
            state.enclose(outward, zone);
        }
        state
    }

    fn is_terminal(&self, vertex: usize, direction: Direction) -> bool {
        let (received, demand) =
            (self.residual.orientation.received(vertex), self.graph.demand(vertex));
        if direction == Direction::Forward { received < demand } else { received > demand }
    }

    /// Makes up for flipping `edge` from its first end to its second, if that is possible.
    fn reroute(&mut self, edge: usize) -> bool {
        let [loser, gainer] = self.graph.ends(edge);
        let zone = self.marks[loser].zone;
        if zone != self.marks[gainer].zone {
            return false;
        }
        if self.is_terminal(gainer, Direction::Forward)
            || self.is_terminal(loser, Direction::Backward)
        {
            return true;
        }
        self.search += 1;
        self.begin(Direction::Forward, [gainer]);
        self.begin(Direction::Backward, [loser]);
        // Where terminals count, only the search that looks for them can prove failure.
        let decisive = match zone {
            SHORT_ZONE => Some(Direction::Forward),
            SURPLUS_ZONE => Some(Direction::Backward),
            _ => None,
        };
        let mut only = None;
        loop {
            let lagging = if self.heads[0] <= self.heads[1] {
                Direction::Forward
            } else {
                Direction::Backward
            };
            let direction = only.unwrap_or(lagging);
            match self.expand(direction) {
                Step::Continue => continue,
                Step::Exhausted if decisive.is_some_and(|decisive| decisive != direction) => {
                    only = decisive;
                    continue;
                }
                Step::Exhausted => {
                    self.enclose(direction, self.zones);
                    self.zones += 1;
                    return false;
                }
                Step::Terminal(vertex) => self.flip_path_from(vertex),
                Step::Bridge(bridge) => {
                    self.graph.ends(bridge).into_iter().for_each(|end| self.flip_path_from(end));
                    self.residual.flip(bridge);
                }
            }
            return true;
        }
    }

    fn begin(&mut self, direction: Direction, roots: impl IntoIterator<Item = usize>) {
        let side = direction as usize;
        self.queues[side].clear();
        self.heads[side] = 0;
        for root in roots {
            self.marks[root].visit = 2 * self.search + direction as u32;
            self.marks[root].via = ROOT;
            self.queues[side].push(root);
        }
    }

    /// Looks at the links of the next vertex in one search's queue.
    fn expand(&mut self, direction: Direction) -> Step {
        let side = direction as usize;
        let Some(&vertex) = self.queues[side].get(self.heads[side]) else { return Step::Exhausted };
        self.heads[side] += 1;
        // On a large core the time goes into waiting for memory, one vertex after another. Reading
        // the first link of a whole batch of them now lets those waits overlap.
        if self.heads[side].is_multiple_of(BATCH) {
            let batch = self.queues[side][self.heads[side]..].iter().take(BATCH);
            let links = batch.filter_map(|&next| self.residual.links(next, direction).first());
            std::hint::black_box(links.map(|link| link.other()).sum::<usize>());
        }
        let Mark { zone, visit, .. } = self.marks[vertex];
        for link in self.residual.links(vertex, direction) {
            let other = link.other();
            let mark = &mut self.marks[other];
            if mark.zone != zone || mark.visit == visit {
                continue;
            }
            if mark.visit == visit ^ 1 {
                return Step::Bridge(link.edge());
            }
            *mark = Mark { zone, visit, via: link.edge() as u32 };
            if zone <= SURPLUS_ZONE && self.is_terminal(other, direction) {
                return Step::Terminal(other);
            }
            self.queues[side].push(other);
        }
        Step::Continue
    }

    /// Moves everything that a search has reached into `zone`.
    fn enclose(&mut self, direction: Direction, zone: u32) {
        for &vertex in &self.queues[direction as usize] {
            self.marks[vertex].zone = zone;
        }
    }

    /// Flips the path by which a search reached `vertex`.
    fn flip_path_from(&mut self, mut vertex: usize) {
        while self.marks[vertex].via != ROOT {
            let edge = self.marks[vertex].via as usize;
            self.residual.flip(edge);
            let [u, v] = self.graph.ends(edge);
            vertex ^= u ^ v;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_multigraph;

    /// The definition: settle each edge by two maximum flows over the edges after it.
    fn by_definition(graph: &DemandGraph) -> Orientation {
        let mut demands = graph.demands().to_vec();
        Orientation::from_fn(graph, |edge| {
            let later = || {
                (edge + 1..graph.edge_count())
                    .map(|edge| graph.ends(edge).map(|end| end as u32))
                    .collect()
            };
            let [left, taken] = graph.ends(edge).map(|receiver| {
                let mut demands = demands.clone();
                demands[receiver] = demands[receiver].saturating_sub(1);
                let rest = DemandGraph::new(demands.clone(), later());
                (
                    flow::least_shortfall(&rest, &demands, Deadline::NEVER)
                        .unwrap()
                        .shortfall(&demands),
                    demands,
                )
            });
            let to_second = taken.0 <= left.0;
            demands = if to_second { taken.1 } else { left.1 };
            to_second
        })
    }

    #[test]
    fn searches_agree_with_the_definition() {
        for seed in 0..1500 {
            let graph = random_multigraph(seed, 30, 70);
            let order: Vec<usize> = graph.edges().collect();
            assert_eq!(
                lexicographic_orientation(&graph, &order, Deadline::NEVER).unwrap(),
                by_definition(&graph),
                "seed {seed}"
            );
        }
    }
}
