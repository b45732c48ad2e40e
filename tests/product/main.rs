//! The product as its users meet it. One binary holds all of these tests, so that it is linked once.

mod best_algorithm;
mod broken_input;
mod budgets;
mod changed_results;
mod checked_results;
mod claims_files;
mod compatibility;
mod forgeries;
mod gates;
mod leftovers;
mod line_files;
mod manual;
mod mining;
mod names;
mod paper_claims;
mod passes;
mod pictures;
mod random_questions;
mod reference;
mod rejection;
mod reports;
mod signals;
mod splitting;
mod study;
mod support;
mod usage;
