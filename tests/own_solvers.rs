//! Solvers added through the library, which misbehave in every way that they can.
//!
//! This program has no test harness, because it must be able to act as `mcsp` itself.

#![allow(missing_docs, reason = "this is a test")]

mod common;

use std::process::ExitCode;

use common::{Sandbox, finish};
use mcsp::{Answer, Harness, Result, Solution, Solver, Task};

const AS_MCSP: &str = "MCSP_TEST_ACT_AS_HARNESS";

/// Each solver's name, and the status and reason of its row.
const CASES: [(&str, &str, &str); 6] = [
    ("behaves", "ok", ""),
    ("panics", "error", "panic: on purpose"),
    ("aborts", "error", "signal 6"),
    ("hangs", "timeout", "killed"),
    ("miscounts", "invalid", "decides 0 edges"),
    ("boasts", "invalid", "claims an upper bound of 4"),
];

struct Rogue(&'static str);

impl Solver for Rogue {
    fn name(&self) -> &str {
        self.0
    }

    fn solve(&self, task: &Task) -> Result<Answer> {
        let answer = Answer::new(Solution::new(vec![false; task.instance.optional_edges().len()]));
        match self.0 {
            "panics" => panic!("on purpose"),
            "aborts" => std::process::abort(),
            "hangs" => loop {
                std::thread::park();
            },
            "miscounts" => Ok(Answer::new(Solution::new(Vec::new()))),
            "boasts" => Ok(answer.with_upper_bound(4)),
            _ => Ok(answer.with_statistic("steps", 7.0)),
        }
    }
}

fn main() -> ExitCode {
    if std::env::var_os(AS_MCSP).is_some() {
        return CASES
            .iter()
            .fold(Harness::new(), |harness, (name, ..)| harness.with_solver(Rogue(name)))
            .main();
    }
    // Test runners ask for a list first.
    let has_flag = |flag: &str| std::env::args().any(|argument| argument == flag);
    if has_flag("--list") && !has_flag("--ignored") {
        println!("each_costs_one_row: test");
    }
    if !has_flag("--list") && !has_flag("--ignored") {
        each_costs_one_row();
        println!("test each_costs_one_row ... ok");
    }
    ExitCode::SUCCESS
}

fn each_costs_one_row() {
    let names = CASES.map(|(name, ..)| name);
    let sandbox = Sandbox::with_config(&format!(
        "time_limit = \"2s\"\n[[instances]]\nfamily = \"hub\"\nn = 6\n[[solvers]]\nname = \
         {names:?}\n"
    ));
    finish(
        0,
        sandbox.command(std::env::current_exe().unwrap(), "run x.toml --out o").env(AS_MCSP, "1"),
    );
    let rows = sandbox.rows("o/runs.csv");
    assert_eq!((rows.len(), rows[0]["details"].as_str()), (CASES.len(), r#"{"steps":7.0}"#));
    for (row, (_, status, reason)) in rows.iter().zip(CASES) {
        assert!(row["status"] == status && row["reason"].contains(reason), "{row:?}");
    }
    assert!(
        sandbox.ok("report o").contains("boasts"),
        "plain mcsp reports on solvers that it does not have"
    );
}
