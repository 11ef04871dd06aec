//! Whatever a solver does wrong costs one row, and leaves nothing behind.

mod common;

use std::collections::BTreeMap;

use common::{Row, Sandbox, Signal, finish, given_time, is_gone, project, signal, wait_until};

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

#[test]
fn each_kind_of_failure_gets_its_status_and_reason() {
    let cases = [
        ("good", r#"echo "e 5 3" > "$1"; sleep 600 & echo $! > left.pid"#, "ok", ""),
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
    let sandbox = Sandbox::with_config(&format!("{HUB}{solvers}"));
    let printed = sandbox.ok("run x.toml --out o --jobs 3");
    assert!(printed.contains("1 ok, 0 timeout, 0 memory, 4 invalid, 2 error"), "{printed}");

    let rows = by_solver(&sandbox);
    for (name, _, status, reason) in cases {
        assert!(
            rows[name]["status"] == status && rows[name]["reason"].contains(reason),
            "{:?}",
            rows[name]
        );
    }
    assert_eq!([&rows["good"]["value"], &rows["good"]["verdict"]], ["4", "violated"]);
    assert!(is_gone(&sandbox.read("left.pid")));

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
    signal(&runner, Signal::KILL);
    runner.wait().unwrap();
    wait_until("the solver has gone", || is_gone(&sandbox.read("child.pid")));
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

#[cfg(target_os = "linux")]
#[test]
fn pages_that_forked_workers_share_count_once() {
    // The shell holds 20 MB, and forks twelve subshells that leave it untouched.
    let forks = script(
        "forks",
        r#"big=$(head -c 20000000 /dev/zero | tr "\0" x); for i in 1 2 3 4 5 6 7 8 9 10 11 12; do (sleep 1; true) & done; wait; : > "$1""#,
    );
    let sandbox = Sandbox::with_config(&format!("memory_limit = \"150MiB\"\n{HUB}{forks}"));
    sandbox.ok("run x.toml --out o");
    let row = &by_solver(&sandbox)["forks"];
    assert!(
        row["status"] == "ok" && row["peak_memory_bytes"].parse::<u64>().unwrap() > 20_000_000,
        "{row:?}"
    );
}

/// None of these could finish in a lifetime, so their rows show that they stopped. A run that had
/// to be killed would say so, and have no value.
#[test]
fn built_in_solvers_stop_at_the_limit() {
    let endless = "[[solvers]]\nname = 'parameterized'\n[[solvers]]\nname = 'exact'\n[[solvers]]\nname = 'local-search'\neffort = 1e6\n\
                   [[solvers]]\nname = 'randomized'\nlp = 'flow'\nrounds = 1e9\n[[solvers]]\nname = 'monte-carlo'\nepsilon = 0.0001\nestimator = 'stopping-rule'\n\
                   [[solvers]]\nname = 'derandomized'\nlp = 'simplex'\n[[solvers]]\nname = 'mip'\nbackend = 'microlp'\n";
    given_time(|limit| {
        let sandbox = Sandbox::with_config(&format!(
            "time_limit = {limit}\n[[instances]]\nfamily = 'contested-dense'\nn = 6000\n{endless}"
        ));
        assert!(sandbox.ok("run x.toml --out o").contains("0 ok, 7 timeout"));
        let rows = by_solver(&sandbox);
        ["parameterized", "exact", "local-search"].map(|name| &rows[name]).iter().all(|anytime| {
            let number = |column: &str| anytime[column].parse::<u32>().unwrap();
            anytime["reason"].contains("best answer")
                && number("value") < number("solver_bound")
                && number("solver_bound") >= number("best")
                && 2 * number("value") >= number("best")
        })
    });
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

#[test]
fn a_missing_program_is_reported_before_anything_runs() {
    for (program, message) in [
        ("./nowhere", "does not exist"),
        ("nowhere", "not on the PATH"),
        ("plain.sh", "write ./plain.sh"),
        ("./plain.sh", "chmod +x"),
    ] {
        let sandbox = Sandbox::with_config(&format!(
            "{HUB}[[solvers]]\nname = 'myk'\n[[solvers]]\nname = 'mine'\ncommand = ['{program}']\n"
        ));
        sandbox.write("plain.sh", "");
        let (_, error) = sandbox.expect(2, "run x.toml --out o");
        assert!(
            error.lines().count() == 1 && error.contains(message) && !sandbox.path("o").exists(),
            "{error}"
        );
    }
}

#[test]
fn a_traceback_keeps_its_lines_and_the_output_is_kept() {
    let solvers = script(
        "raises",
        r#"seq 100; echo Traceback: >&2; echo "  File $PWD/mine.py" >&2; echo KeyError >&2; exit 1"#,
    ) + &script("talks", r#"echo hello; : > "$1""#);
    let sandbox = Sandbox::with_config(&format!("{HUB}{solvers}"));
    let (_, notes) = sandbox.expect(0, "run x.toml --out o");
    let rows = by_solver(&sandbox);
    assert!(
        rows["raises"]["reason"].ends_with("\n100\nTraceback:\n  File mine.py\nKeyError"),
        "{rows:?}"
    );
    assert!(
        notes.contains("raises on hub-n6-1: exit status 1")
            && notes.contains("\n  Traceback:\n    File mine.py\n  KeyError\n"),
        "{notes}"
    );
    let log = format!("o/{}", rows["raises"]["log_file"]);
    assert!(sandbox.read(&log).starts_with("1\n2\n") && rows["talks"]["log_file"].is_empty());

    sandbox.write("x.toml", format!("keep_output = 'all'\n{HUB}{solvers}"));
    sandbox.ok("run x.toml --out o --fresh");
    assert_eq!(sandbox.read(&format!("o/{}", by_solver(&sandbox)["talks"]["log_file"])), "hello\n");
    sandbox.ok("generate hub n=6 -o hub.mcsp");
    assert_eq!(
        sandbox.expect(0, "solve hub.mcsp --config x.toml --solver talks --show-output").1,
        "hello\n"
    );
}

#[test]
fn a_reported_bound_is_checked_and_never_the_reference() {
    let reporting = |name, bound| {
        script(
            name,
            &format!(r#"printf "c mcsp-statistic steps 3\nc mcsp-upper-bound {bound}" > "$1""#),
        )
    };
    let solvers =
        reporting("below its value", 3) + &reporting("refuted", 4) + &reporting("true", 6);
    let sandbox = Sandbox::with_config(&format!("{HUB}{solvers}"));
    sandbox.ok("run x.toml --out o");
    let rows = by_solver(&sandbox);
    assert!(rows["below its value"]["reason"].contains("its own value is 4"));
    assert!(
        rows["refuted"]["status"] == "invalid"
            && rows["refuted"]["reason"].contains("5 can be reached")
    );
    assert_eq!(
        ["solver_bound", "upper_bound", "details"].map(|column| &rows["true"][column]),
        ["6", "5", r#"{"steps":3}"#]
    );
}

#[test]
fn an_empty_file_is_no_answer_from_a_solver_that_stops_itself_at_the_limit() {
    let solver = script("punctual", r#"timeout {time_limit} sleep 600 > "$1"; true"#);
    let sandbox = Sandbox::with_config(&format!("time_limit = 0.2\n{HUB}{solver}"));
    sandbox.ok("run x.toml --out o");
    let row = &by_solver(&sandbox)["punctual"];
    assert_eq!([&row["status"], &row["value"]], ["timeout", ""]);
}

#[test]
fn only_a_solution_with_an_edge_is_an_answer_at_the_time_limit() {
    let cases = [
        ("hangs", r#"trap "" TERM; sleep 600 & echo $! > hung.pid; wait"#, ""),
        ("opens", r#"sleep 600 > "$1""#, ""),
        ("greets", r#"echo c starting > "$1"; sleep 600"#, ""),
        ("anytime", r#"echo "e 5 3" > "$1"; sleep 600"#, "4"),
        // `timeout` moves to a process group of its own, and the shell before it dies at once.
        ("wrapped", r#"timeout 600 sh late.sh "$1"; true"#, "5"),
    ];
    let solvers: String = cases.iter().map(|(name, body, _)| script(name, body)).collect();
    given_time(|limit| {
        let sandbox = Sandbox::with_config(&format!("time_limit = {limit}\n{HUB}{solvers}"));
        sandbox
            .write("late.sh", r#"trap 'printf "e 5 3\ne 5 4" > $1; exit' TERM; sleep 600 & wait"#);
        sandbox.ok("run x.toml --out o --jobs 5");
        let rows = by_solver(&sandbox);
        assert!(
            rows.values().all(|row| row["status"] == "timeout" && row["verdict"] != "violated")
        );
        sandbox.path("hung.pid").exists()
            && is_gone(&sandbox.read("hung.pid"))
            && cases.iter().all(|(name, _, value)| rows[*name]["value"] == *value)
    });
}

#[test]
#[ignore = "needs python3"]
#[cfg(target_os = "linux")]
fn memory_is_watched_after_the_main_thread_has_exited() {
    let sandbox = Sandbox::with_config(&format!(
        "memory_limit = '100MiB'\n{HUB}[[solvers]]\nname = 'a'\ncommand = ['python3', 'a.py']\n"
    ));
    sandbox.write(
        "a.py",
        "import ctypes, threading, time
def hog():
    while 'zombie' not in open('/proc/self/status').read(): time.sleep(0.01)
    held = b'x' * 300_000_000
    time.sleep(30)
    open('survived', 'w')
threading.Thread(target=hog).start()
ctypes.CDLL(None).pthread_exit(0)",
    );
    sandbox.ok("run x.toml --out o");
    assert!(by_solver(&sandbox)["a"]["status"] == "memory" && !sandbox.path("survived").exists());
}

#[test]
fn an_inherited_ignored_sigchld_stops_nothing() {
    let sandbox = Sandbox::with_config(&format!("{HUB}{}", script("a", "exit 3")));
    let mut run = sandbox.command(common::MCSP, "run x.toml --out o");
    let ignore = || {
        // SAFETY: this installs no handler.
        unsafe { libc::signal(libc::SIGCHLD, libc::SIG_IGN) };
        Ok(())
    };
    // SAFETY: the closure makes one system call, which is safe between fork and exec.
    finish(0, unsafe { std::os::unix::process::CommandExt::pre_exec(&mut run, ignore) });
    assert_eq!(by_solver(&sandbox)["a"]["reason"], "exit status 3");
}

#[test]
fn a_block_may_spell_its_keys_and_choose_its_exit_codes() {
    let body = r#"echo c mcsp-statistic sum $(({T} * {t} + {max-iter} + {old_key})) > "$1"; : {beta} ${HOME}; exit {T}"#;
    let keys = "T = [10, 20]\nt = 2\nmax-iter = 3\nOld-Key = 4\nexit_codes = [0, 10]\n";
    let sandbox = Sandbox::with_config(&format!("{HUB}{}{keys}", script(" mine ", body)));
    let (_, notes) = sandbox.expect(0, "run x.toml --out o");
    assert!(notes.contains("{beta} has no key") && !notes.contains("HOME"), "{notes}");
    let rows = sandbox.rows("o/runs.csv");
    assert_eq!(
        [&rows[0]["label"], &rows[0]["details"], &rows[1]["reason"]],
        ["mine T=10 max-iter=3 old_key=4 t=2", r#"{"sum":27}"#, "exit status 20"]
    );
}
