//! The edges of an orientation that may still be flipped, arranged for searching.
//!
//! Each vertex keeps its links in three runs: those that it owns, those that it does not, and
//! those that are settled. A search then reads exactly the links that it can use, in one piece of
//! memory, and a vertex of high degree is not scanned for edges that are long gone.

use super::{DemandGraph, Link, Orientation};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// Along the edges that a vertex could give away.
    Forward = 0,
    /// Along the edges that a vertex could be given.
    Backward = 1,
}

pub struct Residual<'a> {
    graph: &'a DemandGraph,
    pub orientation: Orientation,
    links: Vec<Link>,
    /// For each vertex, where its three runs begin in `links`.
    runs: Vec<[u32; 3]>,
    /// For each edge, where its links are: that of its lower-numbered end first.
    places: Vec<[u32; 2]>,
}

impl<'a> Residual<'a> {
    pub fn new(graph: &'a DemandGraph, orientation: Orientation) -> Self {
        let (mut links, mut runs) =
            (Vec::with_capacity(2 * graph.edge_count()), Vec::with_capacity(graph.vertex_count()));
        let mut places = vec![[0; 2]; graph.edge_count()];
        for vertex in graph.vertices() {
            let start = links.len() as u32;
            for owned in [true, false] {
                for &link in graph
                    .links(vertex)
                    .iter()
                    .filter(|link| (orientation.owner(link.edge()) == vertex) == owned)
                {
                    places[link.edge()][usize::from(vertex > link.other())] = links.len() as u32;
                    links.push(link);
                }
            }
            runs.push([start, start + orientation.received(vertex) as u32, links.len() as u32]);
        }
        Self { graph, orientation, links, runs, places }
    }

    pub fn links(&self, vertex: usize, direction: Direction) -> &[Link] {
        let runs = self.runs[vertex];
        &self.links[runs[direction as usize] as usize..runs[direction as usize + 1] as usize]
    }

    pub fn flip(&mut self, edge: usize) {
        let [owner, other] = self.owner_and_other(edge);
        self.demote(edge, owner, other, 1);
        self.swap(edge, other, owner, self.runs[other][1]);
        self.runs[other][1] += 1;
        self.orientation.flip(self.graph, edge);
    }

    /// Takes an edge out of all later searches.
    pub fn settle(&mut self, edge: usize) {
        let [owner, other] = self.owner_and_other(edge);
        self.demote(edge, owner, other, 1);
        self.demote(edge, owner, other, 2);
        self.demote(edge, other, owner, 2);
    }

    fn owner_and_other(&self, edge: usize) -> [usize; 2] {
        let ([u, v], owner) = (self.graph.ends(edge), self.orientation.owner(edge));
        [owner, u ^ v ^ owner]
    }

    /// Moves a vertex's link into `run` from the run before it.
    fn demote(&mut self, edge: usize, vertex: usize, other: usize, run: usize) {
        self.runs[vertex][run] -= 1;
        self.swap(edge, vertex, other, self.runs[vertex][run]);
    }

    /// Exchanges a vertex's link for `edge` with its link at `place`.
    fn swap(&mut self, edge: usize, vertex: usize, other: usize, place: u32) {
        let from = std::mem::replace(&mut self.places[edge][usize::from(vertex > other)], place);
        let displaced = self.links[place as usize];
        self.places[displaced.edge()][usize::from(vertex > displaced.other())] = from;
        self.links.swap(from as usize, place as usize);
    }
}
