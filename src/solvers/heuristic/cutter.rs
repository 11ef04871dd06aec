//! A part seen as conflicts: rounds of cuts for its bound, and the sets that this view finds.

use rand::RngExt;

use super::subproblem::Subproblem;
use super::weighting::Weighting;
use crate::base::{Deadline, Result, Rng};
use crate::kernel::conflicts::{self, Translation};
use crate::relaxation::cuts::{CutRelaxation, Effort};

/// The first rounds add only cliques, which parity cuts are made of.
const CLIQUE_ROUNDS: usize = 3;
/// The rounds take turns with these windows: small ones find short cuts, and large ones the rest.
const WINDOWS: [usize; 3] = [128, 256, 512];
/// The pricing steps of a run. A round has two runs, which grow longer by this much every
/// [`ROUNDS_PER_GROWTH`] rounds, since the later cuts need a more exact point.
const STEPS: usize = 48;
const ROUNDS_PER_GROWTH: usize = 8;
const MOST_GROWTH: usize = 3;
/// A round stalls if it closes less than this share of the gap.
const LEAST_PROGRESS: f64 = 0.02;
/// No search closes a gap of more vertices than this. A wider one counts as no wider, or steady
/// progress on a large part would pass for a stall.
pub const WIDEST_GAP: f64 = 25.0;
/// Which cuts are found depends on those before them, and some starts lead nowhere. So after this
/// many stalls in a row the cuts are set aside, and are put back when a new start has stalled too.
const STALLS_TO_RESTART: usize = 5;
const STALLS_TO_MERGE: usize = 2;
/// Another start can change the bound by about a vertex, so it is only made within this gap.
const NEAR: f64 = 3.0;

/// Reinforcement is as in [`super::reinforce`]. It gets one part in so many of an attempt's work,
/// within these numbers of *pushes*, which are changes of the rewards.
const REINFORCING_PART: usize = 3;
const PUSHES: [usize; 2] = [4, 3000];
const STEPS_PER_PUSH: usize = 16;
const FINAL_PRESSURE: f32 = 1.0;
/// Rewards differ at random by up to this much. Cuts leave many more ties than prices of edges do.
const NOISE: f32 = 0.02;
/// The search with weights moves to a reinforced set that has this share of the incumbent's size.
/// Where the sets are worse, the relaxation misleads, and the search goes on from where it was.
const GOOD_START: f64 = 0.99;

pub struct Cutter {
    pub translation: Translation,
    relaxation: CutRelaxation,
    /// That of the earlier starts, until it is merged in.
    earlier: Option<CutRelaxation>,
    /// The least bound of any round, with the hubs and before rounding down.
    pub bound: f64,
    /// The same for this start, its rounds, and how many of the last have stalled.
    own_bound: f64,
    rounds: usize,
    stalls: usize,
    restarts: usize,
    weighting: Option<Weighting>,
}

impl Cutter {
    pub fn new(problem: &Subproblem, rng: &mut Rng) -> Result<Self> {
        let (conflicts, translation) = conflicts::from_graph(problem.graph, problem.deadline)?;
        Ok(Self {
            translation,
            relaxation: CutRelaxation::new(conflicts, rng, problem.deadline)?,
            earlier: None,
            bound: f64::INFINITY,
            own_bound: f64::INFINITY,
            rounds: 0,
            stalls: 0,
            restarts: 0,
            weighting: None,
        })
    }

    /// The strongest relaxation so far.
    pub fn relaxation(&self) -> &CutRelaxation {
        self.earlier.as_ref().unwrap_or(&self.relaxation)
    }

    /// How little more rounds promise.
    pub fn setbacks(&self) -> usize {
        self.stalls.saturating_sub(1) + 2 * self.restarts
    }

