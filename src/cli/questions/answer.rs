//! The answer to one question, as JSON fields and as text.

use itertools::Itertools;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Question;
use crate::cli::describe;
use crate::cli::jobs::{self, Part};
use crate::cli::layout::printable;
use crate::engine::safeness;
use crate::evidence::{Evidence, json};
use crate::vocabulary::budget::Stop;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

#[derive(Default, Serialize, Deserialize)]
pub struct Answer {
    /// What was asked, in a line.
    pub label: String,
    pub fields: Map<String, Value>,
    /// The lines before the conclusion.
    pub details: String,
    pub conclusion: String,
    /// The verdict of `--at-most`, and why.
    gate: Option<(Verdict, String)>,
    /// Why the search ended early, and that in words.
    stopped: Option<(Stop, String)>,
    /// Whether this is a lower bound by design, which proves nothing and so has no verdict of its own.
    pub is_one_sided: bool,
}

impl Answer {
    /// An answer that says only what is asked.
    pub fn new(name: &str, model: &Model, question: &Question) -> Result<Self> {
        let (n, algorithm, rounds) = (model.n(), question.algorithm(), question.rounds());
        let subject = algorithm.map_or(name.to_owned(), |algorithm| {
            format!("{algorithm} on {name}")
        });
        let label = [subject, format!("n={n}")]
            .into_iter()
            .chain(rounds.map(|rounds| counted(rounds, "round")))
            .join(", ");
        let mut answer = Self {
            details: printable(&label) + "\n",
            label,
            ..Self::default()
        };
        answer.set("model", name);
        answer.set("n", n);
        if let Some(algorithm) = algorithm {
            let rho = safeness(algorithm, n)?;
            answer.set("algorithm", algorithm);
            answer.say("safeness", format_args!("ρ = {}", rho.brief()));
            answer.set("safeness", rho);
        }
        rounds
            .iter()
            .for_each(|rounds| answer.set("rounds", rounds));
        Ok(answer)
    }

    pub fn set(&mut self, field: &str, value: impl Serialize) {
        self.fields.insert(field.to_owned(), json::to_value(&value));
    }

    pub fn get<T: DeserializeOwned>(&self, field: &str) -> Option<T> {
        T::deserialize(self.fields.get(field)?).ok()
    }

    /// Adds a line to the details.
    pub fn say(&mut self, name: &str, text: impl std::fmt::Display) {
        self.details += &format!("{name}: {text}\n");
    }

    /// Sets a field to a witness, and shows that in the details.
    pub fn show(&mut self, field: &str, witness: Option<&Evidence>) {
        self.details.extend(witness.map(describe::witness));
        self.set(field, witness);
    }

    pub fn stop(&mut self, stop: Option<Stop>) {
        self.stopped = self
            .stopped
            .take()
            .or(stop.map(|stop| (stop, stop.to_string())));
    }

    /// Leaves the question open because it is past a limit of its method.
    pub fn give_up(&mut self, reason: String) {
        self.stopped = Some((Stop::Reach, reason));
    }

    pub fn decide(&mut self, verdict: Verdict, reason: String) {
        self.gate = Some((verdict, reason));
    }

    /// Decides whether the quantity `what`, which lies in a bracket, is at most `bound`.
    pub fn gate(&mut self, what: &str, (lower, upper): (&Ratio, &Ratio), bound: &Ratio) {
        self.set("at_most", bound);
        let text = bound.brief();
        match Verdict::of_bracket(lower, upper, bound) {
            Verdict::Violated => {
                self.decide(Verdict::Violated, format!("{what} can exceed {text}"))
            }
            Verdict::Holds => self.decide(Verdict::Holds, format!("{what} is at most {text}")),
            Verdict::Inconclusive => self.decide(
                Verdict::Inconclusive,
                format!("whether {what} is at most {text} is open"),
            ),
        }
    }

    pub fn is_gate(&self) -> bool {
        self.gate.is_some()
    }

    pub fn verdict(&self) -> Option<Verdict> {
        match (&self.gate, &self.stopped) {
            (Some((verdict, _)), _) => Some(*verdict),
            (None, Some(_)) => Some(Verdict::Inconclusive),
            (None, None) => (!self.is_one_sided).then_some(Verdict::Holds),
        }
    }

    /// Why the verdict is what it is, unless the question was simply answered.
    pub fn reason(&self) -> Option<String> {
        let reasons = self
            .gate
            .iter()
            .map(|(_, reason)| reason)
            .chain(self.stopped.iter().map(|(_, reason)| reason));
        Some(reasons.into_iter().join("; ")).filter(|reason| !reason.is_empty())
    }

    pub fn to_json(&self) -> Value {
        let mut fields = self.fields.clone();
        fields.extend(
            self.stopped
                .as_ref()
                .map(|(stop, _)| ("stopped".to_owned(), json::to_value(stop))),
        );
        fields.extend(
            self.verdict()
                .map(|verdict| ("verdict".to_owned(), json::to_value(&verdict))),
        );
        fields.into()
    }

    /// Each piece of evidence, with the role that names its file.
    pub fn evidence(&self) -> impl Iterator<Item = (String, &Value)> {
        let main = if self.verdict() == Some(Verdict::Violated) {
            "counterexample"
        } else {
            "witness"
        };
        let role = move |field: &str| {
            if field == "witness" {
                main.to_owned()
            } else {
                field.replace('_', "-")
            }
        };
        let own = self
            .fields
            .iter()
            .map(move |(field, value)| (role(field), value));
        let others = self
            .fields
            .get("others")
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .zip(2_usize..);
        own.chain(others.map(|(find, rank)| (format!("witness-{rank}"), &find["witness"])))
            .filter(|(_, value)| value.get("kind").is_some())
    }
}

impl Part for Answer {
    fn is_final(&self) -> bool {
        jobs::is_final(self.stopped.as_ref().map(|(stop, _)| *stop))
    }

    fn verdict(&self) -> Verdict {
        self.verdict().unwrap_or(Verdict::Holds)
    }
}

/// A value that is known exactly, or else its bracket.
pub fn bracket(lower: &Ratio, upper: &Ratio) -> String {
    let with_decimal = |value: &Ratio| match value.brief() {
        text if text.len() > 7 && text.contains('/') && value.to_f64() >= 1e-3 => {
            format!("{text} ≈ {:.9}", value.to_f64())
        }
        text => text,
    };
    if lower == upper {
        format!("{} (exact)", with_decimal(lower))
    } else {
        format!("from {} to {}", with_decimal(lower), with_decimal(upper))
    }
}
