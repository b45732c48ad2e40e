//! Each public field with its type, and each variant. No struct could be written as a literal.

use std::path::PathBuf;

use nonsplit::{
    ClaimResult, DecisionTime, Error, Evidence, Find, Mined, Optimal, Outcome, Picture, Processes,
    Rate, Ratio, Rounding, Stop, Threshold, Verdict, Worst,
};

const _: fn(ClaimResult) -> String = |it| it.id;
const _: fn(ClaimResult) -> usize = |it| it.n;
const _: fn(ClaimResult) -> String = |it| it.source;
const _: fn(ClaimResult) -> String = |it| it.statement;
const _: fn(ClaimResult) -> Outcome = |it| it.expected;
const _: fn(ClaimResult) -> Outcome = |it| it.outcome;
const _: fn(ClaimResult) -> Option<Ratio> = |it| it.bound;
const _: fn(ClaimResult) -> Option<Ratio> = |it| it.found;
const _: fn(ClaimResult) -> Option<bool> = |it| it.tight;
const _: fn(ClaimResult) -> String = |it| it.scope;
const _: fn(ClaimResult) -> Vec<String> = |it| it.evidence;

const _: fn(DecisionTime) -> Option<usize> = |it| it.rounds;
const _: fn(DecisionTime) -> usize = |it| it.at_least;
const _: fn(DecisionTime) -> Option<usize> = |it| it.at_most;
const _: fn(DecisionTime) -> Option<Evidence> = |it| it.witness;
const _: fn(DecisionTime) -> Option<Evidence> = |it| it.certificate;
const _: fn(DecisionTime) -> Option<Stop> = |it| it.stopped;

const _: fn(Find) -> Ratio = |it| it.spread;
const _: fn(Find) -> Option<usize> = |it| it.period;
const _: fn(Find) -> Evidence = |it| it.witness;

const _: fn(Mined) -> Ratio = |it| it.lower;
const _: fn(Mined) -> Vec<Find> = |it| it.finds;
const _: fn(Mined) -> Option<Stop> = |it| it.stopped;

const _: fn(Optimal) -> Ratio = |it| it.lower;
const _: fn(Optimal) -> Ratio = |it| it.upper;
const _: fn(Optimal) -> Option<Evidence> = |it| it.witness;
const _: fn(Optimal) -> Option<Stop> = |it| it.stopped;

const _: fn(Rate) -> Ratio = |it| it.lower;
const _: fn(Rate) -> Ratio = |it| it.upper;
const _: fn(Rate) -> Option<Evidence> = |it| it.witness;
const _: fn(Rate) -> Evidence = |it| it.certificate;
const _: fn(Rate) -> Option<Stop> = |it| it.stopped;

const _: fn(Threshold) -> Option<usize> = |it| it.rounds;
const _: fn(Threshold) -> Evidence = |it| it.witness;
const _: fn(Threshold) -> Option<Evidence> = |it| it.certificate;

const _: fn(Worst) -> Ratio = |it| it.lower;
const _: fn(Worst) -> Ratio = |it| it.upper;
const _: fn(Worst) -> Option<bool> = |it| it.attained;
const _: fn(Worst) -> Vec<Ratio> = |it| it.by_round;
const _: fn(Worst) -> Evidence = |it| it.witness;
const _: fn(Worst) -> Evidence = |it| it.certificate;
const _: fn(Worst) -> Option<Stop> = |it| it.stopped;

const _: fn(String) -> Error = Error::Input;
const _: fn(String) -> Error = Error::Limit;
const _: fn(String) -> Error = Error::Rejected;
const _: fn(String) -> Error = Error::Internal;
const _: fn(Stop) -> Error = Error::Stopped;
const _: fn(Error) = |error| match error {
    Error::Input(text) | Error::Limit(text) | Error::Rejected(text) | Error::Internal(text) => {
        let _: String = text;
    }
    Error::File { path, source, .. } => {
        let _: PathBuf = path;
        let _: std::io::Error = source;
    }
    Error::Stopped(stop) => {
        let _: Stop = stop;
    }
    _ => {}
};

// A cast gives the place of a variant, so a new one goes last.
const _: () = assert!(Outcome::Holds as u8 == 0);
const _: () = assert!(Outcome::Refuted as u8 == 1);
const _: () = assert!(Outcome::Inconclusive as u8 == 2);
const _: () = assert!(Outcome::Skipped as u8 == 3);

const _: () = assert!(Picture::Svg as u8 == 0);
const _: () = assert!(Picture::Html as u8 == 1);
const _: () = assert!(Picture::Tikz as u8 == 2);
const _: () = assert!(Picture::Dot as u8 == 3);

const _: () = assert!(Processes::Named as u8 == 0);
const _: () = assert!(Processes::Anonymous as u8 == 1);

const _: () = assert!(Rounding::Down as u8 == 0);
const _: () = assert!(Rounding::Up as u8 == 1);

const _: () = assert!(Stop::Time as u8 == 0);
const _: () = assert!(Stop::Memory as u8 == 1);
const _: () = assert!(Stop::Interrupted as u8 == 2);
const _: () = assert!(Stop::Reach as u8 == 3);

const _: () = assert!(Verdict::Holds as u8 == 0);
const _: () = assert!(Verdict::Inconclusive as u8 == 1);
const _: () = assert!(Verdict::Violated as u8 == 2);

#[test]
fn there_are_three_verdicts_from_best_to_worst() {
    let verdicts = [Verdict::Holds, Verdict::Inconclusive, Verdict::Violated];
    assert!(verdicts.is_sorted());

    for verdict in verdicts {
        let code = match verdict {
            Verdict::Holds => 0,
            Verdict::Inconclusive => 3,
            Verdict::Violated => 1,
        };
        assert_eq!(verdict.exit_code(), code);
    }
}
