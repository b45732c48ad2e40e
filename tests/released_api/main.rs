//! The Rust API as released. This target stops compiling if any of it breaks.
//!
//! Lines are only ever added here: a line that has to change is a program of a user that has to change.
//! Most of it is never run, since compiling is the test.

#![allow(clippy::type_complexity, reason = "signatures are spelled out whole")]

mod calls;
mod data;
mod signatures;
mod traits;
