//! A solution, and the recount that judges it straight from the definition.

use super::{Edge, Instance};
use crate::base::{Error, ErrorKind, Result};

/// A sandwich graph, given by which of an instance's optional edges it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    taken: Vec<bool>,
}

impl Solution {
    /// A solution from one flag for each of [`Instance::optional_edges`], in their order.
    pub fn new(taken: Vec<bool>) -> Self {
        Self { taken }
    }

    /// Whether each optional edge is taken.
    pub fn taken(&self) -> &[bool] {
        &self.taken
    }

    /// The optional edges that are taken.
    pub fn edges<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Edge> + 'a {
        let flagged = instance.optional_edges().iter().zip(&self.taken);
        flagged.filter(|&(_, &taken)| taken).map(|(&edge, _)| edge)
    }

    /// The number of controlled vertices. Fails if the solution does not fit the instance.
    pub fn value(&self, instance: &Instance) -> Result<usize> {
        Ok(self.controlled(instance)?.into_iter().filter(|&controlled| controlled).count())
    }

    /// For each vertex, whether M holds at least half of its closed neighbourhood.
    pub fn controlled(&self, instance: &Instance) -> Result<Vec<bool>> {
        Ok(self.balances(instance)?.into_iter().map(|balance| balance >= 0).collect())
    }

    /// For each vertex, its closed neighbourhood's members less its outsiders.
    pub(crate) fn balances(&self, instance: &Instance) -> Result<Vec<i32>> {
        let (flags, optional) = (self.taken.len(), instance.optional_edges().len());
        if flags != optional {
            let cause = format!(
                "the solution decides {flags} edges, but the instance has {optional} optional \
                 edges"
            );
            return Err(Error::new(ErrorKind::Rejected, cause));
        }
        let vote = |vertex| instance.vote(vertex);
        let mut balance: Vec<i32> = instance.vertices().map(vote).collect();
        for (u, v) in instance.fixed_edges().iter().copied().chain(self.edges(instance)) {
            balance[u.index()] += vote(v);
            balance[v.index()] += vote(u);
        }
        Ok(balance)
    }
}
