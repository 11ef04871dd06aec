//! The runner's throughput, scaling and memory. `cargo bench --bench runner -- PART` runs one part.

mod common;

use std::fs;
use std::path::Path;

use common::{mcsp, show, side_by_side};

fn main() {
    common::run(&[("jobs", jobs), ("million", million)]);
}

fn jobs(folder: &Path) {
    let config = "[[instances]]\nfamily = \"hub\"\nn = 300\ncount = 4\n[[solvers]]\nname = \
                  \"randomized\"\nrounds = 200000\nrepeats = 20\n";
    fs::write(folder.join("x.toml"), config).unwrap();
    let run = |jobs: usize| drop(mcsp(folder, &format!("run x.toml --fresh --jobs {jobs}")));
    let [one, two] = side_by_side(3, [&|| run(1), &|| run(2)]);
    show(
        "--jobs 2 against --jobs 1",
        format!("{:.2}× ({one:.1} s, {two:.1} s)", one / two),
        "1.8×",
    );
}

/// A whole `mcsp run`: the reference values, the journal, the CSVs and the report are all counted.
fn million(folder: &Path) {
    for (count, solvers) in [
        (250_000, r#"["myk", "derandomized", "greedy", "exact"]"#),
        (1_000_000, r#""derandomized""#),
    ] {
        let config = format!(
            "[[instances]]\nfamily = \"erdos-renyi\"\nn = 12\ndegree = 4\ncount = \
             {count}\n[[solvers]]\nname = {solvers}\n"
        );
        fs::write(folder.join("x.toml"), config).unwrap();
        let usage = mcsp(folder, "run x.toml --fresh");
        assert!(usage.printed.contains("1000000 ok"));
        show(
            &format!("10⁶ tiny runs on {count} instances"),
            format!("{:.0} runs/s, {:.0} MiB", 1e6 / usage.seconds, usage.peak_mib),
            "10,000 runs/s, 1 GiB",
        );
    }
}
