//! `decision-time`: a witness is too wide one round earlier or for ever, and a certificate says that it is enough.
//! Both name their statements, which were checked with them.

use crate::checker::rejection::{Result, rejected, require};
use crate::checker::results::methods::check_methods;
use crate::checker::results::paper::Promise;
use crate::checker::results::row::Row;
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::counts::counted;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

pub fn check(row: &mut Row) -> Result<Option<Verdict>> {
    let epsilon: Ratio = row.fields.take("epsilon")?;
    require!(epsilon.sign().is_ge(), "`epsilon` is below 0");
    let witness = row.evidence_or_null("witness")?;
    let certificate = row.evidence_or_null("certificate")?;
    let time = Time::of(witness.as_ref(), certificate.as_ref(), &epsilon)?;
    check_methods(row, witness.as_ref(), certificate.as_ref())?;

    if row.is_stopped {
        let Some(at_least) = time.at_least else {
            return Err(rejected(
                "the time is never, and yet the search was `stopped`",
            ));
        };
        row.fields.expect("rounds_lower", &at_least)?;
        row.fields.expect("rounds_upper", &time.at_most)?;
    } else {
        row.require_stop_unless(time.is_exact())?;
        row.fields.expect("rounds", &time.at_least)?;
    }
    time.confirm(row, &epsilon);

    let promised = row.fields.take("paper_bound")?;
    Promise::of(row)?.check_time(row, "paper_bound", promised, &epsilon)?;

    let Some(rounds) = row.fields.optional("at_most")? else {
        return Ok(Some(row.verdict_without_gate()));
    };
    let gate = Statement::SpreadAtMost {
        rounds,
        bound: epsilon,
    };
    let is_refuted = time.at_least.is_none_or(|at_least| at_least > rounds);
    let is_proved = time.at_most.is_some_and(|at_most| at_most <= rounds);
    Ok(Some(row.decide(&gate, is_refuted, is_proved)))
}

/// What evidence shows of a decision time. None is never.
pub struct Time {
    pub at_least: Option<usize>,
    pub at_most: Option<usize>,
}

impl Time {
    /// The evidence must be valid.
    pub fn of(
        witness: Option<&Evidence>,
        certificate: Option<&Evidence>,
        epsilon: &Ratio,
    ) -> Result<Self> {
        let other_statement = |role: &str| {
            rejected(format!(
                "the {role} names no statement about a spread of {}",
                epsilon.brief()
            ))
        };
        let rounds_of = |statement: &Option<Statement>| {
            if let Some(Statement::SpreadAtMost { rounds, bound }) = statement {
                return (bound == epsilon).then_some(*rounds);
            }
            None
        };
        let never = Statement::EventuallyWithin {
            bound: epsilon.clone(),
        };

        let at_least = match witness {
            None => Some(0),
            Some(Evidence { breaks, .. }) if *breaks == Some(never) => None,
            Some(Evidence { breaks, .. }) => {
                let too_few = rounds_of(breaks).ok_or_else(|| other_statement("witness"))?;
                Some(too_few.saturating_add(1))
            }
        };
        let at_most = match certificate {
            None => None,
            Some(Evidence { proves, .. }) => {
                Some(rounds_of(proves).ok_or_else(|| other_statement("certificate"))?)
            }
        };
        Ok(Self { at_least, at_most })
    }

    pub fn is_exact(&self) -> bool {
        self.at_least == self.at_most
    }

    pub fn confirm(&self, row: &mut Row, epsilon: &Ratio) {
        let figure = match (self.at_least, self.at_most) {
            (None, _) => "never".to_owned(),
            // With no evidence there is nothing to say.
            (Some(0), None) => return,
            (Some(least), None) => format!("at least {}", counted(least, "round")),
            (Some(least), Some(most)) if least == most => counted(most, "round"),
            (Some(least), Some(most)) => format!("from {least} to {}", counted(most, "round")),
        };
        row.confirm(format!(
            "the decision time for {} is {figure}",
            epsilon.brief()
        ));
    }
}
