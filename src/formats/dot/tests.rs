//! What DOT files mean, and which are refused.

use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, assert_remarks, names_in};

#[test]
fn chains_groups_and_subgraphs_expand() {
    assert_reads("digraph { a -> {b c} -> d }", UNTOLD, "4: 0→1 0→2 1→3 2→3");
    assert_reads(
        "digraph { a, b -> subgraph s { c -> d } }",
        UNTOLD,
        "4: 0→2 0→3 1→2 1→3 2→3",
    );
    assert_reads(
        "digraph { subgraph s { b } c; a -> subgraph s { } }",
        UNTOLD,
        "3: 0→1",
    );
    assert_reads(
        "graph { 0--1--2 } STRICT DiGraph g { 0; 1; 2->0 }",
        UNTOLD,
        "3: 0→1 1→0 1→2 2→1 | 2→0",
    );
}

#[test]
fn decoration_changes_nothing() {
    let text = r#"/* 5 -> 6 */ digraph "my model" {
        # 7 -> 8
        rankdir = LR; node [shape=circle, style=invis][label=<<b>]</b>>]
        "0":out:e -> 1:w [label="2 -> 0 ]"; weight=0.5] // 9
        2 [label=zero]
    }"#;
    assert_reads(text, UNTOLD, "3: 0→1");
    assert_remarks(
        text,
        &[
            "line 3: the attribute `rankdir`",
            "`shape`",
            "`style`",
            "`label`",
            "a port",
            "line 4: the attribute `weight`",
        ],
    );
    assert_reads("digraph { 1 -> 01 }", UNTOLD, "2: 1→0");
}

#[test]
fn arrowheads_must_agree_with_the_text() {
    assert_reads(
        "digraph { { edge [dir=both] 0 -> 1 } 1 -> 2 }",
        UNTOLD,
        "3: 0→1 1→0 1→2",
    );
    assert_refused(
        "digraph {\n0 -> 1 [dir=back] }",
        UNTOLD,
        "line 2: `dir` draws",
    );
    assert_refused("graph { 0 -- 1 [dir=forward] }", UNTOLD, "`dir` draws");
    assert_refused("digraph { 0 -> 1 [style=invis] }", UNTOLD, "invisible");
}

#[test]
fn broken_files_are_refused() {
    assert_refused(
        "digraph {\n0 -- 1 }",
        UNTOLD,
        "line 2: expected `->` in a `digraph`",
    );
    assert_refused(
        "digraph { 0 -> 1",
        UNTOLD,
        "expected `}`, found the end of the file",
    );
    assert_refused(
        "digraph { 0 -> 1 } 1 -> 2",
        UNTOLD,
        "expected `digraph` or `graph`",
    );
    assert_refused(
        &format!("digraph {}", "{".repeat(100_000)),
        UNTOLD,
        "depth of brackets is 65",
    );
}

#[test]
fn the_newline_that_pydot_takes_for_a_node_is_none() {
    for stray in [r#""\n";"#, r#""\r\n""#, "\"\n\";"] {
        let text = format!("digraph G {{\n0 -> 1;\n{stray}\n}}\n");
        assert_reads(&text, UNTOLD, "2: 0→1");
        assert_remarks(&text, &[r#"line 3: the node "\n""#]);
    }
    assert_eq!(names_in(r#"digraph { "\n" -> a }"#), [r"\n", "a"]);
}

#[test]
fn defaults_and_groups_reach_plain_statements() {
    assert_reads(
        "digraph { 0; 1; 2; edge [dir=both]; 0 -> 1; }",
        UNTOLD,
        "3: 0→1 1→0",
    );
    assert_reads("digraph { 0; 1; 2; 0 -> { 1; 2; } }", UNTOLD, "3: 0→1 0→2");
    assert_refused("graph { 0; 1; 0 -> 1; }", UNTOLD, "expected `--`");
}

#[test]
fn each_refusal_has_a_way_out() {
    for (refused, advice, mended, graph) in [
        (
            "0 -> 1 [style=invis]",
            "show or remove it",
            "0 -> 1",
            "2: 0→1",
        ),
        (
            "0 -> 1 [dir=back]",
            "`sender -> hearer`",
            "1 -> 0",
            "2: 1→0",
        ),
        (
            "0 -> 1 [dir=none]",
            "`dir=both`",
            "0 -> 1 [dir=both]",
            "2: 0→1 1→0",
        ),
        (
            "0 -> 1 [dir=up]",
            "`forward`",
            "0 -> 1 [dir=forward]",
            "2: 0→1",
        ),
        ("1a -> 2a", "a name in quotes", r#""1a" -> "2a""#, "2: 0→1"),
        ("0 -> 2", "declare it", "1; 0 -> 2", "3: 0→2"),
        (
            "0 -> 1 } digraph { 0",
            "a line of its own",
            "0 -> 1 } digraph { 0\n1\n",
            "2: 0→1 | no edges",
        ),
    ] {
        assert_refused(&format!("digraph {{ {refused} }}"), UNTOLD, advice);
        assert_reads(&format!("digraph {{ {mended} }}"), UNTOLD, graph);
    }
}
