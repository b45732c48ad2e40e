//! Tells a row of CSV with two names, which may hold spaces or `#`, where no header shows the file to be CSV.

use crate::formats::lines::fields::{Field, Fields, Separator};

pub struct NamePair<'a> {
    pub names: [Field<'a>; 2],
    pub has_comment: bool,
}

impl<'a> NamePair<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let fields = Fields::guess(text)?;
        let names: [Field; 2] = fields.cells[fields.start()..].try_into().ok()?;

        let is_csv = fields.separator != Separator::Spaces;
        (is_csv && names.iter().all(is_name)).then_some(Self {
            names,
            has_comment: fields.has_comment,
        })
    }
}

/// `a: b, c` is a list of neighbours, and `0-1,1-2` or `(a, b)` another notation.
fn is_name(field: &Field) -> bool {
    let is_plain = field.text.starts_with(char::is_alphanumeric)
        && field.text.contains(char::is_alphabetic)
        && !field.text.contains([':', '%', '/'])
        && !field.has_other_separator();
    field.is_quoted || is_plain
}
