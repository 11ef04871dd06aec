//! Rules 1 to 5 of the paper, which shrink an instance to its core, and the way back.

use super::{DemandGraph, Orientation};
use crate::problem::{Instance, Solution, Vertex};

/// The sizes of the paper's six classes: in M or in U, and always **c**ontrolled, **n**ever
/// controlled, or **r**emaining. They are counted once the rules have run to their fixed point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    pub m_c: usize,
    pub m_n: usize,
    pub m_r: usize,
    pub u_c: usize,
    pub u_n: usize,
    pub u_r: usize,
}

impl Classes {
    pub fn always(&self) -> usize {
        self.m_c + self.u_c
    }

    pub fn never(&self) -> usize {
        self.m_n + self.u_n
    }
}

/// What the rules leave undecided.
///
/// Its edges keep the instance's order, and each has its M end first.
pub struct Core {
    pub graph: DemandGraph,
    pub classes: Classes,
    /// The instance's vertex count, which scales the paper's LP.
    pub n: usize,
    /// For each edge of the graph, its position among the instance's optional edges.
    positions: Vec<u32>,
    /// The rules' decision on each optional edge outside the core.
    decided: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Always,
    Never,
    Open,
}

impl Core {
    /// Applies Rules 1 and 2 only. Every vertex stays, so a demand may be 0 or above the degree.
    pub fn unreduced(instance: &Instance) -> Self {
        let vote = |vertex| instance.vote(vertex);
        let mut balance: Vec<i32> = instance.vertices().map(vote).collect();
        for &(u, v) in instance.fixed_edges() {
            balance[u.index()] += vote(v);
            balance[v.index()] += vote(u);
        }
        let mut decided = vec![false; instance.optional_edges().len()];
        let (mut ends, mut positions) = (Vec::new(), Vec::new());
        for (position, &(u, v)) in instance.optional_edges().iter().enumerate() {
            match (instance.in_coalition(u), instance.in_coalition(v)) {
                // Rule 1: an edge inside M helps both ends.
                (true, true) => {
                    decided[position] = true;
                    balance[u.index()] += 1;
                    balance[v.index()] += 1;
                }
                // Rule 2: an edge inside U harms both.
                (false, false) => {}
                (u_is_member, _) => {
                    let (member, outsider) = if u_is_member { (u, v) } else { (v, u) };
                    // Count the edge as lost to both ends. Receiving it is then worth 1 to either.
                    balance[member.index()] -= 1;
                    ends.push([member.index() as u32, outsider.index() as u32]);
                    positions.push(position as u32);
                }
            }
        }
        let demands = balance.into_iter().map(|balance| (-balance).max(0) as u32).collect();
        let (n, members) = (instance.vertex_count(), instance.coalition_size());
        let classes = Classes { m_r: members, u_r: n - members, ..Classes::default() };
        Self { graph: DemandGraph::new(demands, ends), classes, n, positions, decided }
    }

    /// Applies Rules 1 to 5 to their fixed point, in linear time.
    pub fn new(instance: &Instance) -> Self {
        let Self { graph: whole, n, positions: open_positions, mut decided, .. } =
            Self::unreduced(instance);
        let (fates, demands) = decide_vertices(&whole);

        let mut classes = Classes::default();
        let mut index = vec![0; n];
        let mut core_demands = Vec::new();
        for vertex in whole.vertices() {
            *match (instance.in_coalition(Vertex::new(vertex)), fates[vertex].0) {
                (true, Fate::Always) => &mut classes.m_c,
                (true, Fate::Never) => &mut classes.m_n,
                (true, Fate::Open) => &mut classes.m_r,
                (false, Fate::Always) => &mut classes.u_c,
                (false, Fate::Never) => &mut classes.u_n,
                (false, Fate::Open) => &mut classes.u_r,
            } += 1;
            if fates[vertex].0 == Fate::Open {
                index[vertex] = core_demands.len() as u32;
                core_demands.push(demands[vertex]);
            }
        }
        let (mut ends, mut positions) = (Vec::new(), Vec::new());
        for (edge, position) in open_positions.into_iter().enumerate() {
            let [member, outsider] = whole.ends(edge);
            if fates[member].0 == Fate::Open && fates[outsider].0 == Fate::Open {
                ends.push([index[member], index[outsider]]);
                positions.push(position);
            } else {
                // The end that was decided first gave the edge away.
                decided[position as usize] = fates[member].1 < fates[outsider].1;
            }
        }
        Self { graph: DemandGraph::new(core_demands, ends), classes, n, positions, decided }
    }

    /// The number of vertices that the rules have controlled.
    pub fn always(&self) -> usize {
        self.classes.always()
    }

    /// The value of the solution that `orientation` lifts to.
    pub fn value(&self, orientation: &Orientation) -> usize {
        self.always() + orientation.value(&self.graph)
    }

    pub fn lift(&self, orientation: &Orientation) -> Solution {
        let mut taken = self.decided.clone();
        for (edge, &position) in self.positions.iter().enumerate() {
            taken[position as usize] = orientation.goes_to_second(&self.graph, edge);
        }
        Solution::new(taken)
    }
}

/// Rules 3 to 5: a vertex whose fate no edge can change gives all its edges away, which may
/// settle its neighbours. Gives each vertex's fate with its turn, and the demands that are left.
fn decide_vertices(graph: &DemandGraph) -> (Vec<(Fate, u32)>, Vec<u32>) {
    let mut demands = graph.demands().to_vec();
    let mut fates = vec![(Fate::Open, u32::MAX); graph.vertex_count()];
    let mut queue: Vec<usize> = Vec::new();
    for vertex in graph.vertices() {
        // A gift lowers demand and degree alike, so only now can a vertex turn out hopeless.
        if graph.demand(vertex) == 0 || graph.demand(vertex) > graph.degree(vertex) {
            fates[vertex] = (
                if graph.demand(vertex) == 0 { Fate::Always } else { Fate::Never },
                queue.len() as u32,
            );
            queue.push(vertex);
        }
    }
    let mut turn = 0;
    while let Some(&giver) = queue.get(turn) {
        turn += 1;
        for neighbour in graph.links(giver).iter().map(|link| link.other()) {
            if fates[neighbour].0 == Fate::Open {
                demands[neighbour] -= 1;
                if demands[neighbour] == 0 {
                    fates[neighbour] = (Fate::Always, queue.len() as u32);
                    queue.push(neighbour);
                }
            }
        }
    }
    (fates, demands)
}
