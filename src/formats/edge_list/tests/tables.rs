//! Headers, further columns and the cells of CSV.

use crate::formats::testing::{
    UNTOLD, assert_reads, assert_refused, assert_says, names_in, with_n,
};

const FORK: &str = "3: 1→0 1→2";

#[test]
fn a_header_names_the_columns_in_any_order() {
    for text in [
        "recipient,sender\n0,1\n2,1",
        "dst\tsrc\n0\t1\n2\t1",
        "callee caller\n0 1\n2 1",
        "recipient,author\n0,1\n2,1",
        "weight;to;note;from\n0,5;0;x, y;1\n2;2;;1",
        "Source,Target,Type,Id,Label,timeset,Weight\n1,0,Directed,0,,,1\n1,2,Directed,1,,,1",
        "start,end,node_to,node_from\n5,6,0,1\n7,8,2,1",
        "target source weight\n0 1 3\n2 1 4",
        "My network\nExported,today\n\nid,to,from\n7,a,b\n8,c,b",
        "# target,source\n0,1\n2,1",
        "# Nodes: 3\n# ToNodeId\tFromNodeId\n0\t1\n2\t1",
        ",,\n,to,from\n,0,1\n,2,1",
        "note,from,to\n\"two\n\nlines\",1,0\n#,1,1\nx,1,2",
    ] {
        assert_reads(text, UNTOLD, FORK);
    }
    assert_says(
        "recipient,sender\n0,1",
        UNTOLD,
        "column 2 sends (header `sender`)",
    );
    assert_reads("Edges to and from hubs\n1 0\n1 2", UNTOLD, FORK);
    assert_reads("# to p from q\n1 0\n1 2", UNTOLD, FORK);
}

#[test]
fn row_numbers_and_other_columns_are_ignored_by_name() {
    for (text, remark) in [
        ("to,from,\n0,1,0\n2,1,1", "column 3 is ignored"),
        (",source,target\n0,1,0\n1,1,2", "column 1 is ignored"),
        (
            "\"\",\"from\",\"to\"\n\"1\",\"b\",\"a\"\n\"2\",\"b\",\"c\"",
            "column 1 is ignored",
        ),
        (
            "\"from\" \"to\"\n\"1\" 1 0\n\"2\" 1 2",
            "the number that opens a row is ignored",
        ),
        (
            "   source  target\n0       1       0\n1       1       2",
            "the number that opens a row",
        ),
        (
            "from,to,colour\n1,0,#fff\n1,2,",
            "column 3 (`colour`) is ignored",
        ),
        (
            "from,to,weight\n1,0,2\n1,2,7",
            "the weights in column 3 (`weight`) are ignored",
        ),
        (
            "from,to,type\n1,0,friend\n1,2,foe",
            "line 2 and 1 more: a type that is neither",
        ),
    ] {
        assert_reads(text, UNTOLD, FORK);
        assert_says(text, UNTOLD, remark);
    }
}

#[test]
fn a_header_without_a_direction_is_named_with_what_was_assumed() {
    for (text, named) in [
        ("alpha,beta\n1,0\n1,2", "`alpha,beta`"),
        (",0,1\n0,1,0\n1,1,2", "column 2 (`0`) and column 3 (`1`)"),
        ("\"\",\"V1\",\"V2\"\n\"1\",1,0\n\"2\",1,2", "(`V1`)"),
        ("u v weight\n1 0 3\n1 2 4", "(`u`)"),
        ("one,other,note\n1,0,x\n1,2,y", "(`other`)"),
    ] {
        assert_reads(text, UNTOLD, FORK);
        assert_says(text, UNTOLD, named);
        assert_says(text, UNTOLD, "is assumed to");
    }
    assert_says("0,1\n0,2\n1,2", UNTOLD, "remove it if it is pandas' header");
}

#[test]
fn gephi_says_of_each_edge_whether_it_is_directed() {
    let text = "Source,Target,Type\n0,1,Undirected\n1,2,Directed";
    assert_reads(text, UNTOLD, "3: 0→1 1→0 1→2");
    assert_says(
        &text.replace(",Directed", ",Undirected"),
        UNTOLD,
        "2 edges, undirected",
    );
}

