//! The commands that the README, the tutorial and `--help` show, run as written.

use crate::support::{Sandbox, repository};

/// Whether `lines` are the `shown` ones, where `…` stands for any number of lines.
fn fits(shown: &[&str], lines: &[&str]) -> bool {
    match shown.split_first() {
        None => lines.is_empty(),
        Some((&"…", rest)) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first() == Some(first) && fits(rest, &lines[1..]),
    }
}

/// Runs each `$` line of the page's `console` blocks and compares the output. A block whose first line is a
/// comment with a file's name is saved as that file.
fn follow(page: &str) -> usize {
    let (sandbox, text, mut commands) = (
        Sandbox::new(),
        std::fs::read_to_string(repository(page)).unwrap(),
        0,
    );
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some(name) = body
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("# "))
            .filter(|name| !name.contains(' '))
        {
            sandbox.write(name, body);
        }
        for step in format!("\n{body}")
            .split("\n$ ")
            .skip(1)
            .filter(|_| language == "console")
        {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let arguments = command
                .strip_prefix("nonsplit ")
                .or(command.strip_prefix("cargo run --release -- "))
                .unwrap();
            let ran = sandbox.exits(i32::from(shown.contains("verdict: violated")), arguments);
            assert!(
                fits(
                    &shown.lines().collect::<Vec<_>>(),
                    &ran.out.lines().collect::<Vec<_>>()
                ),
                "{page}: {command}\n{}",
                ran.out
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_readme_and_the_tutorial_show_real_output() {
    assert!(follow("README.md") >= 2 && follow("docs/tutorial.md") >= 8);
}

#[test]
fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::new();
    sandbox
        .write("path.txt", "0 1\n1 2\n")
        .copy(&repository("examples/gate"), ".");
    let overview = sandbox.exits(0, "--help").out;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert_eq!(commands.len(), 14);
    for command in commands {
        let help = sandbox.exits(0, &format!("{command} --help")).out;
        let examples: Vec<&str> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  nonsplit "))
            .collect();
        assert!(!examples.is_empty(), "{command}");
        examples
            .into_iter()
            .for_each(|example| _ = sandbox.exits(0, example));
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let pages = std::fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|end| end == "md"));
    for page in pages.chain(["README.md", "proofs/README.md", "results/README.md"].map(repository))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        for target in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                target.starts_with("http") || page.with_file_name(target).exists(),
                "{page:?}: {target}"
            );
        }
    }
}
