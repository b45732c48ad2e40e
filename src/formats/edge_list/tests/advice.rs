//! Each refusal that shows a way out, followed word for word.

use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, time_column, with_n};

const PATH: &str = "3: 0→1 1→2";
const TWO: &str = "3: 0→1 1→2 | 2→0";

/// `text` is refused with the `advice`, and reads as `expected` once the first `old` has become `new`.
#[track_caller]
fn follow(text: &str, advice: &str, [old, new]: [&str; 2], expected: &str) {
    assert_refused(text, UNTOLD, advice);
    assert_reads(&text.replacen(old, new, 1), UNTOLD, expected);
}

#[test]
fn a_third_column_without_a_name() {
    for (text, column) in [
        ("7 0 1\n7 1 2\n8 2 0\n", "1"),
        ("0 1 1\n1 2 1\n2 0 2\n", "3"),
        ("0 1 0.5\n1 2 0.5\n2 0 1.5\n", "3"),
        ("0.5 0 1\n0.5 1 2\n1.5 2 0\n", "1"),
    ] {
        assert_refused(text, UNTOLD, "`--time-column`");
        assert_reads(text, &time_column(column), TWO);
    }

    let header = "source,target,weight";
    follow("0,1,4\n1,2,3", header, ["", &format!("{header}\n")], PATH);
    let header = "index,source,target";
    follow(
        "0,0,1\n1,1,2\n2,1,2",
        header,
        ["", &format!("{header}\n")],
        PATH,
    );
    let header = "source target weight note";
    follow(
        "0 1 4 5\n1 2 3 5",
        header,
        ["", &format!("{header}\n")],
        PATH,
    );
    let header = "source target weight";
    follow(
        "0 1\n0 1\n1 2 3",
        header,
        ["", &format!("{header}\n")],
        PATH,
    );
    follow("0 1, 1 2", "one edge on each line", [", ", "\n"], PATH);
}

#[test]
fn a_weight_of_zero() {
    let text = "from,to,weight\n0,1,2\n1,2,2\n2,0,0";
    follow(text, "remove the row", ["\n2,0,0", ""], PATH);
    follow(text, "another weight", ["2,0,0", "2,0,1"], "3: 0→1 1→2 2→0");
}

#[test]
fn words_among_edges() {
    for text in [
        "0 1\n1 2\nThe next one\n2 0",
        "a b\nb c\nThe next one\nc a\nb",
    ] {
        follow(text, "as `# graph 2`", ["The next one", "# graph 2"], TWO);
        follow(
            text,
            "`#` before any other remark",
            ["The", "# The"],
            "3: 0→1 1→2 2→0",
        );
    }
    follow(
        "0 1\n1 2\nNext\n2 0",
        "as `# graph 2`",
        ["Next", "# graph 2"],
        TWO,
    );
    follow(
        "0 1\n1 2\n\nThe end",
        "`#` before a remark",
        ["The", "# The"],
        PATH,
    );
    follow(
        "Round 1\nRound 2\n0 1",
        "from one of the nodes to itself",
        ["\n", "\n0 0\n"],
        "2: no edges | 0→1",
    );
    follow(
        "Graph 1\nGraph 2\n0 1",
        "under it",
        ["\n", "\n1 1\n"],
        "2: no edges | 0→1",
    );
}

#[test]
fn headers_in_doubt() {
    let text = "whom,who\nb,a\nc,b";
    follow(text, "`target,source`", ["whom,who", "target,source"], PATH);
    follow("Model\na b\nb c", "`#` before a title", ["M", "# M"], PATH);
    follow(
        "to from\nto a\na from",
        "`#` before a header",
        ["to", "# to"],
        "3: 0→2 1→0",
    );
    follow(
        "from to\nto up",
        "further down",
        ["from to\nto up", "to up\nfrom to"],
        PATH,
    );

    let text = "x,y,z\n7,0,1\n7,1,2\n8,2,0\n8,2,0";
    follow(
        text,
        "name them `source`",
        ["x,y,z", "time,source,target"],
        TWO,
    );
    assert_reads(text, &time_column("x"), TWO);

    let text = "source,from,to\nweb,0,1\nweb,1,2";
    follow(text, "rename the other `note`", ["source", "note"], PATH);

    let text = "day,round,from,to\n1,1,0,1\n1,1,1,2\n1,2,2,0";
    assert_refused(text, UNTOLD, "choose one with `--time-column`");
    assert_reads(text, &time_column("round"), TWO);

    let text = "from,to\n0,1\n1,2\nfrom,to\n2,0";
    follow(text, "blank line above it", ["2\nfrom", "2\n\nfrom"], TWO);
    follow(text, "remove it", ["2\nfrom,to", "2"], "3: 0→1 1→2 2→0");
}

#[test]
fn rows_that_do_not_fit_their_table() {
    follow(
        "from,to\n0,1,1\n1,2,1\n2,0,2",
        "as `time`",
        ["to", "to,time"],
        TWO,
    );
    follow(
        "from,to\na,b\nb,c, Jr",
        "quote a name",
        ["c, Jr", "\"c, Jr\""],
        PATH,
    );
    follow(
        "from,to,w\n0,1,1\n1,2,1\n,,2",
        "put `#` before a row",
        [",,", "#,,"],
        PATH,
    );
    follow(
        "from,to\nb,#a",
        "quote such a name",
        ["#a", "\"#a\""],
        "2: 1→0",
    );
    follow("0,1\n,2", "put a lone node first", [",2", "2"], "3: 0→1");
    follow("a b\nb c+", "need quotes", ["c+", "\"c+\""], PATH);
    follow(
        "0 1\n\nt,from,to\n2,1,2",
        "give every row a time",
        ["0 1\n\nt,from,to", "t,from,to\n1,0,1"],
        "3: 0→1 | 1→2",
    );
}

#[test]
fn where_graphs_end() {
    let text = "from,to\n0,1\n,\n1,2\n2,2";
    follow(
        text,
        "an empty row or a numbered title parts graphs",
        ["\n,\n", "\n"],
        PATH,
    );
    follow(
        text,
        "add a loop at it",
        ["0,1", "0,1\n2,2"],
        "3: 0→1 | 1→2",
    );
    assert_reads(text, &with_n(3), "3: 0→1 | 1→2");

    follow(
        "0 1\n\n1 0",
        "remove the blank lines",
        ["\n\n", "\n"],
        "2: 0→1 1→0",
    );
    follow(
        "0 1\n\n1 0",
        "`# graph 2`",
        ["\n\n", "\n\n# graph 2\n"],
        "2: 0→1 | 1→0",
    );
}

#[test]
fn counts_and_small_matrices() {
    let text = "3 2\n0 1\n1 2";
    follow(text, "by `n = 3`", ["3 2", "n = 3"], PATH);
    follow(
        text,
        "move the row down",
        ["3 2\n0 1", "0 1\n3 2"],
        "4: 0→1 1→2 3→2",
    );
    follow(
        "1 1\n1 1",
        "0→1 and 1→0",
        ["1 1\n1 1", "0 1\n1 0"],
        "2: 0→1 1→0",
    );
    follow("100 200\n101", "by a loop", ["101", "101 101"], "3: 0→2");
}
