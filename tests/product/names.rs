//! What commands say of the files that they read, and how the names in those files reach every output.

use serde_json::{Value, json};

use crate::support::{Sandbox, column, parsed, repository};

const PATH: &str = "ann bob\nbob cy\n";
const MARKUP: &str = r#"[["<b>&x", "=1+1"], ["=1+1", "\\input{y}\"\u001b[2J"]]"#;

fn with_path() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", PATH);
    sandbox
}

fn claim(id: &str, keys: &str) -> String {
    format!("[[claim]]\nid = '{id}'\nrounds = 1\nspread-at-most = 1\n{keys}\n")
}

fn files_in(result: &Value) -> Vec<&str> {
    let read = result["read"].as_array().unwrap().iter();
    read.map(|item| item["file"].as_str().unwrap()).collect()
}

#[test]
fn every_command_says_once_what_it_read() {
    let sandbox = with_path();
    let keys = "model = 'path.txt'";
    sandbox.write("claims.toml", claim("a", keys) + &claim("b", keys));

    for command in [
        "graphs --count --model path.txt",
        "inspect --model path.txt",
        "worst --rounds 1..2 --model path.txt",
        "mine --rounds 1 --model path.txt",
        "simulate --initial 0,1,1 --pattern path.txt --model path.txt",
        "verify --claims claims.toml",
        "verify --claims claims.toml --list",
    ] {
        let ran = sandbox.exits(0, &format!("{command} --json"));
        let summary = "read path.txt: edge list, 1 graph, 3 processes, 2 edges, directed";
        assert_eq!(
            ran.err.matches(summary).count(),
            1,
            "{command}: {}",
            ran.err
        );

        let result = parsed(&ran.out);
        assert_eq!(files_in(&result), ["path.txt"], "{command}");
        assert_eq!(result["read"][0]["names"], json!(["ann", "bob", "cy"]));
    }

    sandbox.checked("simulate --initial 0,1,1 --pattern path.txt");
    sandbox.exits(0, "check nonsplit-out");
    assert_eq!(sandbox.json(0, "worst --n 3 --rounds 1").get("read"), None);
}

#[test]
fn each_file_of_a_sweep_has_its_account() {
    let ran = with_path().feed("inspect --json --model path.txt,-", "&BP?\n");
    assert_eq!(files_in(&parsed(&ran.out)), ["path.txt", "-"]);
    assert!(
        ran.err.contains("read standard input: digraph6"),
        "{}",
        ran.err
    );
}

#[test]
fn reading_options_are_honoured_or_named() {
    let sandbox = with_path();
    let both_ways = "[\n  [[0, 1], [1, 0], [1, 2], [2, 1]]\n]\n";
    assert_eq!(
        sandbox.prints("graphs --model path.txt --undirected --json"),
        both_ways
    );

    sandbox.write(
        "file.toml",
        claim("a", "model = 'path.txt'\nundirected = true"),
    );
    assert_eq!(
        sandbox.json(0, "verify --claims file.toml")["read"][0]["directed"],
        false
    );

    for (option, key) in [
        ("--undirected", "undirected = true"),
        ("--time-column 3", "time-column = 3"),
    ] {
        let name = key.split(' ').next().unwrap();
        sandbox.refuses(
            &format!("worst --n 3 --rounds 1 {option}"),
            &format!("`--{name}`"),
        );
        sandbox.write("named.toml", claim("a", &format!("n = 3\n{key}")));
        sandbox.refuses("verify --claims named.toml", &format!("`{name}`"));
    }

    sandbox.write("idle.toml", claim("a", "n = 3\nfirst-node = 1"));
    for command in ["inspect --n 3 --first-node 1", "verify --claims idle.toml"] {
        assert!(
            sandbox
                .exits(0, command)
                .err
                .contains("has no effect on a named model")
        );
    }
}

