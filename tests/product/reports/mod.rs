//! `check` on the reports of `verify`: what it rejects, what it lists, and `--claims`.

mod changes;
mod examples;
mod properties;
mod samples;
