//! Asking one question, and the answer with its verdict.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;

use super::gate::Gate;
use super::questions::{
    AnyFindings, COUNTEREXAMPLE, Exhibit, Findings, Outline, Question, Reached, WITNESS,
};
use crate::claims::paper::Guarantee;
use crate::engine::safeness;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// What was asked, and what was found. It serialises as a row of a command's JSON, with the fields
/// of its findings and its verdict among its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The name of the model.
    pub model: String,
    /// The number of processes.
    pub n: usize,
    /// The algorithm, if the question is about one.
    pub algorithm: Option<Algorithm>,
    /// The greatest ρ for which its rule is ρ-safe.
    pub safeness: Option<Ratio>,
    /// The rounds, if the question names them.
    pub rounds: Option<usize>,
    /// What was found; none if the search ended before it knew anything.
    pub findings: Option<Findings>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
    /// The limit that a question of a sweep is past, in words. JSON does not carry it.
    pub(super) limit: Option<String>,
    /// Figures that stand in for the findings.
    pub(super) outline: Option<Box<Outline>>,
}

impl Question {
    /// Answers the question for `model`, at the cost that its variant names.
    ///
    /// A budget that runs out is no error: the answer then says what is known.
    ///
    /// ```
    /// use nonsplit::study::{Findings, Question, WorstQuestion};
    /// use nonsplit::{Budget, Model, Verdict};
    ///
    /// let question = WorstQuestion::new("midpoint".parse()?, 2).at_most("1/2".parse()?);
    /// let answer = Question::from(question).ask(&Model::named("rooted", 3)?, &Budget::default())?;
    /// assert_eq!(answer.verdict(), Some(Verdict::Violated));
    ///
    /// let Some(Findings::Worst(worst)) = answer.findings else { panic!() };
    /// assert_eq!(worst.lower, "3/4".parse()?);
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn ask(&self, model: &Model, budget: &Budget) -> Result<Answer> {
        self.as_any().validate(model)?;
        let mut answer = Answer::blank(&model.to_string(), model, self)?;
        answer.fill(self.search(model, budget))?;
        Ok(answer)
    }
}

impl Answer {
    /// An answer that says only what is asked.
    pub(super) fn blank(name: &str, model: &Model, question: &Question) -> Result<Self> {
        let algorithm = question.as_any().algorithm();
        let rho = algorithm.map(|algorithm| safeness(algorithm, model.n()));
        Ok(Self {
            model: name.to_owned(),
            n: model.n(),
            algorithm: algorithm.cloned(),
            safeness: rho.transpose()?,
            rounds: question.as_any().rounds(),
            findings: None,
            stopped: None,
            limit: None,
            outline: None,
        })
    }

    /// The answer to a question that `stop` kept from being searched. It costs next to nothing.
    pub(super) fn unsearched(
        name: &str,
        model: &Model,
        question: &Question,
        stop: Stop,
    ) -> Result<Self> {
        let is_worst = matches!(question, Question::Worst(_));
        Ok(Self {
            stopped: Some(stop),
            outline: is_worst.then(|| Box::new(Outline::unsearched())),
            ..Self::blank(name, model, question)?
        })
    }

    /// Takes in what a search gave, and hands back any failure but a stop.
    pub(super) fn fill(&mut self, searched: Result<Reached<Findings>>) -> Result<()> {
        let failure = match searched {
            Ok(reached) => {
                self.findings = Some(reached.findings);
                self.stopped = reached.stopped;
                reached.failure
            }
            Err(error) => Some(error),
        };

        match failure {
            Some(Error::Stopped(stop)) => self.stopped = self.stopped.or(Some(stop)),
            // The nonsplit index stands at any size, and only the broadcast time is left open.
            Some(Error::Limit(limit)) if matches!(self.findings, Some(Findings::Inspect(_))) => {
                self.give_up(limit)
            }
            Some(error) => return Err(error),
            None => {}
        }
        Ok(())
    }

    /// Leaves the question open because it is past a limit of its method.
    pub(super) fn give_up(&mut self, limit: String) {
        self.stopped = Some(Stop::Reach);
        self.limit = Some(limit);
    }

    fn found(&self) -> Option<&dyn AnyFindings> {
        self.findings.as_ref().map(Findings::as_any)
    }

