//! One answer in words, as it is put together.

use std::fmt::Display;

use crate::cli::describe;
use crate::study::{Answer, printable};
use crate::{Evidence, MethodsUsed, Ratio, Verdict};

/// Fractions of up to this many characters need no decimal beside them.
const SHORT_FRACTION: usize = 7;

pub struct Account {
    /// The verdict of the answer.
    pub verdict: Option<Verdict>,
    /// The theorems behind the paper's bound.
    paper_source: Option<&'static str>,
    /// The lines before the conclusion.
    pub details: String,
    pub conclusion: String,
    /// Why the verdict is what it is; empty if the question was simply answered.
    pub reasons: Vec<String>,
}

impl Account {
    /// An account that says only what was asked.
    pub fn new(answer: &Answer, paper_source: Option<&'static str>) -> Self {
        let mut account = Self {
            verdict: answer.verdict(),
            paper_source,
            details: printable(&answer.label()) + "\n",
            conclusion: "no answer".to_owned(),
            reasons: Vec::new(),
        };
        if let Some(rho) = &answer.safeness {
            account.say("safeness", format_args!("ρ = {}", rho.brief()));
        }
        account
    }

    /// Adds a line to the details.
    pub fn say(&mut self, name: &str, text: impl Display) {
        self.details += &format!("{name}: {text}\n");
    }

    pub fn show(&mut self, witness: Option<&Evidence>) {
        if let Some(witness) = witness {
            self.details += &describe::witness(witness);
        }
    }

    pub fn name_methods(&mut self, used: Option<MethodsUsed>) {
        let MethodsUsed { lower, upper, .. } = used.unwrap_or_default();
        let words = match (lower, upper) {
            (None, None) => return,
            (Some(lower), Some(upper)) if lower == upper => lower.to_string(),
            (Some(lower), Some(upper)) => format!("{lower} from below, {upper} from above"),
            (Some(lower), None) => format!("{lower} from below"),
            (None, Some(upper)) => format!("{upper} from above"),
        };
        self.say("method", words);
    }

    pub fn compare_with_paper(&mut self, bound: Option<String>) {
        if let Some(bound) = bound
            && let Some(source) = self.paper_source
        {
            self.say("the paper's bound", format_args!("{bound} ({source})"));
        }
    }

    /// Words the verdict of a gate, given how to say that it `holds` and that it `fails`.
    pub fn explain_gate(&mut self, holds: String, fails: String) {
        self.reasons.push(match self.verdict {
            Some(Verdict::Holds) => holds,
            Some(Verdict::Violated) => fails,
            Some(Verdict::Inconclusive) | None => format!("whether {holds} is open"),
        });
    }

    /// The same for a gate that `quantity` is at most `bound`, if there is one.
    pub fn explain_at_most(&mut self, quantity: &str, bound: Option<&Ratio>) {
        if let Some(bound) = bound.map(Ratio::brief) {
            let holds = format!("{quantity} is at most {bound}");
            let fails = format!("{quantity} can exceed {bound}");
            self.explain_gate(holds, fails);
        }
    }
}

/// A value that is known exactly, or else its bracket.
pub fn bracket(lower: &Ratio, upper: &Ratio) -> String {
    if lower == upper {
        format!("{} (exact)", with_decimal(lower))
    } else {
        format!("from {} to {}", with_decimal(lower), with_decimal(upper))
    }
}

fn with_decimal(value: &Ratio) -> String {
    let text = value.brief();
    let is_long_fraction = text.len() > SHORT_FRACTION && text.contains('/');
    let is_near_one = (value.to_f64() - 1.0).abs() < 1e-6;
    if is_long_fraction && is_near_one {
        format!("{text} {}", value.beside_one())
    } else if is_long_fraction && value.to_f64() >= 1e-3 {
        format!("{text} ≈ {:.9}", value.to_f64())
    } else {
        text
    }
}
