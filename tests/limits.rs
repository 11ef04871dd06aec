//! Whatever a solver does wrong costs one row, and leaves nothing behind.

mod common;

use std::collections::BTreeMap;

use common::{Row, Sandbox, finish, project, signal, wait_until};

const HUB: &str = "[[instances]]\nfamily = \"hub\"\nn = 6\n";

fn script(name: &str, body: &str) -> String {
    format!(
        "[[solvers]]\nname = \"{name}\"\ncommand = [\"sh\", \"-c\", '{body}', \"{{instance}}\", \
         \"{{solution}}\"]\n"
    )
}

fn by_solver(sandbox: &Sandbox) -> BTreeMap<String, Row> {
    sandbox.rows("o/runs.csv").into_iter().map(|row| (row["solver"].clone(), row)).collect()
}

fn is_gone(sandbox: &Sandbox, pid_file: &str) -> bool {
    let id: i32 = sandbox.read(pid_file).trim().parse().unwrap();
    // SAFETY: signal 0 only asks whether the process exists.
    unsafe { libc::kill(id, 0) != 0 }
}

#[test]
fn each_kind_of_failure_gets_its_status_and_reason() {
    let cases = [
        ("good", r#"echo "e 5 3" > "$1"; sleep 600 & echo $! > left.pid"#, "ok", ""),
        (
            "hangs",
            r#"trap "" TERM; sleep 600 & echo $! > hung.pid; wait"#,
            "timeout",
            "killed at the time limit",
        ),
        ("anytime", r#"echo "e 5 3" > "$1"; sleep 600"#, "timeout", "best answer"),
        ("crashes", "kill -SEGV $$", "error", "signal 11"),
        (
            "exits",
            r#"echo "no licence for $0" >&2; exit 3"#,
            "error",
            "exit status 3: no licence for instance.mcsp",
        ),
        ("cheats", r#"echo "e 1 4" > "$1""#, "invalid", "solution.sol:1: the edge 1 4"),
        ("babbles", r#"echo "oops" > "$1""#, "invalid", "cannot begin with"),
        ("silent", "true", "invalid", "no solution file"),
        ("tampers", r#"echo "p mcsp 1 0 0" > "$0"; mkfifo "$1""#, "invalid", "no solution file"),
    ];
    let solvers: String = cases.iter().map(|(name, body, ..)| script(name, body)).collect();
    let missing = "[[solvers]]\nname = \"missing\"\ncommand = [\"./nowhere\"]\n";
    let sandbox = Sandbox::with_config(&format!("time_limit = \"2s\"\n{HUB}{solvers}{missing}"));
    let printed = sandbox.ok("run x.toml --out o --jobs 3");
    assert!(printed.contains("1 ok, 2 timeout, 0 memory, 4 invalid, 3 error"), "{printed}");

    let rows = by_solver(&sandbox);
    for (name, _, status, reason) in
        cases.into_iter().chain([("missing", "", "error", "cannot run ./nowhere")])
    {
        assert!(
            rows[name]["status"] == status && rows[name]["reason"].contains(reason),
            "{:?}",
            rows[name]
        );
    }
    assert_eq!(
        [&rows["good"]["value"], &rows["anytime"]["value"], &rows["hangs"]["value"]],
        ["4", "4", ""]
    );
    assert_eq!([&rows["good"]["verdict"], &rows["anytime"]["verdict"]], ["violated", "undecided"]);
    assert!(is_gone(&sandbox, "left.pid") && is_gone(&sandbox, "hung.pid"));

    let summary =
        sandbox.rows("o/summary.csv").into_iter().find(|row| row["solver"] == "crashes").unwrap();
    assert_eq!(
        [&summary["failures"], &summary["mean_ratio"], &summary["mean_ratio_failures_as_zero"]],
        ["1", "", "0"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_solver_dies_with_a_killed_runner_even_outside_its_group() {
    let sandbox = Sandbox::with_config(&format!(
        "{HUB}{}",
        script(
            "a",
            r#"setsid sleep 600 & echo $! > p; dirname "$0" > scratch; mv p child.pid; wait"#
        )
    ));
    let mut runner = sandbox.spawn("run x.toml --out o");
    wait_until("the solver runs", || sandbox.path("child.pid").exists());
    signal(&runner, libc::SIGKILL);
    runner.wait().unwrap();
    wait_until("the solver has gone", || is_gone(&sandbox, "child.pid"));
    wait_until("its files have gone", || {
        !std::path::Path::new(sandbox.read("scratch").trim()).exists()
    });
}

#[test]
fn a_memory_limit_stops_the_greedy_and_changes_no_other_answer() {
    let solvers = "[[solvers]]\nname = [\"exact\", \"monte-carlo\"]\n";
    let hog = script("hog", "head -c 2000000000 /dev/zero | sort; sleep 600");
    let sandbox = Sandbox::with_config(&format!("memory_limit = \"100MiB\"\n{HUB}{solvers}{hog}"));
    sandbox.ok("run x.toml --out o");
    let rows = by_solver(&sandbox);
    let peak = |solver: &str| rows[solver]["peak_memory_bytes"].parse::<u64>().unwrap() >> 20;
    assert!(
        rows["hog"]["status"] == "memory"
            && peak("hog") >= 100
            && (1..100).contains(&peak("exact")),
        "{rows:?}"
    );

    sandbox.write("x.toml", format!("{HUB}{solvers}"));
    sandbox.ok("run x.toml --out pool");
    for (isolated, pooled) in sandbox.stable_rows("o").iter().zip(sandbox.stable_rows("pool")) {
        assert!(
            ["value", "seed", "mu_estimate", "lp_value", "details"]
                .iter()
                .all(|column| isolated[*column] == pooled[*column])
        );
    }
}

#[test]
fn built_in_solvers_stop_at_the_limit() {
    let sandbox = Sandbox::with_config(
        "time_limit = \"300ms\"\n[[instances]]\nfamily = \"contested\"\nn = \
         6000\n[[solvers]]\nname = [\"exact\", \"parameterized\", \"mip\", \
         \"brute-force\"]\n[[solvers]]\nname = \"derandomized\"\nlp = \
         \"simplex\"\n[[solvers]]\nname = \"monte-carlo\"\nepsilon = 0.0001\n",
    );
    assert!(
        sandbox.ok("run x.toml --out o").contains("0 ok, 5 timeout, 0 memory, 0 invalid, 1 error")
    );
    let exact = &by_solver(&sandbox)["exact"];
    assert!(
        exact["value"].parse::<u32>().unwrap() < exact["solver_bound"].parse().unwrap(),
        "{exact:?}"
    );
}

#[test]
fn the_example_solvers_run_beside_the_built_in_ones() {
    let sandbox = Sandbox::new();
    let example = std::path::Path::new(common::MCSP).with_file_name("examples").join("own_solver");
    // `cargo test` builds the examples, unless it was asked for this test alone.
    if !example.exists() {
        let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
        let build = format!("build --example own_solver --profile {profile}");
        finish(0, sandbox.command(env!("CARGO"), &build).current_dir(project("")));
    }
    finish(0, sandbox.command(example, "run --out o").arg(project("examples/own_solver.toml")));
    assert!(
        sandbox.rows("o/runs.csv").iter().all(|row| row["status"] == "ok")
            && by_solver(&sandbox).contains_key("coin-flips")
    );
}

#[test]
#[ignore = "needs python3"]
fn the_example_script_runs_as_an_external_solver() {
    let sandbox = Sandbox::new();
    finish(
        0,
        sandbox.command(common::MCSP, "run --out o").arg(project("examples/external_solver.toml")),
    );
    assert!(
        sandbox.rows("o/runs.csv").iter().all(|row| row["status"] == "ok")
            && by_solver(&sandbox).contains_key("hill-climb")
    );
}
