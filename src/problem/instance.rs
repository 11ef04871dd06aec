//! An instance: a coalition, the edges that must stay and the edges that may be taken.

use std::fmt;

use super::limits::{MAX_EDGES, MAX_VERTICES};
use crate::base::Error;

/// A vertex of an [`Instance`]. Its index counts from 0. It prints from 1, as in files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(u32);

impl Vertex {
    /// The vertex with this index. An index too large for any instance is kept out of range.
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).unwrap_or(u32::MAX))
    }

    /// The vertex's position, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (u64::from(self.0) + 1).fmt(f)
    }
}

/// An undirected edge.
pub type Edge = (Vertex, Vertex);

/// Why some lists do not make an [`Instance`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// There is no vertex.
    #[error("an instance needs at least one vertex")]
    Empty,
    /// There are more vertices or edges than the program accepts.
    #[error("an instance has at most {MAX_VERTICES} vertices and {MAX_EDGES} edges")]
    TooLarge,
    /// An edge ends at a vertex that does not exist.
    #[error("vertex {0} is out of range")]
    OutOfRange(Vertex),
    /// An edge joins a vertex to itself.
    #[error("vertex {0} is joined to itself")]
    Loop(Vertex),
    /// An edge is listed twice, in one list or in both.
    #[error("the edge {0} {1} is listed twice")]
    Repeated(Vertex, Vertex),
}

impl From<InstanceError> for Error {
    fn from(error: InstanceError) -> Self {
        Self::input(error)
    }
}

/// A coalition M and two simple graphs G₁ ⊆ G₂ on the same vertices. It is valid once built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    coalition: Vec<bool>,
    fixed: Vec<Edge>,
    optional: Vec<Edge>,
    names: Option<Vec<String>>,
    present: Option<usize>,
}

impl Instance {
    /// Builds an instance from each vertex's membership of M, the edges of G₁, and the further
    /// edges of G₂. The order of the optional edges is kept, because Algorithm 3 depends on it.
    pub fn new(
        coalition: Vec<bool>,
        fixed: Vec<Edge>,
        optional: Vec<Edge>,
    ) -> Result<Self, InstanceError> {
        let n = coalition.len();
        if n == 0 {
            return Err(InstanceError::Empty);
        }
        if n > MAX_VERTICES || fixed.len() + optional.len() > MAX_EDGES {
            return Err(InstanceError::TooLarge);
        }
        let mut keys = Vec::with_capacity(fixed.len() + optional.len());
        for &(u, v) in fixed.iter().chain(&optional) {
            let (low, high) = (u.min(v), u.max(v));
            if high.index() >= n {
                return Err(InstanceError::OutOfRange(high));
            }
            if low == high {
                return Err(InstanceError::Loop(low));
            }
            keys.push(u64::from(low.0) << 32 | u64::from(high.0));
        }
        keys.sort_unstable();
        if let Some(pair) = keys.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(InstanceError::Repeated(
                Vertex((pair[0] >> 32) as u32),
                Vertex(pair[0] as u32),
            ));
        }
        Ok(Self { coalition, fixed, optional, names: None, present: None })
    }

    /// [`Self::new`] for edges given as pairs of indices.
    pub(crate) fn from_indices(
        coalition: Vec<bool>,
        fixed: impl IntoIterator<Item = (usize, usize)>,
        optional: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, InstanceError> {
        let edge = |(u, v)| (Vertex::new(u), Vertex::new(v));
        Self::new(
            coalition,
            fixed.into_iter().map(edge).collect(),
            optional.into_iter().map(edge).collect(),
        )
    }

    /// Names the vertices, in order. An empty name is no name.
    pub(crate) fn with_names(mut self, names: Option<Vec<String>>) -> Self {
        self.names = names;
        self
    }

    /// The number of vertices, n.
    pub fn vertex_count(&self) -> usize {
        self.coalition.len()
    }

    /// Every vertex, in order.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    /// Whether the vertex belongs to M.
    pub fn in_coalition(&self, vertex: Vertex) -> bool {
        self.coalition.get(vertex.index()) == Some(&true)
    }

    /// The edges of G₁, which every solution keeps.
    pub fn fixed_edges(&self) -> &[Edge] {
        &self.fixed
    }

    /// The edges of G₂ that are not in G₁, which a solution may take.
    pub fn optional_edges(&self) -> &[Edge] {
        &self.optional
    }

    /// The name that the vertex has in the network it came from, if any.
    pub fn name(&self, vertex: Vertex) -> Option<&str> {
        let name = self.names.as_ref()?.get(vertex.index())?;
        (!name.is_empty()).then_some(name)
    }

    /// Records that the first `count` optional edges are ties that a real network has today.
    pub(crate) fn with_present(mut self, count: Option<usize>) -> Self {
        self.present = count;
        self
    }

    /// If the instance comes from a real network, how many of its optional edges, from the first
    /// on, that network has today. It changes no value, only how an answer is told.
    pub(crate) fn present(&self) -> Option<usize> {
        self.present
    }

    /// What a vertex adds to the balance of each neighbourhood that it is in.
    pub(crate) fn vote(&self, vertex: Vertex) -> i32 {
        if self.in_coalition(vertex) { 1 } else { -1 }
    }

    pub(crate) fn coalition_size(&self) -> usize {
        self.coalition.iter().filter(|&&member| member).count()
    }
}
