//! Speaker allocation, room configuration and speaker locations (CTA-861-I sections 7.5.3, 7.5.15
//! and 7.5.16).

use crate::edid::field::*;

/// A coordinate as a fraction of the distance from the listener to the wall.
const fn coordinate(index: usize) -> Bits {
    byte(index).signed().over(64)
}

record! {
    pub struct SpeakerAllocation {
        /// Speakers
        speakers: Set<SpeakerGroup> = le(1, 3),
    }

    pub struct Room {
        /// Speaker count
        speaker_count: Option<u8> = flagged(bit(2, 6), bits(2, 4, 0).plus(1)),
        /// Speaker locations follow
        has_speaker_locations: bool = bit(2, 5),
        /// Display position is valid
        display_position_valid: bool = bit(2, 7),
        /// Speakers
        speakers: Set<SpeakerGroup> = le(3, 3),
        /// Farthest speakers
        extent: Option<RoomExtent> = optional(at(6, Nested)),
        /// Display position
        display_position: Option<Position> = optional(at(9, Nested)),
    }

    pub struct RoomExtent {
        /// Sideways
        x_cm: u16 = byte(0).times(10),
        /// Lengthways
        y_cm: u16 = byte(1).times(10),
        /// Upwards
        z_cm: u16 = byte(2).times(10),
    }

    pub struct Position {
        /// x
        x: f64 = coordinate(0),
        /// y
        y: f64 = coordinate(1),
        /// z
        z: f64 = coordinate(2),
    }

    pub struct SpeakerLocations {
        /// Locations
        locations: Vec<SpeakerLocation> = list(Nested),
    }

    pub struct SpeakerLocation {
        /// Channel
        channel: u8 = bits(0, 4, 0),
        /// Active
        active: bool = bit(0, 5),
        /// Speaker
        speaker: Speaker = bits(1, 4, 0),
        /// Position
        position: Option<Position> = flagged(bit(0, 6), at(2, Nested)),
    }
}

named! {
    pub enum SpeakerGroup {
        Front = 0 "front left and right",
        Lfe1 = 1 "low frequency 1",
        FrontCenter = 2 "front centre",
        Back = 3 "back left and right",
        BackCenter = 4 "back centre",
        FrontOfCenter = 5 "front left and right of centre",
        RearOfCenter = 6 "rear left and right of centre",
        FrontWide = 7 "front left and right wide",
        TopFront = 8 "top front left and right",
        TopCenter = 9 "top centre",
        TopFrontCenter = 10 "top front centre",
        Surround = 11 "left and right surround",
        Lfe2 = 12 "low frequency 2",
        TopBackCenter = 13 "top back centre",
        Side = 14 "side left and right",
        TopSide = 15 "top side left and right",
        TopBack = 16 "top back left and right",
        BottomFrontCenter = 17 "bottom front centre",
        BottomFront = 18 "bottom front left and right",
        TopSurround = 19 "top left and right surround",
        SurroundDirect = 20 "left and right surround direct",
    }

    pub enum Speaker {
        FrontLeft = 0 "front left",
        FrontRight = 1 "front right",
        FrontCenter = 2 "front centre",
        Lfe1 = 3 "low frequency 1",
        BackLeft = 4 "back left",
        BackRight = 5 "back right",
        FrontLeftOfCenter = 6 "front left of centre",
        FrontRightOfCenter = 7 "front right of centre",
        BackCenter = 8 "back centre",
        Lfe2 = 9 "low frequency 2",
        SideLeft = 10 "side left",
        SideRight = 11 "side right",
        TopFrontLeft = 12 "top front left",
        TopFrontRight = 13 "top front right",
        TopFrontCenter = 14 "top front centre",
        TopCenter = 15 "top centre",
        TopBackLeft = 16 "top back left",
        TopBackRight = 17 "top back right",
        TopSideLeft = 18 "top side left",
        TopSideRight = 19 "top side right",
        TopBackCenter = 20 "top back centre",
        BottomFrontCenter = 21 "bottom front centre",
        BottomFrontLeft = 22 "bottom front left",
        BottomFrontRight = 23 "bottom front right",
        FrontLeftWide = 24 "front left wide",
        FrontRightWide = 25 "front right wide",
        LeftSurround = 26 "left surround",
        RightSurround = 27 "right surround",
        Unspecified = 31 "unspecified",
    }
}