    /// One round: adds cuts, prices them, and rounds the point to a set. Gives the work.
    pub fn tighten(&mut self, problem: &mut Subproblem, rng: &mut Rng) -> Result<usize> {
        let (hubs, value, deadline) = (self.translation.hubs, problem.value(), problem.deadline);
        self.change_cuts(self.bound - (value as f64) < NEAR, rng, deadline)?;
        let (steps, mut runs) = (STEPS * (1 + MOST_GROWTH.min(self.rounds / ROUNDS_PER_GROWTH)), 0);
        let priced = self.relaxation.price(steps, deadline, |bound, _| {
            runs += 1;
            runs < 2 && hubs + bound.floor() > value
        })?;
        problem.dual_bound = problem.dual_bound.min(hubs + priced.floor());
        let bound = hubs as f64 + priced.value();
        let gap = (bound - (value + 1) as f64).clamp(0.5, WIDEST_GAP);
        self.stalls =
            if bound > self.own_bound - LEAST_PROGRESS * gap { self.stalls + 1 } else { 0 };
        (self.bound, self.own_bound) = (self.bound.min(bound), self.own_bound.min(bound));
        self.rounds += 1;
        self.offer(problem, &self.relaxation.conflicts.round(self.relaxation.z()));
        Ok(std::mem::take(&mut self.relaxation.work))
    }

    fn change_cuts(&mut self, is_near: bool, rng: &mut Rng, deadline: Deadline) -> Result<()> {
        if is_near && self.stalls >= STALLS_TO_RESTART {
            let fresh = CutRelaxation::new(self.relaxation.conflicts.clone(), rng, deadline)?;
            self.earlier = Some(std::mem::replace(&mut self.relaxation, fresh));
            (self.own_bound, self.rounds, self.stalls) = (f64::INFINITY, 0, 0);
            self.restarts += 1;
        } else if let Some(earlier) = self.earlier.take_if(|_| self.stalls >= STALLS_TO_MERGE) {
            self.relaxation.merge(&earlier);
        } else if self.rounds > 0 {
            let window =
                (self.rounds >= CLIQUE_ROUNDS).then(|| WINDOWS[self.rounds % WINDOWS.len()]);
            let effort = Effort { is_thorough: self.rounds.is_multiple_of(2), window };
            self.relaxation.separate(effort, rng, deadline)?;
        }
        Ok(())
    }

    /// Reinforces the relaxed point to a set, and searches on with weights, for about `budget` work
    /// in all. Gives the work.
    pub fn attempt(
        &mut self,
        problem: &mut Subproblem,
        budget: usize,
        rng: &mut Rng,
    ) -> Result<usize> {
        let (hubs, deadline) = (self.translation.hubs, problem.deadline);
        let (start, work) = self.reinforce(budget / REINFORCING_PART, rng, deadline)?;
        self.offer(problem, &start);
        let weighting =
            self.weighting.get_or_insert_with(|| Weighting::new(&self.relaxation.conflicts));
        if start.len() as f64 >= GOOD_START * problem.value().saturating_sub(hubs) as f64
            || weighting.is_new()
        {
            weighting.move_to(&start);
        }
        let [known, goal] = [problem.value(), problem.dual_bound].map(|it| it.saturating_sub(hubs));
        let found = weighting.search(
            known,
            goal,
            budget.saturating_sub(work).max(budget / 2),
            rng,
            deadline,
        );
        let work = work + std::mem::take(&mut weighting.work);
        found.iter().for_each(|set| self.offer(problem, set));
        Ok(work)
    }

    /// Lets each vertex's reward drift towards its z. Gives a set, and the work.
    fn reinforce(
        &self,
        budget: usize,
        rng: &mut Rng,
        deadline: Deadline,
    ) -> Result<(Vec<usize>, usize)> {
        let relaxation = self.relaxation();
        let (mut stepper, mut z) = (relaxation.stepper(), relaxation.z().to_vec());
        let push_work = (STEPS_PER_PUSH + 4) * stepper.work();
        let pushes = (budget / push_work).clamp(PUSHES[0], PUSHES[1]);
        let base: Vec<f32> = z.iter().map(|_| 1.0 + rng.random_range(-NOISE..NOISE)).collect();
        for push in 1..=pushes {
            let pressure = FINAL_PRESSURE * (push as f32 / pushes as f32).powi(2);
            for (vertex, z) in z.iter().enumerate() {
                stepper.set_reward(vertex, base[vertex] + pressure * (z - 0.5));
            }
            stepper.run(STEPS_PER_PUSH, deadline);
            deadline.check()?;
            stepper.read_point(&mut z);
        }
        Ok((relaxation.conflicts.round(&z), pushes * push_work))
    }

    fn offer(&self, problem: &mut Subproblem, set: &[usize]) {
        if self.translation.hubs + set.len() > problem.value() {
            problem.offer_set(&self.translation.controlled(set.iter().copied()));
        }
    }
}
