//! Any graph as an independent-set problem. A *way* is a vertex with the edges that it keeps. Two
//! ways exclude each other if they are of one vertex, or keep the same edge.
//!
//! A vertex without slack has one way, and one of demand 1 has a way for each edge. Any other has
//! one for each set of edges that it can give up. It need give up only an edge that the other end
//! keeps. So if that end has no slack, the way also excludes whatever that end excludes, which
//! spares the search from trying ways that are alike.

use super::bit_set::Set;
use crate::kernel::DemandGraph;

pub struct Way {
    pub vertex: usize,
    /// The places, among the vertex's links, of those that it gives up.
    given_up: Vec<usize>,
}

/// Gives `None` if there are more than `most`.
pub fn all(graph: &DemandGraph, most: usize) -> Option<Vec<Way>> {
    let mut ways = Vec::new();
    for vertex in graph.vertices() {
        let degree = graph.degree(vertex);
        if graph.demand(vertex) == 1 {
            (ways.len() + degree <= most).then_some(())?;
            let all_but = |kept| (0..degree).filter(|&place| place != kept).collect();
            ways.extend((0..degree).map(|kept| Way { vertex, given_up: all_but(kept) }));
            continue;
        }
        let mut next = ways.len();
        ways.push(Way { vertex, given_up: Vec::new() });
        while let Some(way) = ways.get(next) {
            (ways.len() <= most).then_some(())?;
            if way.given_up.len() < graph.slack(vertex) {
                let fewer = way.given_up.clone();
                let later = fewer.last().map_or(0, |last| last + 1)..degree;
                ways.extend(later.map(|it| Way { vertex, given_up: [&fewer[..], &[it]].concat() }));
            }
            next += 1;
        }
    }
    // The cover starts its cliques from the lowest bits, and does best with low degrees there.
    ways.sort_by_key(|way| graph.degree(way.vertex));
    Some(ways)
}

/// For each way, those that it excludes.
pub fn exclusions<const WORDS: usize>(graph: &DemandGraph, ways: &[Way]) -> Vec<Set<WORDS>> {
    let mut of_vertex = vec![Vec::new(); graph.vertex_count()];
    ways.iter().enumerate().for_each(|(index, way)| of_vertex[way.vertex].push(index));
    let gives_up = |way: usize, edge: usize| {
        let links = graph.links(ways[way].vertex);
        ways[way].given_up.iter().any(|&place| links[place].edge() == edge)
    };
    let direct = |index: usize| {
        let vertex = ways[index].vertex;
        let kept = graph.links(vertex).iter().filter(|link| !gives_up(index, link.edge()));
        let rivals = kept.flat_map(|link| {
            of_vertex[link.other()].iter().filter(|&&other| !gives_up(other, link.edge()))
        });
        Set::of(rivals.chain(&of_vertex[vertex]).copied()).without(index)
    };
    let direct: Vec<Set<WORDS>> = (0..ways.len()).map(direct).collect();
    let mut all = direct.clone();
    for (index, way) in ways.iter().enumerate().filter(|it| graph.demand(it.1.vertex) != 1) {
        let takers = way.given_up.iter().map(|&place| graph.links(way.vertex)[place].other());
        for taker in takers.filter(|&taker| graph.slack(taker) == 0) {
            for other in direct[of_vertex[taker][0]].without(index).members() {
                (all[index], all[other]) = (all[index].with(other), all[other].with(index));
            }
        }
    }
    all
}
