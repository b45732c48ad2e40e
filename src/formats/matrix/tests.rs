//! Matrices as tools save them, and those that are refused.

use itertools::Itertools;

use crate::formats::testing::{
    UNTOLD, assert_reads, assert_refused, assert_says, first_node, time_column, with_n,
};
use crate::vocabulary::graph::Graph;

const PATH: &str = "3: 0→1 1→2";
const ROWS: &str = "0 1 0\n0 0 1\n0 0 0\n";

#[test]
fn rows_send() {
    for text in [
        ROWS,
        "1,1,0\n0,1,1\n0,0,1",
        "010\n001\n000",
        "My little graph\n# saved today\n0;1;0\n0;0;1 # two\n0;0;0",
        "n = 3\n0\t1\t0\n0\t0\t1\n0\t0\t0",
        "3\n0 1 0\n0 0 1\n0 0 0",
        "\nGraph 1, order 3.\n010\n001\n000",
        " 0.0e+00 1.0e+00 0.0e+00\n 0.0e+00 0.0e+00 1.0e+00\n 0.0e+00 -0.0e+00 0.0e+00",
        "FALSE,TRUE,FALSE\nFALSE,FALSE,TRUE\nFALSE,FALSE,FALSE",
    ] {
        assert_reads(text, UNTOLD, PATH);
        assert_says(
            text,
            UNTOLD,
            "adjacency matrix, 1 graph, 3 processes, 2 edges, directed; the row sends",
        );
    }
    assert_reads(ROWS, &first_node(1), PATH);
    assert_refused(ROWS, &with_n(4), "the file has n = 3");
}

#[test]
fn no_entries_are_taken_for_names() {
    for (n, step) in [(3, 1), (4, 13)] {
        for bits in (0..1u64 << (n * n)).step_by(step) {
            let entry = |p: usize, q: usize| bits >> (p * n + q) & 1;
            let heard_by = |q| (0..n).map(|p| entry(p, q) << p).sum::<u64>();
            let graph = Graph::from_rows((0..n).map(heard_by).collect_vec());

            for gap in [" ", ",", ""] {
                let row = |p| (0..n).map(|q| entry(p, q)).join(gap);
                let text = (0..n).map(row).join("\n");
                assert_reads(&text, UNTOLD, &format!("{n}: {graph}"));
            }
        }
    }
}

#[test]
fn a_header_and_an_index_name_the_nodes() {
    for text in [
        ",0,2,1\n0,0.0,0.0,1.0\n2,0.0,0.0,0.0\n1,0.0,1.0,0.0",
        "0,2,1\n0,0,1\n0,0,0\n0,1,0",
        "who,c,b,a\na,0,1,0\nb,1,0,0\nc,0,0,0",
        ",Node 1,Node 2,Node 3\nNode 1,0,1,0\nNode 2,0,0,1\nNode 3,0,0,0",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,1\n\"3\",0,0,0",
        "\"V1\" \"V2\" \"V3\"\n0 1 0\n0 0 1\n0 0 0",
        "   10 20 30\n10  0  1  0\n20  0  0  1\n30  0  0  0",
        "a 0 1 0\nb 0 0 1\nc 0 0 0",
    ] {
        assert_reads(text, UNTOLD, PATH);
    }
    assert_reads(",a,b\na,0,0\nb,1,0", UNTOLD, "2: 1→0");
}

#[test]
fn the_corner_may_say_that_the_rows_hear() {
    let with_corner = |corner: &str| format!("{corner},a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0");
    for corner in ["target", "Receiver", "to\\from", "to / from"] {
        assert_reads(&with_corner(corner), UNTOLD, "3: 1→0 2→1");
        assert_says(&with_corner(corner), UNTOLD, "the column sends (header");
    }
    assert_reads(&with_corner("from\\to"), UNTOLD, PATH);
    assert_says(&with_corner("source"), UNTOLD, "the row sends (header");
    assert_says(&with_corner("who"), UNTOLD, "the corner `who` is ignored");
}

#[test]
fn words_that_may_name_the_nodes_get_advice() {
    let text = format!("cyd bob ann\n{ROWS}");
    assert_says(
        &text,
        UNTOLD,
        "if these are the names of the nodes, quote them",
    );
    let quoted = format!("\"cyd\" \"bob\" \"ann\"\n{ROWS}");
    assert_reads(&quoted, UNTOLD, "3: 1→0 2→1");
}

#[test]
fn blank_lines_and_titles_part_matrices() {
    for gap in [
        "\n",
        ",,\n",
        "# round 2\n",
        "Round 2\n",
        "\nThe same again\n",
    ] {
        assert_reads(
            &format!("{ROWS}{gap}{ROWS}"),
            UNTOLD,
            "3: 0→1 1→2 | 0→1 1→2",
        );
    }
    let gap = "0,1,0,0\n,,,\n0,0,0,0\n0,0,0,0\n \n0,0,1,0";
    assert_reads(gap, UNTOLD, "4: 0→1 3→2");
    assert_says(gap, UNTOLD, "line 2 and 1 more: an empty row");

    assert_reads("01\n00\n\n11\n10", UNTOLD, "2: 0→1 | 0→1 1→0");
    assert_refused(&format!("{ROWS}\n0 1\n1 0"), UNTOLD, "different sizes");
}

