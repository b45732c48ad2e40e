//! The atlas as a table, a page and a plot.

use indexmap::IndexMap;

use super::answer::Answer;
use super::questions::{AtlasFindings, AtlasQuestion, Findings, RoundCount};
use super::text::{markdown, strings};
use super::workspace::NamedText;
use crate::picture::{Curve, growth_plot};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

const HEADINGS: [&str; 10] = [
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
/// Bits up to which a spread is shown as a fraction.
const SPREAD_BITS: usize = 13;
/// The same for a rate, whose longer fractions only bracket a root.
const RATE_BITS: usize = 5;

/// The answers of a sweep of the atlas: those of each model and algorithm, by n.
pub struct Atlas<'a>(IndexMap<Series<'a>, Vec<AtlasRow<'a>>>);

#[derive(PartialEq, Eq, Hash)]
struct Series<'a> {
    model: &'a str,
    algorithm: String,
}

struct AtlasRow<'a> {
    answer: &'a Answer,
    found: &'a AtlasFindings,
}

impl<'a> Atlas<'a> {
    #[cfg(feature = "cli")]
    pub const COMMAND: &'static str = AtlasQuestion::COMMAND;

    /// None if these are the answers to another question.
    pub fn of(answers: &'a [Answer]) -> Option<Self> {
        let mut series = IndexMap::<_, Vec<_>>::new();
        for answer in answers {
            let Some(Findings::Atlas(found)) = &answer.findings else {
                return None;
            };
            let prefix = if found.amortized { "amortized " } else { "" };
            let key = Series {
                model: &answer.model,
                algorithm: format!("{prefix}{}", answer.algorithm.as_ref()?.rule),
            };
            series
                .entry(key)
                .or_default()
                .push(AtlasRow { answer, found });
        }
        Some(Self(series))
    }

    /// The headings and then the rows.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let mut table = vec![strings(&HEADINGS)];
        for (series, rows) in &self.0 {
            table.extend(rows.iter().map(|row| row.entries(series)));
        }
        table
    }

    /// The table as Markdown, and a plot of the first model's decision times.
    pub(super) fn pages(&self) -> Vec<NamedText> {
        let Some(first) = self.0.values().flatten().next() else {
            return Vec::new();
        };
        let model = &first.answer.model;
        let epsilon = &first.found.epsilon;
        let name = AtlasQuestion::COMMAND;

        let legend = format!(
            "# Atlas\n\n![]({name}.svg)\n\nA cell with two ends is a certified bracket, and one with ≥ has no \
             upper end. The others are exact; a rate is so to within 10⁻⁶, and near 1 its distance from 1 to \
             three digits. ≈ marks a value rounded for display. Decision times \
             are for ε = {epsilon}. Each `paper` column has the upper bound of Theorems 5 and 7 to \
             11 for the column before it.\n\n"
        );
        let title = format!("Rounds until the spread is at most {epsilon}, on {model}");
        let plot = growth_plot(&title, &self.curves(model));
        vec![
            NamedText::new(format!("{name}.md"), legend + &markdown(&self.rows())),
            NamedText::new(format!("{name}.svg"), plot),
        ]
    }

    /// The decision times of each algorithm on `model`.
    fn curves(&self, model: &str) -> Vec<Curve> {
        let mut curves = Vec::new();
        for (series, rows) in self.0.iter().filter(|(series, _)| series.model == model) {
            let mut points = Vec::new();
            for AtlasRow { answer, found } in rows {
                if let Some(RoundCount::Finite(rounds)) = found.decision_time {
                    points.push((answer.n, rounds, found.decision_exact == Some(true)));
                }
            }
            let label = series.algorithm.clone();
            curves.push(Curve { label, points });
        }
        curves
    }
}

impl AtlasRow<'_> {
    /// One entry for each of the [`HEADINGS`].
    fn entries(&self, series: &Series) -> Vec<String> {
        let Self { answer, found } = self;
        let spread = figure(
            found.worst_exact == Some(true),
            [&found.worst, &found.worst_upper].map(|end| shown(end, SPREAD_BITS)),
        );
        let rate = figure(
            found.is_rate_narrow(),
            [&found.rate_lower, &found.rate_upper].map(|end| shown(end, RATE_BITS)),
        );
        let time = figure(
            found.decision_exact == Some(true),
            [
                found.decision_time.map(|time| time.to_string()),
                found.decision_upper.flatten().map(|time| time.to_string()),
            ],
        );

        let entries = [
            Some(series.model.to_owned()),
            Some(series.algorithm.clone()),
            Some(answer.n.to_string()),
            answer.rounds.map(|rounds| rounds.to_string()),
            spread,
            shown(&found.paper_worst, SPREAD_BITS),
            rate,
            shown(&found.paper_rate, RATE_BITS),
            time,
            self.promised_time(),
        ];
        entries.map(|entry| entry.unwrap_or("-".to_owned())).into()
    }

    fn promised_time(&self) -> Option<String> {
        Some(match self.found.paper_decision_time? {
            Some(rounds) => rounds.to_string(),
            None => format!("> {}", limits::ROUNDS),
        })
    }
}

/// A fraction of up to `bits` bits as it is, and any other to six digits.
fn shown(value: &Option<Ratio>, bits: usize) -> Option<String> {
    let value = value.as_ref()?;
    Some(if value.bits() <= bits {
        value.to_string()
    } else if value.to_f64() > 0.999 {
        value.beside_one()
    } else {
        format!("≈{:.6}", value.to_f64())
    })
}

/// An exact figure, or else the ends of its bracket that are known.
fn figure(is_exact: bool, [lower, upper]: [Option<String>; 2]) -> Option<String> {
    let lower = lower?;
    Some(match upper {
        _ if is_exact => lower,
        Some(upper) => format!("{lower} to {upper}"),
        None => format!("≥ {lower}"),
    })
}
