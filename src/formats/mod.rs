//! Files in and out: text encodings, atomic writes and graph formats.

pub mod files;
