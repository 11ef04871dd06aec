//! Other solvers read the exported models. They are not part of a plain set-up, so these tests are
//! ignored by default, and `.ci/run` runs them.

mod common;

use common::{Sandbox, finish};

/// Checks that `solve`, given an LP file, finds the optimum of every model.
fn agrees(solve: impl Fn(&Sandbox) -> String) {
    let sandbox = Sandbox::new();
    for family in [
        "hub n=8",
        "contested n=30 degree=4",
        "erdos-renyi n=60",
        "independent-set n=40",
        "erdos-renyi n=9 coalition_share=1",
    ] {
        sandbox.ok(&format!("generate {family} -o i.mcsp"));
        let optimum = sandbox.json("solve i.mcsp --json")["value"].as_f64().unwrap();
        for model in ["paper", "tight", "hull"] {
            sandbox.ok(&format!("export i.mcsp --model {model} -o m.lp"));
            let found: f64 = solve(&sandbox).trim().parse().unwrap();
            assert!((found - optimum).abs() < 1e-4, "{family}, {model}: {found} against {optimum}");
        }
    }
}

#[test]
#[ignore = "needs cbc"]
fn cbc_finds_the_same_optimum() {
    agrees(|sandbox| {
        finish(0, &mut sandbox.command("cbc", "m.lp solve solution m.txt"));
        sandbox
            .read("m.txt")
            .lines()
            .next()
            .unwrap()
            .strip_prefix("Optimal - objective value")
            .unwrap()
            .to_owned()
    });
}

#[test]
#[ignore = "needs python3 with highspy"]
fn highs_finds_the_same_optimum() {
    let script = "import highspy; h = highspy.Highs(); h.silent(); h.readModel('m.lp'); h.run(); \
                  print(h.getInfo().objective_function_value)";
    agrees(|sandbox| finish(0, sandbox.command("python3", "-c").arg(script)).0);
}
