//! The sizes past which input is refused. They stand well above real use and keep indices in 32
//! bits.

use crate::base::{Error, Result};

pub const MAX_VERTICES: usize = 20_000_000;
pub const MAX_EDGES: usize = 100_000_000;

pub fn check_size(vertices: usize, edges: usize) -> Result<()> {
    for (count, limit, what) in [(vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")]
    {
        if count > limit {
            return Err(Error::input(format!("{count} {what} are more than the limit of {limit}")));
        }
    }
    Ok(())
}
