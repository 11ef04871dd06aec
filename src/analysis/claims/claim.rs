//! A claim once it is read, and what can be told from it without any measurement.

use std::sync::{Arc, OnceLock};

use super::variable::{Meaning, Size, Variable};
use crate::analysis::formula::{Cause, Comparison, Condition, Number, Quantity, Truth};
use crate::relaxation::Model;

#[derive(Clone)]
pub struct Claim {
    pub name: String,
    /// Its `holds` or its `ratio`, as it was written.
    pub(in crate::analysis) text: String,
    pub(in crate::analysis) comparison: Comparison,
    pub(in crate::analysis) share: Option<Share>,
    /// It speaks of the runs that meet all of these. Each comes with its text.
    pub(in crate::analysis) conditions: Vec<(Condition, String)>,
    /// What the variables of all those formulas stand for.
    pub(in crate::analysis) variables: Vec<Variable>,
    /// The solvers that it speaks of, in rising order, or `None` if it is about instances.
    pub(super) solvers: Option<Vec<usize>>,
}

/// A comparison of the form part ≥ factor × whole, such as `value >= 2/3 * optimum`. It is judged
/// like any other, and can also be shown as a ratio.
#[derive(Clone)]
pub struct Share {
    /// The places of the two variables.
    pub part: usize,
    pub whole: usize,
    pub factor: Quantity,
    /// It was spelt with `ratio`, and so 0 of 0 counts as a ratio of 1.
    pub is_ratio: bool,
    /// The factor at each small n, if it depends on nothing else. A million tiny runs ask for the
    /// same few.
    pub by_size: Arc<[OnceLock<Number>]>,
}

impl Share {
    pub(super) fn new([part, whole]: [usize; 2], factor: Quantity, variables: &[Variable]) -> Self {
        /// On a larger instance, judging is quick beside solving.
        const SIZES_KEPT: usize = 64;
        let varies = factor.mentions(&|place| variables[place].meaning != Meaning::Size(Size::N));
        let by_size = vec![OnceLock::new(); if varies { 0 } else { SIZES_KEPT }].into();
        Self { part, whole, factor, is_ratio: false, by_size }
    }

    pub(super) fn find(comparison: &Comparison, variables: &[Variable]) -> Option<Self> {
        let greater = comparison.relation.greater_side()?;
        let Quantity::Variable(part) = comparison.sides[greater] else { return None };
        let is_whole = |place: usize| {
            matches!(
                (variables[part].meaning, variables[place].meaning),
                (Meaning::Value, Meaning::Optimum)
                    | (Meaning::Value | Meaning::Optimum, Meaning::Relaxation(_))
            )
        };
        let (whole, factor) = comparison.sides[1 - greater].split_factor(&is_whole)?;
        Some(Self::new([part, whole], factor, variables))
    }
}

impl Claim {
    pub fn is_about_instances(&self) -> bool {
        self.solvers.is_none()
    }

    /// Whether it speaks of this solver, or with `None`, of instances.
    pub fn covers(&self, solver: Option<usize>) -> bool {
        match (&self.solvers, solver) {
            (Some(solvers), Some(solver)) => solvers.binary_search(&solver).is_ok(),
            (solvers, solver) => solvers.is_none() && solver.is_none(),
        }
    }

    /// The solvers that it speaks of. A claim about instances gives one `None`.
    pub fn covered(&self) -> impl Iterator<Item = Option<usize>> {
        let solvers = self.solvers.iter().flatten().copied().map(Some);
        solvers.chain(self.is_about_instances().then_some(None))
    }

    /// The same claim, held against each of the first so many solvers.
    pub(super) fn held_against(self, count: usize) -> Self {
        Self { solvers: self.solvers.as_ref().map(|_| (0..count).collect()), ..self }
    }

