//! What the file of a question provides.

use crate::evidence::Evidence;
use crate::study::gate::Gate;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;

/// The role of the main witness, which is a counterexample if a gate is violated.
pub const WITNESS: &str = "witness";
/// The role of the main witness where a gate is violated.
pub const COUNTEREXAMPLE: &str = "counterexample";

/// What a sweep needs to know of a question before it is asked.
pub trait AnyQuestion {
    /// The name of its command, which results and files carry.
    fn command(&self) -> &'static str;

    /// Every role that names a file of its evidence, whatever its options are.
    fn roles(&self) -> Vec<String>;

    fn algorithm(&self) -> Option<&Algorithm> {
        None
    }

    /// The one method that may answer it, where its search can go on for another question.
    fn method(&self) -> Option<MethodName> {
        None
    }

    /// The rounds that it asks about.
    fn rounds(&self) -> Option<usize> {
        None
    }

    /// The fields of its findings that hold one value once it is answered, in their order. The headings of
    /// a table are printed before its rows are known.
    fn columns(&self, model: &Model) -> Vec<&'static str>;

    /// Those that only an open answer has.
    fn open_columns(&self) -> &'static [&'static str] {
        &[]
    }

    /// Whether it asks for a file.
    fn exports(&self) -> bool {
        false
    }

    /// Refuses bad input, before any question of a sweep is searched.
    fn validate(&self, model: &Model) -> Result<()>;
}

/// The field of a gate's bound.
pub const AT_MOST: &str = "at_most";

/// How a question is put to the engine.
pub trait Search {
    type Findings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<Self::Findings>>;
}

/// How far a search came.
pub struct Reached<F> {
    pub findings: F,
    /// Why the engine ended early, if it did.
    pub stopped: Option<Stop>,
    /// The failure of a later step, which leaves the findings of the earlier ones standing.
    pub failure: Option<Error>,
}

impl<F> Reached<F> {
    pub fn new(findings: F, stopped: Option<Stop>) -> Self {
        Self {
            findings,
            stopped,
            failure: None,
        }
    }

    pub fn map<G>(self, wrap: impl FnOnce(Box<F>) -> G) -> Reached<G> {
        Reached {
            findings: wrap(Box::new(self.findings)),
            stopped: self.stopped,
            failure: self.failure,
        }
    }
}

/// What an answer needs to know of its findings.
pub trait AnyFindings {
    /// Each piece of evidence, in the order of the fields.
    fn exhibits(&self) -> Vec<Exhibit<'_>>;

    /// The gate, if one was set. `_rounds` are those that the question asks about.
    fn gate(&self, _rounds: Option<usize>) -> Option<Gate> {
        None
    }

    /// Whether they are only a bound by design, which answers nothing and so has no verdict.
    fn is_one_sided(&self) -> bool {
        false
    }

    /// Whether they answer the question even if the search was stopped.
    fn stand_despite_a_stop(&self) -> bool {
        false
    }
}

/// How findings are recognised in JSON, which does not name the question.
pub trait Marked {
    /// Fields that these findings always have, and no others have all of.
    const MARKS: &[&str];
}

/// A piece of evidence, with the role that names its file.
pub struct Exhibit<'a> {
    pub role: String,
    pub evidence: &'a Evidence,
}

impl<'a> Exhibit<'a> {
    /// The roles that have evidence.
    pub fn among<const N: usize>(roles: [(&str, Option<&'a Evidence>); N]) -> Vec<Self> {
        let mut exhibits = Vec::new();
        for (role, evidence) in roles {
            if let Some(evidence) = evidence {
                let role = role.to_owned();
                exhibits.push(Self { role, evidence });
            }
        }
        exhibits
    }
}