    /// What was asked, in a line.
    pub fn label(&self) -> String {
        let mut label = format!("{}, n={}", self.model, self.n);
        if let Some(algorithm) = &self.algorithm {
            label = format!("{algorithm} on {label}");
        }
        if let Some(rounds) = self.rounds {
            label = format!("{label}, {}", counted(rounds, "round"));
        }
        label
    }

    /// The theorems behind the paper's bound, where this is an answer about `model`.
    pub(crate) fn paper_source(&self, model: &Model) -> Option<&'static str> {
        let guarantee = Guarantee::of(model, self.algorithm.as_ref()?)?;
        Some(guarantee.source)
    }

    /// The gates that the findings were held against.
    pub fn gates(&self) -> Vec<Gate> {
        let gate = self.found().and_then(|found| found.gate(self.rounds));
        Vec::from_iter(gate)
    }

    /// The stop, if it leaves the question open.
    pub(super) fn open_stop(&self) -> Option<Stop> {
        let is_answered = self.found().is_some_and(AnyFindings::stand_despite_a_stop)
            || self.outline.as_deref().is_some_and(Outline::is_complete);
        self.stopped.filter(|_| !is_answered)
    }

    /// Why the question is left open, in words, if it is. A gate may be decided all the same.
    pub fn why_open(&self) -> Option<String> {
        let stop = self.open_stop()?;
        Some(self.limit.clone().unwrap_or_else(|| stop.to_string()))
    }

    pub(super) fn is_one_sided(&self) -> bool {
        self.found().is_some_and(AnyFindings::is_one_sided)
    }

    /// The joint verdict of the gates, or with none, whether the question is answered. A mined
    /// lower bound proves nothing, and has no verdict.
    pub fn verdict(&self) -> Option<Verdict> {
        if let Some(verdict) = self.gates().iter().map(Gate::verdict).max() {
            Some(verdict)
        } else if self.findings.is_none() && self.outline.is_none() || self.open_stop().is_some() {
            Some(Verdict::Inconclusive)
        } else if self.is_one_sided() {
            None
        } else {
            Some(Verdict::Holds)
        }
    }

    /// Each piece of evidence, with the role that names its file.
    pub(super) fn exhibits(&self) -> Vec<Exhibit<'_>> {
        let mut exhibits = self.found().map_or(Vec::new(), AnyFindings::exhibits);
        let is_violated = self.verdict() == Some(Verdict::Violated);
        for exhibit in &mut exhibits {
            if is_violated && exhibit.role == WITNESS {
                exhibit.role = COUNTEREXAMPLE.to_owned();
            }
        }
        exhibits
    }

    /// The fields of the JSON.
    pub(super) fn fields(&self) -> Fields<'_> {
        Fields {
            model: &self.model,
            n: self.n,
            algorithm: self.algorithm.as_ref(),
            safeness: self.safeness.as_ref(),
            rounds: self.rounds,
            findings: self.findings.as_ref(),
            outline: self.outline.as_deref(),
            stopped: self.stopped,
            verdict: self.verdict(),
        }
    }

    /// The answer that has these fields. Its verdict is worked out afresh.
    pub(super) fn from_fields(fields: &Value) -> serde_json::Result<Self> {
        #[derive(Deserialize)]
        struct Common {
            model: String,
            n: usize,
            algorithm: Option<Algorithm>,
            safeness: Option<Ratio>,
            rounds: Option<usize>,
            stopped: Option<Stop>,
        }

        let common = Common::deserialize(fields)?;
        let findings = Findings::among(fields)?;
        let outline = match findings {
            Some(_) => None,
            None => Deserialize::deserialize(fields).ok(),
        };
        // The `rounds` of a decision time are found, not asked.
        let are_rounds_asked = !matches!(findings, Some(Findings::DecisionTime(_)));
        Ok(Self {
            model: common.model,
            n: common.n,
            algorithm: common.algorithm,
            safeness: common.safeness,
            rounds: common.rounds.filter(|_| are_rounds_asked),
            findings,
            stopped: common.stopped,
            limit: None,
            outline,
        })
    }
}

/// An answer as JSON lays it out.
#[derive(Serialize)]
pub(super) struct Fields<'a> {
    model: &'a str,
    n: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<&'a Algorithm>,
    #[serde(skip_serializing_if = "Option::is_none")]
    safeness: Option<&'a Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rounds: Option<usize>,
    #[serde(flatten)]
    findings: Option<&'a Findings>,
    #[serde(flatten)]
    outline: Option<&'a Outline>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.fields().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Answer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_fields(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
