//! Broken input gives an error or a verdict, and never a panic.

use std::time::Duration;

use nonsplit::{
    Algorithm, Budget, Claim, Error, Evidence, Picture, Ratio, check, render, safeness, verify,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::{fixture, parsed, paths_with_extension, text_of};

const NUMBERS: [u64; 10] = [0, 1, 2, 3, 5, 63, 64, 65, 1 << 32, u64::MAX];
const STRINGS: [&str; 10] = [
    "0",
    "1",
    "-1",
    "1/2",
    "7",
    "1e-900",
    "all",
    "psi",
    "mean-value",
    "safe:0",
];

const RULE_WORDS: &str =
    "min max own mean median nth( trimmed( min( ( ) ) , + - * / / 0 1 2 -1 1e9 . safe: é";
const NUMBER_WORDS: &str = "0 1 9 999999999 - + . e E / _ ½";
const CLAIM_WORDS: &str = "n ^ ( ) 0 9 - / .. \" \n = [ ] , e 99999";

/// Adds the JSON pointer of each part of `value`, and then its `own`.
fn add_pointers(value: &Value, own: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                add_pointers(item, format!("{own}/{index}"), all);
            }
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                add_pointers(field, format!("{own}/{key}"), all);
            }
        }
        _ => {}
    }
    all.push(own);
}

/// Where a document is changed, and which of the changes that suit the place it gets.
#[derive(Debug)]
struct Mutation {
    place: Index,
    choice: usize,
}

fn mutations() -> impl Strategy<Value = Vec<Mutation>> {
    let one = (any::<Index>(), 0..30_usize).prop_map(|(place, choice)| Mutation { place, choice });
    proptest::collection::vec(one, 1..4)
}

/// Changes one place of a document, mostly to a value of the same type, so that it gets past the reader.
fn mutate(document: &mut Value, Mutation { place, choice }: Mutation) {
    let mut pointers = Vec::new();
    add_pointers(document, String::new(), &mut pointers);
    let value = document
        .pointer_mut(place.get::<String>(&pointers))
        .unwrap();

    match value {
        Value::Number(_) => *value = json!(NUMBERS[choice % NUMBERS.len()]),
        Value::String(_) => *value = json!(STRINGS[choice % STRINGS.len()]),
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => match choice % 3 {
            0 => items.clear(),
            1 => items.truncate(items.len() - 1),
            _ => items.push(items[0].clone()),
        },
        Value::Object(fields) if !fields.is_empty() => {
            let key = fields.keys().nth(choice % fields.len()).unwrap().clone();
            fields.remove(&key);
        }
        _ => *value = Value::Null,
    }
}

fn evidence_files() -> Vec<String> {
    let paths = paths_with_extension(&fixture(""), "json");
    paths.iter().map(text_of).collect()
}

/// A few of these words, run together.
fn soup(words: &'static str) -> impl Strategy<Value = String> {
    let word = select(words.split(' ').collect::<Vec<_>>());
    proptest::collection::vec(word, 0..12).prop_map(|words| words.concat())
}

/// One claim of the fixture, in which `text` stands for `cut` bytes.
fn damaged_claim(place: Index, cut: usize, text: &str) -> String {
    let whole = text_of(fixture("claims.toml"));
    let tables: Vec<&str> = whole.split("\n\n").collect();
    let mut table = place.get(&tables).to_string();

    let start = place.index(1 << 20) % table.len();
    let end = table.len().min(start + cut);
    table.replace_range(start..end, text);
    table
}

fn same_cases_each_time() -> ProptestConfig {
    ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn brief() -> Budget {
    Budget::default().time(Duration::from_millis(50))
}

proptest! {
    #![proptest_config(same_cases_each_time())]

    #[test]
    fn evidence(text in select(evidence_files()), mutations in mutations()) {
        let mut document = parsed(&text);
        for mutation in mutations {
            mutate(&mut document, mutation);
        }

        if let Ok(evidence) = Evidence::from_json(&document.to_string()) {
            prop_assert!(!matches!(check(&evidence, &brief()), Err(Error::Internal(_))));
            if let Ok(picture) = render(&evidence, Picture::Svg) {
                prop_assert!(!picture.contains("NaN"));
            }
        }
    }

    #[test]
    fn rules(text in soup(RULE_WORDS)) {
        if let Ok(algorithm) = text.parse::<Algorithm>() {
            let read_back: Algorithm = algorithm.to_string().parse().unwrap();
            prop_assert_eq!(&read_back, &algorithm);
            if let Ok(rho) = safeness(&algorithm, 4) {
                prop_assert!(rho.to_f64() <= 0.5);
            }
        }
    }

    #[test]
    fn numbers(text in soup(NUMBER_WORDS)) {
        if let Ok(number) = text.parse::<Ratio>() {
            let read_back: Ratio = serde_json::from_value(json!(number)).unwrap();
            prop_assert_eq!(read_back, number);
        }
    }

    #[test]
    fn claims(place in any::<Index>(), cut in 0..6_usize, text in soup(CLAIM_WORDS)) {
        let claims = Claim::parse(&damaged_claim(place, cut, &text));
        let report = claims.and_then(|claims| verify(&claims, &[], &brief()));
        prop_assert!(!matches!(report, Err(Error::Internal(_))));
    }
}