#[test]
fn a_cell_of_csv_is_one_name() {
    for header in ["source,target\n", ""] {
        let of = |rows: &str| names_in(&format!("{header}{rows}"));
        assert_eq!(
            of("Node 1,Node 2\nNode 2,Node 10"),
            ["Node 1", "Node 2", "Node 10"]
        );
        assert_eq!(
            of("hub,leaf#1\nhub,leaf#b # c"),
            ["hub", "leaf#1", "leaf#b"]
        );
        assert_eq!(of("hub,Room #1\nhub,C#"), ["C#", "hub", "Room #1"]);
        assert_eq!(of("\"Lee, \"\"A\"\"\",O'Neil"), ["Lee, \"A\"", "O'Neil"]);
    }
    assert_eq!(
        names_in("hub leaf#1\nhub leaf#2"),
        ["hub", "leaf#1", "leaf#2"]
    );
    assert_eq!(
        names_in("from,to\n10.0.0.1,a@b\nAnn Lee,"),
        ["10.0.0.1", "a@b", "Ann Lee"]
    );
    assert_reads(
        "from,to\nRound 1,Round 2\nRound 2,Round 3",
        UNTOLD,
        "3: 0→1 1→2",
    );
    assert_reads("from,to\n1,0#why\n1,2 #2", UNTOLD, FORK);
}

#[test]
fn weights_are_ignored_and_said_to_be() {
    for (text, remark) in [
        ("1 0 0.9\n1 2 0.2", "the weights in column 3 are ignored"),
        ("b,a,1\nb,c,1", "the weights in column 3 are ignored"),
        (
            "% asym positive\n2 1 4\n2 3 7",
            "the weights in column 3 (`weight`)",
        ),
        (
            "1 0 {'weight': 0.9}\n1 2 {'weight': 2}",
            "line 1 and 1 more: the attribute `weight`",
        ),
        (
            "1 0 {'weight': 0.0}\n1 2 {}",
            "an edge of weight 0 is read as an edge",
        ),
    ] {
        assert_reads(text, &with_n(3), FORK);
        assert_says(text, &with_n(3), remark);
    }
    assert_reads("0 1 0.5\n1 2 0.25\n2 0 0.5", UNTOLD, "3: 0→1 1→2 2→0");
}

#[test]
fn numbers_are_read_as_numpy_and_matlab_save_them() {
    let numpy = "1.000000000000000000e+00 0.000000000000000000e+00\n1.000000000000000000e+00 2.000000000000000000e+00";
    assert_reads(numpy, UNTOLD, FORK);
    assert_reads(
        "   2.0000000e+00   1.0000000e+00\n   2.0000000e+00   3.0000000e+00",
        &with_n(3),
        FORK,
    );
    assert_refused("0 1\n1 2.5e+00", UNTOLD, "`2.5e+00` is no node");
}

#[test]
fn high_numbers_are_names_unless_one_stands_alone() {
    assert_reads("900 80\n900 1000", UNTOLD, FORK);
    assert_eq!(names_in("900 80\n900 1000"), ["80", "900", "1000"]);
    assert_refused(
        "0 1\n1 200",
        UNTOLD,
        "line 2: the node `200` is past the limit",
    );
}

#[test]
fn damaged_rows_are_refused() {
    assert_refused("t,from,to\n1,0,\n2,1,", UNTOLD, "column 3 (`to`) is empty");
    assert_refused(
        "time,source\n1,0\n2,1",
        UNTOLD,
        "which columns hold the nodes",
    );
    assert_refused("from,to\na,b\n```", UNTOLD, r"line 3: `\`\`\`` is no node");
    assert_refused(
        "from,to,w\n0,1,2\n1,,2",
        UNTOLD,
        "line 3: column 2 (`to`) is empty",
    );
    assert_refused(
        ",from,to\n0,0,1\n1,,",
        UNTOLD,
        "line 3: column 2 (`from`) is empty",
    );
    assert_refused("from,to,w\n0,-1,2", UNTOLD, "`-1` is no node");
    assert_refused("from,to,w\n0,#REF!,2", UNTOLD, "a spreadsheet's error");
    assert_refused(
        "from,to,w\n\"a,b,2\nb,c,2",
        UNTOLD,
        "line 2: a quote is never closed",
    );
}
