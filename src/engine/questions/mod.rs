//! What can be asked. A question checks its input, puts it to the methods, and words their bounds
//! as an answer.

pub mod broadcast_time;
pub mod census;
pub mod choice;
pub mod contraction;
pub mod decision_time;
pub mod mine;
pub mod nonsplit_index;
pub mod optimal;
pub mod printed;
pub mod rate;
pub mod safest;
pub mod searches;
pub mod simulate;
pub mod worst;
