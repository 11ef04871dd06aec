//! A solver of your own, compared with the built-in ones on equal terms.
//!
//!     cargo run --release --example own_solver -- run examples/own_solver.toml

use mcsp::{Answer, Harness, Result, Setting, Solution, Solver, Task};
use rand::{RngExt, SeedableRng};

/// Takes each optional edge on the toss of a coin, and keeps the best of several tries.
struct CoinFlips;

const SETTINGS: &[Setting] =
    &[Setting::integer("tries", 1, 1_000_000, "How many solutions to draw").default("10")];

impl Solver for CoinFlips {
    fn name(&self) -> &str {
        "coin-flips"
    }

    fn settings(&self) -> &[Setting] {
        SETTINGS
    }

    fn is_randomized(&self, _: &mcsp::Settings) -> bool {
        true
    }

    fn solve(&self, task: &Task) -> Result<Answer> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(task.seed);
        let mut draw =
            || Solution::new(task.instance.optional_edges().iter().map(|_| rng.random()).collect());
        let mut best = draw();
        for _ in (1..task.settings.get::<u64>("tries")?).take_while(|_| !task.deadline.passed()) {
            let next = draw();
            if next.value(task.instance)? > best.value(task.instance)? {
                best = next;
            }
        }
        Ok(Answer::new(best))
    }
}

fn main() -> std::process::ExitCode {
    Harness::new().with_solver(CoinFlips).main()
}
