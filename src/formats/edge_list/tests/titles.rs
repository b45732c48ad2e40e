//! Titles and comments.

use crate::formats::testing::{
    UNTOLD, assert_reads, assert_refused, assert_says, undirected, with_n,
};

const TWO: &str = "3: 0→1 1→2 | 1→0 2→1";
const ONE: &str = "3: 0→1 1→0 1→2 2→1";

/// Two paths, each below the `title` with its number in place of `@`.
fn titled(title: &str) -> String {
    let [first, second] = ["1", "2"].map(|number| title.replace('@', number));
    format!("{first}\n0 1\n1 2\n{second}\n2 1\n1 0\n")
}

#[test]
fn numbered_titles_part_graphs() {
    for title in [
        "# graph @",
        "#Round @",
        "% t = @",
        "// t=@.5",
        "# --- Snapshot #@ ---",
        "# G@",
        "# graph_@",
        "# graph @ of 2",
        "# Graph @: a path",
        "# round @ (2 edges)",
        "# step @",
        "# time: @0",
        "# edges of round @",
        "# graph @ with 2 edges",
        "\"# graph @, a path\",,",
        "Round @",
        "Graph @:",
        "t = @",
        "Step @",
        "Round,@",
        "G@",
        "=== Round @ ===",
    ] {
        assert_reads(&titled(title), UNTOLD, TWO);
    }
    assert_reads("0 1\n1 2\n# graph 2\n2 1\n1 0", UNTOLD, TWO);
    assert_reads("Round 1\na b\nb c\nRound 2\nc b\nb a", UNTOLD, TWO);
    assert_reads("Graph A\na b\nb c\nGraph B\nc b\nb a", UNTOLD, TWO);
    assert_reads(
        "from,to\n# round 1\n0,1\n1,2\nRound 2,\n2,1\n1,0",
        UNTOLD,
        TWO,
    );
}

#[test]
fn other_comments_part_nothing() {
    for comment in [
        "# node @",
        "# edges of process @",
        "# @ 2",
        "# graphs",
        "# g@ -> g3",
        "# t@,t3",
    ] {
        assert_reads(&titled(comment), UNTOLD, ONE);
    }
    for comment in [
        "# round 2 is the hard one",
        "# step 2: the way back",
        "# graph 1 (continued)",
    ] {
        let text = format!("# graph 1\n0 1\n1 2\n{comment}\n2 1\n1 0");
        assert_reads(&text, UNTOLD, ONE);
        assert_says(&text, UNTOLD, "line 4: a comment between edges is skipped");
    }
    assert_says(
        "0 1 # t=1\n1 2 # t=2",
        UNTOLD,
        "a title after an edge is skipped",
    );
    assert_reads("a b\ngraph b\nt1 a", UNTOLD, "4: 0→1 2→1 3→0");
}

#[test]
fn a_round_without_edges_is_kept() {
    let text = "# round 1\n0 1\n# round 2\n# round 3\n1 2\n# round 4\n";
    assert_reads(text, UNTOLD, "3: 0→1 | no edges | 1→2 | no edges");

    let commented_out = "# graph 1\n# 1 0\n\n# graph 2\n0 1";
    assert_reads(commented_out, UNTOLD, "2: 0→1");
    assert_says(commented_out, UNTOLD, "line 1: no edges follow this title");
}

#[test]
fn a_header_without_rows_is_a_round_without_edges() {
    for edge in ["0,1", "a,b"] {
        for title in ["", "# round @\n"] {
            let rounds = ["", edge, "", edge, ""].into_iter().enumerate();
            let text = String::from_iter(rounds.map(|(round, rows)| {
                let title = title.replace('@', &round.to_string());
                format!("{title}source,target\n{rows}\n\n")
            }));
            assert_reads(
                &text,
                UNTOLD,
                "2: no edges | 0→1 | no edges | 0→1 | no edges",
            );
        }
    }
}

#[test]
fn a_place_where_a_round_may_be_missing_is_named() {
    let text = "Round 1\n0 1\n# Round 2\nRound 3\n1 0";
    assert_says(text, UNTOLD, "line 3: no edges follow this title");
    let text = "0 1\n1 0\n\n\n1 0";
    assert_says(
        text,
        UNTOLD,
        "line 5: the blank lines above part two graphs",
    );
}

#[test]
fn graphs_may_differ_in_size_but_rounds_cannot() {
    let text = "# graph 1\n0 1\n# graph 2\n1 2";
    assert_refused(text, UNTOLD, "`--n 3`");
    assert_reads(text, &with_n(3), "3: 0→1 | 1→2");
    assert_reads(&text.replace("graph", "round"), UNTOLD, "3: 0→1 | 1→2");
}

#[test]
fn a_comment_that_declares_an_undirected_graph_is_followed() {
    for top in [
        "# Undirected graph",
        "# Undirected graph: ../roads.txt",
        "% sym unweighted",
        "Undirected",
    ] {
        let text = format!("{top}\n0 1\n1 2");
        assert_reads(&text, UNTOLD, ONE);
        assert_says(&text, UNTOLD, "each edge goes both ways");
    }
}

#[test]
fn any_other_word_of_undirected_edges_points_to_the_option() {
    for text in [
        "# not undirected\n0 1\n1 2",
        "# undirected: false\n0 1\n1 2",
        "0 1\n# undirected\n1 2",
        "# undirected\n0 1\n# directed\n1 2",
        "# undirected\n0 -> 1 -> 2",
    ] {
        assert_reads(text, UNTOLD, "3: 0→1 1→2");
        assert_says(text, UNTOLD, "give `--undirected`");
        assert_reads(text, &undirected(), ONE);
    }
}
