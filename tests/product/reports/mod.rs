//! `check` on the reports of `verify`: what it rejects, what it lists, and `--claims`.

pub mod changes;
mod examples;
mod properties;
mod samples;
