//! Monopoly verification, by one maximum flow (Makino, Yamashita and Kameda).

use super::{Core, flow};
use crate::base::{Deadline, Result};
use crate::problem::{Instance, Solution};

/// A sandwich graph in which the coalition controls every vertex, if there is one.
pub fn find_monopoly(instance: &Instance) -> Result<Option<Solution>> {
    let core = Core::new(instance);
    if core.classes.never() > 0 {
        return Ok(None);
    }
    let orientation = flow::control(&core.graph, core.graph.vertices(), Deadline::NEVER)?;
    Ok(orientation.map(|orientation| core.lift(&orientation)))
}
