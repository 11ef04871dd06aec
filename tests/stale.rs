//! An edit reruns what it could change, and nothing else does.

mod common;

use common::Sandbox;

#[test]
fn edits_make_rows_stale_and_failures_can_be_retried() {
    let sandbox = Sandbox::with_config(
        "[[instances]]\nfiles = [\"in/*.mcsp\"]\n[[solvers]]\nname = \"myk\"\n[[solvers]]\nname = \
         \"mine\"\ncommand = [\"sh\", \"mine.sh\", \"{solution}\"]\n",
    );
    sandbox.write("mine.sh", "test -e fixed && : > \"$1\"\n");
    sandbox.ok("generate hub n=6 -o in/a.mcsp");
    sandbox.ok("generate hub n=8 -o in/b.mcsp");
    let pending = |flags: &str| {
        sandbox
            .ok(&format!("run x.toml --out o --dry-run {flags}"))
            .lines()
            .last()
            .unwrap()
            .to_owned()
    };
    sandbox.ok("run x.toml --out o");
    assert_eq!(pending(""), "0 runs to do, 4 already done, of which 2 failed.");
    sandbox.write("fixed", "");
    sandbox.ok("run x.toml --out o --retry-failed");
    assert_eq!(pending("--retry-failed"), "0 runs to do, 4 already done, of which 0 failed.");

    sandbox.ok("generate hub n=10 -o in/b.mcsp");
    assert!(pending("").starts_with("2 runs to do"));
    sandbox.write("mine.sh", ": > \"$1\"\n");
    assert!(pending("").starts_with("3 runs to do"));
    sandbox.write("x.toml", format!("time_limit = \"7s\"\n{}", sandbox.read("x.toml")));
    assert!(pending("").starts_with("4 runs to do"));
    sandbox.ok("run x.toml --out o");
    assert_eq!(
        sandbox.rows("o/runs.csv").iter().map(|row| &row["n"]).collect::<Vec<_>>(),
        ["6", "6", "10", "10"]
    );
}

#[test]
fn a_script_is_found_however_it_is_called() {
    let commands =
        [r#"["sh", "{script}", "{solution}"]"#, r#"["sh", "-c", "sh {script} {solution}"]"#];
    for command in commands {
        let sandbox = Sandbox::with_config(&format!(
            "[[instances]]\nfamily = \"hub\"\nn = 6\n[[solvers]]\nname = \"mine\"\nscript = \
             \"mine.sh\"\ncommand = {command}\n"
        ));
        sandbox.write("mine.sh", ": > \"$1\"\n");
        sandbox.ok("run x.toml --out o");
        // This version edits itself as it runs, so what it gives belongs to neither version.
        sandbox.write("mine.sh", ": > \"$1\"; echo >> mine.sh\n");
        assert!(
            sandbox.expect(2, "run x.toml --out o").1.contains("mine.sh: the file has changed")
        );
        assert_eq!(sandbox.journalled_runs("o"), 1);
    }
}

#[test]
fn an_edit_to_what_a_solver_loads_reruns_it_and_its_own_output_does_not() {
    let sandbox = Sandbox::with_config(
        "[[instances]]\nfamily = 'hub'\nn = 6\n[[solvers]]\nname = 'mine'\ncommand = ['sh', 'mine.sh', 'tally.dat', '{solution}']\n",
    );
    sandbox.write("mine.sh", ". lib/edges.sh; echo run >> $1; printf \"$edges\" > $2\n");
    sandbox.write("lib/edges.sh", "edges=''\n");
    sandbox.ok("run x.toml --out o");
    for _ in 0..2 {
        let (_, notes) = sandbox.expect(0, "run x.toml --out o");
        assert!(
            notes
                .contains("mine: 1 row reused; watched and unchanged: sh, mine.sh, lib/edges.sh\n"),
            "{notes}"
        );
    }
    sandbox.write("lib/edges.sh", "edges='e 5 3\\ne 5 4'\n");
    sandbox.ok("run x.toml --out o");
    assert_eq!(
        (sandbox.rows("o/runs.csv")[0]["value"].as_str(), sandbox.read("tally.dat").as_str()),
        ("5", "run\nrun\n")
    );
}

#[test]
fn a_file_that_the_solver_adds_to_is_its_log_until_the_user_edits_it() {
    let sandbox = Sandbox::with_config(
        "[[instances]]\nfamily = 'hub'\nn = [6, 8]\n[[solvers]]\nname = 'mine'\ncommand = ['sh', 'mine.sh', 't.csv', '{solution}']\n",
    );
    sandbox.write("mine.sh", "echo run >> $1; : > $2\n");
    sandbox.write("t.csv", "from another folder\n");
    sandbox.ok("run x.toml --out o");
    for _ in 0..2 {
        assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
    }
    sandbox.write("t.csv", sandbox.read("t.csv") + "the user's line\n");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("2 runs to do"));
}

