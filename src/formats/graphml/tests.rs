//! What GraphML files mean, which are refused, and that each way out works.

use crate::formats::options::ReadOptions;
use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, assert_remarks, names_in};

const NODES: &str = r#"<node id="0"/><node id="1"/><node id="2"/>"#;
const PATH: &str = r#"<edge source="0" target="1"/><edge source="1" target="2"/>"#;

fn graph(default: &str, content: &str) -> String {
    format!("<graph edgedefault='{default}'>\n{content}</graph>")
}

fn file(graphs: &str) -> String {
    format!("<?xml version='1.0'?>\n<graphml>{graphs}</graphml>\n")
}

fn directed(content: &str) -> String {
    file(&graph("directed", content))
}

fn undirected_option() -> ReadOptions {
    ReadOptions {
        undirected: true,
        ..ReadOptions::default()
    }
}

fn drawn_edge(source: &str, target: &str) -> String {
    let arrows = format!("<y:Line><y:Arrows source='{source}' target='{target}'/></y:Line>");
    directed(&format!(
        "{NODES}<edge source='0' target='1'><data key='d9'>{arrows}</data></edge>"
    ))
}

#[test]
fn an_edge_overrules_the_default_direction() {
    let edges = r#"<edge source="0" target="1" directed="true"/><edge source="1" target="2"/>"#;
    let mixed = file(&graph("undirected", &format!("{edges}{NODES}")));
    assert_reads(&mixed, UNTOLD, "3: 0→1 1→2 2→1");

    let other_way = directed(&format!("{NODES}{}", edges.replace("true", "false")));
    assert_reads(&other_way, UNTOLD, "3: 0→1 1→0 1→2");
}

#[test]
fn a_file_may_hold_several_graphs_and_files_may_be_joined() {
    let path = graph("directed", &format!("{NODES}{PATH}"));
    let empty = graph("directed", NODES);
    for text in [file(&format!("{path}{empty}")), file(&path) + &file(&empty)] {
        assert_reads(&text, UNTOLD, "3: 0→1 1→2 | no edges");
    }

    let smaller = graph("directed", r#"<node id="0"/>"#);
    assert_refused(
        &file(&format!("{path}{smaller}")),
        UNTOLD,
        "different sizes",
    );
}

#[test]
fn ids_that_do_not_count_are_names() {
    let sparse = directed(r#"<node id="1200"/><node id="35"/><edge source="1200" target="35"/>"#);
    assert_reads(&sparse, UNTOLD, "2: 1→0");
    assert_eq!(names_in(&sparse), ["35", "1200"]);

    let escaped = directed(r#"<node id="a&amp;b"/><node id="Zo&#235;"/>"#);
    assert_eq!(names_in(&escaped), ["a&b", "Zoë"]);
}

#[test]
fn labels_name_the_nodes_only_where_ids_are_made_up() {
    let node =
        |id: &str, label: &str| format!("<node id='{id}'><data key='name'>{label}</data></node>");
    let made_up = directed(&(node("n0", "R&amp;D") + &node("n1", "<![CDATA[<hub>]]>")));
    assert_eq!(names_in(&made_up), ["<hub>", "R&D"]);

    let alike = directed(&(node("n0", "x") + &node("n1", "x")));
    assert_eq!(names_in(&alike), ["n0", "n1"]);
    let chosen = directed(&(node("a", "x") + &node("b", "y")));
    assert_eq!(names_in(&chosen), ["a", "b"]);
    assert_remarks(&chosen, &["labels are ignored"]);
}

#[test]
fn all_that_is_passed_over_is_mentioned() {
    let key = "<key id='d0' attr.name='weight'><default>1</default></key>";
    let nodes = "<desc>two</desc><node id='0'><port name='p'/></node><node id='1'/>";
    let edge = "<edge source='0' target='1' sourceport='p'><data key='d0'>0.5</data></edge>";
    let text = file(&(key.to_owned() + &graph("directed", &format!("{nodes}{edge}"))));

    assert_reads(&text, UNTOLD, "2: 0→1");
    assert_remarks(
        &text,
        &[
            "`default` of `weight`",
            "`<desc>`",
            "`<port>`",
            "`sourceport`",
            "line 3: the data `weight` of an edge",
        ],
    );
}

#[test]
fn arrowheads_must_agree_with_the_text() {
    assert_reads(&drawn_edge("none", "standard"), UNTOLD, "3: 0→1");
    assert_reads(&drawn_edge("delta", "standard"), UNTOLD, "3: 0→1 1→0");
    for text in [drawn_edge("none", "none"), drawn_edge("standard", "none")] {
        assert_refused(&text, UNTOLD, "line 3: this edge is drawn otherwise");
        assert_reads(&text, &undirected_option(), "3: 0→1 1→0");
    }
}

#[test]
fn a_direction_is_never_guessed() {
    let silent = file(&format!("<graph>{NODES}{PATH}</graph>"));
    assert_refused(&silent, UNTOLD, r#"add `edgedefault="directed"`"#);
    assert_reads(&silent, &undirected_option(), "3: 0→1 1→0 1→2 2→1");

    let told = silent.replace("<graph>", r#"<graph edgedefault="directed">"#);
    assert_reads(&told, UNTOLD, "3: 0→1 1→2");
}

#[test]
fn each_refusal_has_a_way_out() {
    let group = format!("<node id='g'>{}</node>", graph("directed", PATH));
    for (refused, cause, mended) in [
        (
            "<hyperedge><endpoint node='0'/></hyperedge>",
            "a hyperedge",
            PATH,
        ),
        (&group, "a nested graph", PATH),
        ("<locator href='more.graphml'/>", "another file", PATH),
        ("<arc/>", "no element `arc` in a graph", ""),
        ("<node id='1'/>", "`1` is declared twice", ""),
        ("<edge source='0'/>", "has no `target`", PATH),
        ("0 1", "expected a tag, found `0 1`", PATH),
        (
            "<edge source='0' target='1' directed='yes'/>",
            "write `true` or `false`",
            "<edge source='0' target='1' directed='true'/>",
        ),
    ] {
        let text = directed(&format!("{NODES}{PATH}{refused}"));
        assert_refused(&text, UNTOLD, cause);
        assert_refused(&text, UNTOLD, "line 3: ");
        assert_reads(
            &text.replace(&format!("{PATH}{refused}"), &format!("{PATH}{mended}")),
            UNTOLD,
            "3: 0→1 1→2",
        );
    }
    assert_refused(&directed(PATH), UNTOLD, "`0`, which is not declared");
}

#[test]
fn broken_and_foreign_xml_is_refused() {
    let whole = directed(&format!("{NODES}{PATH}"));
    for end in "<?xml version='1.0'?>".len()..whole.trim_end().len() {
        assert_refused(&whole[..end], UNTOLD, "");
    }

    assert_refused("<?xml version='1.0'?><gexf/>", UNTOLD, "this XML is `gexf`");
    assert_refused(&directed("<node id='&big;'/>"), UNTOLD, "not valid XML");
    assert_refused(
        "<!DOCTYPE graphml [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><graphml>&b;</graphml>",
        UNTOLD,
        "declares entities",
    );
    let deep = format!("<node id='0'>{}", "<data>".repeat(100_000));
    assert_refused(&directed(&deep), UNTOLD, "depth of brackets");
}
