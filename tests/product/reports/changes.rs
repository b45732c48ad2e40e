//! Every small change of a report, and what a forger does to hide it.

use nonsplit::Ratio;
use serde_json::{Value, json};

const OUTCOMES: [&str; 4] = ["holds", "refuted", "inconclusive", "skipped"];
const VERDICTS: [&str; 3] = ["holds", "violated", "inconclusive"];

/// A report with one part changed.
pub struct Change {
    /// The JSON pointer of that part.
    pub pointer: String,
    /// `None` if it is removed.
    pub new: Option<Value>,
    pub report: Value,
}

/// Each change of the part at `pointer`, and of those inside it that are `wanted`.
pub fn changes(report: &Value, pointer: &str, wanted: &dyn Fn(&str) -> bool) -> Vec<Change> {
    let part = report.pointer(pointer).unwrap();
    let mut all = Vec::new();
    for new in replacements(pointer, part) {
        all.push(Change::of(report, pointer.to_owned(), Some(new)));
    }
    for (key, new) in additions(part) {
        all.push(Change::of(report, format!("{pointer}/{key}"), Some(new)));
    }

    let keys = match part {
        Value::Object(fields) => fields.keys().cloned().collect(),
        Value::Array(items) => (0..items.len()).map(|index| index.to_string()).collect(),
        _ => Vec::new(),
    };
    for key in keys {
        let inner = format!("{pointer}/{key}");
        if wanted(&inner) {
            all.extend(changes(report, &inner, wanted));
            all.push(Change::of(report, inner, None));
        }
    }
    all
}

fn replacements(pointer: &str, part: &Value) -> Vec<Value> {
    let mut all = match part {
        Value::Null if pointer.ends_with("/tight") => vec![json!(true), json!(false)],
        Value::Null => vec![json!("1/2")],
        Value::Bool(flag) => vec![json!(!flag)],
        Value::Number(count) => {
            let count = count.as_i64().unwrap();
            vec![json!(count + 1), json!(count - 1)]
        }
        Value::String(text) => other_texts(pointer, text),
        Value::Array(_) => vec![json!([])],
        Value::Object(_) => Vec::new(),
    };
    all.retain(|new| new != part);
    all
}

fn other_texts(pointer: &str, text: &str) -> Vec<Value> {
    if let Ok(figure) = text.parse::<Ratio>() {
        let steps = ["1", "-1", "1/1000", "-1/1000"].map(|step| step.parse::<Ratio>().unwrap());
        return steps.map(|step| json!(&figure + step)).into();
    }

    let others: &[&str] = match pointer.rsplit('/').next().unwrap() {
        "outcome" | "expected" => &OUTCOMES,
        "verdict" => &VERDICTS,
        "model" => &["rooted", "all", "2 listed graphs"],
        "rule" => &["midpoint", "max"],
        "case" => &["spread-at-most", "decides-within"],
        "source" => &["", "Thm. 0"],
        _ => return vec![json!(format!("{text}0")), json!(format!("../{text}"))],
    };
    others.iter().map(|other| json!(other)).collect()
}

/// A copy of an item, an unknown field, and the optional fields of a case.
fn additions(part: &Value) -> Vec<(String, Value)> {
    let mut fields = vec![("unknown", json!(1))];
    if part.get("exact").is_some() {
        fields.push(("negated", json!(true)));
        fields.push(("model_sha256", json!("0".repeat(64))));
        fields.push(("algorithm", json!({"rule": "midpoint", "block": 1})));
    }
    fields.retain(|(key, _)| part.is_object() && part.get(key).is_none());

    if let Some(items) = part.as_array()
        && let Some(last) = items.last()
    {
        return vec![(items.len().to_string(), last.clone())];
    }
    let fields = fields.into_iter();
    fields.map(|(key, new)| (key.to_owned(), new)).collect()
}

impl Change {
    fn of(original: &Value, pointer: String, new: Option<Value>) -> Self {
        let mut report = original.clone();
        if let Some((parent, key)) = pointer.rsplit_once('/') {
            match (report.pointer_mut(parent).unwrap(), new.clone()) {
                (Value::Array(items), new) => {
                    let index: usize = key.parse().unwrap();
                    items.splice(index..items.len().min(index + 1), new);
                }
                (fields, Some(new)) => fields[key] = new,
                (fields, None) => drop(fields.as_object_mut().unwrap().shift_remove(key)),
            }
        }
        Self {
            pointer,
            new,
            report,
        }
    }

    /// The pointer without its indices, as in `claims/cases/found`.
    pub fn field(&self) -> String {
        let steps = self.pointer.split('/').skip(1);
        let names: Vec<&str> = steps
            .filter(|step| step.parse::<usize>().is_err())
            .collect();
        names.join("/")
    }
}

/// Makes each claim repeat what its cases say, and the verdict what the claims say.
pub fn mend(report: &mut Value) {
    let Some(claims) = report["claims"].as_array_mut() else {
        return;
    };
    claims.iter_mut().for_each(mend_claim);

    let is_open = |claim: &Value| claim["outcome"] == "inconclusive";
    let is_violated = |claim: &Value| {
        !is_open(claim) && claim["outcome"] != "skipped" && claim["outcome"] != claim["expected"]
    };
    report["verdict"] = if claims.iter().any(is_violated) {
        json!("violated")
    } else if claims.iter().any(is_open) {
        json!("inconclusive")
    } else {
        json!("holds")
    };
}

fn mend_claim(claim: &mut Value) {
    let cases = claim["cases"].as_array().cloned().unwrap_or_default();
    let with_outcome = |outcome| cases.iter().find(|case| case["outcome"] == outcome);
    let skipped = json!({"outcome": "skipped"});
    let leading = ["refuted", "inconclusive", "holds"]
        .into_iter()
        .find_map(with_outcome);

    for field in ["outcome", "bound", "found", "tight"] {
        claim[field] = leading.unwrap_or(&skipped)[field].clone();
    }
    let lists = cases.iter().filter_map(|case| case["evidence"].as_array());
    claim["evidence"] = lists.flatten().cloned().collect();
}

/// Makes `tight` of each case follow from its other figures.
pub fn mend_tightness(report: &mut Value) {
    for claim in report["claims"].as_array_mut().into_iter().flatten() {
        for case in claim["cases"].as_array_mut().into_iter().flatten() {
            let is_compared = case["outcome"] == "holds"
                && case.get("negated").is_none()
                && case.get("asserts").is_some()
                && !case["found"].is_null();
            let meets = case["bound"] == case["found"];
            let is_known = is_compared && (case["exact"] == true || !meets);
            case["tight"] = json!(is_known.then_some(meets));
        }
    }
}
