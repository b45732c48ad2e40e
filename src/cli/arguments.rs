//! The commands and their help.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::commands::{graphs, simulate, verify};
use super::options::{AlgorithmOptions, Common, Sweep};

const EPILOGUE: &str = "Examples:
  nonsplit verify --n 4
  nonsplit worst --n 4 --rounds 10
  nonsplit check nonsplit-out

Exit codes: 0 answered, and every claim came out as expected; 1 violated, or evidence rejected;
2 bad usage or input; 3 inconclusive, because a budget ran out.";

/// Exact worst cases of approximate consensus in dynamic networks, with evidence
#[derive(Parser)]
#[command(name = "nonsplit", version, after_help = EPILOGUE, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify the paper's claims, or your own
    #[command(after_help = "Examples:
  nonsplit verify --n 2..4
  nonsplit verify --n 4 --claim contraction,quantized
  nonsplit verify --list
  nonsplit verify --claims claims.toml --junit junit.xml")]
    Verify(verify::Options),

    /// List or count the graphs of a model
    #[command(after_help = "Examples:
  nonsplit graphs --n 5 --count
  nonsplit graphs --n 4 --model nonsplit --minimal --up-to-iso --format dot")]
    Graphs(graphs::Options),

    /// Facts about a model: its size, nonsplit index and broadcast time
    #[command(after_help = "Examples:
  nonsplit inspect --n 4 --model psi
  nonsplit inspect --n 2..5 --model trees --broadcast")]
    Inspect {
        /// Also find the broadcast time
        #[arg(long)]
        broadcast: bool,
        #[command(flatten)]
        sweep: Sweep,
    },

    /// The largest spread after some rounds, exactly
    #[command(after_help = "Examples:
  nonsplit worst --n 4 --rounds 10
  nonsplit worst --n 3 --rounds 2 --algorithm '(min + 2*max) / 3' --at-most 8/9
  nonsplit worst --n 3..4 --rounds 1..4 --algorithm midpoint,equal-neighbor --csv")]
    Worst {
        /// Communication rounds: a number, a range such as 1..10, or a formula in n
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        rounds: String,
        /// Exit with 1 and write a counterexample if the spread can exceed B, a number or a formula in n
        #[arg(long, value_name = "B", allow_hyphen_values = true)]
        at_most: Option<String>,
        #[command(flatten)]
        sweep: Sweep,
        #[command(flatten)]
        algorithm: AlgorithmOptions,
    },

    /// The least number of rounds after which the spread is at most ε
    #[command(after_help = "Examples:
  nonsplit decision-time --n 4 --epsilon 1/100
  nonsplit decision-time --n 3 --amortized --quantize 16 --epsilon 1/16 --at-most '4*(n-1)'")]
    DecisionTime {
        /// The spread to reach, a number or a formula in n [default with --quantize: 1/Q]
        #[arg(
            long,
            value_name = "E",
            required_unless_present = "quantize",
            allow_hyphen_values = true
        )]
        epsilon: Option<String>,
        /// Exit with 1 and write a counterexample if it can take more than T rounds
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        at_most: Option<String>,
        #[command(flatten)]
        sweep: Sweep,
        #[command(flatten)]
        algorithm: AlgorithmOptions,
    },

    /// A rigorous bracket on the rate of convergence per round
    #[command(after_help = "Examples:
  nonsplit rate --n 4
  nonsplit rate --n 3 --algorithm equal-neighbor --tolerance 1e-9 --at-most 0.85")]
    Rate {
        /// The widest bracket that counts as an answer
        #[arg(long, default_value = "1e-6", allow_hyphen_values = true)]
        tolerance: String,
        /// Exit with 1 and write a counterexample if the rate exceeds B
        #[arg(long, value_name = "B", allow_hyphen_values = true)]
        at_most: Option<String>,
        #[command(flatten)]
        sweep: Sweep,
        #[command(flatten)]
        algorithm: AlgorithmOptions,
    },

    /// The least spread that any algorithm can guarantee
    #[command(after_help = "Examples:
  nonsplit optimal --n 3 --rounds 3
  nonsplit optimal --n 3 --rounds 2 --anonymous --table --out best")]
    Optimal {
        /// Communication rounds: a number, a range such as 1..4, or a formula in n
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        rounds: String,
        /// Allow only algorithms whose processes have no names
        #[arg(long)]
        anonymous: bool,
        /// Also write an algorithm that attains it, as a table from views to outputs
        #[arg(long)]
        table: bool,
        #[command(flatten)]
        sweep: Sweep,
    },

    /// Search for bad executions where n is too large to be exact
    #[command(after_help = "Examples:
  nonsplit mine --n 8 --rounds 16 --seed 1
  nonsplit mine --n 5 --rounds 8 --algorithm equal-neighbor --top 3 --out mined")]
    Mine {
        /// Communication rounds: a number, a range such as 10..20, or a formula in n
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        rounds: String,
        /// The seed, which fixes the result
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
        /// Report K witnesses, no two of which are relabellings of each other
        #[arg(long, value_name = "K", default_value_t = 1)]
        top: usize,
        /// Search this many times as long
        #[arg(long, value_name = "FACTOR", default_value_t = 1)]
        effort: usize,
        /// Hunt for a spread above B: exit with 1 if one is found, and with 3 if not
        #[arg(long, value_name = "B", allow_hyphen_values = true)]
        at_most: Option<String>,
        #[command(flatten)]
        sweep: Sweep,
        #[command(flatten)]
        algorithm: AlgorithmOptions,
    },

    /// Worst spread, rate and decision time of each rule, plain and amortized, with a plot
    #[command(after_help = "Examples:
  nonsplit atlas --n 2..3 --model rooted,nonsplit --out atlas")]
    Atlas {
        /// The rules
        #[arg(
            long,
            value_name = "RULE",
            default_value = "midpoint,equal-neighbor,mean-value"
        )]
        algorithm: Vec<String>,
        /// The rounds for the worst spread, a number or a formula in n
        #[arg(long, value_name = "T", default_value = "n - 1")]
        rounds: String,
        /// The spread for the decision time
        #[arg(long, value_name = "E", default_value = "1/1000")]
        epsilon: String,
        #[command(flatten)]
        sweep: Sweep,
    },

    /// Run one execution
    #[command(after_help = "Examples:
  nonsplit simulate --pattern path.txt --initial 0,1/2,1 --rounds 5")]
    Simulate(simulate::Options),

    /// Validate evidence in exact arithmetic, without the search that found it
    #[command(after_help = "Examples:
  nonsplit check nonsplit-out")]
    Check {
        /// Files and folders; `-` is standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },

    /// Draw a witness, or turn a report into one page
    #[command(after_help = "Examples:
  nonsplit render nonsplit-out/report.json --output report.html
  nonsplit render mined/mine.witness.json --output figure.tex")]
    Render {
        /// Evidence, a report, or the --json output of a command; `-` is standard input
        file: PathBuf,
        /// The picture, whose name ends in .svg, .html, .tex or .dot
        #[arg(long, short, value_name = "FILE")]
        output: PathBuf,
    },

    /// Join the outputs of --shard into the result of the whole run
    #[command(after_help = "Examples:
  nonsplit graphs --n 5 --count --shard 0/2 --out shards
  nonsplit graphs --n 5 --count --shard 1/2 --out shards
  nonsplit merge shards")]
    Merge {
        /// Shard files, and folders that hold them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Print a table as CSV
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        /// For shards of `verify`: also write the report as JUnit XML
        #[arg(long, value_name = "FILE")]
        junit: Option<PathBuf>,
    },

    /// Print a script that completes these commands in a shell
    #[command(after_help = "Examples:
  nonsplit completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
