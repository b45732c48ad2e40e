//! `atlas`: worst spread, rate and decision time in one row, exact where that is quick and mined elsewhere.

use itertools::Itertools;

use super::answer::Answer;
use crate::claims::paper::Guarantee;
use crate::cli::layout::{Row, markdown};
use crate::engine::{Miner, Mining, decision_time, mine, rate, slowest_cycle, worst};
use crate::picture::{Curve, growth_plot};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub const COMMAND: &str = "atlas";

pub fn validate(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    epsilon: &Ratio,
) -> Result<()> {
    limits::at_most("for the atlas, n", model.n(), limits::ATLAS_PROCESSES)?;
    if epsilon.sign().is_le() || *epsilon >= Ratio::ONE {
        return Err(Error::input(format!(
            "epsilon is {}; for the atlas it must lie between 0 and 1",
            epsilon.brief()
        )));
    }
    Miner::new(model, algorithm, &Mining::new(rounds)).map(drop)
}

/// Whether the complete searches take seconds. This goes by size and not by the clock, so that the atlas is the
/// same on every machine.
fn is_in_reach(model: &Model, algorithm: &Algorithm) -> bool {
    model.n()
        <= if algorithm.rule.definition().merges_ties {
            3
        } else {
            4
        }
}

pub fn answer(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    epsilon: &Ratio,
    answer: &mut Answer,
    budget: &Budget,
) -> Result<()> {
    answer.set("epsilon", epsilon);
    if is_in_reach(model, algorithm) {
        let worst = worst(model, algorithm, rounds, budget)?;
        answer.set("worst", &worst.lower);
        answer.set("worst_exact", worst.lower == worst.upper);
        let rate = rate(model, algorithm, &Ratio::new(1, 1_000_000), budget)?;
        answer.set("rate_lower", &rate.lower);
        answer.set("rate_upper", &rate.upper);
        let time = decision_time(model, algorithm, epsilon, budget)?;
        answer.set("decision_time", (!time.is_never()).then_some(time.at_least));
        answer.set("decision_exact", time.stopped.is_none());
        answer.stop(worst.stopped.or(rate.stopped).or(time.stopped));
        let evidence = [
            ("worst", Some(worst.witness), Some(worst.certificate)),
            ("rate", rate.witness, Some(rate.certificate)),
            ("decision", time.witness, time.certificate),
        ];
        for (name, witness, certificate) in evidence {
            answer.set(&format!("{name}_witness"), witness);
            answer.set(&format!("{name}_certificate"), certificate);
        }
    } else {
        answer.is_one_sided = true;
        let mined = mine(model, algorithm, &Mining::new(rounds), budget)?;
        answer.set("worst", &mined.lower);
        answer.set("worst_exact", false);
        let cycle = slowest_cycle(model, algorithm, epsilon, budget)?;
        answer.set("rate_lower", &cycle.rate);
        answer.set("decision_time", cycle.decision_time);
        answer.set("decision_exact", cycle.decision_time.is_none());
        answer.set("worst_witness", &mined.finds[0].witness);
        answer.set("rate_witness", &cycle.witness);
    }
    if let Some(guarantee) = Guarantee::of(model, algorithm) {
        answer.set("paper_worst", guarantee.spread(rounds));
        answer.set("paper_rate", guarantee.rate());
        answer.set("paper_decision_time", guarantee.decision_time(epsilon));
    }
    answer.stop(budget.check().err());
    Ok(())
}

fn name(answer: &Answer) -> String {
    let rule = answer
        .get::<Algorithm>("algorithm")
        .map(|algorithm| algorithm.rule.to_string())
        .unwrap_or_default();
    if answer.get("amortized") == Some(true) {
        format!("amortized {rule}")
    } else {
        rule
    }
}

/// A fraction of up to `bits` bits as it is, and any other to six digits.
fn shown(value: Option<Ratio>, bits: usize) -> Option<String> {
    value.map(|value| match value.to_f64() {
        _ if value.bits() <= bits => value.to_string(),
        float if float > 0.999 => value.beside_one(),
        float => format!("≈{float:.6}"),
    })
}

