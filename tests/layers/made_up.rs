//! The resolver and each rule on tiny sources, to show that they notice what they should, and only that.

use crate::library::Library;
use crate::rules;
use crate::sources::Sources;

/// A library whose files only declare their modules.
const SKELETON: [(&str, &str); 22] = [
    (
        "lib",
        "mod checker; mod cli; mod engine; mod stray; mod study; mod vocabulary;",
    ),
    ("checker/mod", "mod cone;"),
    ("checker/cone", ""),
    ("cli", ""),
    ("engine/mod", "mod methods; mod questions; mod shared;"),
    (
        "engine/methods/mod",
        "mod grid; mod hulls; mod method; mod queries;",
    ),
    ("engine/methods/grid", ""),
    ("engine/methods/hulls/mod", "mod level; mod trace;"),
    ("engine/methods/hulls/level", ""),
    ("engine/methods/hulls/trace", ""),
    ("engine/methods/method", ""),
    ("engine/methods/queries", ""),
    ("engine/questions/mod", "mod rate;"),
    ("engine/questions/rate", ""),
    ("engine/shared/mod", "mod plan;"),
    ("engine/shared/plan", ""),
    ("stray", ""),
    ("study", "#[cfg(test)] mod tests;"),
    (
        "vocabulary/mod",
        "mod adversary; mod graph; mod ratio; pub use graph::Graph;",
    ),
    ("vocabulary/adversary", ""),
    ("vocabulary/graph", ""),
    ("vocabulary/ratio", ""),
];

/// The skeleton, with code added to some files.
fn sources(additions: &[(&str, &str)]) -> Sources {
    let mut sources = Sources::default();
    for (stem, code) in SKELETON.iter().chain(additions) {
        let text = sources.texts.entry(format!("src/{stem}.rs")).or_default();
        text.push_str(code);
    }
    sources
}

fn breaks(rule: fn(&Library) -> Vec<String>, stem: &str, code: &str) -> bool {
    !rule(&Library::new(&sources(&[(stem, code)]))).is_empty()
}

/// Asserts which files this code imports when it stands in `engine/mod.rs`.
#[track_caller]
fn assert_imports(code: &str, stems: &[&str]) {
    let mut imports = Library::new(&sources(&[("engine/mod", code)])).imports;
    imports.retain(|import| import.from == "src/engine/mod.rs");

    let found: Vec<_> = imports.into_iter().map(|import| import.to).collect();
    let expected: Vec<_> = stems.iter().map(|stem| format!("src/{stem}.rs")).collect();
    assert_eq!(found, expected);
}

#[test]
fn a_use_names_the_file_of_its_last_module() {
    assert_imports("use crate::checker::cone::Cone;", &["checker/cone"]);
    assert_imports("use crate::vocabulary::Graph;", &["vocabulary/mod"]);
    assert_imports("use crate::Graph;", &["lib"]);
    assert_imports("use super::cli::*;", &["cli"]);
    assert_imports("use self::shared::plan;", &["engine/shared/plan"]);
    assert_imports("pub use shared::plan::Plan as P;", &["engine/shared/plan"]);
    assert_imports(
        "use crate::{cli::A, checker::{self, cone::B}};",
        &["cli", "checker/mod", "checker/cone"],
    );
}

#[test]
fn paths_are_followed_through_names_in_scope() {
    let both = ["checker/mod", "checker/cone"];
    assert_imports("use crate::checker; type T = checker::cone::T;", &both);
    assert_imports("use crate::checker as c; use c::cone::T;", &both);
    assert_imports("use crate::checker::{self}; use checker::cone;", &both);
    assert_imports("use crate::checker::*; type T = cone::T;", &both);
}

#[test]
fn paths_are_found_wherever_they_stand() {
    for code in [
        "fn f() { crate::cli::run() }",
        "fn f() { use crate::cli::run; }",
        "fn f(x: Vec<crate::cli::T>) {}",
        "fn f() { assert!(x == crate::cli::X, \"why\") }",
        "fn f() { odd!(x => [crate::cli::X] in y) }",
        "fn f() { odd!(x in crate::cli::X) }",
        "macro_rules! m { ($x:expr) => { $crate::cli::run($x) }; }",
        "#[derive(crate::cli::Trait)] struct S;",
        "mod inner { use super::super::cli::T; }",
        "#[cfg(not(test))] use crate::cli::T;",
    ] {
        assert_imports(code, &["cli"]);
    }
}

#[test]
fn tests_comments_and_other_crates_import_nothing() {
    for code in [
        "#[cfg(test)] use crate::cli::T;",
        "#[cfg(test)] mod tests { use crate::cli::T; }",
        "#[cfg(all(test, unix))] fn f() { crate::cli::run() }",
        "impl T { #[cfg(test)] fn f() { crate::cli::run() } }",
        "/** [`crate::cli`] */ const TEXT: &str = \"crate::cli::T\";",
        "use std::fmt; use other::*; type T = fmt::shared::T;",
        "pub(in crate::checker) fn f(shared: u8) -> u8 { shared }",
    ] {
        assert_imports(code, &[]);
    }
    assert!(!breaks(
        rules::upward_imports,
        "study/tests",
        "use crate::cli;"
    ));
}

