//! An optimal solution of a relaxation: the paper's x\* and y\*.

use super::{Backend, Model, Program, by_flow};
use crate::base::{Deadline, Error, Result};
use crate::kernel::Core;

/// Values this close to an integer are that integer, blurred by the back end's tolerance.
const BLUR: f64 = 1e-6;

/// How a relaxation is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Flow,
    Lp(Backend),
}

impl Method {
    /// The method that a value of the `lp` setting names, if it can solve `model`.
    pub fn named(name: &str, model: Model) -> Result<Self> {
        match (name, model) {
            ("flow", Model::Hull) => Err(not_a_flow()),
            ("flow", _) => Ok(Self::Flow),
            _ => name.parse().map(Self::Lp),
        }
    }
}

pub struct Fractional {
    /// x\*: how far each edge of the core is taken.
    pub taken: Vec<f64>,
    /// y\*: the objective, with the always-controlled vertices counted.
    pub value: f64,
    /// ⌊y\*⌋, an upper bound on the optimum. An inexact y\* errs towards the weaker bound.
    pub floor: usize,
}

impl Fractional {
    fn new(model: Model, taken: Vec<f64>, value: f64) -> Self {
        let (value, doubt) = if model == Model::Paper {
            (value, 0.0)
        } else {
            (sharpen(value), BLUR * (1.0 + value))
        };
        Self { taken, value, floor: (value + doubt) as usize }
    }

    /// Whether y\* ≤ `threshold`, allowing for the rounding of the threshold itself.
    pub fn is_at_most(&self, threshold: f64) -> bool {
        self.value <= threshold * (1.0 + 1e-12)
    }
}

pub fn relax(core: &Core, model: Model, method: Method, deadline: Deadline) -> Result<Fractional> {
    let (orientation, value) = match (method, model) {
        (Method::Lp(backend), _) => return relax_with_edges(core, model, backend, &[], deadline),
        (Method::Flow, Model::Paper) => by_flow::paper(core, deadline)?,
        (Method::Flow, Model::Tight) => by_flow::tight(core, deadline)?,
        (Method::Flow, Model::Hull) => return Err(not_a_flow()),
    };
    let taken = core
        .graph
        .edges()
        .map(|edge| f64::from(orientation.goes_to_second(&core.graph, edge)))
        .collect();
    Ok(Fractional::new(model, taken, value))
}

/// Solves a relaxation in which each of the `fixed` edges is taken or left as given.
pub fn relax_with_edges(
    core: &Core,
    model: Model,
    backend: Backend,
    fixed: &[(usize, bool)],
    deadline: Deadline,
) -> Result<Fractional> {
    let mut program = Program::new(core, model);
    for &(edge, taken) in fixed {
        program.fix_edge(edge, taken);
    }
    let point = backend.solve_lp(program.clone(), deadline)?;
    let lost: f64 = program.controlled(&point).iter().map(|z| 1.0 - z).sum();
    let value = if model == Model::Paper {
        // The optimum of a flow is whole, so every method gives the same y* to the last bit.
        let unmet = lost * program.z_scale;
        if (unmet - unmet.round()).abs() > 0.05 {
            return Err(Error::failure(format!(
                "the LP back end stopped at an unmet demand of {unmet}, which is not whole"
            )));
        }
        by_flow::paper_value(core, unmet.round())
    } else {
        (core.always() + core.graph.vertex_count()) as f64 - lost
    };
    let taken = core
        .graph
        .edges()
        .map(|edge| sharpen(program.taken(&point, edge)).clamp(0.0, 1.0))
        .collect();
    Ok(Fractional::new(model, taken, value))
}

fn sharpen(value: f64) -> f64 {
    if (value - value.round()).abs() < BLUR { value.round() } else { value }
}

fn not_a_flow() -> Error {
    Error::input("the hull relaxation is not a flow")
        .remedy("use lp=interior or lp=simplex with relaxation=hull")
}
