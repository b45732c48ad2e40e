//! Why evidence is rejected, and where its fault lies.

use std::fmt;

use crate::vocabulary::budget::Stop;
use crate::vocabulary::error::Error;

/// Why evidence does not show what it says, as [`find_fault`](crate::find_fault) gives it.
///
/// It prints as the reason, after the place of the fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Rejection {
    message: String,
    round: Option<usize>,
    process: Option<usize>,
}

impl Rejection {
    /// The round at fault, counted from 1, if the fault lies in one.
    pub fn round(&self) -> Option<usize> {
        self.round
    }

    /// The process at fault, counted from 0, if the fault lies with one.
    pub fn process(&self) -> Option<usize> {
        self.process
    }
}

/// Where a fault lies.
#[derive(Clone, Copy)]
pub enum Site {
    Round(usize),
    Process(usize),
    /// What one process does in one round.
    Update {
        round: usize,
        process: usize,
    },
    /// A process in one execution of a chain.
    Link {
        execution: usize,
        process: usize,
    },
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Round(round) => write!(f, "round {round}"),
            Self::Process(process) => write!(f, "process {process}"),
            Self::Update { round, process } => write!(f, "round {round}, process {process}"),
            Self::Link { execution, process } => {
                write!(f, "execution {execution}, process {process}")
            }
        }
    }
}

/// Why a check did not end in acceptance.
#[derive(Debug)]
pub enum Failure {
    /// The evidence is wrong.
    Rejected(Rejection),
    /// There is no verdict: a file is malformed, a limit is passed, or the budget ran out.
    Other(Error),
}

/// The result of a step of the checker.
pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// A rejection for this reason, at no site yet.
pub fn rejected(reason: impl fmt::Display) -> Failure {
    Failure::Rejected(Rejection {
        message: reason.to_string(),
        round: None,
        process: None,
    })
}

impl Failure {
    /// Says where the fault lies, in words and as data.
    pub fn at(self, site: Site) -> Self {
        let failure = self.within(site);
        match site {
            Site::Round(round) => failure.in_round(round),
            Site::Update { round, process } => failure.in_round(round).blaming(process),
            Site::Process(process) | Site::Link { process, .. } => failure.blaming(process),
        }
    }

    /// Names the file, field or claim that holds the fault.
    pub fn within(self, container: impl fmt::Display) -> Self {
        match self {
            Self::Rejected(rejection) => Self::Rejected(Rejection {
                message: format!("{container}: {rejection}"),
                ..rejection
            }),
            Self::Other(error) => Self::Other(error.at(container)),
        }
    }

    /// Records the process at fault, and leaves the words as they are.
    pub fn blaming(mut self, process: usize) -> Self {
        if let Self::Rejected(rejection) = &mut self {
            rejection.process = Some(process);
        }
        self
    }

    fn in_round(mut self, round: usize) -> Self {
        if let Self::Rejected(rejection) = &mut self {
            rejection.round = Some(round);
        }
        self
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Other(stop.into())
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Rejected(rejection) => Self::Rejected(rejection.message),
            Failure::Other(error) => error,
        }
    }
}

/// Rejects the evidence unless the condition holds: `require!(condition, "reason")`, or
/// `require!(condition, site => "reason")`. The reason is formatted only on rejection.
macro_rules! require {
    ($condition:expr, $site:expr => $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::checker::rejection::rejected(format!($($reason)+)).at($site));
        }
    };
    ($condition:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::checker::rejection::rejected(format!($($reason)+)));
        }
    };
}
pub(crate) use require;
