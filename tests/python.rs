//! Python functions as solvers and as families.

mod common;

use common::{Row, Sandbox, given_time, is_gone, wait_until};

const HUBS: &str = "[[instances]]\nfamily = 'hub'\nn = [6, 8, 10]\n";
const MINE: &str = "[[solvers]]\nname = 'mine'\npython = 'mine.py:solve'\n";

fn sandbox(config: &str, source: &str) -> Sandbox {
    let sandbox = Sandbox::with_config(config);
    sandbox.write("mine.py", format!("import mcsp, os, sys, time\n{source}\n"));
    sandbox
}

fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

#[test]
#[ignore = "needs python3"]
fn a_function_gets_its_keys_as_typed_and_its_statistics_are_kept() {
    let keys = "T = [1, 2]\nt = 0.5\nmax-iter = 3\nmode = '007'\nfast = true\n";
    let sandbox = sandbox(
        &format!("time_limit = '100s'\n{HUBS}{MINE}{keys}"),
        "def solve(instance, T, t, max_iter, mode, fast, time_limit):
            assert repr([t, max_iter, mode, fast, time_limit]) == \"[0.5, 3, '007', True, 100.0]\"
            edges = instance.optional[:T]
            own = {'own': instance.value(edges), 'half': t, 'none': None}
            return mcsp.Answer(iter(edges), statistics=own, upper_bound=instance.n + 0.5)",
    );
    sandbox.ok("run x.toml --out o");
    let rows = sandbox.rows("o/runs.csv");
    assert_eq!(column(&rows, "status"), ["ok"; 6], "{rows:?}");
    for row in rows {
        assert_eq!(row["details"], format!(r#"{{"own":{},"half":0.5}}"#, row["value"]));
        assert!(row["solver_bound"] == row["n"] && row["upper_bound"] != row["n"], "{row:?}");
    }
}

#[test]
#[ignore = "needs python3"]
fn no_row_depends_on_those_before_it_and_printing_is_harmless() {
    let sandbox = sandbox(
        &format!("keep_output = 'all'\n{HUBS}{MINE}repeats = 2\n"),
        "import random\nprint('end')\nrandom.seed(1)\ncalls = []
def solve(instance):
    calls.append(instance.optional.pop())
    print('end'); os.write(1, b'e 1 2\\n'); os.system('echo end; cat')
    return mcsp.Answer([], {'calls': len(calls), 'coin': random.randrange(100), 'left': len(instance.optional) - instance.n})",
    );
    sandbox.ok("run x.toml --out o --jobs 1");
    for row in sandbox.rows("o/runs.csv") {
        assert_eq!(row["details"], r#"{"calls":1,"coin":17,"left":-3}"#);
        assert_eq!(sandbox.read(&format!("o/{}", row["log_file"])), "end\ne 1 2\nend\n");
    }
}

fn faulty(top: &str, fault: &str) -> (Sandbox, Vec<Row>) {
    let sandbox = sandbox(
        &format!("{top}\n{HUBS}{MINE}"),
        &format!(
            "def solve(instance):
    with open('pids', 'a') as pids: print(os.getpid(), os.getppid(), file=pids)
    if instance.n == 8:
        {fault}
    return []"
        ),
    );
    sandbox.ok("run x.toml --out o --jobs 1");
    let rows = sandbox.rows("o/runs.csv");
    (sandbox, rows)
}

#[test]
#[ignore = "needs python3"]
fn each_fault_costs_one_row() {
    for (fault, status, reason) in [
        (
            "{}['key']",
            "error",
            "Traceback (most recent call last):\n  File \"mine.py\", line 5, in solve",
        ),
        ("sys.exit(4)", "error", "SystemExit: 4"),
        ("os._exit(0)", "error", "ended without a reply"),
        ("os.kill(os.getpid(), 11)", "error", "File \"mine.py\", line 5 in solve"),
        ("return None", "error", "returns its edges or an mcsp.Answer, and not None"),
        ("return {(1, 4): False}", "error", "returns its edges"),
        ("return [1, 2]", "error", "an edge is a pair of vertices"),
        ("return [(1.5, 2)]", "error", "1.5 is not"),
        ("return mcsp.Answer([], {'a': 'b'})", "error", "the statistic `a` must be a number"),
        ("return instance.fixed", "invalid", "is fixed"),
        ("return mcsp.Answer([], upper_bound=6)", "invalid", "but 7 can be reached"),
        ("hog = b'x' * 150_000_000", "memory", "more than the limit"),
        (
            "hog = [b'x' * 10**7 * k for k in range(1, 20)]; time.sleep(600)",
            "memory",
            "more than the limit",
        ),
    ] {
        let (sandbox, rows) = faulty("memory_limit = '100MiB'", fault);
        assert_eq!(column(&rows, "status"), ["ok", status, "ok"], "{rows:?}");
        assert!(rows[1]["reason"].contains(reason), "{:?}", rows[1]);
        assert!(sandbox.read("pids").split_whitespace().all(is_gone));
    }
}

#[test]
#[ignore = "needs python3"]
fn a_hang_leaves_its_place_in_the_log() {
    given_time(|limit| {
        let (sandbox, rows) = faulty(&format!("time_limit = {limit}"), "while True: pass");
        let log = std::fs::read_to_string(sandbox.path("o").join(&rows[1]["log_file"]));
        column(&rows, "status") == ["ok", "timeout", "ok"]
            && log.is_ok_and(|log| log.contains("line 5 in solve"))
    });
}

#[test]
#[ignore = "needs python3"]
fn a_hung_function_dies_with_a_killed_runner() {
    let sandbox = sandbox(
        &format!("{HUBS}{MINE}"),
        "def solve(instance):\n    os.system('echo $PPID $$ > p; mv p pids; sleep 600')",
    );
    let mut runner = sandbox.spawn("run x.toml --out o --jobs 1");
    wait_until("the function runs", || sandbox.path("pids").exists());
    runner.kill().unwrap();
    runner.wait().unwrap();
    wait_until("it has gone", || sandbox.read("pids").split_whitespace().all(is_gone));
}

#[test]
#[ignore = "needs python3"]
fn imports_are_not_the_functions_time() {
    given_time(|seconds| {
        let sandbox = sandbox(
            &format!("[[instances]]\nfamily = 'hub'\nn = 6\n{MINE}"),
            "import early\ndef solve(instance):\n    import late\n    return []",
        );
        for module in ["early.py", "late.py"] {
            sandbox.write(module, format!("import time\ntime.sleep({seconds})"));
        }
        sandbox.ok("run x.toml --out o");
        sandbox.rows("o/runs.csv")[0]["seconds"].parse::<f64>().unwrap() < seconds
    });
}

#[test]
#[ignore = "needs python3"]
fn what_cannot_work_stops_the_experiment_before_anything_runs() {
    let good = "def solve(instance, alpha=1): return []";
    for (block, source, message) in [
        ("python = 'yours.py:solve'", good, "there is no file yours.py"),
        ("python = 'mine.py:slove'", good, "no function `slove`; it has: solve"),
        ("python = 'mine.py'", good, "x.toml:6: `mine.py` names no Python function"),
        (
            "python = 'mine.py:solve'\ninterpreter = 'python2.1'",
            good,
            "interpreter `python2.1` is not on the PATH",
        ),
        ("python = 'mine.py:solve'\nalhpa = 2", good, "unexpected keyword argument 'alhpa'"),
        (
            "python = 'mine.py:solve'",
            "def solve(instance, beta): pass",
            "required argument: 'beta'",
        ),
        ("python = 'mine.py:solve'", "def solve(instance:", "\"mine.py\", line 2"),
        ("python = 'mine.py:solve'", "import absent", "No module named 'absent'"),
    ] {
        let sandbox = sandbox(&format!("{HUBS}[[solvers]]\nname = 'mine'\n{block}\n"), source);
        let (_, error) = sandbox.expect(2, "run x.toml --out o");
        assert!(error.contains(message) && !sandbox.path("o").exists(), "{error}");
    }
}

#[test]
#[ignore = "needs python3"]
fn only_what_the_interpreter_loaded_reruns_it() {
    let sandbox = sandbox(
        &format!("{HUBS}{MINE}depends = ['data.txt']\n"),
        "sys.path.append('lib')\nimport early
def solve(instance):
    late = __import__('la' + 'te').X if instance.n == 8 else 0
    return mcsp.Answer([], {'x': early.X + late + int(open('data.txt').read())})",
    );
    for (name, content) in [("lib/early.py", "X = 1"), ("late.py", "X = 1"), ("data.txt", "1")] {
        sandbox.write(name, content);
    }
    // This leaves bytecode that Python would trust after an edit of the same size and second.
    sandbox.shell("python3 -m compileall -q .; mcsp run x.toml --out o");
    for (name, content, said, x) in [
        ("plot.py", "X = 9", "3 rows reused", 3),
        ("lib/early.py", "X = 2", "lib/early.py has changed", 4),
        ("late.py", "X = 2", "late.py has changed", 5),
        ("data.txt", "2", "data.txt has changed", 6),
        ("data.txt", "1", "3 rows reused", 5),
    ] {
        sandbox.shell(&format!("touch -r mine.py old; test ! -e {name} || touch -r {name} old; printf '{content}' > {name}; touch -r old {name}"));
        let (_, notes) = sandbox.expect(0, "run x.toml --out o");
        assert!(notes.contains(said), "{notes}");
        assert_eq!(sandbox.rows("o/runs.csv")[1]["details"], format!(r#"{{"x":{x}}}"#));
    }
}

#[test]
#[ignore = "needs python3"]
fn a_file_that_a_setting_names_reruns_it_unless_it_is_a_log() {
    let sandbox = sandbox(
        &format!("{HUBS}{MINE}weights = 'w.txt'\nlog = 'calls.txt'\n"),
        "def solve(instance, weights, log):
    print('called', file=open(log, 'a'), flush=True)
    return mcsp.Answer([], {'x': int(open(weights).read())})",
    );
    sandbox.write("calls.txt", "");
    for (x, said) in [("1", ""), ("1", "3 rows reused"), ("2", "w.txt has changed")] {
        sandbox.write("w.txt", x);
        let (_, notes) = sandbox.expect(0, "run x.toml --out o");
        assert!(notes.contains(said), "{notes}");
        assert_eq!(sandbox.rows("o/runs.csv")[2]["details"], format!(r#"{{"x":{x}}}"#));
    }
}

#[test]
#[ignore = "needs python3"]
fn a_module_that_crashed_the_interpreter_is_watched_too() {
    let sandbox =
        sandbox(&format!("{HUBS}{MINE}"), "def solve(instance):\n    import late\n    return []");
    for (content, status) in [("import os; os.abort()", "error"), ("", "ok")] {
        sandbox.write("late.py", content);
        sandbox.ok("run x.toml --out o");
        assert_eq!(column(&sandbox.rows("o/runs.csv"), "status"), [status; 3]);
    }
}

#[test]
#[ignore = "needs python3"]
fn a_function_may_use_other_processes_and_the_built_in_solvers() {
    let sandbox = sandbox(
        &format!("{HUBS}{MINE}"),
        "import multiprocessing
def best(instance): return mcsp.solve(instance).edges
def solve(instance):
    with multiprocessing.get_context('spawn' if instance.n == 6 else 'fork').Pool(1) as pool:
        return pool.apply(best, [instance])",
    );
    sandbox.ok("run x.toml --out o");
    assert_eq!(column(&sandbox.rows("o/runs.csv"), "value"), ["5", "7", "9"]);
}

const LADDERS: &str = "import random
def solve(instance, seed, share):
    return [edge for edge in instance.optional if random.Random(seed + sum(edge)).random() < share]
def ladder(n, seed):
    rng = random.Random(seed)
    rungs = [(u, v) for u in (1, 2) for v in range(4, n + 1) if rng.random() < 0.8]
    return mcsp.Instance(n, coalition={1, 2}, fixed=[(3, v) for v in range(4, n + 1, 2)], optional=rungs)";

#[test]
#[ignore = "needs python3"]
fn a_family_and_a_solver_share_a_file_and_work_in_shards() {
    let family = "[[instances]]\nname = 'ladders'\npython = 'mine.py:ladder'\nn = [8, 12]\ncount = 2\nshuffles = 1\n";
    let sandbox =
        sandbox(&format!("{family}{MINE}share = 0.5\n[[solvers]]\nname = 'myk'\n"), LADDERS);
    sandbox.shell(
        "mcsp run x.toml --out whole; mcsp run x.toml --out o --shard 1/2
         mcsp run o/manifest.json --out o --shard 2/2; mcsp report o",
    );
    let rows = sandbox.stable_rows("o");
    assert_eq!(
        (column(&rows, "family"), &rows),
        (vec!["ladders"; 16], &sandbox.stable_rows("whole"))
    );
    sandbox.write("mine.py", sandbox.read("mine.py").replace("< share", "<= share"));
    assert!(sandbox.ok("run x.toml --out o --dry-run").contains("8 runs to do, 8 already done"));
}

#[test]
#[ignore = "needs python3"]
fn a_function_is_solved_hunted_shrunk_and_recreated() {
    let sandbox = sandbox(
        &format!(
            "[[instances]]\nname = 'ladders'\npython = 'mine.py:ladder'\nn = 9\nshuffles = 1\n{MINE}share = 0\n\
             randomized = false\n[[claims]]\nname = 'all'\nratio = '1'\n"
        ),
        LADDERS,
    );
    sandbox.ok("run x.toml --out o");
    let mut verdicts = sandbox.rows("o/verdicts.csv");
    verdicts.retain(|row| row["claim"] == "all");
    assert_eq!(column(&verdicts, "verdict"), ["violated"; 2]);
    for row in verdicts {
        let value = format!("value             {}\n", row["value"].trim_end_matches(".0"));
        assert!(sandbox.shell(&row["recreate"]).contains(&value), "{row:?}");
    }
    sandbox.write("none.py", "def solve(instance, unused): return []");
    let chosen = "--python none.py:solve unused=1 --claim 2/3 --json";
    assert_eq!(
        sandbox.json(&format!("hunt {chosen} --n 8 --steps 300 -o w.mcsp"))["verdict"],
        "violated"
    );
    assert_eq!(sandbox.json(&format!("shrink w.mcsp {chosen} -o s.mcsp"))["n"], 2);
}
