//! `optimal`: a chain gives the lower end of the bracket, and an algorithm the upper.

use indexmap::IndexMap;
use serde_json::Value;

use super::worst::{certified_spread, reached_spread};

use crate::checker::kinds::chain_bound::least_spread;
use crate::checker::rejection::{Result, rejected, require};
use crate::checker::results::fields::{Fields, require_equal};
use crate::checker::results::row::{Row, bracket_in_words, misplaced};
use crate::evidence::Body;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::verdict::Verdict;

/// Which algorithms count.
#[derive(Clone, Copy)]
struct Question {
    rounds: usize,
    anonymous: bool,
}

pub fn check(row: &mut Row, rounds: usize) -> Result<Option<Verdict>> {
    let anonymous = row.fields.take("anonymous")?;
    let question = Question { rounds, anonymous };
    let lower = question.unavoidable_spread(row)?;
    row.fields.expect("lower", &lower)?;

    let upper: Ratio = row.fields.take("upper")?;
    require!(
        lower <= upper && upper <= Ratio::ONE,
        "`upper` does not lie from `lower` to 1"
    );
    let is_exact = lower == upper;
    row.require_stop_unless(is_exact)?;

    let certified = question.certified_spread(row)?;
    if let Some(certified) = &certified {
        require_equal("upper", &upper, certified)?;
    }
    let tabled = question.tabled_spread(row)?;
    if let Some(tabled) = &tabled {
        // A stopped search may know less than a table that was made after it.
        let is_weaker = !is_exact && upper > *tabled;
        if !is_weaker {
            require_equal("upper", &upper, tabled)?;
        }
    }

    let is_evidence_due = certified.is_some();
    let mut guaranteed = tabled.or(certified);
    if guaranteed.is_none() && upper < Ratio::ONE {
        guaranteed = question.confirm_by_listing(row, &upper)?;
    }
    if guaranteed.is_none() && upper < Ratio::ONE {
        row.doubt("upper", "no evidence shows that an algorithm guarantees it");
        if is_exact {
            row.doubt("spread", "it is confirmed only as a lower bound");
            row.doubt("exact_for_real_inputs", "it rests on `upper`");
        }
        if upper.is_zero() {
            row.doubt("exact_consensus", "it rests on `upper`");
        }
    }

    let is_consensus_decided = upper.is_zero() || !lower.is_zero();
    row.fields
        .expect("spread", &is_exact.then(|| upper.clone()))?;
    row.fields.expect(
        "exact_consensus",
        &is_consensus_decided.then_some(upper.is_zero()),
    )?;
    row.fields.expect("exact_for_real_inputs", &is_exact)?;
    require!(
        row.fields.has("algorithm_evidence") || !is_evidence_due,
        "`algorithm_evidence` is missing"
    );
    check_compared(row, rounds, &upper)?;

    question.confirm(row, &lower, guaranteed);
    Ok(Some(row.verdict_without_gate()))
}

impl Question {
    fn require_same(self, rounds: usize, anonymous: bool) -> Result<()> {
        require_equal("rounds", &self.rounds, &rounds)?;
        require_equal("anonymous", &self.anonymous, &anonymous)
    }

    /// Takes out the chain.
    fn unavoidable_spread(self, row: &mut Row) -> Result<Ratio> {
        let Some(witness) = row.evidence_or_null("witness")? else {
            return Ok(Ratio::ZERO);
        };
        let Body::Chain(chain) = &witness.body else {
            return Err(misplaced(&witness, "chain"));
        };

        // A valid chain has an execution, and all have as many rounds.
        self.require_same(chain.executions[0].rounds.len(), chain.anonymous)?;
        Ok(chain.spread.clone())
    }

    /// Takes out the certificate of the upper end. A result of the first release has none.
    fn certified_spread(self, row: &mut Row) -> Result<Option<Ratio>> {
        if !row.fields.has("certificate") && !row.fields.has("algorithm_evidence") {
            return Ok(None);
        }
        let value = row.fields.raw("certificate")?;
        let certificate = row.admit_any_algorithm("certificate", value)?;

        if let Body::ChainBound(bound) = &certificate.body {
            self.require_same(bound.rounds, bound.anonymous)?;
            return Ok(Some(bound.spread.clone()));
        }

        // Another algorithm might round its inputs, or need names.
        let algorithms = compared_algorithms(row.subject.n);
        if !algorithms
            .iter()
            .any(|(_, known)| certificate.algorithm() == Some(known))
        {
            return Err(misplaced(
                &certificate,
                "certificate of one of the paper's algorithms",
            ));
        }
        Ok(Some(certified_spread(&certificate, self.rounds)?.clone()))
    }

