//! The methods that see a part as conflicts, and their shares of the work.

use super::branch_and_cut::BranchAndCut;
use super::independent_set;
use super::search::{Search, Searching};
use super::team::Team;
use super::turns::Turns;
use crate::base::{Result, Rng};
use crate::solvers::heuristic::cutter::{Cutter, WIDEST_GAP};
use crate::solvers::heuristic::subproblem::Subproblem;

/// The pricing runs' worth of work that a method of share 1 does before each of these joins. With
/// few ways the search on bit sets opens, since it often ends before the cuts are under way.
const FEW_WAYS: usize = 256;
const CUTS_WAIT: f64 = 2.5;
const ATTEMPTS_WAIT: f64 = 5.0;
const SEARCH_WAITS: f64 = 16.0;
/// The runs of the first attempt. Each later one also gets half the work of all before it.
const FIRST_ATTEMPT: usize = 3;
/// The shares. The two searches have theirs together.
const CUTS: f64 = 4.0;
const ATTEMPTS: f64 = 0.5;
const SEARCHES: f64 = 4.0;
/// Where the cuts leave a gap of just one vertex, it is as likely the incumbent that must move.
const ATTEMPTS_IF_CLOSE: f64 = 2.0;
/// The searches get equal work where the cuts leave this gap, as a share of the incumbent. The odds
/// for bit sets grow with its square, since strong bounds then prune hardly sooner than cheap ones.
const EVEN_GAP: f64 = 0.04;
const HIGHEST_ODDS: f64 = 16.0;
/// Slack makes that search slower by about this power of the number of ways for each vertex.
const WAYS_POWER: i32 = 4;
/// Beyond the widest gap that it could close, the search on cuts loses its share with the square of
/// the gap, until that is so many times too wide.
const MOST_TIMES_TOO_WIDE: f64 = 4.0;
/// Each setback halves the share of the cuts, up to so many.
const MOST_SETBACKS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    BitSearch,
    Cuts,
    Attempts,
    CutSearch,
}

pub struct ConflictView {
    cutter: Option<Cutter>,
    cut_search: Option<Search<BranchAndCut>>,
    /// With the number of its ways.
    bit_search: Option<(Box<dyn Searching>, usize)>,
    /// The bytes for one path of the search.
    memory: usize,
    attempt_work: usize,
    pub turns: Turns<Method>,
}

impl ConflictView {
    pub fn new(problem: &Subproblem, memory: usize) -> Self {
        let (run, bit_search) = (problem.run_work() as f64, independent_set::search(problem.graph));
        let bit_wait = match bit_search {
            Some((_, ..=FEW_WAYS)) => 0.0,
            Some(_) => SEARCH_WAITS * run,
            None => f64::INFINITY,
        };
        let turns = Turns::new([
            (Method::BitSearch, bit_wait),
            (Method::Cuts, CUTS_WAIT * run),
            (Method::Attempts, ATTEMPTS_WAIT * run),
            (Method::CutSearch, SEARCH_WAITS * run),
        ]);
        Self { cutter: None, cut_search: None, bit_search, memory, attempt_work: 0, turns }
    }

    /// The least bound from the cuts alone, if there is one yet.
    pub fn bound(&self) -> Option<f64> {
        self.cutter.as_ref().map(|cutter| cutter.bound)
    }

    /// With `only_cuts` it just goes on finding out whether they are of use.
    pub fn take_turn(
        &mut self,
        problem: &mut Subproblem,
        only_cuts: bool,
        rng: &mut Rng,
        team: Team,
    ) {
        let method = self.turns.next();
        let method = if only_cuts { Method::Cuts } else { method };
        let work = self.work(method, problem, rng, team).unwrap_or(0);
        self.turns.charge(method, work, self.share(method, problem));
    }

    fn work(
        &mut self,
        method: Method,
        problem: &mut Subproblem,
        rng: &mut Rng,
        team: Team,
    ) -> Result<usize> {
        let budget = self.turns.budget();
        if let (Method::BitSearch, Some((search, _))) = (method, &mut self.bit_search) {
            return Ok(search.run(problem, budget, team));
        }
        let cutter = match &mut self.cutter {
            Some(cutter) => cutter,
            none => none.insert(Cutter::new(problem, rng)?),
        };
        match method {
            Method::Attempts => {
                let budget = self.attempt_work / 2 + FIRST_ATTEMPT * problem.run_work();
                let work = cutter.attempt(problem, budget, rng)?;
                self.attempt_work += work;
                Ok(work)
            }
            Method::CutSearch => {
                let new = || Search::new(BranchAndCut::new(cutter, self.memory));
                let search = self.cut_search.get_or_insert_with(new);
                search.branching.renew(cutter);
                Ok(search.run(problem, budget, team))
            }
            Method::Cuts | Method::BitSearch => cutter.tighten(problem, rng),
        }
    }

    pub fn setbacks(&self) -> usize {
        self.cutter.as_ref().map_or(0, |cutter| cutter.setbacks().min(MOST_SETBACKS))
    }

    fn share(&self, method: Method, problem: &Subproblem) -> f64 {
        let value = problem.value().max(1) as f64;
        let gap = self.bound().map_or(f64::INFINITY, |bound| bound - value);
        let odds = self.bit_search.as_ref().map_or(0.0, |&(_, ways)| {
            let by_gap = (gap / value / EVEN_GAP).powi(2);
            let slowness = (ways as f64 / problem.graph.vertex_count() as f64).powi(WAYS_POWER);
            by_gap.clamp(1.0 / HIGHEST_ODDS, HIGHEST_ODDS) / slowness
        });
        match method {
            Method::Cuts => CUTS / f64::from(1 << self.setbacks()),
            Method::Attempts if gap < 2.0 => ATTEMPTS_IF_CLOSE,
            Method::Attempts => ATTEMPTS,
            Method::BitSearch => SEARCHES * odds / (1.0 + odds),
            Method::CutSearch => {
                SEARCHES / (1.0 + odds) / (gap / WIDEST_GAP).clamp(1.0, MOST_TIMES_TOO_WIDE).powi(2)
            }
        }
    }

    pub fn nodes(&self) -> usize {
        let on_bits = self.bit_search.as_ref().map_or(0, |(search, _)| search.nodes());
        on_bits + self.cut_search.as_ref().map_or(0, Search::nodes)
    }
}
