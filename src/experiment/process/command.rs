//! A user's command that is started anew for each run, or for each instance that it generates.

use super::report::Report;
use super::scratch::{INSTANCE, Scratch};
use crate::base::{Error, ErrorKind, Result, Settings};
use crate::experiment::execution::{Execution, Failure, Status};
use crate::experiment::limits::Limits;
use crate::experiment::program::Program;
use crate::formats::{Text, parse_instance, write_instance};
use crate::problem::Instance;
use crate::solvers::{Answer, Outcome};

const SOLUTION: &str = "solution.sol";

pub fn run_command(
    program: &Program,
    settings: &Settings,
    instance: &Instance,
    seed: u64,
    limits: Limits,
) -> Result<Execution> {
    let scratch = Scratch::new(&program.folder)?;
    scratch.write(INSTANCE, |out| write_instance(out, instance))?;
    let mut values = settings.clone();
    values.set("solution", scratch.argument(SOLUTION));
    values.set("time_limit", limits.seconds.to_string());
    let report = run(program, values, seed, &scratch, limits)?;

    let answer = || {
        let answer = left_file(&scratch, "solution", SOLUTION, &report)
            .and_then(|text| Answer::parse(&text, instance))
            .map_err(|error| {
                Error::new(ErrorKind::Rejected, scratch.anonymous(&error.to_string()))
            });
        Outcome::recount(instance, answer?, report.seconds, report.is_late(limits))
    };
    let failure = scratch.failure(&report, limits, &program.exit_codes);
    // An anytime solver may have left its best solution so far. But at the time limit, a file with
    // no edge was more likely opened than finished.
    let is_an_answer = |left: &Outcome| !left.timed_out || left.solution.taken().contains(&true);
    let outcome = match failure {
        None => match answer() {
            Ok(left) if !is_an_answer(&left) => Err(Failure {
                status: Status::Timeout,
                error: Error::failure("ended after the time limit, with no edge in its file"),
            }),
            left => left.map_err(Failure::from),
        },
        Some(failure) if failure.status == Status::Timeout => {
            answer().ok().filter(is_an_answer).ok_or(failure)
        }
        Some(failure) => Err(failure),
    };
    Ok(report.execution(outcome))
}

pub fn generate_by_command(
    program: &Program,
    settings: &Settings,
    seed: u64,
    limits: Limits,
) -> Result<Instance> {
    let scratch = Scratch::new(&program.folder)?;
    let report = run(program, settings.clone(), seed, &scratch, limits)?;
    if let Some(failure) = scratch.failure(&report, limits, &program.exit_codes) {
        return Err(failure.error);
    }
    let instance =
        left_file(&scratch, "instance", INSTANCE, &report).and_then(|text| parse_instance(&text));
    instance.map_err(|error| Error::input(scratch.anonymous(&error.to_string())))
}

fn run(
    program: &Program,
    mut values: Settings,
    seed: u64,
    scratch: &Scratch,
    limits: Limits,
) -> Result<Report> {
    values.set("instance", scratch.argument(INSTANCE));
    values.set("seed", seed.to_string());
    scratch.run(program.arguments_with(&values), limits)
}

/// The file `name`, which the command was to write where `{placeholder}` stood.
fn left_file(scratch: &Scratch, placeholder: &str, name: &str, report: &Report) -> Result<Text> {
    // Reading a pipe that the command left in the file's place would never end.
    if !scratch.file(name).is_file() {
        let said = if report.output.trim_ascii().is_empty() { "" } else { ", and said" };
        let cause = format!("it wrote no {placeholder} file{said}");
        return Err(Error::input(scratch.with_last_words(&cause, &report.output))
            .remedy(format!("write it to the path that {{{placeholder}}} stands for")));
    }
    Text::read(&scratch.file(name))
}