#[test]
fn a_column_of_times_serves_whichever_file_has_one() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "contacts.txt",
        "20 ann bob\n20 bob cy\n40 cy ann\n40 cy bob\n",
    );
    let model = "--model contacts.txt --time-column 1";
    sandbox.exits(0, &format!("worst --rounds 2 {model} --out out"));

    let replay = "simulate --pattern out/worst.witness.json --initial 0,1,1";
    let read = &sandbox.json(0, &format!("{replay} {model}"))["read"];
    assert_eq!(read[0].get("time_column"), None);
    assert_eq!(read[1]["time_column"], "1");
    sandbox.refuses(
        &format!("{replay} --time-column 1"),
        "has no column of times",
    );

    sandbox.write(
        "claims.toml",
        claim("a", "model = 'contacts.txt'\ntime-column = 1"),
    );
    assert_eq!(
        sandbox.json(0, "verify --claims claims.toml")["read"][0]["graphs"],
        2
    );
}

#[test]
fn shards_merge_to_the_bytes_of_the_whole_run() {
    let sandbox = with_path();
    sandbox.write("claims.toml", claim("a", "model = 'path.txt'"));

    for (index, command) in [
        "worst --rounds 1..2 --model path.txt --undirected",
        "mine --rounds 2 --model path.txt",
        "graphs --count --model path.txt",
        "graphs --format node-link --model path.txt --closure",
        "verify --claims claims.toml",
    ]
    .into_iter()
    .enumerate()
    {
        for shard in ["0/2", "1/2"] {
            sandbox.exits(0, &format!("{command} --shard {shard} --out shards{index}"));
        }
        let whole = sandbox.prints(&format!("{command} --json"));
        assert!(whole.contains("\"ann\""), "{command}");
        assert_eq!(
            sandbox.prints(&format!("merge shards{index} --json")),
            whole
        );
    }
}

#[test]
fn shards_may_differ_in_their_paths_and_not_in_options_or_names() {
    let sandbox = Sandbox::new();
    sandbox.write("pair.txt", "a b\nb a\n");
    sandbox.write("copy.txt", "a b\nb a\n");
    sandbox.write("renamed.txt", "x y\ny x\n");
    sandbox.exits(
        0,
        "worst --rounds 1..2 --model pair.txt --shard 0/2 --out parts",
    );

    for (model, code) in [
        ("copy.txt", 0),
        ("pair.txt --undirected", 2),
        ("renamed.txt", 2),
    ] {
        sandbox.exits(
            0,
            &format!("worst --rounds 1..2 --model {model} --shard 1/2 --out parts"),
        );
        sandbox.exits(code, "merge parts");
    }
}

