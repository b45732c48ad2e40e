//! The colours of pictures.

use std::fmt;

/// Red, green and blue as `0xrrggbb`. It displays as in CSS.
#[derive(Clone, Copy, PartialEq)]
pub struct Colour(pub u32);

pub const INK: Colour = Colour(0x222222);
pub const GREY: Colour = Colour(0x777777);
pub const FAINT: Colour = Colour(0xdddddd);
pub const WHITE: Colour = Colour(0xffffff);
pub const ALARM: Colour = Colour(0xc1121f);

const BLUE: Colour = Colour(0x0072b2);
const VERMILION: Colour = Colour(0xd55e00);
const GREEN: Colour = Colour(0x009e73);

/// Okabe and Ito's colours, which colour-blind readers tell apart.
pub const DISTINCT: [Colour; 7] = [
    BLUE,
    VERMILION,
    GREEN,
    Colour(0xcc79a7),
    Colour(0xe69f00),
    Colour(0x56b4e9),
    Colour(0x555555),
];

impl Colour {
    /// The colour of one of `count` series: distinct ones while they last, and else a gradient.
    pub fn of(index: usize, count: usize) -> Self {
        if count <= DISTINCT.len() {
            return DISTINCT[index % DISTINCT.len()];
        }

        let place = 2.0 * index as f64 / (count - 1) as f64;
        if place < 1.0 {
            BLUE.blend(GREEN, place)
        } else {
            GREEN.blend(VERMILION, place - 1.0)
        }
    }

    /// Red, green and blue.
    pub fn channels(self) -> [u8; 3] {
        let [_, channels @ ..] = self.0.to_be_bytes();
        channels
    }

    /// The colour that lies this `share` of the way to `other`.
    fn blend(self, other: Self, share: f64) -> Self {
        let from = self.channels().map(f64::from);
        let to = other.channels().map(f64::from);
        let mixed = |channel: usize| (from[channel] * (1.0 - share) + to[channel] * share) as u8;
        Self(u32::from_be_bytes([0, mixed(0), mixed(1), mixed(2)]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{:06x}", self.0)
    }
}
