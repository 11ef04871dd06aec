//! The cut bound, for any [`Conflicts`].
//!
//! A *cut* is an inequality with integer coefficients that every solution keeps: its terms sum to
//! at most its *capacity*. Put a price y ≥ 0 on each cut, and charge each variable for the cuts
//! that it is in. With a reward of 1 for a vertex and 0 for a waiver,
//!
//! > optimum ≤ Σ capacity · y + Σ max(0, reward − charge).
//!
//! As with the prices of edges this holds for any y, and is summed in integers. Floating point only
//! proposes the prices, and which cuts to derive.
//!
//! | File | Job |
//! |---|---|
//! | [`cut`] | cuts in integers, and the bound |
//! | [`definition`], [`cliques`], [`parity`], [`cycles`] | finding cuts that the relaxed point overfills |
//! | [`stepper`] | the prices and the point |
//! | [`inheritance`] | the cuts of a node of the search, from those of its parent |

mod cliques;
mod cut;
mod cycles;
mod definition;
mod inheritance;
mod parity;
mod stepper;
#[cfg(test)]
mod tests;

use super::price_bound::PriceBound;
use crate::base::{Deadline, Result, Rng};
use crate::kernel::conflicts::{Conflicts, Kernel};
use cliques::Cliques;
use cut::{Cuts, Draft};
use inheritance::Substitution;
use parity::Parity;
pub use stepper::Stepper;

/// A cut is added if the point overfills it by more than this.
const MARGIN: f32 = 0.02;
/// A cut is *idle*, and is forgotten, if it has less than this price and more than this room. Each
/// cut shortens the steps of its variables, so to keep them all would slow the pricing severalfold.
const LEAST_PRICE: f32 = 1e-4;
const MOST_ROOM: f32 = 0.1;
/// From this many vertices on, the windows are too small a part of the graph to find its odd cycles.
const LARGE: usize = 1000;
/// The work of making a kernel and its cuts: for each term and member, and once.
const INHERITING: [usize; 2] = [4, 500];
/// What starting a run and summing its bound cost, in steps.
const RUN_OVERHEAD: usize = 8;

/// How hard one round looks for cuts.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Whether a clique is grown from every vertex, and with a look ahead.
    pub is_thorough: bool,
    /// The cuts in a window, if parity cuts are looked for.
    pub window: Option<usize>,
}

#[derive(Clone)]
pub struct CutRelaxation {
    pub conflicts: Conflicts,
    cuts: Cuts,
    /// A value from 0 to 1 for each variable.
    point: Vec<f32>,
    /// In pricing steps on one edge. Whoever accounts for it takes it.
    pub work: usize,
}

impl CutRelaxation {
    /// With the cuts of the groups and of the slacks, and cliques that hold every rival.
    pub fn new(conflicts: Conflicts, rng: &mut Rng, deadline: Deadline) -> Result<Self> {
        let mut point = vec![1.0; conflicts.vertex_count()];
        point.resize(conflicts.variable_count(), 0.0);
        let (mut draft, mut cuts) = (Draft::new(point.len()), Cuts::default());
        definition::separate(&conflicts, &point, f32::NEG_INFINITY, &mut draft, &mut cuts);
        let mut cliques = Cliques::new(&conflicts, &point, true);
        cliques.separate(false, MARGIN, &mut draft, &mut cuts, rng, deadline)?;
        let work = cliques.work + INHERITING[0] * conflicts.size();
        point[..conflicts.vertex_count()].fill(0.5);
        Ok(Self { conflicts, cuts: cuts.tidied(|_| true), point, work })
    }

    /// The relaxation of a kernel of these conflicts, with the cuts, the prices and the point.
    pub fn inherit(&self, kernel: Kernel) -> Self {
        let substitution = Substitution::new(&self.conflicts, &kernel);
        let variables = kernel.rest.variable_count();
        let cuts = substitution.cuts(&self.cuts, variables).tidied(|_| true);
        let size = self.cuts.terms.items().len() + self.conflicts.size();
        let (point, work) =
            (substitution.point(&self.point, variables), INHERITING[0] * size + INHERITING[1]);
        Self { conflicts: kernel.rest, cuts, point, work }
    }

    /// Takes over the cuts of another relaxation of the same conflicts, and meets it half way.
    pub fn merge(&mut self, other: &Self) {
        self.cuts.copy_all(&other.cuts);
        self.cuts.prices.iter_mut().for_each(|price| *price /= 2.0);
        self.cuts = self.cuts.tidied(|_| true);
        self.point.iter_mut().zip(&other.point).for_each(|(own, it)| *own = own.midpoint(*it));
    }

    /// How far each vertex is in the set.
    pub fn z(&self) -> &[f32] {
        &self.point[..self.conflicts.vertex_count()]
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let cuts = 8 * self.cuts.terms.items().len() + 12 * self.cuts.len();
        600 + cuts + 12 * self.conflicts.size() + 24 * self.point.len()
    }

    pub fn stepper(&self) -> Stepper {
        Stepper::new(&self.conflicts, &self.cuts, &self.point)
    }

    /// Improves the prices by runs of so many `steps`, while the bound and the point's Σ z say that
    /// it `goes_on`. Gives the last bound.
    pub fn price(
        &mut self,
        steps: usize,
        deadline: Deadline,
        mut goes_on: impl FnMut(&PriceBound, f32) -> bool,
    ) -> Result<PriceBound> {
        let mut stepper = self.stepper();
        loop {
            stepper.run(steps, deadline);
            deadline.check()?;
            self.work += (steps + RUN_OVERHEAD) * stepper.work();
            stepper.read_prices(&mut self.cuts.prices);
            stepper.read_point(&mut self.point);
            let bound = self.cuts.bound(&self.conflicts);
            if !goes_on(&bound, self.z().iter().sum()) {
                return Ok(bound);
            }
        }
    }

    /// Adds cuts that the point overfills, and forgets those that are idle.
    pub fn separate(&mut self, effort: Effort, rng: &mut Rng, deadline: Deadline) -> Result<()> {
        let Self { conflicts, cuts, point, work } = self;
        let mut draft = Draft::new(point.len());
        if let Some(window) = effort.window {
            let mut parity = Parity::new(cuts, point);
            let mut found = vec![parity.separate(window, &mut draft, rng, deadline)?];
            if conflicts.vertex_count() >= LARGE {
                found.push(parity.separate_cycles(&mut draft, deadline)?);
            }
            *work += parity.work;
            found.iter().for_each(|found| cuts.copy_all(found));
        }
        definition::separate(conflicts, point, MARGIN, &mut draft, cuts);
        let mut cliques = Cliques::new(conflicts, point, effort.is_thorough);
        cliques.separate(effort.is_thorough, MARGIN, &mut draft, cuts, rng, deadline)?;
        *work += cliques.work + 3 * cuts.terms.items().len() + conflicts.size();
        *cuts =
            cuts.tidied(|cut| cuts.prices[cut] > LEAST_PRICE || cuts.room(cut, point) < MOST_ROOM);
        Ok(())
    }
}
