//! The shape of the source: who may import whom, and habits that no lint knows.
//!
//! The sources are read from the working directory. Each test lists all that breaks its rule.

mod facts;
mod library;
mod made_up;
mod rules;
mod sources;

use library::Library;
use sources::Sources;

fn library() -> Library {
    Library::new(&Sources::read(&["src"]))
}

#[track_caller]
fn assert_none(offences: Vec<String>) {
    assert!(offences.is_empty(), "\n{}\n", offences.join("\n"));
}

#[test]
fn every_layer_is_read() {
    let library = library();
    for layer in rules::LAYERS {
        let mut files = library.files.keys();
        let is_read = files.any(|file| rules::layer_of(file) == layer.name);
        assert!(is_read, "no file is in the layer {}", layer.name);
    }
}

#[test]
fn imports_point_down() {
    assert_none(rules::upward_imports(&library()));
}

#[test]
fn questions_stand_above_methods_and_those_above_what_they_share() {
    assert_none(rules::disorder_in_the_engine(&library()));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_none(rules::circles(&library()));
}

#[test]
fn the_checker_works_out_graphs_models_and_rules_itself() {
    assert_none(rules::borrowings_of_the_checker(&library()));
}

#[test]
fn only_the_command_line_knows_of_terminals() {
    assert_none(rules::terminals_in_the_library(&library()));
}

#[test]
fn the_engine_leaves_outages_to_the_schedule() {
    assert_none(rules::outages_in_the_engine(&library()));
}

#[test]
fn a_let_binds_one_thing() {
    let sources = Sources::read(&["src", "tests", "benches", "examples"]);
    assert_none(rules::joined_bindings(&sources));
}
