//! Files in and out: text encodings, atomic writes and graph formats.

mod encoding;
pub mod files;
