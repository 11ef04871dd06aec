//! From a claim's two sides to its verdict, or to the true reason why there is none.

use super::hearing::{Hearing, Party, Reading};
use crate::analysis::claims::Meaning;
use crate::analysis::formula::{Cause, Number, Truth};
use crate::analysis::sample::Sample;
use crate::analysis::verdict::{Doubt, Verdict};
use crate::base::{Interval, counted, excerpt};
use crate::experiment::Status;

/// A statistic has no known range, so nothing but Student's interval bounds its mean, and that
/// trusts equal values completely. Eight fair coins all show heads less than once in 200 times.
const LEAST_REPEATS_OF_A_STATISTIC: usize = 8;

/// What stands in the way of a verdict: the kind, and the particulars.
type Reason = (Doubt, String);

pub fn decide(hearing: &Hearing, [left, right]: [Number; 2]) -> Result<Verdict, Reason> {
    let relation = hearing.claim.comparison.relation;
    if let Some(own) = hearing.own().filter(|own| !own.has_answer()) {
        return Err((Doubt::FailedRuns, failures(hearing, own).unwrap_or_default()));
    }
    if let Truth::Undefined(cause) = relation.test([left, right]) {
        return Err((Doubt::Undefined, explain(hearing, cause)));
    }
    let error = sampling_error(hearing)?;
    let left =
        if error > 0.0 { left + Number::between(Interval::around(0.0, error)) } else { left };
    match relation.test([left, right]) {
        Truth::Yes => Ok(Verdict::Holds),
        Truth::No if hearing.is_covered() => Ok(Verdict::Violated),
        Truth::No => {
            let why =
                "the comparison fails, but the measurements do not settle whether `where` holds";
            Err((Doubt::Condition, why.into()))
        }
        _ => Err(blame(hearing, error)),
    }
}

/// How far the statistics' means may be off, as it shows in the difference of the sides.
fn sampling_error(hearing: &Hearing) -> Result<f64, Reason> {
    let Some(own) = hearing.own() else { return Ok(0.0) };
    let has_coins = own.expectation.has_coins;
    let too_few = || {
        let why = format!(
            "the mean of a statistic takes at least {LEAST_REPEATS_OF_A_STATISTIC} repeats"
        );
        (Doubt::FewRepeats, why)
    };
    if !hearing.compares_statistics() {
        // The interval of a bare `value` already holds the spread of what it is held against.
        let answers = own.runs.iter().filter(|(run, _)| run.record.value.is_some()).count();
        let is_too_few =
            has_coins && answers < LEAST_REPEATS_OF_A_STATISTIC && hearing.draws_statistics();
        return if is_too_few { Err(too_few()) } else { Ok(0.0) };
    }
    let values = hearing.values(Reading::Means);
    let finished = hearing
        .cases
        .iter()
        .filter(|case| case.run.is_some_and(|run| run.record.status == Status::Ok));
    let differences: Sample =
        finished.filter_map(|case| hearing.difference(&values, case)).collect();
    let is_steady = differences.count() > 0 && differences.least() == differences.most();
    if is_steady && !has_coins {
        return Ok(0.0);
    }
    if let Some(failures) = failures(hearing, own) {
        return Err((Doubt::FailedRuns, failures));
    }
    let radius = differences
        .radius(hearing.risk)
        .filter(|_| differences.count() >= LEAST_REPEATS_OF_A_STATISTIC);
    radius.ok_or_else(too_few)
}

/// Finds the cause of a doubt by asking what would have settled it.
fn blame(hearing: &Hearing, sampling_error: f64) -> Reason {
    let would_settle = |reading| {
        hearing.claim.comparison.relation.test(hearing.sides(&hearing.values(reading))).is_settled()
    };
    let of_sample = |party: &Party| {
        let Interval { low, high } = party.expectation.interval?;
        let (repeats, whose) = (counted(party.runs.len(), "repeat"), whose(hearing, party));
        Some(format!(
            "after {repeats} the mean value{whose} may lie anywhere from {low:.2} to {high:.2}"
        ))
    };
    let of_statistics = || {
        (sampling_error > 0.0)
            .then(|| format!("the mean of the statistics may be off by {sampling_error:.2}"))
    };
    let doubt = match hearing.parties.iter().find_map(of_sample).or_else(of_statistics) {
        Some(why) if would_settle(Reading::Means) => (Doubt::FewRepeats, why),
        _ => (Doubt::Unproved, roughness(hearing)),
    };
    let mut in_doubt = hearing.parties.iter().filter(|party| {
        party.expectation.range != party.expectation.estimate || !party.has_answer()
    });
    let Some((party, failures)) =
        in_doubt.find_map(|party| Some((party, failures(hearing, party)?)))
    else {
        return doubt;
    };
    // Failures are the cause only if the other runs would have been enough.
    let has_finished = party.runs.iter().any(|(run, _)| run.record.status == Status::Ok);
    if !has_finished || would_settle(Reading::FinishedRuns) {
        return (Doubt::FailedRuns, failures);
    }
    (doubt.0, format!("{}, and {failures}", doubt.1))
}

fn roughness(hearing: &Hearing) -> String {
    let Hearing { claim, subject, .. } = hearing;
    let mut rough = claim.relaxations().filter_map(|model| match subject.relaxation(model)? {
        Number::Exact(..) => None,
        range => Some((model, range.shown()?)),
    });
    let has_optimum = claim.variables.iter().any(|variable| variable.meaning == Meaning::Optimum);
    match (rough.next(), subject.best < subject.upper_bound && has_optimum) {
        (_, true) => format!("the optimum is not proved: it lies from {} to {}", subject.best, subject.upper_bound),
        (Some((model, Interval { low, high })), _) => format!(
            "the {model} relaxation's value is only known to lie from {low:.7} to {high:.7}, which a longer `reference_time_limit` may narrow"
        ),
        _ => "the sides rest on a number that is only known roughly, and are too close to be told apart".into(),
    }
}

fn explain(hearing: &Hearing, cause: Cause) -> String {
    let claim = hearing.claim;
    match cause {
        Cause::Missing(place) => claim.variables[place].absence(),
        Cause::Arithmetic(what)
            if hearing.cases.iter().any(|case| case.truth == Truth::Undefined(cause)) =>
        {
            format!("its `where` {what}")
        }
        Cause::Arithmetic(what) => format!("the formula {} {what}", excerpt(&claim.text)),
    }
}

fn whose(hearing: &Hearing, party: &Party) -> String {
    match party.meaning {
        Meaning::Rival(solver) => format!(" of {}", hearing.subject.solvers[solver].label()),
        _ => String::new(),
    }
}

fn failures(hearing: &Hearing, party: &Party) -> Option<String> {
    let mut failed =
        party.runs.iter().map(|(run, _)| run.record.status).filter(|&status| status != Status::Ok);
    let first = failed.next()?.as_str();
    let (count, all, whose) = (1 + failed.count(), party.runs.len(), whose(hearing, party));
    Some(format!("{count} of {all} runs{whose} failed or were cut short ({first})"))
}