#[test]
fn imports_that_do_not_point_down_are_noticed() {
    let breaks = |stem, code| breaks(rules::upward_imports, stem, code);
    assert!(breaks("vocabulary/ratio", "use crate::engine::T;"));
    assert!(breaks("engine/mod", "use crate::checker::T;"));
    assert!(breaks("checker/cone", "use super::super::engine::T;"));
    assert!(breaks("cli", "use crate::engine::T;"));
    assert!(breaks("study", "use crate::T;"));
    assert!(breaks("stray", "use crate::vocabulary::T;"));

    assert!(!breaks("cli", "use crate::{T, study::U};"));
    assert!(!breaks("study", "use crate::{checker::T, engine::U};"));
    assert!(!breaks("lib", "pub use cli::T;"));
}

#[test]
fn disorder_in_the_engine_is_noticed() {
    let breaks = |user: &str, used: &str| {
        let code = format!("use crate::engine::{used};");
        breaks(
            rules::disorder_in_the_engine,
            &format!("engine/{user}"),
            &code,
        )
    };
    assert!(breaks("shared/plan", "methods::method::T"));
    assert!(breaks("methods/grid", "questions::rate::T"));
    assert!(breaks("questions/rate", "T"));
    assert!(breaks("methods/grid", "methods::hulls::level::T"));
    assert!(breaks("methods/method", "methods::grid::T"));

    assert!(!breaks("methods/hulls/trace", "methods::hulls::level::T"));
    assert!(!breaks("methods/grid", "methods::{method::T, queries::U}"));
    assert!(!breaks("methods/mod", "methods::grid::T"));
    assert!(!breaks(
        "questions/rate",
        "{methods::grid::T, shared::plan::U}"
    ));
}

#[test]
fn a_circle_is_noticed_and_printed() {
    let circle = [
        ("engine/methods/hulls/mod", "pub use level::Level;"),
        ("engine/methods/hulls/level", "use super::trace::Trace;"),
        ("engine/methods/hulls/trace", "use super::Shared;"),
    ];
    let circles = |additions| rules::circles(&Library::new(&sources(additions)));

    let found = circles(&circle);
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].matches(" imports ").count(), 3);
    assert!(found[0].contains("trace.rs:1 imports src/engine/methods/hulls/mod.rs"));

    assert!(circles(&circle[1..]).is_empty());
    assert!(circles(&[("lib", "pub use cli::run;"), ("cli", "use crate::T;")]).is_empty());
}

#[test]
fn borrowings_of_the_checker_are_noticed() {
    let breaks = |code| breaks(rules::borrowings_of_the_checker, "checker/cone", code);
    assert!(breaks("use super::super::engine::T;"));
    assert!(breaks("use crate::vocabulary::{ratio::T, adversary::U};"));
    assert!(breaks("use crate::vocabulary::graph::Graph;"));
    assert!(breaks("use crate::vocabulary::Graph;"));
    assert!(breaks("use good_lp::T;"));
    assert!(breaks("fn f() { rule.definition(); }"));
    assert!(breaks("fn f() { x.to_f64(); }"));
    assert!(breaks("fn f() { 1f64; }"));

    assert!(!breaks(
        "/** No engine. */ use crate::vocabulary::ratio::T;"
    ));
}

#[test]
fn terminals_in_the_library_are_noticed() {
    for code in [
        "fn f() { eprintln!() }",
        "fn f() { odd!(x => println!()) }",
        "fn f() { std::io::stdout(); }",
        "use std::io::Stderr;",
        "#[derive(clap::Parser)] struct S;",
    ] {
        assert!(
            breaks(rules::terminals_in_the_library, "study", code),
            "{code}"
        );
        assert!(
            !breaks(rules::terminals_in_the_library, "cli", code),
            "{code}"
        );
    }
}

#[test]
fn outages_in_the_engine_are_noticed() {
    let breaks = |stem, code| breaks(rules::outages_in_the_engine, stem, code);
    assert!(breaks("engine/mod", "fn f() { a.outages; }"));
    assert!(breaks("engine/mod", "fn f() { vec![0; a.outages]; }"));
    assert!(breaks("engine/mod", "fn f() { odd!(x => a.outages) }"));
    assert!(breaks("engine/mod", "fn f(A { outages, .. }: A) {}"));

    assert!(!breaks(
        "engine/mod",
        "fn f() { a.outages(1); 0..outages; }"
    ));
    assert!(!breaks("study", "fn f() { a.outages; }"));
}

#[test]
fn joined_bindings_are_noticed() {
    let breaks = |statement: &str| {
        let code = format!("#[cfg(test)] fn f() {{ {statement} }}");
        !rules::joined_bindings(&sources(&[("cli", &code)])).is_empty()
    };
    assert!(breaks("let (a, b) = (x, y);"));
    assert!(breaks("let [a, b]: [u8; 2] = [x, y];"));
    assert!(breaks("(a, b) = (b, a);"));
    assert!(breaks("if let (Some(a), Some(b)) = (x, y) {}"));
    assert!(breaks(
        "proptest! { fn g(x in 0..1) { let (a, b) = (x, x); } }"
    ));

    assert!(!breaks("let (a, b) = pair; let pair = (a, b);"));
    assert!(!breaks("let [a, b] = [x, y].map(f);"));
}
