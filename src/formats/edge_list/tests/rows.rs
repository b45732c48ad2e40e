//! What rows of an edge list mean, and which are refused.

use crate::formats::testing::{UNTOLD, assert_reads, assert_refused};

#[test]
fn blank_and_empty_rows_separate_graphs_but_comments_do_not() {
    for gap in ["", "\n \n", ",,", "\t", "\n# next\n"] {
        assert_reads(
            &format!("\n0 1\n# more\n1 2\n{gap}\n2 0\n\n"),
            UNTOLD,
            "3: 0→1 1→2 | 2→0",
        );
    }
}

#[test]
fn arrows_give_directions() {
    assert_reads(
        "0 -> 1 -> 2\n0 <- 3\n3 -- 2",
        UNTOLD,
        "4: 0→1 1→2 2→3 3→0 3→2",
    );
    assert_refused(
        "0 1\n1 ->",
        UNTOLD,
        "line 2: an arrow needs a node at each end",
    );
}

#[test]
fn a_lone_node_or_a_loop_declares_a_node() {
    assert_reads("0 1\n3\n\n3 3", UNTOLD, "4: 0→1 | no edges");
    assert_reads("c a\nb\nc", UNTOLD, "3: 2→0");
}

#[test]
fn other_notations_are_refused() {
    assert_refused("0 1, 1 2", UNTOLD, "has 4 cells");
    assert_refused("a: b\nb: c", UNTOLD, "`a:` is no node");
    assert_refused("0,1\n,2", UNTOLD, "line 2: the first cell is empty");
    assert_refused(
        "0,1\n#REF!,2",
        UNTOLD,
        "line 2: `#REF!` is a spreadsheet's error",
    );
    assert_refused("Ann Lee Bob\nBob Dan", UNTOLD, "quote names with spaces");
    assert_refused("a: b, c\nb: a, c", UNTOLD, "has 3 cells");
    assert_refused("0-1\n1-2", UNTOLD, "`0-1` is no node");
    assert_refused("0 1\n1 -2", UNTOLD, "line 2: `-2` is no node");
}
