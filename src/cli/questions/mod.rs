//! The commands that ask questions. Each has a file with its arguments and the words for its
//! findings.

mod account;
mod atlas;
mod decision_time;
mod inspect;
mod mine;
mod optimal;
mod rate;
mod worst;

use super::options::Request;
use crate::Result;
use crate::study::Findings;
pub use account::Account;

/// Makes the subcommands from lines `Variant: file::Command`, where the variant is the question's.
macro_rules! commands {
    ($($variant:ident: $file:ident::$command:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum QuestionCommand {
            $($variant($file::$command),)*
        }

        impl QuestionCommand {
            pub fn request(self) -> Result<Request> {
                match self {
                    $(Self::$variant(command) => command.request(),)*
                }
            }
        }

        /// Adds the findings to the account of their answer.
        pub fn tell(findings: &Findings, account: &mut Account) {
            match findings {
                $(Findings::$variant(found) => $file::tell(found, account),)*
            }
        }
    };
}

commands! {
    Inspect: inspect::InspectCommand,
    Worst: worst::WorstCommand,
    DecisionTime: decision_time::DecisionTimeCommand,
    Rate: rate::RateCommand,
    Optimal: optimal::OptimalCommand,
    Mine: mine::MineCommand,
    Atlas: atlas::AtlasCommand,
}
