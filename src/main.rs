//! The `nonsplit` command.

fn main() -> std::process::ExitCode {
    nonsplit::command_line()
}
