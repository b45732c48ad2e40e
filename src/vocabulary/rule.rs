//! Update rules: how a process turns the values that it heard into its next value.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::{Error, Result, quoted, suggestion};
use super::expression::{Expression, Term};
use super::ratio::Ratio;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Midpoint,
    EqualNeighbor,
    MeanValue,
    TwoProcess,
    /// Every ρ-safe rule at once: the adversary picks each value in the safe range.
    Safe(Ratio),
    /// An expression, with its text.
    Custom(String, Expression),
}

const NAMED: [(&str, Rule); 4] = [
    ("midpoint", Rule::Midpoint),
    ("equal-neighbor", Rule::EqualNeighbor),
    ("mean-value", Rule::MeanValue),
    ("two-process", Rule::TwoProcess),
];

/// A rule as the engines see it: the new value lies between two expressions, which are the same
/// unless the adversary has a choice.
#[derive(Clone, Debug)]
pub struct Definition {
    pub low: Expression,
    pub high: Option<Expression>,
    /// Equal values count once. This makes the rule discontinuous.
    pub merges_ties: bool,
}

impl Rule {
    pub fn definition(&self) -> Definition {
        let between = |share: &Ratio| {
            Expression::mix([(Ratio::ONE - share, Term::MIN), (share.clone(), Term::MAX)])
        };
        let half = Ratio::new(1, 2);
        let (low, high) = match self {
            Self::Midpoint => (between(&half), None),
            Self::EqualNeighbor | Self::MeanValue => (Expression::Term(Term::MEAN), None),
            // A third of one's own value and two thirds of the other's, if that is heard.
            Self::TwoProcess => (
                Expression::mix([
                    (Ratio::new(-1, 3), Term::Own),
                    (Ratio::new(4, 3), Term::MEAN),
                ]),
                None,
            ),
            Self::Safe(rho) => (
                between(rho),
                (*rho != half).then(|| between(&(Ratio::ONE - rho))),
            ),
            Self::Custom(_, expression) => (expression.clone(), None),
        };
        Definition {
            low,
            high,
            merges_ties: *self == Self::MeanValue,
        }
    }
}

impl Definition {
    /// The least and the greatest new value of a process that holds `own` and heard `heard`,
    /// which includes its own value.
    pub fn range(&self, own: &Ratio, mut heard: Vec<Ratio>) -> (Ratio, Ratio) {
        heard.sort_unstable();
        if self.merges_ties {
            heard.dedup();
        }
        let rank = heard
            .partition_point(|value| value < own)
            .min(heard.len() - 1);
        let low = self.low.apply(rank, &heard);
        let high = self
            .high
            .as_ref()
            .map_or_else(|| low.clone(), |high| high.apply(rank, &heard));
        (low, high)
    }

    /// Whether the rule is one linear map per graph, whatever the order of the values.
    pub fn is_linear(&self) -> bool {
        self.high.is_none()
            && !self.merges_ties
            && self.low.comparisons() == 0
            && self.reads_only(&[Term::Own, Term::MEAN])
    }

    /// Whether it is enough to relay the least and the greatest value.
    pub fn needs_only_extremes(&self) -> bool {
        self.reads_only(&[Term::Own, Term::MIN, Term::MAX])
    }

    fn reads_only(&self, allowed: &[Term]) -> bool {
        self.low.terms().iter().all(|term| allowed.contains(term))
    }
}

impl FromStr for Rule {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let name = text
            .to_lowercase()
            .replace(['_', ' '], "-")
            .replace("neighbour", "neighbor")
            .replace("mid-point", "midpoint");
        if let Some((_, rule)) = NAMED.into_iter().find(|(known, _)| *known == name) {
            return Ok(rule);
        }
        if let Some((_, rho)) = text
            .split_once(':')
            .filter(|(head, _)| head.trim().eq_ignore_ascii_case("safe"))
        {
            let rho: Ratio = rho.parse()?;
            if rho.sign().is_lt() || rho > Ratio::new(1, 2) {
                return Err(Error::input(format!(
                    "safe:RHO needs RHO from 0 to 1/2, not {}",
                    rho.brief()
                )));
            }
            return Ok(Self::Safe(rho));
        }
        match Expression::parse(text) {
            Ok(expression) => Ok(Self::Custom(
                text.split_whitespace().collect::<Vec<_>>().join(" "),
                expression,
            )),
            Err(Error::Input(message))
                if message.starts_with("unknown term")
                    && text.chars().all(|c| c.is_alphabetic() || c == '-') =>
            {
                let known: Vec<&str> = NAMED
                    .iter()
                    .map(|(name, _)| *name)
                    .chain(["safe:RHO", "median"])
                    .collect();
                let hint = suggestion(&name, &known);
                Err(Error::input(format!(
                    "unknown algorithm {}; {hint} (or write an expression such as \"(min + 2*max) / 3\")",
                    quoted(text)
                )))
            }
            Err(error) => Err(error),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Safe(rho) => write!(f, "safe:{rho}"),
            Self::Custom(text, _) => f.write_str(text),
            _ => f.write_str(
                NAMED
                    .iter()
                    .find(|(_, rule)| rule == self)
                    .map_or("", |(name, _)| name),
            ),
        }
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(rule: &str, own: i64, heard: &[i64]) -> String {
        let definition = rule.parse::<Rule>().unwrap().definition();
        definition
            .range(
                &own.into(),
                heard.iter().map(|&value| value.into()).collect(),
            )
            .0
            .to_string()
    }

    #[test]
    fn terms_mean_what_the_manual_says() {
        let heard = [9, 0, 1, 1, 4, 20];
        for (rule, expected) in [
            ("Mid-Point", "10"),
            ("equal-neighbour", "35/6"),
            ("mean-value", "34/5"),
            ("median", "5/2"),
            ("nth(2)", "1"),
            ("nth(-2)", "9"),
            ("nth(99)", "20"),
            ("nth(-99)", "0"),
            ("trimmed(1)", "15/4"),
            ("trimmed(7)", "5/2"),
            ("own/2 + max(mean, own)/2", "59/12"),
        ] {
            assert_eq!(apply(rule, 4, &heard), expected, "{rule}");
        }
        assert_eq!(apply("two-process", 0, &[0, 1]), "2/3");
    }

    #[test]
    fn bad_rules_name_their_cause() {
        for (rule, cause) in [
            ("midpont", "did you mean `midpoint`"),
            ("(min + max", "column 11"),
            ("min + maxx", "did you mean `max`"),
            ("min + max", "hearing only 1, it gives 2"),
            ("own + 0.1", "hearing only 0, it gives 1/10"),
            ("min * max", "only multiply"),
            ("min(2*own, max)", "commute"),
            ("nth(0)", "1 is the smallest"),
            ("safe:2/3", "from 0 to 1/2"),
        ] {
            let message = rule.parse::<Rule>().unwrap_err().to_string();
            assert!(message.contains(cause), "{rule}: {message}");
        }
    }
}
