//! Broken input gives an error or a verdict, and never a panic.

use std::time::Duration;

use nonsplit::{
    Algorithm, Budget, Claim, Evidence, Picture, Ratio, check, render, safeness, verify,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::fixture;

fn pointers(value: &Value, own: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| pointers(item, format!("{own}/{index}"), all)),
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, field)| pointers(field, format!("{own}/{key}"), all)),
        _ => {}
    }
    all.push(own);
}

/// Changes one place of a document, mostly to a value of the same type, so that it gets past the reader.
fn mutate(document: &mut Value, place: Index, choice: usize) {
    let mut all = Vec::new();
    pointers(document, String::new(), &mut all);
    let value = document.pointer_mut(place.get::<String>(&all)).unwrap();
    match value {
        Value::Number(_) => {
            *value = json!([0, 1, 2, 3, 5, 63, 64, 65, 1 << 32, u64::MAX][choice % 10])
        }
        Value::String(_) => {
            *value = json!(
                [
                    "0",
                    "1",
                    "-1",
                    "1/2",
                    "7",
                    "1e-900",
                    "all",
                    "psi",
                    "mean-value",
                    "safe:0"
                ][choice % 10]
            )
        }
        Value::Array(items) if choice.is_multiple_of(3) => items.clear(),
        Value::Array(items) if choice % 3 == 1 => _ = items.pop(),
        Value::Array(items) => items.extend(items.first().cloned()),
        Value::Object(fields) if !fields.is_empty() => {
            _ = fields.remove(&fields.keys().nth(choice % fields.len()).unwrap().clone())
        }
        _ => *value = Value::Null,
    }
}

fn evidence_files() -> Vec<String> {
    let paths = itertools::sorted(
        std::fs::read_dir(fixture(""))
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths
        .filter(|path| path.extension().is_some_and(|end| end == "json"))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

fn soup(words: &'static str) -> impl Strategy<Value = String> {
    proptest::collection::vec(select(words.split(' ').collect::<Vec<_>>()), 0..12)
        .prop_map(|words| words.concat())
}

fn brief() -> Budget {
    Budget::default().time(Duration::from_millis(50))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn evidence(text in select(evidence_files()), changes in proptest::collection::vec((any::<Index>(), 0..30_usize), 1..4)) {
        let mut document: Value = serde_json::from_str(&text).unwrap();
        changes.into_iter().for_each(|(place, choice)| mutate(&mut document, place, choice));
        if let Ok(evidence) = Evidence::from_json(&document.to_string()) {
            prop_assert!(!matches!(check(&evidence, &brief()), Err(nonsplit::Error::Internal(_))));
            prop_assert!(!render(&evidence, Picture::Svg).is_ok_and(|picture| picture.contains("NaN")));
        }
    }

    #[test]
    fn rules(text in soup("min max own mean median nth( trimmed( min( ( ) ) , + - * / / 0 1 2 -1 1e9 . safe: é")) {
        if let Ok(algorithm) = text.parse::<Algorithm>() {
            prop_assert_eq!(&algorithm.to_string().parse::<Algorithm>().unwrap(), &algorithm);
            prop_assert!(!safeness(&algorithm, 4).is_ok_and(|rho| rho.to_f64() > 0.5));
        }
    }

    #[test]
    fn numbers(text in soup("0 1 9 999999999 - + . e E / _ ½")) {
        if let Ok(number) = text.parse::<Ratio>() {
            prop_assert_eq!(serde_json::from_value::<Ratio>(json!(number)).unwrap(), number);
        }
    }

    #[test]
    fn claims(place in any::<Index>(), cut in 0..6_usize, text in soup("n ^ ( ) 0 9 - / .. \" \n = [ ] , e 99999")) {
        let whole = std::fs::read_to_string(fixture("claims.toml")).unwrap();
        let tables: Vec<&str> = whole.split("\n\n").collect();
        let mut table = place.get(&tables).to_string();
        let at = place.index(1 << 20) % table.len();
        table.replace_range(at..table.len().min(at + cut), &text);
        let report = Claim::parse(&table).and_then(|claims| verify(&claims, &[], &brief()));
        prop_assert!(!matches!(report, Err(nonsplit::Error::Internal(_))));
    }
}
