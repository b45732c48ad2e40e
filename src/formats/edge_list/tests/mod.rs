//! What edge lists mean, what is said of them, and that the advice in their refusals works.

mod advice;
mod contacts;
mod rows;
mod tables;
mod titles;
