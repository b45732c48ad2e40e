//! Long runs as numbered units of work, each of which gives a part. Parts are taken in the order of
//! their units, so the result is the same whether they were computed, read from a checkpoint, or
//! merged from shards.

mod adoption;
mod checkpoint;
mod header;
mod journal;
mod part;
mod run;
mod shard;
mod shards;

pub use part::{Part, Tally, is_final};
pub use run::{Job, Run, Source};
pub use shard::{Shard, is_shard_name};
pub use shards::Shards;
