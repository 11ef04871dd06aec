//! Solving a [`Program`] through good_lp, with its time limited and its answer checked.

use std::str::FromStr;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use good_lp::solvers::WithTimeLimit;
use good_lp::{
    Expression, ProblemVariables, Solution, SolutionStatus, SolverModel, Variable, variable,
};

use super::Program;
use crate::base::{Deadline, Error, Result, catch_panic};

pub const HAS_HIGHS: bool = cfg!(feature = "highs");

/// Whether one step of a back end on this many edges can outlast a deadline noticeably.
pub fn is_large(edges: usize) -> bool {
    edges > 2000
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// An interior-point method, for LPs only.
    Clarabel,
    Microlp,
    #[cfg(feature = "highs")]
    Highs,
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "interior" => Ok(Self::Clarabel),
            "simplex" | "microlp" => Ok(Self::Microlp),
            #[cfg(feature = "highs")]
            "highs" => Ok(Self::Highs),
            _ => Err(Error::input(format!("this build has no `{name}` back end"))
                .remedy("build with `--features highs`, which needs cmake and libclang")),
        }
    }
}

/// A feasible point of a program.
pub struct Point {
    pub values: Vec<f64>,
    /// `false` if the deadline cut the search short.
    pub optimal: bool,
}

impl Backend {
    pub(super) fn solve_lp(self, program: Program, deadline: Deadline) -> Result<Vec<f64>> {
        let point = self.supervise(program, false, deadline)?;
        if point.optimal { Ok(point.values) } else { Err(Error::timeout()) }
    }

    pub fn solve_mip(self, program: Program, deadline: Deadline) -> Result<Point> {
        self.supervise(program, true, deadline)
    }

    /// The back ends read the clock only between steps, and know nothing of Ctrl-C. So all but
    /// small LPs run on a thread of their own, which is left behind if it does not stop in time.
    fn supervise(self, program: Program, integer: bool, deadline: Deadline) -> Result<Point> {
        const POLL: Duration = Duration::from_millis(50);
        const POLLS_OF_GRACE: usize = 8;
        deadline.check()?;
        let inline = !integer && !is_large(program.edges);
        let work = move || {
            let point = catch_panic(|| self.solve(&program, integer, deadline));
            point.map_err(|error| deadline.check().err().unwrap_or(error))
        };
        if inline {
            return work();
        }
        let (sender, receiver) = mpsc::channel();
        // Sending fails only if the caller has given up, and then nobody needs to know.
        thread::Builder::new().spawn(move || drop(sender.send(work()))).map_err(Error::failure)?;
        let mut late_polls = 0;
        while late_polls < POLLS_OF_GRACE {
            if let Ok(point) = receiver.recv_timeout(POLL) {
                return point;
            }
            late_polls += usize::from(deadline.passed());
        }
        Err(Error::timeout())
    }

    fn solve(self, program: &Program, integer: bool, deadline: Deadline) -> Result<Point> {
        if program.vertices == 0 {
            return Ok(Point { values: Vec::new(), optimal: true });
        }
        let columns = Columns::new(program, integer);
        let problem = columns.definitions.clone().maximise(columns.objective());
        let seconds = deadline.remaining().map_or(1e9, |left| left.as_secs_f64());
        let point = match self {
            Self::Clarabel => {
                let mut model = problem.using(good_lp::clarabel);
                model.settings().time_limit(seconds).tol_gap_abs(1e-9).tol_gap_rel(1e-10);
                columns.solve(model)
            }
            Self::Microlp => {
                columns.solve(problem.using(good_lp::microlp).with_time_limit(seconds))
            }
            #[cfg(feature = "highs")]
            Self::Highs => columns.solve(
                problem
                    .using(good_lp::highs)
                    .set_threads(1)
                    .set_time_limit(seconds)
                    .set_option("mip_rel_gap", 0.0),
            ),
        }?;
        check_feasible(program, &point.values)?;
        Ok(point)
    }
}

/// A program's variables as good_lp sees them.
///
/// In an LP, each z is replaced by its shortfall s = scale·(1−z). In the paper's model s counts
/// whole edges, where z moves in steps of 1/2n that would drown in a solver's tolerance.
struct Columns<'a> {
    program: &'a Program,
    integer: bool,
    definitions: ProblemVariables,
    variables: Vec<Variable>,
}

impl<'a> Columns<'a> {
    fn new(program: &'a Program, integer: bool) -> Self {
        let mut columns =
            Self { program, integer, definitions: ProblemVariables::new(), variables: Vec::new() };
        for index in 0..program.variable_count() {
            let definition = if integer && program.is_integer(index) {
                variable().binary()
            } else {
                variable().min(0).max(1.0 / columns.substitution(index).1.abs())
            };
            columns.variables.push(columns.definitions.add(definition));
        }
        columns
    }

    /// The program's variable is `offset + factor · column`.
    fn substitution(&self, index: usize) -> (f64, f64) {
        if !self.integer && index < self.program.vertices {
            (1.0, -1.0 / self.program.z_scale)
        } else {
            (0.0, 1.0)
        }
    }

    fn objective(&self) -> Expression {
        (0..self.program.vertices)
            .map(|index| self.substitution(index).1.signum() * self.variables[index])
            .sum()
    }

    fn solve<M: SolverModel>(&self, mut model: M) -> Result<Point> {
        for row in &self.program.rows {
            let mut sum = Expression::with_capacity(row.terms.len());
            let mut limit = row.limit;
            for &(index, coefficient) in &row.terms {
                let (offset, factor) = self.substitution(index);
                sum.add_mul(coefficient * factor, self.variables[index]);
                limit -= coefficient * offset;
            }
            model.add_constraint(sum.leq(limit));
        }
        let solution = model
            .solve()
            .map_err(|error| Error::failure(format!("{} failed: {error}", M::name())))?;
        let value = |(index, &column)| {
            let (offset, factor) = self.substitution(index);
            offset + factor * solution.value(column)
        };
        let optimal = !matches!(solution.status(), SolutionStatus::TimeLimit);
        Ok(Point { values: self.variables.iter().enumerate().map(value).collect(), optimal })
    }
}

fn check_feasible(program: &Program, values: &[f64]) -> Result<()> {
    const TOLERANCE: f64 = 1e-4;
    let in_range = values.iter().all(|value| (-TOLERANCE..=1.0 + TOLERANCE).contains(value));
    let rows_hold = program.rows.iter().all(|row| {
        row.terms.iter().map(|&(index, coefficient)| coefficient * values[index]).sum::<f64>()
            <= row.limit + TOLERANCE
    });
    if in_range && rows_hold {
        Ok(())
    } else {
        Err(Error::failure("the LP back end returned a point that is not feasible"))
    }
}
