//! A table, row by row: each is answered, written out and forgotten, so that memory holds one or two.

mod files;
mod flow;
mod layouts;
mod reader;
mod rows;
mod sections;

pub use flow::Tabulation;
pub use layouts::CsvTable;
#[cfg(feature = "cli")]
pub use layouts::JsonTable;
pub use reader::{FileNames, Reader, Row, Shape, Summary, Wanted};
pub use rows::Rows;
pub use sections::{Section, Sections};
