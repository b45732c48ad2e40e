//! Claims: statements with a bound, put to the engines. The paper's and a user's run through the same code.
//!
//! At each n a [`claim`] is a list of [`case`]s. Claims come from the [`paper`], from [`later`]
//! results, or from a [`file`](mod@file). [`deciding`] puts one case to the engines, and a
//! [`report`] gathers what became of them all.

mod case;
mod claim;
mod deciding;
mod file;
mod later;
pub mod paper;
mod report;

pub use claim::Claim;
pub use report::{
    Fit, NOT_LISTED, Posed, Report, Verified, Verifier, expect_work, is_junit, junit_error, verify,
};
