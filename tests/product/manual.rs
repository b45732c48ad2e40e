//! The commands that the README, the tutorial and `--help` show, run as written.

use crate::support::{Sandbox, paths_with_extension, repository, text_of};

/// Whether `lines` are the `shown` ones, where `…` stands for any number of lines.
fn fits(shown: &[&str], lines: &[&str]) -> bool {
    match shown.split_first() {
        None => lines.is_empty(),
        Some((&"…", rest)) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first() == Some(first) && fits(rest, &lines[1..]),
    }
}

/// Runs each `$` line of the page's `console` blocks, and gives their number.
fn follow(page: &str) -> usize {
    let sandbox = Sandbox::new();
    let mut commands = 0;
    for block in text_of(repository(page)).split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some(name) = name_of_file(body) {
            sandbox.write(name, body);
        }

        if language == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                run_step(&sandbox, page, step);
                commands += 1;
            }
        }
    }
    commands
}

/// A block is a file if its first line is a comment with nothing but a name.
fn name_of_file(block: &str) -> Option<&str> {
    let comment = block.lines().next()?.strip_prefix("# ")?;
    (!comment.contains(' ')).then_some(comment)
}

/// A step is a command, and on the lines below it the output that it must give.
fn run_step(sandbox: &Sandbox, page: &str, step: &str) {
    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
    let arguments = command
        .strip_prefix("nonsplit ")
        .or(command.strip_prefix("cargo run --release -- "))
        .unwrap();
    let is_violated = shown.contains("verdict: violated");
    let out = sandbox
        .exits(if is_violated { 1 } else { 0 }, arguments)
        .out;

    let shown: Vec<&str> = shown.lines().collect();
    let printed: Vec<&str> = out.lines().collect();
    assert!(fits(&shown, &printed), "{page}: {command}\n{out}");
}

#[test]
fn the_readme_and_the_tutorial_show_real_output() {
    assert!(follow("README.md") >= 2);
    assert!(follow("docs/tutorial.md") >= 8);
}

/// The commands that the overall help lists.
fn commands_in(overview: &str) -> Vec<&str> {
    let (_, rest) = overview.split_once("\nCommands:\n").unwrap();
    let list = rest.lines().take_while(|line| !line.is_empty());
    list.filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect()
}

#[test]
fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", "0 1\n1 2\n");
    sandbox.copy(&repository("examples/gate"), ".");

    let overview = sandbox.prints("--help");
    let commands = commands_in(&overview);
    assert_eq!(commands.len(), 14);

    for command in commands {
        let help = sandbox.prints(&format!("{command} --help"));
        let examples: Vec<&str> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  nonsplit "))
            .collect();

        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            sandbox.exits(0, example);
        }
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let mut pages = paths_with_extension(&repository("docs"), "md");
    pages.extend(["README.md", "proofs/README.md", "results/README.md"].map(repository));

    for page in pages {
        for link in text_of(&page).split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let leads_somewhere =
                target.starts_with("http") || page.with_file_name(target).exists();
            assert!(leads_somewhere, "{page:?}: {target}");
        }
    }
}
