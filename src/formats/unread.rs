//! Formats that are not read, but are known well enough to say what to do.

use super::lines::text::Lines;
use crate::vocabulary::error::{Error, Result};

/// Refuses `text` by the name of its format, if it is one of these.
pub fn refuse(text: &str) -> Result<()> {
    let mut lines = Lines::of(text).ahead().map(|line| line.text.trim());
    let first = lines.next().unwrap_or_default().to_lowercase();
    let second = lines.next().unwrap_or_default();

    let starts_graph = |line: &str| line == "graph [" || line == "graph[";
    let is_gml = starts_graph(&first) || (first.starts_with("creator \"") && starts_graph(second));
    let is_pajek = first.starts_with("*vertices ") || first.starts_with("*network ");
    let is_showg = first.contains(", order ") && second.contains(" :") && second.ends_with(';');

    let save = "save it as GraphML, as networkx's `write_graphml` does";
    let (format, way_out) = if is_gml {
        ("GML", save)
    } else if is_pajek {
        ("Pajek's format", save)
    } else if is_showg {
        ("showg's list of neighbours", "use `showg -e`")
    } else {
        return Ok(());
    };
    Err(Error::input(format!(
        "this is {format}, which is not read; {way_out}"
    )))
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_refused};

    #[test]
    fn a_known_format_is_refused_by_name() {
        for (text, format) in [
            ("graph [\n  directed 1\n  node [\n    id 0\n  ]\n]", "GML"),
            ("*vertices 2\n1 a\n2 b\n*arcs\n1 2 1.0", "Pajek"),
            ("\nGraph 1, order 2.\n  0 : 1;\n  1 :;", "`showg -e`"),
        ] {
            assert_refused(text, UNTOLD, format);
        }
    }
}
