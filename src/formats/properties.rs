//! Seeded property tests over all formats: what is written reads back, and broken input never panics.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::matrix::{market, plain};
use super::reader::parse_file;
use super::reading::GraphFile;
use super::testing::{FORMATS, UNTOLD, with_n, written};
use super::{
    GraphFormat, ReadOptions, digraph6, dot, edge_list, encoding, graphml, json, parse_graphs,
    python, showg,
};
use crate::vocabulary::error::Error;
use crate::vocabulary::graph::{Graph, everyone};

/// Pieces of every syntax, with `¦` between them.
const PIECES: &str = "0¦1¦2¦63¦64¦65¦99999999999999999999¦1e999999999¦-¦.¦a¦é¦→¦“¦\u{a0}¦\u{feff}¦ ¦\t¦\n¦\n\n¦\r¦,¦;¦:¦\
    =¦+¦\"¦'¦\\¦#¦%¦//¦/*¦*/¦[¦]¦{¦}¦<¦>¦->¦--¦&¦~¦?¦&AO¦>>digraph6<<¦digraph¦graph¦subgraph¦edge¦[dir=both]¦n = 3¦\
    to,from¦Round 1¦\"n\":¦\"nodes\":¦\"edges\":¦\"graphs\":¦\"rounds\":¦\"directed\":false¦[0,1]";

fn piece() -> impl Strategy<Value = &'static str> {
    select(PIECES.split('¦').collect::<Vec<_>>())
}

/// A few graphs on the same processes.
fn graphs() -> impl Strategy<Value = Vec<Graph>> {
    let sizes = prop_oneof![80 => 1..=4usize, 20 => 5..=12usize, 1 => 61..=64usize];
    sizes.prop_flat_map(|n| {
        // Sparse rows make isolated processes.
        let row = prop_oneof![2 => Just(0), 1 => (0..n).prop_map(|p| 1 << p), 1 => 0..=everyone(n)];
        let graph = vec(row, n).prop_map(Graph::from_rows);
        vec(graph, 1..4)
    })
}

fn options() -> impl Strategy<Value = ReadOptions> {
    let n = proptest::option::of(1..=5usize);
    let first_node = proptest::option::of(0..=1usize);
    (n, first_node).prop_map(|(n, first_node)| ReadOptions {
        n,
        first_node,
        ..ReadOptions::default()
    })
}

const TABLE_STARTS: [&str; 8] = [
    "",
    "t,from,to\n",
    ",source,target\n",
    "# u v w\n",
    "0 1 0\n",
    "%%MatrixMarket matrix array real symmetric\n",
    "Graph 1, order 2.\n",
    "[(",
];

const TABLE_PIECES: &str =
    "0¦1¦2¦0.5¦é¦ ¦ ¦,¦,¦;¦\t¦\n¦\n¦\"¦'¦#¦%¦(¦)¦]¦{¦}¦\\¦:¦-¦to¦from¦time¦Round ¦0,1,1\n¦1 0 1\n";

/// Whether an edge of some graph starts or ends at `process`.
fn is_touched(graphs: &[Graph], process: usize) -> bool {
    let mut edges = graphs.iter().flat_map(Graph::edges);
    edges.any(|(sender, hearer)| sender == process || hearer == process)
}

