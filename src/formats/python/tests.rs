//! What Python, networkx and numpy print.

use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, assert_says};

const PATH: &str = "3: 0→1 1→2";

#[test]
fn edges_are_tuples_in_any_brackets() {
    for text in [
        "[(0, 1), (1, 2)]",
        "# edges\n[\n (0, 1),\n (1, 2),\n]\n",
        "{(1, 2), (0, 1)}",
        "((0, 1), (1, 2))",
        "(0, 1), (1, 2)",
        "(0, 1)\n(1, 2)",
        "[('a', \"b's\"), (\"b's\", 'c')]",
        "[['a', 'b'], ['b', 'c']]",
        "OutEdgeView([(0, 1), (1, 2)])",
        "[(np.int64(0), np.int64(1)), (np.int64(1), np.int64(2))]",
        "[(0, 1, {}), (1, 2, {'label': '}'})]",
        "[[0 1]\n [1 2]]",
    ] {
        assert_reads(text, UNTOLD, PATH);
    }
}

#[test]
fn lists_of_them_are_several_graphs() {
    for text in ["[[], [(0, 1)], [(1, 2)]]", "[]\n[(0, 1)]\n[(1, 2)]"] {
        assert_reads(text, UNTOLD, "3: no edges | 0→1 | 1→2");
    }

    assert_refused(
        "(0, 1), (1, 2)\n(2, 0)",
        UNTOLD,
        "put square brackets round",
    );
    assert_reads("[(0, 1), (1, 2)]\n[(2, 0)]", UNTOLD, "3: 0→1 1→2 | 2→0");
}

#[test]
fn square_rows_are_a_matrix() {
    for text in [
        "[(0, 1, 0), (0, 0, 1), (0, 0, 0)]",
        "[[0. 1. 0.]\n [0. 0. 1.]\n [0. 0. 0.]]",
        "array([[0, 1, 0],\n [0, 0, 1],\n [0, 0, 0]], dtype=int8)",
        "[[False  True False]\n [False False  True]\n [False False False]]",
    ] {
        assert_reads(text, UNTOLD, PATH);
        assert_says(text, UNTOLD, "the row sends");
    }

    assert_says("[[1 0]\n [0 1]]", UNTOLD, "not as a matrix");

    let stack = "[[[0 1 0]\n  [0 0 1]\n  [0 0 0]]\n\n [[0 0 0]\n  [0 0 0]\n  [1 0 0]]]";
    assert_reads(stack, UNTOLD, "3: 0→1 1→2 | 2→0");
    assert_refused(
        "[[0.5 0.5 0.] [0. 1. 0.] [0. 0. 1.]]",
        UNTOLD,
        "neither 0 nor 1",
    );
}

#[test]
fn a_third_number_is_a_weight_only_if_it_is_no_time() {
    assert_says("[(0, 1, 0.5), (1, 2, 0.25)]", UNTOLD, "taken for a weight");
    assert_says(
        "[(0, 1, {'weight': 2})]",
        UNTOLD,
        "the attribute `weight` is ignored",
    );
    assert_refused("[(0, 1, 1), (1, 2, 2)]", UNTOLD, "a weight or a time");
    assert_refused("[(0, 1, 0.5), (1, 2, 0)]", UNTOLD, "a weight of 0");
}

#[test]
fn other_shapes_are_refused() {
    assert_refused("[(0, 1), (1,)]", UNTOLD, "an edge is a pair");
    assert_refused("[((0, 0), (0, 1)), ((0, 1), (0, 0))]", UNTOLD, "tuples");
    assert_refused("[(0, -1)]", UNTOLD, "`-1` is no node");
    assert_refused("[(0, 1), (1, 2)", UNTOLD, "the end of the file");
    assert_refused(&format!("{}(0, 1)", "[".repeat(100)), UNTOLD, "depth");
}
