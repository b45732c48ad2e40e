//! The shapes of JSON that are read, and those that are refused.

use crate::formats::testing::{
    UNTOLD, assert_reads, assert_refused, assert_remarks, first_node, names_in, with_n,
};

#[test]
fn edge_lists_come_alone_listed_wrapped_or_line_by_line() {
    assert_reads("[[0, 1], [1, 2, {}]]", UNTOLD, "3: 0→1 1→2");
    assert_reads(r#"[{"source": "b", "target": "a"}]"#, UNTOLD, "2: 1→0");
    for text in [
        "// two rounds\n[[], [[0, 1], [\"1\", 2.0]],]",
        "[]\n[[0, 1], [1, 2]]\n",
        r#"{"graphs": [[], [[1, 2], [2, 3]]], "n": 3}"#,
        r#"[{"edges": []}, {"edges": [[0, 1], [1, 2]]}]"#,
    ] {
        assert_reads(text, UNTOLD, "3: no edges | 0→1 1→2");
    }
}

#[test]
fn n_settles_untouched_processes() {
    assert_reads("[[[1, 2]]]", &with_n(4), "4: 1→2");
    assert_reads("[[]]", &with_n(2), "2: no edges");
    assert_refused("[[]]", UNTOLD, "n is unknown");
    assert_refused(
        r#"{"n": 3, "graphs": [[]]}"#,
        &with_n(4),
        "the file has n = 3",
    );
}

#[test]
fn node_link_objects_follow_networkx() {
    let directed = r#"{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 2, "target": 1}]}"#;
    let undirected =
        r#"{"links": [{"w": [1], "source": 1, "target": 2}], "nodes": [2, 1], "directed": false}"#;
    assert_reads(directed, UNTOLD, "2: 1→0");
    assert_reads(
        &format!("[{directed}, {undirected}]"),
        UNTOLD,
        "2: 1→0 | 0→1 1→0",
    );
    assert_reads(
        &format!("{undirected}\n{directed}\n"),
        UNTOLD,
        "2: 0→1 1→0 | 1→0",
    );
    assert_refused(
        &directed.replace(r#""directed": true,"#, ""),
        UNTOLD,
        "whether it is directed",
    );
    assert_refused(
        &undirected.replace("[2, 1]", "[1]"),
        UNTOLD,
        "the node 2, which `nodes` lacks",
    );

    let larger = undirected.replace("[2, 1]", "[1, 2, 3]");
    assert_refused(
        &format!("{larger}\n{directed}"),
        &with_n(3),
        "line 2: graphs of different sizes",
    );
}

#[test]
fn evidence_gives_its_rounds_and_not_its_model() {
    let evidence = r#"{"format": 1, "kind": "execution", "n": 4, "model": [[[0, 3]], [[1, 2]]],
        "rounds": [{"edges": [[1, 2]], "values": ["0", "1/2"]}, {"edges": [], "values": []}]}"#;
    assert_reads(evidence, &first_node(1), "4: 1→2 | no edges");
    assert_refused(
        &evidence.replace(": 1,", ": 2,"),
        UNTOLD,
        "format `2` is unknown",
    );
    assert_refused(
        r#"{"format": 1, "kind": "hull-bound", "n": 3, "rounds": 2}"#,
        UNTOLD,
        "has no list",
    );
}

#[test]
fn what_people_and_python_add_to_json_is_read() {
    for text in [
        "# path\n[[0, 1], /* then */ [1, 2]] // end",
        "[[0, 1], [1, 2],]",
        "[[00, 01],\u{a0}[1., 2]]",
        r#"[[0, 1, {"weight": NaN}], [1, 2, {"weight": -Infinity}]]"#,
    ] {
        assert_reads(text, UNTOLD, "3: 0→1 1→2");
        assert!(serde_json::from_str::<serde_json::Value>(text).is_err());
    }
}

#[test]
fn other_shapes_are_refused() {
    assert_refused("[[0, -1]]", UNTOLD, "`-1` is no node");
    assert_refused("[0, 1]\n[1, 2]", UNTOLD, "expected an edge");
    assert_refused(
        "[[0, 1],\n[1, 2]",
        UNTOLD,
        "line 2: expected `,` or `]`, found the end of the file",
    );
    assert_refused(r#"{"edges": [[0, 1]], "links": []}"#, UNTOLD, "competes");
    assert_refused(
        &r#"{"graphs": ["#.repeat(10_000),
        UNTOLD,
        "depth of brackets",
    );
}

#[test]
fn a_matrix_has_senders_as_rows() {
    for text in [
        "[[0, 1, 0],\n[0, 0, 1], [0, 0, 0]]",
        "[[[1.0, 1.0, 0.0], [0.0, 1.0, 1.0], [0.0, 0.0, 1.0]]]",
        r#"{"graphs": [[[false, true, false], [false, false, true], [false, false, false]]]}"#,
    ] {
        assert_reads(text, UNTOLD, "3: 0→1 1→2");
    }
    assert_refused(
        "[[0, 1, 0], [0, 0, 1], [0, 0, 0]]",
        &with_n(4),
        "the file has n = 3",
    );
}

#[test]
fn pairs_are_rows_only_where_they_cannot_be_edges() {
    let identity = "[[1, 0], [0, 1]]";
    assert_reads(identity, UNTOLD, "2: 0→1 1→0");
    assert_remarks(identity, &["not as the rows of a matrix"]);
    assert_remarks("[[0, 1], [1, 0]]", &[]);
    assert_reads(
        &format!("[{identity}, [[1, 1], [1, 1]]]"),
        UNTOLD,
        "2: no edges | 0→1 1→0",
    );

    let ring = "[[1, 3], [0, 2], [1, 3], [0, 2]]";
    assert_reads(ring, UNTOLD, "4: 0→2 1→3");
    assert_remarks(ring, &["not as the neighbours"]);
    assert_remarks("[[0, 1], [1, 2], [2, 0]]", &[]);
}

#[test]
fn all_that_is_passed_over_is_mentioned() {
    assert_remarks(
        r#"[[0, 1, {"weight": 2}], [1, 2, {}]]"#,
        &["the key `weight` of an edge"],
    );
    assert_remarks(
        r#"{"directed": true, "multigraph": false, "graph": {"name": "x"}, "names": 7,
        "nodes": [{"id": 0, "label": "a"}, {"id": 1}], "links": [{"source": 0, "target": 1, "time": 3}]}"#,
        &[
            "`label` of a node",
            "line 2: the key `time` of an edge",
            "the keys `graph`, `names` are",
        ],
    );
}

#[test]
fn evidence_keeps_its_names() {
    let evidence = r#"{"format": 1, "n": 2, "names": ["bob", "ann"], "loop_from": 0,
        "rounds": [{"edges": [[0, 1]], "values": []}]}"#;
    assert_reads(evidence, UNTOLD, "2: 0→1");
    assert_eq!(names_in(evidence), ["bob", "ann"]);
    assert_remarks(evidence, &["`values`", "`loop_from`"]);

    assert_refused(
        &evidence.replace("bob", "ann"),
        UNTOLD,
        "`names` has `ann` twice",
    );
    let other = evidence.replace("bob", "cy");
    assert_refused(
        &format!("{evidence}\n{other}"),
        UNTOLD,
        "line 3: these `names` differ",
    );
}

