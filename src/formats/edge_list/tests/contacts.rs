//! Rows with times.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::formats::options::ReadOptions;
use crate::formats::reader::parse_graphs;
use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, assert_says, time_column};
use crate::vocabulary::graph::Graph;

const TWO: &str = "3: 0→1 1→2 | 2→0";

#[test]
fn a_header_names_the_column_of_times() {
    for text in [
        "time,source,target\n1,0,1\n1,1,2\n2,2,0",
        "to;from;Time (s)\n0;2;1,5\n1;0;0,5\n\n# round 7\n2;1;0,50",
        ",round,u,v\n0,9,a,b\n1,9,b,c\n2,10,c,a",
        "t i j\n20 1191 1205\n20 1205 1308\n40 1308 1191",
        "# src dst timestamp\n0 1 1700000000000000001\n1 2 1700000000000000001\n2 0 1700000000000000002",
        "% asym positive\n1 2 1 5\n2 3 1 5\n3 1 1 6",
        "date,from,to\n2024-10-01,c,a\n2024-9-30 23:00,a,b\n2024-09-30T23:00:00.0,b,c",
        "time,from,to\n10:00,2,0\n9:05,0,1\ntime,from,to\n09:05:00,1,2",
        "step,from,to\nt10,2,0\nt9,0,1\nt9,1,2",
    ] {
        assert_reads(text, UNTOLD, TWO);
    }
    assert_reads(
        "t,from,to,type\n1,0,1,Undirected\n2,1,2,",
        UNTOLD,
        "3: 0→1 1→0 | 1→2",
    );
}

#[test]
fn the_option_names_it_by_number_or_by_name() {
    assert_reads("5 70 80\n5 80 90\n6 90 70", &time_column("1"), TWO);
    assert_reads("a,b,1\nb,c,1\nc,a,2", &time_column("3"), TWO);
    assert_reads("5 0 1 x y\n5 1 2 y y\n6 2 0 y x", &time_column("1"), TWO);
    assert_reads(
        "wave,from,to\n1,0,1\n1,1,2\n2,2,0",
        &time_column("Wave"),
        TWO,
    );
    assert_reads("wave,x,y\n1,0,1\n1,1,2\n2,2,0", &time_column("1"), TWO);

    assert_refused("1 0 1", &time_column("4"), "no column `4`");
    assert_refused("1 0 1", &time_column("0"), "a number from 1 to 3");
    assert_refused("t,from,to\n1,0,1", &time_column("from"), "holds nodes");
    assert_refused("0 1\n1 2", &time_column("1"), "has no column of times");
    assert_refused("[[0, 1]]", &time_column("1"), "has no column of times");
}

#[test]
fn gaps_disorder_and_ids_are_mentioned() {
    let text = "t,from,to\n5,10,20\n1,20,30\n2,30,10";
    assert_reads(text, UNTOLD, "3: 1→2 | 2→0 | 0→1");
    assert_says(text, UNTOLD, "gaps, as between `2` and `5`");
    assert_says(text, UNTOLD, "line 3: the rows are not in order of time");
    assert_says(text, UNTOLD, "0 = 10, 1 = 20, 2 = 30");

    assert_reads(
        "t,from,to\n1,0,1\n2,0,0\n3,1,3",
        UNTOLD,
        "4: 0→1 | no edges | 1→3",
    );
}

#[test]
fn times_without_a_certain_order_are_refused() {
    for (times, cause) in [
        (["01/02/2024", "02/01/2024"], "`01/02/2024` is no time"),
        (["Monday", "Tuesday"], "`Monday` is no time"),
        (["1", "9:00"], "cannot be compared"),
        (
            ["2024-03-31 01:00+01:00", "2024-03-31 01:30+02:00"],
            "cannot be compared",
        ),
        (["1", ""], "line 3: column 1 (`t`) is empty"),
    ] {
        let text = format!("t,from,to\n{},0,1\n{},1,0", times[0], times[1]);
        assert_refused(&text, UNTOLD, cause);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_time_is_the_graph_of_its_rows(rows in vec((0..12usize, 0..4usize, 0..4usize), 1..20)) {
        let mut text = "time,source,target\n".to_owned();
        for (time, sender, hearer) in &rows {
            text += &format!("{time},{sender},{hearer}\n");
        }

        let mut expected = Vec::new();
        for time in 0..12 {
            let at_time = rows.iter().filter(|row| row.0 == time);
            let edges: Vec<_> = at_time.map(|row| (row.1, row.2)).collect();
            if !edges.is_empty() {
                expected.push(Graph::from_edges(4, &edges)?);
            }
        }

        let options = ReadOptions { n: Some(4), first_node: Some(0), ..ReadOptions::default() };
        prop_assert_eq!(parse_graphs(&text, &options)?, expected);
    }
}