fn row(answer: &Answer) -> Row {
    let (number, count) = (
        |field| answer.get::<Ratio>(field),
        |field| answer.get::<u64>(field).map(|count| count.to_string()),
    );
    let marked = |text: Option<String>, is_exact: bool| {
        text.map(|text| {
            if is_exact {
                text
            } else {
                format!("≥ {text}")
            }
        })
    };
    let is_exact = |field| answer.get(field) == Some(true);
    let is_narrow = number("rate_upper")
        .zip(number("rate_lower"))
        .is_some_and(|(upper, lower)| upper - lower <= Ratio::new(1, 1_000_000));
    let time = count("decision_time").or(is_exact("decision_exact").then(|| "never".to_owned()));
    let promised = count("paper_decision_time")
        .or(number("paper_rate").map(|_| format!("> {}", limits::ROUNDS)));
    let cells = [
        answer.get("model"),
        Some(name(answer)),
        count("n"),
        count("rounds"),
        marked(shown(number("worst"), 13), is_exact("worst_exact")),
        shown(number("paper_worst"), 13),
        marked(shown(number("rate_lower"), 5), is_narrow),
        shown(number("paper_rate"), 5),
        marked(time, is_exact("decision_exact")),
        promised,
    ];
    cells.map(|cell| cell.unwrap_or("-".to_owned())).into()
}

/// The answers of each model and algorithm, by n.
fn series(answers: &[Answer]) -> Vec<((String, String), Vec<&Answer>)> {
    let key = |answer: &Answer| {
        (
            answer.get::<String>("model").unwrap_or_default(),
            name(answer),
        )
    };
    answers
        .iter()
        .map(key)
        .unique()
        .map(|wanted| {
            (
                wanted.clone(),
                answers
                    .iter()
                    .filter(|answer| key(answer) == wanted)
                    .collect(),
            )
        })
        .collect()
}

pub fn rows(answers: &[Answer]) -> Vec<Row> {
    let heading = [
        "model",
        "algorithm",
        "n",
        "T",
        "spread after T",
        "paper",
        "rate",
        "paper",
        "decision time",
        "paper",
    ];
    let rows = series(answers)
        .into_iter()
        .flat_map(|(_, series)| series)
        .map(row);
    std::iter::once(heading.map(str::to_owned).into())
        .chain(rows)
        .collect()
}

/// The table as Markdown, and a plot of the first model's decision times, with their file names.
pub fn pages(answers: &[Answer]) -> Vec<(String, String)> {
    let (model, epsilon): (String, String) = answers
        .first()
        .and_then(|first| first.get("model").zip(first.get("epsilon")))
        .unwrap_or_default();
    let point = |answer: &Answer| {
        Some((
            answer.get("n")?,
            answer.get("decision_time")?,
            answer.get("decision_exact")?,
        ))
    };
    let curve = |((_, label), series): ((String, String), Vec<&Answer>)| Curve {
        label,
        points: series.into_iter().filter_map(point).collect(),
    };
    let curves = series(answers)
        .into_iter()
        .filter(|((name, _), _)| *name == model)
        .map(curve)
        .collect_vec();
    let title = format!("Rounds until the spread is at most {epsilon}, on {model}");
    let legend = format!(
        "# Atlas\n\n![]({COMMAND}.svg)\n\nA cell with ≥ is a lower bound, from mining. The others are exact, a rate to within 10⁻⁶; \
         ≈ marks a value rounded for display. Decision times are for ε = {epsilon}. Each `paper` column has the upper \
         bound of Theorems 5 and 7 to 11 for the column before it.\n\n"
    );
    vec![
        (format!("{COMMAND}.md"), legend + &markdown(&rows(answers))),
        (format!("{COMMAND}.svg"), growth_plot(&title, &curves)),
    ]
}