#[test]
fn each_refusal_has_a_way_out() {
    const PATH: &str = "[[0, 1], [1, 2]]";
    let object = |fields: &str| format!(r#"{{{fields}"edges": {PATH}}}"#);
    let wrapped = |outer: &str, inner: &str| format!(r#"{{{outer}"graphs": [{}]}}"#, object(inner));

    for (refused, advice) in [
        ("[[0, 1, 0.5], [1, 2, 0.5]]", "without weights"),
        ("[[1], [2], []]", "lists of neighbours"),
        ("[[0, 1, 1], [0, 1], [1]]", "pairs such as `[0, 1]`"),
        ("[[0, 1], [1, 2, 7]]", "leave out what follows"),
        (&object(r#""links": [], "#), "keep one"),
    ] {
        assert_refused(refused, UNTOLD, advice);
    }
    assert_reads(PATH, UNTOLD, "3: 0→1 1→2");
    assert_reads(&object(""), UNTOLD, "3: 0→1 1→2");

    let nodes = r#""nodes": [0, 1, 2], "#;
    let undirected = r#""directed": false, "#;
    assert_refused(&object(nodes), UNTOLD, "or `false` if edges go both ways");
    assert_refused(&wrapped(undirected, ""), UNTOLD, "belongs in each graph");
    for mended in [
        object(&format!("{nodes}{undirected}")),
        wrapped("", undirected),
    ] {
        assert_reads(&mended, UNTOLD, "3: 0→1 1→0 1→2 2→1");
    }
}