#[test]
fn edges_that_look_like_a_matrix_are_told_by_a_header_or_the_option() {
    let rows = "0 0 1\n1 0 1\n1 1 0";
    assert_says(rows, UNTOLD, "a header such as `source target time`");
    assert_reads(
        &format!("time source target\n{rows}"),
        UNTOLD,
        "2: 0→1 | 0→1 1→0",
    );
    assert_reads(rows, &time_column("1"), "2: 0→1 | 0→1 1→0");
    assert_reads(",source,target\n0,1,0\n1,1,1", UNTOLD, "2: 1→0");
    assert_says("0 1\n1 0", UNTOLD, "read as edges, and not as a matrix");
}

#[test]
fn other_matrices_are_refused_with_advice_that_works() {
    let weights = "0.5 0.5 0\n0 0.5 0.5\n0 0 1";
    assert_refused(
        weights,
        UNTOLD,
        "line 1: the entry `0.5` of this matrix is neither 0 nor 1",
    );
    assert_reads(&weights.replace("0.5", "1"), UNTOLD, PATH);
    assert_refused(",a,b,c\na,0,2,0\nb,0,0,1\nc,0,0,0", UNTOLD, "the entry `2`");
    assert_refused(
        "0 2 0 0\n0 0 3 0\n0 0 0 1\n0 0 0 0",
        UNTOLD,
        "has only 0 and 1",
    );

    let stacked = "0 1 0 0\n".repeat(8);
    assert_refused(&stacked, UNTOLD, "8 rows of 4");
    let parted = vec!["0 1 0 0\n".repeat(4); 2].join("\n");
    assert_reads(&parted, UNTOLD, "4: 0→1 2→1 3→1 | 0→1 2→1 3→1");
    assert_refused(
        "0 1 0 0\n0 0 1\n0 0 0 1\n0 0 0 0",
        UNTOLD,
        "line 2: `0 0 1` is no row",
    );
    assert_refused(
        &format!("{}\n", "0 ".repeat(65)).repeat(65),
        UNTOLD,
        "past the limit",
    );
}

fn market(kind: &str, rest: &str) -> String {
    format!(
        "%%MatrixMarket matrix {kind}\n%\n{}\n",
        rest.replace('|', "\n")
    )
}

#[test]
fn matrix_market_lists_entries_or_gives_them_by_column() {
    let both_ways = "3: 0→1 1→0 1→2 2→1";
    for (kind, rest, expected) in [
        ("coordinate pattern general", "3 3 2|1 2|2 3", PATH),
        ("coordinate pattern symmetric", "3 3 2|2 1||3 2", both_ways),
        (
            "coordinate integer general",
            "3 3 3|1 2 1|2 3 1|3 1 0",
            PATH,
        ),
        ("Coordinate Real General", "3 3 2|1 2 2.5e-1|2 3 1", PATH),
        ("array real general", "3 3|0|0|0|1|0|0|0|1|0", PATH),
        ("array integer symmetric", "3 3|0|1|0|0|1|0", both_ways),
        ("coordinate pattern general", "2 2 0", "2: no edges"),
    ] {
        assert_reads(&market(kind, rest), UNTOLD, expected);
    }

    let text = market("coordinate real general", "3 3 2|1 2 0.5|2 3 0");
    assert_says(&text, UNTOLD, "line 4: a weight is ignored");
    assert_says(
        &text,
        UNTOLD,
        "line 5: an entry that is listed as 0 is no edge",
    );
    assert_reads(&text.repeat(2), UNTOLD, "3: 0→1 | 0→1");
}

#[test]
fn matrix_market_must_keep_its_promises() {
    for (kind, rest, cause) in [
        (
            "coordinate pattern general",
            "3 3 3|1 2|2 3",
            "promise 3 entries, but there are 2",
        ),
        (
            "coordinate pattern general",
            "3 3 1|1 2|2 3",
            "line 5: one entry more",
        ),
        ("coordinate pattern general", "3 4 1|1 2", "3 by 4"),
        ("coordinate pattern general", "3 3 1|0 2", "from 1 to 3"),
        (
            "coordinate pattern general",
            "3 3 1|1 2 1",
            "expected a row and a column",
        ),
        ("coordinate pattern general", "65 65 0", "past the limit"),
        ("coordinate pattern general", "", "no sizes"),
        ("coordinate real general", "3 3 1|1 2 nan", "`nan`"),
        ("array real general", "2 2|0|1|0", "promise 4 entries"),
        ("coordinate complex hermitian", "3 3 0", "is not read"),
    ] {
        assert_refused(&market(kind, rest), UNTOLD, cause);
    }
}
