//! The choice of which graphs of a model to enumerate.

/// Which graphs of a model to enumerate. The default is all labelled graphs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    pub(crate) up_to_iso: bool,
    pub(crate) minimal: bool,
}

impl Selection {
    /// Keeps one graph of each isomorphism class.
    pub fn up_to_iso(self) -> Self {
        Self {
            up_to_iso: true,
            ..self
        }
    }

    /// Keeps the graphs that leave the model when any one edge goes.
    pub fn minimal(self) -> Self {
        Self {
            minimal: true,
            ..self
        }
    }
}
