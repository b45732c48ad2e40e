//! Gaps between sorted values, for any n.
//!
//! From above, a [`table`] keeps one number for each pair of ranks in place of a hull: a bound on the b-th highest
//! value less the a-th lowest. The model enters only by the sizes of the sets that it lets two groups hear.
//! From below, a [`ladder`] lets each rank hear as little as the model allows. Where the two meet, the answer
//! is exact.

mod for_rate;
mod for_spread;
mod for_time;
mod ladder;
mod means;
mod recurrence;
mod run;
mod table;
#[cfg(test)]
mod tests;
mod witness;

pub use for_spread::KeptGaps;
pub use recurrence::Gaps;
