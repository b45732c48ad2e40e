//! Later results, which a default run leaves out.

mod broadcast;
mod snapshot;
mod stretches;
mod tight_bounds;

use super::claim::Claim;

impl Claim {
    /// Later results on the best possible algorithm and on broadcast.
    pub fn later() -> Vec<Self> {
        vec![
            tight_bounds::two_processes(),
            tight_bounds::deaf(),
            tight_bounds::psi(),
            tight_bounds::asynchronous(),
            snapshot::claim(),
            broadcast::claim(),
        ]
    }
}
