//! The one random number generator.

use rand::SeedableRng;

/// ChaCha is specified bit for bit, so a seed means the same on every machine and in every
/// version. rand's `StdRng` makes no such promise.
pub type Rng = rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}
