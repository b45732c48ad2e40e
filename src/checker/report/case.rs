//! One case of a report, held against its evidence field by field.

use itertools::Itertools;

use super::figures::{Bracket, Figures, Gap};
use super::measure::{Measure, Quantity};
use crate::checker::account::{Shown, Subject};
use crate::checker::ledger::Summary;
use crate::checker::rejection::{Result, rejected, require};
use crate::checker::shared::slack::Slack;
use crate::evidence::report::{CaseResult, Outcome};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::quoted;
use crate::vocabulary::ratio::Ratio;

/// The key of a claims file that puts a bound on the spread as one on the rounds.
const DECIDES_WITHIN: &str = "decides-within";
/// How the notes start that give a bracket in place of the true value.
const BRACKET_NOTES: [&str; 2] = ["the value is from ", "it takes "];
/// Digits of a digest that are printed.
const SHOWN_DIGITS: usize = 16;

const OPEN: Gap = Gap {
    field: "outcome",
    why: "it is `inconclusive`, so no evidence shows what it asks or that it could not be decided",
};

/// What a case takes from its claim.
#[derive(Clone, Copy)]
pub struct Context {
    pub n: usize,
    pub is_from_a_file: bool,
}

/// What the evidence of a case shows.
pub struct CheckedCase {
    /// `None` if the case is open.
    pub sentence: Option<String>,
    /// The digest of the model that the evidence embeds.
    pub model_sha256: Option<String>,
    pub gaps: Vec<Gap>,
}

/// `pieces` are the valid files that the case names, in their order.
pub fn check(context: Context, case: &CaseResult, pieces: &[&Summary]) -> Result<CheckedCase> {
    let CaseResult {
        case: label,
        model,
        model_sha256,
        algorithm,
        asserts,
        negated,
        outcome,
        bound,
        found,
        exact,
        tight,
        note,
        evidence,
    } = case;

    if context.is_from_a_file {
        check_form_of_a_file(label, asserts.as_ref(), *negated)?;
    }
    require!(
        algorithm.is_some() == asserts.as_ref().is_some_and(is_about_one_algorithm),
        "its `algorithm` does not go with what it asserts"
    );
    // Beyond this a note is only a remark, which the report lists as unconfirmed.
    let note = note.as_deref().unwrap_or_default();
    require!(
        !exact || !BRACKET_NOTES.iter().any(|start| note.starts_with(start)),
        "it is `exact`, but its note gives only bounds"
    );

    let measure = measure_of(context, label, asserts.as_ref(), bound.as_ref())?;
    let figures = Figures {
        found: found.as_ref(),
        exact: *exact,
        tight: *tight,
    };

    let holds = match outcome {
        Outcome::Holds => true,
        Outcome::Refuted => false,
        Outcome::Inconclusive => return check_open(&figures, evidence),
        Outcome::Skipped => {
            let reason = "a case cannot be skipped; only a claim with no cases is";
            return Err(rejected(reason));
        }
    };
    let is_true = holds != *negated;

    let mut subject = Subject {
        n: context.n,
        model: model.clone(),
        algorithm: algorithm.clone(),
    };
    let decides = |piece: &&&Summary| {
        is_about(piece, &subject, asserts.as_ref()) && shows(piece, asserts.as_ref(), is_true)
    };
    let Some(deciding) = pieces.iter().find(decides) else {
        let reason = format!("no evidence bears out the outcome `{outcome}`");
        return Err(rejected(reason));
    };

    let digest = model_sha256.as_ref().or(deciding.model_sha256.as_ref());
    for (name, piece) in evidence.iter().zip(pieces) {
        require!(
            is_about(piece, &subject, asserts.as_ref()),
            "{name} is about another n, model or algorithm"
        );
        require!(
            piece.model_sha256.as_ref() == digest,
            "{name} is about another model of the same size"
        );
    }
    if let Some(digest) = &deciding.model_sha256 {
        subject.model += &format!(" (SHA-256 {}…)", &digest[..SHOWN_DIGITS]);
    }

    let mut checked = match asserts {
        Some(statement) => {
            let decided = Decided {
                statement,
                is_true,
                is_negated: *negated,
                measure,
            };
            decided.check(&subject, &figures, pieces)?
        }
        None => check_census(&subject, &figures, *negated)?,
    };
    checked.model_sha256 = deciding.model_sha256.clone();
    Ok(checked)
}

/// A claims file asserts one statement, denies none, and names the case after its key.
fn check_form_of_a_file(label: &str, asserts: Option<&Statement>, negated: bool) -> Result<()> {
    require!(!negated, "it is `negated`, as no claim from a file is");
    let Some(statement) = asserts else {
        return Err(rejected(
            "it has no `asserts`, as every claim from a file has",
        ));
    };

    let keys: &[&str] = match statement {
        Statement::SpreadAtMost { .. } => &["spread-at-most", DECIDES_WITHIN],
        Statement::RateAtMost { .. } => &["rate-at-most"],
        Statement::NonsplitAfter { .. } => &["nonsplit-after"],
        Statement::BroadcastWithin { .. } => &["broadcast-within"],
        Statement::NoAlgorithmBeats { .. } => &["no-algorithm-beats"],
        Statement::EventuallyWithin { .. }
        | Statement::ValuesAtMost { .. }
        | Statement::Settles {}
        | Statement::Safe { .. }
        | Statement::NonsplitProductsContract { .. }
        | Statement::NoAlgorithmAttains { .. }
        | Statement::YieldsAValue {} => &[],
    };
    require!(
        keys.contains(&label),
        "{} is no key by which a claims file asserts that {statement}",
        quoted(label)
    );
    Ok(())
}