const COPIER: &str = "[[instances]]\nfamily = 'hub'\nn = [6, 8]\n[[solvers]]\nname = 'mine'\n\
                      command = ['sh', 'copy.sh', '{instance}', '{solution}', '--log', 'states.txt']\n";

/// [`COPIER`], with its script and the file that it names.
fn copier(script: &str, states: &str) -> Sandbox {
    let sandbox = Sandbox::with_config(COPIER);
    sandbox.write("copy.sh", script);
    sandbox.write("states.txt", states);
    sandbox
}

#[test]
fn a_named_file_counts_whatever_its_name_flag_and_date() {
    let sandbox = copier("cat $4 > $2", "c mcsp-statistic x 1\n");
    sandbox.shell("mcsp run x.toml --out first; touch -r states.txt date");
    sandbox
        .shell("echo c mcsp-statistic x 2 >> states.txt; touch -r date states.txt; cp -R first o");
    let (_, notes) = sandbox.expect(0, "run x.toml --out o");
    assert!(notes.contains("mine: its rows are stale, since states.txt has changed\n"), "{notes}");
    assert_eq!(sandbox.rows("o/runs.csv")[1]["details"], r#"{"x":2}"#);

    sandbox.write("states.txt", "c mcsp-statistic x 1\n");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
    assert_eq!(sandbox.rows("o/runs.csv")[1]["details"], r#"{"x":1}"#);
    sandbox.write("sub/new.py", "");
    assert!(sandbox.expect(0, "run x.toml --out o --dry-run").1.contains("sub/new.py is new"));
    sandbox.write("x.toml", format!("{COPIER}depends = ['copy.sh', 'states.txt']\n"));
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
}

#[test]
fn an_edit_in_the_middle_of_a_run_is_not_taken_for_the_solvers_writing() {
    // One edit, during the second run.
    let sandbox =
        copier("cat $4 > $2; if grep -q 'mcsp 8' $1 && mkdir once; then echo c >> $4; fi", "");
    let (_, error) = sandbox.expect(2, "run x.toml --out o --jobs 1");
    assert!(error.contains("states.txt: the file has changed"), "{error}");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("2 runs to do"));
}

#[test]
fn a_file_that_changes_before_the_first_row_is_still_an_input() {
    let script = "cat $4 > $2; if mkdir once; then echo c mcsp-statistic x 2 > $4; fi";
    let sandbox = copier(script, "c mcsp-statistic x 1\n");
    let details = || {
        sandbox.ok("run x.toml --out o");
        Vec::from_iter(sandbox.rows("o/runs.csv").iter().map(|row| row["details"].clone()))
    };
    assert_eq!(details(), [r#"{"x":2}"#; 2]);
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
    sandbox.write("states.txt", "c mcsp-statistic x 3\n");
    assert_eq!(details(), [r#"{"x":3}"#; 2]);
}

#[test]
fn a_leftover_that_the_solver_removes_stops_nothing() {
    let sandbox = copier("rm -f $4; : > $2", "");
    sandbox.ok("run x.toml --out o");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
}

#[test]
fn a_file_in_the_place_of_a_removed_output_is_an_edit() {
    let sandbox = Sandbox::with_config(COPIER);
    sandbox.write("copy.sh", "touch $4; cat $4 > $2");
    sandbox.shell("mcsp run x.toml --out o; rm states.txt");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
    sandbox.write("states.txt", "c mine\n");
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("states.txt has changed"));
}

#[test]
fn a_log_that_shards_share_stops_none_of_them() {
    let sandbox = copier("echo run >> $4; : > $2", "from a pilot\n");
    sandbox.write("bin/sbatch", "#!/bin/sh\necho 7\n");
    sandbox.shell(
        "chmod +x bin/sbatch; PATH=$PWD/bin:$PATH mcsp run x.toml --slurm --out o
         echo from a shard that has not ended a run yet >> states.txt
         for i in 1 2; do mcsp run o/manifest.json --out o --shard $i/2; done",
    );
    assert!(sandbox.expect(0, "run x.toml --out o").1.contains("0 runs to do"));
}

/// The folder was written by a release that watched fewer files, and is never regenerated.
#[test]
fn a_released_folder_goes_on_until_a_file_changes() {
    let sandbox = Sandbox::new();
    sandbox.import("tests/data/own-solver-1", "w");
    let run = || sandbox.expect(0, "run w/x.toml --out w/o --mix-builds").1;
    for is_first in [true, false] {
        let notes = run();
        assert!(notes.contains("0 runs to do"), "{notes}");
        assert_eq!(notes.contains("did not watch states.txt"), is_first, "{notes}");
    }
    sandbox.write("w/states.txt", "e 5 3\ne 5 4\n");
    assert!(run().contains("states.txt has changed"));
    assert_eq!(sandbox.rows("w/o/runs.csv")[0]["value"], "5");
}
