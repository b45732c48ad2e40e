//! `render`. That pictures compile and open is tried in CI, with the real programs.

use crate::support::{Sandbox, fixture};

#[test]
fn each_witness_has_a_picture_in_each_format() {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture(""), ".");
    for name in [
        "execution",
        "execution-loop",
        "chain",
        "split-product",
        "cycle",
        "slow-broadcast",
        "hull-bound",
        "result",
    ] {
        for (extension, mark) in [
            ("svg", "</svg>"),
            ("html", "</html>"),
            ("tex", "\\end{tikzpicture}"),
            ("dot", "digraph"),
        ] {
            let file = format!("picture.{extension}");
            sandbox.exits(0, &format!("render {name}.json --output {file}"));
            assert!(sandbox.read(&file).contains(mark), "{name}.{extension}");
        }
    }
    sandbox.refuses("render census.json --output picture.svg", "census");
}

#[test]
fn a_report_is_one_page_that_needs_no_other_file() {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture("report"), "report");
    sandbox.exits(0, "render report/report.json --output page.html");

    let page = sandbox.read("page.html");
    assert_eq!(page.matches("<svg").count(), 6);
    assert!(!page.contains("src="));
    assert!(!page.contains("<link"));
}

#[test]
fn a_counterexample_shows_the_broken_bound() {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture(""), ".");
    sandbox.exits(0, "render execution.json --output picture.svg");
    assert!(sandbox.read("picture.svg").contains("at most 1/2"));
}
