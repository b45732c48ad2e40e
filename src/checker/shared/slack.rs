//! Whether a valid certificate states all that it shows.

/// Whether valid evidence is known to show more than it states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slack {
    /// A bound is above what the evidence itself gives, so it is no worst case.
    Found,
    NotFound,
}

impl Slack {
    pub fn found_if(is_loose: bool) -> Self {
        if is_loose {
            Self::Found
        } else {
            Self::NotFound
        }
    }
}
