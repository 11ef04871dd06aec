//! Slurm. The test against a real one is ignored by default, and `.ci/run` runs it.

mod common;

use common::{Sandbox, finish, wait_until};

const CONFIG: &str = "[[instances]]\nfamily = [\"hub\", \"contested\"]\nn = [6, 20, 40]\ncount = \
                      2\n[[solvers]]\nname = [\"derandomized\", \"monte-carlo\"]\nrepeats = \
                      2\n[[solvers]]\nname = \"none\"\ncommand = [\"touch\", \
                      \"{solution}\"]\n[slurm]\npartition = \"p\"\naccount = \"lab\"\ntime = \"1h \
                      30m\"\narray_size = 3\nthrottle = 2\n";

/// A folder's name that a shell or sbatch would trip over.
const AWKWARD: &str = "it's 100%a $HOME; #x";

#[test]
fn a_dry_run_prints_the_scripts_and_writes_nothing() {
    let sandbox = Sandbox::with_config(&format!("{CONFIG}memory = \"2GiB\"\n"));
    let scripts =
        sandbox.ok(&format!("run x.toml --slurm --dry-run --retry-failed --out \"{AWKWARD}\""));
    for line in ["--array=1-3%2", "--partition=p", "--account=lab", "--time=90", "--mem=2048M"] {
        assert!(scripts.contains(&format!("#SBATCH {line}\n")), "{scripts}");
    }
    let call =
        shlex::split(scripts.lines().find(|line| line.starts_with("exec")).unwrap()).unwrap();
    assert!(
        call[5].ends_with(AWKWARD)
            && call[7] == "$SLURM_ARRAY_TASK_ID/3"
            && call[10] == "--retry-failed",
        "{call:?}"
    );
    assert!(!sandbox.path(AWKWARD).exists());
}

#[test]
#[ignore = "needs a running Slurm with a partition called p"]
fn a_real_array_gives_the_rows_of_a_local_run() {
    let sandbox = Sandbox::with_config(&format!("{CONFIG}memory = \"1M\"\n"));
    sandbox.ok("run x.toml --out local");
    let submitted = sandbox.ok(&format!("run x.toml --slurm --out \"{AWKWARD}\""));
    assert!(submitted.contains("of 3 shards"), "{submitted}");
    sandbox.write("x.toml", "the jobs must not read this");
    wait_until("the queue is empty", || {
        finish(0, &mut sandbox.command("squeue", "--noheader")).0.is_empty()
    });
    assert_eq!(sandbox.stable_rows(AWKWARD), sandbox.stable_rows("local"));
    let logs = std::fs::read_dir(sandbox.path(AWKWARD).join("slurm")).unwrap();
    assert_eq!(
        logs.filter(|entry| entry.as_ref().unwrap().path().extension().unwrap() == "log").count(),
        4
    );
}
