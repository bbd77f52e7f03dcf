//! One tile's place in a tiled display (DisplayID 1.3 and 2.0).

use super::manufacturer;
use crate::edid::field::*;

record! {
    /// A bezel is `bezel_multiplier` tenths of a pixel for each of its steps.
    pub struct Tiles {
        /// Tiles across
        tiles_across: u32 = bits(4, 7, 4).high(bits(6, 7, 6)).plus(1),
        /// Tiles down
        tiles_down: u32 = bits(4, 3, 0).high(bits(6, 5, 4)).plus(1),
        /// This tile's column, from 0
        column: u32 = bits(5, 7, 4).high(bits(6, 3, 2)),
        /// This tile's row, from 0
        row: u32 = bits(5, 3, 0).high(bits(6, 1, 0)),
        /// Tile width
        h_active: u32 = le(7, 2).plus(1),
        /// Tile height
        v_active: u32 = le(9, 2).plus(1),
        /// One enclosure
        single_enclosure: bool = bit(3, 7),
        /// When only this tile is driven
        when_alone: LoneTile = bits(3, 2, 0),
        /// When some tiles are driven
        when_incomplete: SomeTiles = bits(3, 4, 3),
        /// Bezels are given
        has_bezels: bool = bit(3, 6),
        /// Bezel multiplier
        bezel_multiplier: u8 = byte(11),
        /// Top bezel
        top_bezel_steps: u8 = byte(12),
        /// Bottom bezel
        bottom_bezel_steps: u8 = byte(13),
        /// Right bezel
        right_bezel_steps: u8 = byte(14),
        /// Left bezel
        left_bezel_steps: u8 = byte(15),
        /// Manufacturer
        manufacturer: String = manufacturer(16) => Identity,
        /// Product code
        product_code: u16 = le(19, 2) => Identity,
        /// Serial number
        serial_number: u32 = le(21, 4) => Unit,
    }
}

named! {
    pub enum LoneTile {
        Undefined = 0 "undefined",
        InPlace = 1 "shown in its place",
        Scaled = 2 "scaled to the whole display",
        Cloned = 3 "cloned to every tile",
    }

    pub enum SomeTiles {
        Undefined = 0 "undefined",
        InPlace = 1 "shown in their places",
    }
}