fn is_about_one_algorithm(statement: &Statement) -> bool {
    match statement {
        Statement::SpreadAtMost { .. }
        | Statement::EventuallyWithin { .. }
        | Statement::ValuesAtMost { .. }
        | Statement::Settles {}
        | Statement::RateAtMost { .. }
        | Statement::Safe { .. }
        | Statement::NonsplitProductsContract { .. } => true,
        Statement::NonsplitAfter { .. }
        | Statement::BroadcastWithin { .. }
        | Statement::NoAlgorithmBeats { .. }
        | Statement::NoAlgorithmAttains { .. }
        | Statement::YieldsAValue {} => false,
    }
}

/// What the statement measures, if anything. `bound` must be its bound.
fn measure_of<'a>(
    context: Context,
    label: &str,
    asserts: Option<&'a Statement>,
    bound: Option<&Ratio>,
) -> Result<Option<Measure<'a>>> {
    let Some(statement) = asserts else {
        require!(
            bound == Some(&Ratio::ZERO),
            "a case without `asserts` is a census, whose `bound` is 0"
        );
        return Ok(None);
    };

    let counts_rounds = if context.is_from_a_file {
        label == DECIDES_WITHIN
    } else {
        bound != statement.spread_bound()
    };
    let measure = Measure::of(statement, counts_rounds);
    require!(
        bound == measure.as_ref().map(|measure| &measure.bound),
        "its `bound` is not that of the statement that {statement}"
    );
    Ok(measure)
}

fn check_open(figures: &Figures, evidence: &[String]) -> Result<CheckedCase> {
    require!(
        figures.are_absent() && evidence.is_empty(),
        "it is `inconclusive`, but has figures or evidence"
    );
    Ok(CheckedCase {
        sentence: None,
        model_sha256: None,
        gaps: vec![OPEN],
    })
}

fn is_about(piece: &Summary, subject: &Subject, asserts: Option<&Statement>) -> bool {
    // A split product bears on every algorithm, and any algorithm on a statement about all of them.
    let is_about_all = matches!(
        asserts,
        Some(Statement::NoAlgorithmBeats { .. } | Statement::NoAlgorithmAttains { .. })
    );
    let fits_algorithm =
        is_about_all || piece.is_split_product || piece.algorithm == subject.algorithm;

    piece.n == subject.n && piece.model == subject.model && fits_algorithm
}

fn shows(piece: &Summary, asserts: Option<&Statement>, is_true: bool) -> bool {
    match asserts {
        None => piece.is_census && is_true,
        Some(_) if is_true => piece.proves.as_ref() == asserts,
        Some(_) => piece.breaks.as_ref() == asserts,
    }
}

/// A census counts the graphs that fail, and a valid one has none.
fn check_census(subject: &Subject, figures: &Figures, negated: bool) -> Result<CheckedCase> {
    require!(!negated, "a census cannot be `negated`");
    require!(
        figures.found == Some(&Ratio::ZERO) && figures.exact && figures.tight.is_none(),
        "its figures are not those of a census"
    );

    let shown = "every graph that is not rooted is split, and has two groups that hear nobody else";
    Ok(CheckedCase {
        sentence: Some(format!("{subject}: proved that {shown}")),
        model_sha256: None,
        gaps: Vec::new(),
    })
}

/// A statement that the evidence of a case proves or breaks.
struct Decided<'a> {
    statement: &'a Statement,
    is_true: bool,
    is_negated: bool,
    measure: Option<Measure<'a>>,
}

impl Decided<'_> {
    fn check(
        &self,
        subject: &Subject,
        figures: &Figures,
        pieces: &[&Summary],
    ) -> Result<CheckedCase> {
        let shown = if self.is_true {
            Shown::Proved
        } else {
            Shown::Refuted
        };
        let mut sentence = subject.sentence(self.statement, shown);
        if self.is_negated {
            sentence += ", which the case denies";
        }

        let mut gaps = Vec::new();
        if let Some(measure) = &self.measure {
            let facts = pieces.iter().flat_map(|piece| &piece.facts).collect_vec();
            let bracket = Bracket::of(measure, self.is_true, &facts);
            gaps = bracket.check(figures, self.is_negated)?;

            let has_slack = matches!(measure.quantity, Quantity::Spread(_))
                && pieces.iter().any(|piece| piece.slack == Slack::Found);
            require!(
                gaps.is_empty() || !has_slack,
                "its figures rest on a certificate that shows less than it states"
            );
            if let Some(words) = bracket.words() {
                sentence += &format!("; {words}");
            }
        } else {
            require!(
                figures.are_absent(),
                "it has figures, but its statement has none"
            );
        }

        Ok(CheckedCase {
            sentence: Some(sentence),
            model_sha256: None,
            gaps,
        })
    }
}