    /// Whether both say the same, of whichever solvers.
    pub(in crate::analysis) fn reads_as(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|claim| claim.conditions.iter().map(|(_, text)| text));
        self.name == other.name && self.text == other.text && own.eq(others)
    }

    /// What it needs measured. One that covers nothing needs nothing.
    fn meanings(&self) -> impl Iterator<Item = Meaning> {
        let is_used = self.covered().next().is_some();
        self.variables.iter().map(|variable| variable.meaning).filter(move |_| is_used)
    }

    pub fn relaxations(&self) -> impl Iterator<Item = Model> {
        self.meanings().filter_map(|meaning| match meaning {
            Meaning::Relaxation(model) => Some(model),
            _ => None,
        })
    }

    /// The solvers whose values it names, as in `value("greedy")`.
    pub fn rivals(&self) -> impl Iterator<Item = usize> {
        self.meanings().filter_map(|meaning| match meaning {
            Meaning::Rival(solver) => Some(solver),
            _ => None,
        })
    }

    pub fn needs_shape(&self) -> bool {
        self.meanings().any(|meaning| matches!(meaning, Meaning::Shape(_)))
    }

    /// Whether its conditions, and whether its sides, may name a statistic of a run.
    pub fn names_statistics(&self) -> [bool; 2] {
        let is_own = |place: usize| self.variables[place].meaning == Meaning::Own;
        [
            self.conditions.iter().any(|(condition, _)| condition.mentions(&is_own)),
            self.comparison.sides.iter().any(|side| side.mentions(&is_own)),
        ]
    }

    /// Its two sides, as they were written.
    pub fn sides(&self) -> &[String; 2] {
        &self.comparison.texts
    }

    /// What its margin is, as a formula in the names of its sides.
    pub fn margin_text(&self) -> String {
        let bracketed = |side: usize| match self.comparison.sides[side] {
            Quantity::Operation(..) | Quantity::Negative(_) => format!("({})", self.sides()[side]),
            _ => self.sides()[side].clone(),
        };
        match self.comparison.relation.greater_side() {
            Some(greater) => format!("{} − {}", self.sides()[greater], bracketed(1 - greater)),
            None => format!("the distance of {} from {}", self.sides()[0], self.sides()[1]),
        }
    }

    /// What it says, in words and formulas.
    pub fn statement(&self) -> String {
        let said = match self.share.as_ref().filter(|share| share.is_ratio) {
            Some(share) => match self.variables[share.whole].meaning {
                Meaning::Relaxation(model) => {
                    format!("at least `{}` of the {model} relaxation's value", self.text)
                }
                _ => format!("at least `{}` of the optimum", self.text),
            },
            None => format!("`{}`", self.text),
        };
        let words = std::iter::once(", where").chain(std::iter::repeat(" and"));
        words
            .zip(&self.conditions)
            .fold(said, |said, (word, (_, text))| format!("{said}{word} `{text}`"))
    }

    /// If it claims a share, the names of the part and of the whole.
    pub fn share_names(&self) -> Option<[&str; 2]> {
        let share = self.share.as_ref()?;
        Some([share.part, share.whole].map(|place| self.variables[place].name.as_str()))
    }

    /// Whether it claims a share of the optimum, which is what a figure of ratios shows.
    pub fn is_on_ratios(&self) -> bool {
        self.share
            .as_ref()
            .is_some_and(|share| self.variables[share.whole].meaning == Meaning::Optimum)
    }

    /// Whether that share depends on n alone.
    pub fn is_a_curve(&self) -> bool {
        let is_other = |place| self.at_size(place, 0).is_none();
        self.is_on_ratios()
            && self.share.as_ref().is_some_and(|share| !share.factor.mentions(&is_other))
    }

    /// Whether n alone tells which instances it speaks of.
    pub fn is_placed_by_size(&self) -> bool {
        let is_other = |place| self.at_size(place, 0).is_none();
        self.conditions.iter().all(|(condition, _)| !condition.mentions(&is_other))
    }

    /// The curve at `n`, unless n alone shows that a condition fails.
    pub fn curve_at(&self, n: usize) -> Option<f64> {
        let value =
            |place| self.at_size(place, n).unwrap_or(Number::Undefined(Cause::Missing(place)));
        let applies =
            self.conditions.iter().all(|(condition, _)| condition.evaluate(&value) != Truth::No);
        self.share
            .as_ref()
            .filter(|_| applies && self.is_on_ratios())?
            .factor
            .evaluate(&value)
            .middle()
    }

    /// A variable's value, if n settles it.
    fn at_size(&self, place: usize, n: usize) -> Option<Number> {
        match self.variables[place].meaning {
            Meaning::Size(Size::N) => Some(n.into()),
            Meaning::Constant(constant) => Some(Number::near(constant)),
            _ => None,
        }
    }
}
