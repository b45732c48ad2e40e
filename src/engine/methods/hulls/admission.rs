//! The systems that hulls are for.

use crate::engine::methods::method::Decline;
use crate::engine::shared::running::system::System;

/// The method. It is exact for every rule on real values, and its cost grows steeply with n.
pub struct Hulls;

/// A hull holds values and nothing else, and bounds are multiplied, so blocks must be independent.
pub fn admit(system: &System) -> Result<(), Decline> {
    if system.is_quantized() || !system.has_independent_blocks() {
        return Err(Decline::OtherKind);
    }
    system
        .model()
        .check_searchable()
        .map_err(Decline::PastLimit)
}