#[test]
fn shards_and_checkpoints_that_kept_no_names_still_serve() {
    let sandbox = with_path();
    sandbox.copy(&repository("tests/data/named-shards"), "old");
    assert_eq!(column(&sandbox.json(0, "merge old"), "upper"), "1 3/4");

    // A checkpoint has the lines of a shard, and no end.
    let shard = sandbox.read("old/worst.shard-0-of-2.json");
    let checkpoint = shard
        .replace(r#""kind":"shard""#, r#""kind":"checkpoint""#)
        .replace(r#""0/2""#, "null")
        .replace("\"end\"]}\n", "");
    sandbox.write("out/worst.0123456789abcdef.checkpoint", checkpoint);

    let command = "worst --rounds 1..2 --model path.txt --out out --resume";
    sandbox.refuses(&format!("{command} --undirected"), "other options");
    assert!(sandbox.exits(0, command).err.contains("going on from"));
    sandbox.exits(0, "check out");
}

#[test]
fn names_reach_witnesses_tables_and_pictures() {
    let sandbox = with_path();
    let text = sandbox.prints("worst --rounds 2 --model path.txt --out out");
    assert!(
        text.contains("values of ann, bob, cy") && text.contains("ann→bob, bob→cy"),
        "{text}"
    );

    let witness = parsed(&sandbox.read("out/worst.witness.json"));
    assert_eq!(witness["names"], json!(["ann", "bob", "cy"]));
    assert_eq!(witness["rounds"][0]["edges"], json!([[0, 1], [1, 2]]));
    sandbox.exits(0, "check out");

    let table = sandbox.prints("worst --rounds 1..2 --model path.txt --csv");
    assert!(table.contains(r#""[""ann"",""bob"",""cy""]""#), "{table}");
    for picture in ["w.svg", "w.html", "w.tex", "w.dot"] {
        sandbox.exits(
            0,
            &format!("render out/worst.witness.json --output {picture}"),
        );
        assert!(sandbox.read(picture).contains("bob"), "{picture}");
    }

    let replayed = sandbox.json(
        0,
        "simulate --pattern out/worst.witness.json --initial 0,1,1",
    );
    assert_eq!(replayed["names"], witness["names"]);
}

#[test]
fn names_that_do_not_fit_are_rejected() {
    let sandbox = with_path();
    let mut execution = sandbox.json(0, "simulate --pattern path.txt --initial 0,1,1");
    for names in [json!(["ann", "bob"]), json!(["ann", "bob", "ann"])] {
        execution["names"] = names;
        sandbox.write("bad.json", execution.to_string());
        assert!(
            sandbox
                .exits(1, "check bad.json")
                .out
                .contains("`names` has")
        );
        sandbox.refuses("render bad.json --output bad.svg", "`names` has");
    }
}

#[test]
fn a_name_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write("model.json", MARKUP);
    let ran = sandbox.exits(0, "worst --rounds 1 --model model.json --out out");
    assert!(!ran.out.contains('\u{1b}') && !ran.err.contains('\u{1b}'));

    for (picture, markup) in [
        ("w.svg", "<b>"),
        ("w.html", "<b>"),
        ("w.tex", "\\input"),
        ("w.dot", "}\""),
    ] {
        sandbox.exits(
            0,
            &format!("render out/worst.witness.json --output {picture}"),
        );
        let text = sandbox.read(picture);
        assert!(text.contains("=1+1") && !text.contains(markup), "{text}");
    }
}

#[test]
fn written_graphs_keep_their_names_or_say_that_they_cannot() {
    let sandbox = with_path();
    for format in ["dot", "node-link", "edges"] {
        sandbox.write(
            "copy",
            sandbox.prints(&format!("graphs --model path.txt --format {format}")),
        );
        assert_eq!(sandbox.prints("graphs --model copy --format edges"), PATH);
    }

    let ran = sandbox.exits(0, "graphs --model path.txt");
    assert_eq!(ran.out, "&BP?\n");
    assert!(ran.err.contains("`digraph6` cannot hold these names"));
}

#[test]
fn a_pattern_is_matched_with_a_model_by_name() {
    let sandbox = with_path();
    let evidence = json!({"format": 1, "n": 3, "names": ["cy", "bob", "ann"], "rounds": [{"edges": [[2, 1], [1, 0]]}]});
    sandbox.write("reordered.json", evidence.to_string());
    sandbox.write("numbered.txt", "0 1\n1 2\n");
    sandbox.write("other.txt", PATH.replace("cy", "di"));

    let simulate =
        |pattern| format!("simulate --model path.txt --initial 0,1,1 --pattern {pattern}");
    for pattern in ["reordered.json", "numbered.txt"] {
        let execution = sandbox.json(0, &simulate(pattern));
        assert_eq!(execution["names"], json!(["ann", "bob", "cy"]));
        assert_eq!(execution["rounds"][0]["values"], json!(["0", "1/2", "1"]));
    }
    sandbox.refuses(
        &simulate("other.txt"),
        "the node `di`, which the model lacks",
    );
}

#[test]
fn graphml_from_each_tool_gives_the_same_path() {
    let sandbox = Sandbox::new();
    sandbox.copy(&repository("tests/data/graphs"), "graphs");

    for (tool, edges, remark) in [
        ("networkx", "0 1\n1 2\n", "`weight` of an edge is ignored"),
        ("igraph", PATH, "their labels name them"),
        ("yed", PATH, "their labels name them"),
    ] {
        let ran = sandbox.exits(
            0,
            &format!("graphs --model graphs/{tool}.graphml --format edges"),
        );
        assert_eq!(ran.out, edges);
        assert!(ran.err.contains(remark), "{}", ran.err);
    }

    let gephi = sandbox.exits(0, "graphs --model graphs/gephi.graphml");
    assert_eq!(gephi.out, "&BP?\n");
    assert!(gephi.err.contains("104→230, 230→1005"), "{}", gephi.err);
}
