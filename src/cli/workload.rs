//! What `mcsp run` says about the work before it.

use std::collections::BTreeSet;

use super::output;
use crate::base::{Result, counted};
use crate::experiment::{Experiment, Plan, Workload};

/// The distinct `items`, as many as fit a line or two. `rest` says where the others are.
fn listed(items: impl Iterator<Item = String>, rest: &str) -> String {
    const MOST_NAMED: usize = 12;
    let mut seen = BTreeSet::new();
    let mut items: Vec<String> = items.filter(|item| seen.insert(item.clone())).collect();
    if items.len() > MOST_NAMED {
        let more = items.split_off(MOST_NAMED).len();
        items.push(format!("and {more} more{rest}"));
    }
    items.join(", ")
}

/// One line for each of the user's own solvers and families whose earlier rows are stale.
pub fn say_what_has_changed(plan: &Plan, earlier: Option<&Plan>) {
    earlier.iter().flat_map(|earlier| plan.changed_instances(earlier)).for_each(output::say);
    for variants in plan.solvers.chunk_by(|a, b| a.name == b.name) {
        let changes = variants.iter().flat_map(|variant| variant.changes.iter().flatten());
        let changes = listed(changes.cloned(), "");
        if !changes.is_empty() {
            output::say(format_args!("{}: its rows are stale, since {changes}", variants[0].name));
            if variants[0].is_surveyed() && !variants[0].is_python() {
                output::note(
                    "if that cannot matter, list the files that do under `depends`, which keeps the rows",
                );
            }
        }
        let trusted = listed(variants.iter().flat_map(|variant| variant.trusted.clone()), "");
        if changes.is_empty() && !trusted.is_empty() {
            output::note(format_args!(
                "{}: an earlier mcsp made its rows, and did not watch {trusted}; use --fresh if any has changed since",
                variants[0].name
            ));
        }
    }
}

/// One line for each external solver, since a file that is not watched may have changed unseen.
pub fn say_what_is_reused(workload: &Workload) {
    for variants in workload.reused_commands().chunk_by(|a, b| a.0.name == b.0.name) {
        let inputs = variants.iter().flat_map(|(variant, _)| &variant.inputs);
        output::say(format_args!(
            "{}: {} reused; watched and unchanged: {}",
            variants[0].0.name,
            counted(variants.iter().map(|(_, count)| count).sum(), "row"),
            listed(inputs.map(|input| input.name.display().to_string()), ", which --dry-run lists")
        ));
    }
}

/// What is left to do beside the runs.
pub fn other_work(workload: &Workload) -> Vec<String> {
    let kinds = [
        ("reference value", workload.pending_references()),
        ("shape (degrees, components and cycles), for the claims,", workload.pending_shapes()),
        ("value of a relaxation, for the claims,", workload.pending_relaxations()),
    ];
    let pending = kinds.into_iter().filter(|&(_, count)| count > 0);
    pending
        .map(|(what, count)| {
            format!("The {what} is to be found on {}.", counted(count, "instance"))
        })
        .collect()
}

pub fn check_files(workload: &Workload) -> Result<()> {
    workload.check_files()?.iter().for_each(|note| output::say(format_args!("note: {note}")));
    Ok(())
}

pub fn print_workload(experiment: &Experiment, workload: &Workload) -> Result<()> {
    output::print(|out| {
        writeln!(out, "{:>9} {:>9}  instances", "to run", "done")?;
        for (point, tally) in workload.tallies() {
            writeln!(
                out,
                "{:>9} {:>9}  {} {}",
                tally.pending,
                tally.done,
                point.family,
                point.chosen.to_words()
            )?;
        }
        let solvers = experiment.plan.solvers.iter().map(|variant| {
            let watched = variant
                .inputs
                .iter()
                .map(|input| format!("    goes stale with {}\n", input.name.display()));
            let written =
                variant.written.iter().map(|file| format!("    writes {}\n", file.path.display()));
            let watched = watched.chain(written);
            format!("  {} × {}\n{}", variant.label(), variant.repeats, watched.collect::<String>())
        });
        let total = workload.total();
        write!(out, "\nOn each instance:\n{}", solvers.collect::<String>())?;
        other_work(workload).into_iter().try_for_each(|line| writeln!(out, "\n{line}"))?;
        writeln!(
            out,
            "\n{} runs to do, {} already done, of which {} failed.",
            total.pending, total.done, total.failed
        )
    })
}
