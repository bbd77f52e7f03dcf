//! The words in which drivers and overlays name a link, for both reading and writing them.

use super::{DsiFormat, Link};
use crate::syntax::{Key, Position};

/// Each `data-mapping` with the name and the number of its `MEDIA_BUS_FMT_`.
const BUS_FORMATS: [(&str, &str, u32); 3] = [
    ("jeida-18", "RGB666_1X7X3_SPWG", 0x1010),
    ("vesa-24", "RGB888_1X7X4_SPWG", 0x1011),
    ("jeida-24", "RGB888_1X7X4_JEIDA", 0x1012),
];

/// The flags of a Raspberry Pi's DSI overlay. The first of each list is its default.
pub(crate) const PI_LANES: [&str; 4] = ["one-lane", "two-lane", "three-lane", "four-lane"];
/// In the order of [`DsiFormat::ALL`].
pub(crate) const PI_FORMATS: [&str; 4] = ["rgb888", "rgb666", "rgb666p", "rgb565"];

/// The `data-mapping` of a bus format, if it is one of LVDS.
pub(crate) fn lvds_mapping(bus_format: &Key) -> Option<&'static str> {
    let is_it = |(_, name, code): &(&str, &str, u32)| {
        bus_format.value.contains(name) || bus_format.cell(0) == Ok(*code)
    };
    BUS_FORMATS.into_iter().find(is_it).map(|(mapping, ..)| mapping)
}

/// The name of the `MEDIA_BUS_FMT_` of a `data-mapping`.
pub(crate) fn lvds_bus_format(mapping: &str) -> Option<&'static str> {
    BUS_FORMATS.into_iter().find(|(own, ..)| *own == mapping).map(|(_, name, _)| name)
}

/// The flags that set a Pi's DSI overlay to `link`.
pub(crate) fn pi_flags(link: Link) -> Vec<Key> {
    let Link::Dsi { lanes, format, .. } = link else { return Vec::new() };
    let lanes = (1..).zip(PI_LANES).find(|(count, _)| *count == lanes).map(|(_, flag)| flag);
    let format = DsiFormat::ALL.into_iter().zip(PI_FORMATS).find(|(own, _)| Some(*own) == format);
    let flags = lanes.into_iter().chain(format.map(|(_, flag)| flag));
    flags.map(|flag| Key::new(flag, "", Position::default())).collect()
}
