//! `check`: the record of an earlier check. It holds no evidence, so only its verdict is held against its files.

use serde_json::Value;

use crate::checker::account::Account;
use crate::checker::rejection::{Result, require};
use crate::checker::results::fields::Fields;
use crate::vocabulary::verdict::Verdict;

pub fn check(mut fields: Fields) -> Result<Account> {
    let files: Vec<Value> = fields.take("files")?;
    let has = |status: &str| files.iter().any(|file| file["status"] == status);

    let verdict = if has("rejected") {
        Verdict::Violated
    } else if has("unchecked") || !has("valid") {
        Verdict::Inconclusive
    } else {
        Verdict::Holds
    };
    require!(
        verdict == Verdict::Violated || !has("unreadable"),
        "an unreadable file allows no verdict"
    );
    fields.expect("verdict", &verdict)?;
    fields.finish()?;

    let mut account = Account {
        summary: "record of a check".to_owned(),
        ..Account::default()
    };
    account.leave_unconfirmed("files", "checking them again is what confirms them");
    Ok(account)
}