/// Every reader gets the text, whatever format it seems to have.
fn assert_graphs_or_refusal(text: &str, options: &ReadOptions) {
    let readers = [
        parse_file,
        digraph6::parse,
        json::parse,
        graphml::parse,
        dot::parse,
        edge_list::parse,
        plain::parse,
        market::parse,
        showg::parse,
        python::parse,
    ];
    for parse in readers {
        match parse(text, options) {
            Ok(GraphFile { graphs, .. }) => {
                let n = options.n.unwrap_or(graphs[0].n());
                for graph in graphs {
                    assert_eq!(graph.n(), n);
                    assert!(graph.rows().iter().all(|&row| row <= everyone(n)));
                }
            }
            Err(error) => assert!(matches!(error, Error::Input(_) | Error::Limit(_))),
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back(graphs in graphs()) {
        let n = graphs[0].n();
        let shows_n = is_touched(&graphs, 0) && is_touched(&graphs, n - 1);

        for format in FORMATS {
            let text = written(format, &graphs);
            prop_assert_eq!(&parse_graphs(&text, &with_n(n))?, &graphs);
            if format != GraphFormat::Json || shows_n {
                prop_assert_eq!(&parse_graphs(&text, UNTOLD)?, &graphs);
            }
        }
    }

    #[test]
    fn damaged_files_never_panic(
        graphs in graphs(),
        format in select(&FORMATS[..]),
        damage in vec((any::<Index>(), 0..4usize, piece()), 1..4),
        options in options(),
    ) {
        let mut text: Vec<char> = written(format, &graphs).chars().collect();
        for (place, removed, piece) in damage {
            let start = place.index(text.len());
            let end = text.len().min(start + removed);
            text.splice(start..end, piece.chars());
        }
        assert_graphs_or_refusal(&String::from_iter(text), &options);
    }

    #[test]
    fn short_cuts_read_what_the_grammar_does(
        graphs in graphs(),
        format in select(&[GraphFormat::Json, GraphFormat::NodeLink, GraphFormat::Dot][..]),
        damage in vec((any::<Index>(), 0..3usize, select(&["", "0", "1", "7", ",", ";", "]"][..])), 0..3),
    ) {
        let mut text = written(format, &graphs);
        for (place, removed, piece) in damage {
            let start = place.index(text.len());
            text.replace_range(start..text.len().min(start + removed), piece);
        }

        // No short cut takes a tab.
        let by_grammar = parse_graphs(&text.replace(' ', "\t"), UNTOLD);
        prop_assert_eq!(parse_graphs(&text, UNTOLD).ok(), by_grammar.ok());
    }

    #[test]
    fn jumbled_syntax_never_panics(
        start in select(&["", "digraph {", "[", "{", "&"][..]),
        pieces in vec(piece(), 0..16),
        options in options(),
    ) {
        assert_graphs_or_refusal(&format!("{start}{}", pieces.concat()), &options);
    }

    #[test]
    fn jumbled_tables_never_panic(
        start in select(&TABLE_STARTS[..]),
        pieces in vec(select(TABLE_PIECES.split('¦').collect::<Vec<_>>()), 0..24),
        time_column in proptest::option::weighted(0.2, "[1-4t]"),
    ) {
        let options = ReadOptions { time_column, ..ReadOptions::default() };
        assert_graphs_or_refusal(&format!("{start}{}", pieces.concat()), &options);
    }

    /// A second space keeps an edge from the fast path.
    #[test]
    fn short_edges_are_read_as_any_row_is(
        lines in vec("[0-3] [0-3]|[0-9]{1,2} [0-9]{1,2}|[0-3]|#|", 0..8),
        options in options(),
    ) {
        let text = lines.join("\n");
        let read = |text: &str| {
            let file = edge_list::parse(text, &options).map_err(|error| error.to_string())?;
            Ok::<_, String>((file.graphs, file.reading))
        };
        prop_assert_eq!(read(&text), read(&text.replace(' ', "  ")));
    }

    #[test]
    fn any_bytes_decode_or_are_refused(
        mark in select(vec![&b""[..], b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"]),
        bytes in vec(prop_oneof![any::<u8>(), select(&b"\0\r\n 01"[..])], 0..24),
    ) {
        if let Ok(text) = encoding::decode([mark, &bytes].concat()) {
            prop_assert!(!text.contains(['\r', '\0']));
            assert_graphs_or_refusal(&text, UNTOLD);
        }
    }
}

#[test]
fn no_small_graph_is_written_as_an_ambiguous_edge_list() {
    for n in 1..=4 {
        for bits in 0..1u64 << (n * n) {
            let rows: Vec<_> = (0..n).map(|q| bits >> (q * n) & everyone(n)).collect();
            let graph = Graph::of_rows(&rows);
            let lacked_a_loop = graph.rows() != rows;
            if lacked_a_loop {
                continue;
            }

            for copies in 1..=2 {
                let graphs = vec![graph.clone(); copies];
                let text = written(GraphFormat::Edges, &graphs);
                assert_eq!(parse_graphs(&text, UNTOLD).unwrap(), graphs);
            }
        }
    }
}

#[test]
fn long_repetitions_neither_hang_nor_exhaust_the_stack() {
    let phrases = [
        "{a b} -> ",
        "subgraph s {} ",
        "\"a\" + ",
        "a b\n",
        "{ ",
        "[] ",
    ];
    for start in ["", "digraph {", "[", "a b "] {
        for piece in PIECES.split('¦').chain(phrases) {
            let text = format!("{start}{}", piece.repeat(20_000));
            assert_graphs_or_refusal(&text, UNTOLD);
        }
    }
}
