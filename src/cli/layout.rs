//! Rows of text as aligned columns, CSV or Markdown. The first row is the heading.

use itertools::Itertools;

pub type Row = Vec<String>;

/// A user's text with no control character that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|character| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        })
        .collect()
}

pub fn aligned(rows: &[Row]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
    };
    // One very long cell should not push all other rows off the screen.
    let widths = (0..columns)
        .map(|column| width(column).unwrap_or(0).min(80))
        .collect_vec();
    let line = |row: &Row| {
        row.iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{:width$}", printable(cell)))
            .join("  ")
    };
    rows.iter()
        .map(|row| line(row).trim_end().to_owned() + "\n")
        .collect()
}

pub fn csv(rows: &[Row]) -> String {
    let field = |cell: &String| {
        // A spreadsheet would run these as formulas.
        let text = if cell.starts_with(['=', '+', '-', '@']) {
            format!("'{cell}")
        } else {
            cell.clone()
        };
        if text.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    rows.iter()
        .map(|row| row.iter().map(field).join(",") + "\n")
        .collect()
}

pub fn markdown(rows: &[Row]) -> String {
    let escaped = |character: char| {
        if "\\|*_`<>[]&".contains(character) {
            format!("\\{character}")
        } else {
            character.into()
        }
    };
    let line = |row: &Row| {
        format!(
            "| {} |\n",
            row.iter()
                .map(|cell| printable(cell).chars().map(escaped).join(""))
                .join(" | ")
        )
    };
    let rule = format!("{}|\n", "|---".repeat(rows.first().map_or(0, Vec::len)));
    rows.iter()
        .take(1)
        .map(line)
        .chain([rule])
        .chain(rows.iter().skip(1).map(line))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_text_stays_one_cell() {
        let rows = [vec!["rule".to_owned()], vec!["-min(a, \"b\")|".to_owned()]];
        assert_eq!(csv(&rows), "rule\n\"'-min(a, \"\"b\"\")|\"\n");
        assert_eq!(markdown(&rows), "| rule |\n|---|\n| -min(a, \"b\")\\| |\n");
    }
}