    /// Gives back an upper end that came without evidence, if a list of all views bears it out.
    fn confirm_by_listing(self, row: &mut Row, upper: &Ratio) -> Result<Option<Ratio>> {
        let Some(network) = row.network()? else {
            return Ok(None);
        };
        let Some(least) = least_spread(network, self.rounds, self.anonymous)? else {
            return Ok(None);
        };

        require!(
            least <= *upper,
            "`upper` is {}, but no algorithm guarantees less than {}",
            upper.brief(),
            least.brief()
        );
        Ok(Some(upper.clone()))
    }

    /// Takes out the table of views, if there is one.
    fn tabled_spread(self, row: &mut Row) -> Result<Option<Ratio>> {
        let Some(evidence) = row.evidence_if_any("table")? else {
            return Ok(None);
        };
        let Body::ViewTable(table) = &evidence.body else {
            return Err(misplaced(&evidence, "table of views"));
        };

        self.require_same(table.views.len(), table.anonymous)?;
        Ok(Some(table.spread.clone()))
    }

    fn confirm(self, row: &mut Row, lower: &Ratio, guaranteed: Option<Ratio>) {
        let figure = match guaranteed {
            Some(upper) => bracket_in_words(lower, &upper),
            None if lower.is_zero() => return,
            None if *lower == Ratio::ONE => lower.brief(),
            None => format!("at least {}", lower.brief()),
        };
        let algorithm = if self.anonymous {
            "an anonymous algorithm"
        } else {
            "an algorithm"
        };
        let rounds = counted(self.rounds, "round");
        row.confirm(format!(
            "the least spread that {algorithm} guarantees after {rounds} is {figure}"
        ));
    }
}

/// The paper's algorithms for `n` processes, by name. None of them needs names for the processes.
fn compared_algorithms(n: usize) -> [(&'static str, Algorithm); 4] {
    let midpoint = Algorithm::of(Rule::Midpoint);
    [
        ("two-process", Algorithm::of(Rule::TwoProcess)),
        ("midpoint", midpoint.clone()),
        ("equal-neighbor", Algorithm::of(Rule::EqualNeighbor)),
        ("amortized midpoint", midpoint.block(n.saturating_sub(1))),
    ]
}

/// Takes out the worst cases of the paper's algorithms, none of which can beat the best.
fn check_compared(row: &mut Row, rounds: usize, upper: &Ratio) -> Result<()> {
    let compared: IndexMap<String, Ratio> = row.fields.take("algorithms")?;
    let evidence: Option<Value> = row.fields.optional("algorithm_evidence")?;
    let mut evidence = evidence.map(Fields::of).transpose()?;

    let algorithms = compared_algorithms(row.subject.n);
    for (name, spread) in &compared {
        let Some((_, algorithm)) = algorithms.iter().find(|(known, _)| known == name) else {
            let name = quoted(name);
            return Err(rejected(format!("`algorithms` has no place for {name}")));
        };
        require!(
            upper <= spread && *spread <= Ratio::ONE,
            "`algorithms`: the spread of {name} does not lie from `upper` to 1"
        );

        match &mut evidence {
            Some(evidence) => {
                let worst = worst_case(row, rounds, algorithm, evidence.raw(name)?);
                let worst = worst.map_err(|failure| failure.within(name))?;
                require_equal(&format!("algorithms.{name}"), spread, &worst)?;
            }
            None => row.doubt("algorithms", "`worst` gives these figures with evidence"),
        }
    }
    evidence.map_or(Ok(()), Fields::finish)
}

/// The worst spread of `algorithm`, on which a witness and a certificate agree.
fn worst_case(row: &mut Row, rounds: usize, algorithm: &Algorithm, pieces: Value) -> Result<Ratio> {
    let mut pieces = Fields::of(pieces)?;
    let witness = row.admit_any_algorithm("witness", pieces.raw("witness")?)?;
    let certificate = row.admit_any_algorithm("certificate", pieces.raw("certificate")?)?;
    pieces.finish()?;

    require!(
        witness.algorithm() == Some(algorithm) && certificate.algorithm() == Some(algorithm),
        "its evidence is about another algorithm"
    );
    let reached = reached_spread(&witness, rounds)?;
    require!(
        reached == certified_spread(&certificate, rounds)?,
        "its witness does not meet its certificate"
    );
    Ok(reached.clone())
}
