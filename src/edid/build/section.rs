//! DisplayID sections: a timing for one that exists, and a whole new one.

use super::{identity, timings};
use crate::edid::Edid;
use crate::edid::base::{Input, Interface};
use crate::edid::cta::ContentProtection;
use crate::edid::displayid::*;
use crate::edid::extension::Extension;
use crate::edid::field::{Bytes, Named, Set, Slot};
use crate::text::rounded;
use crate::timing::Mode;

const VERSION_1_3: Version = Version(0x13);
const FIRST_YEAR: u16 = 2000;
const USUAL_BITS_PER_COLOR: u8 = 8;
const MAX_ASPECT_RATIO: f64 = 3.55;

pub(super) fn add_timing(section: &mut DisplayId, mode: &Mode, is_preferred: bool) {
    let (type_i, type_vii) =
        (timings::type_i(mode, is_preferred), timings::type_vii(mode, is_preferred).into());
    let is_2 = section.version.is_2();
    let mut blocks = section.data_blocks.iter_mut().map(|entry| &mut entry.content.block);
    let own = blocks.find(|block| {
        matches!((block, is_2), (DataBlock::TypeI(_), false) | (DataBlock::TypeVii(_), true))
    });
    match own {
        Some(DataBlock::TypeI(block)) => block.timings.push(type_i),
        Some(DataBlock::TypeVii(block)) => block.timings.push(type_vii),
        _ if is_2 => {
            let timings = vec![type_vii];
            let block = TypeViiBlock { dsc_pass_through: false, extra_bytes: None, timings };
            section.data_blocks.push(entry(0, DataBlock::TypeVii(block)));
        }
        _ => section
            .data_blocks
            .push(entry(0, DataBlock::TypeI(TypeIBlock { timings: vec![type_i] }))),
    }
    make_room(section);
}

/// Adds the block that states the size of the picture. All else in it repeats the base block.
pub(super) fn add_parameters(section: &mut DisplayId, edid: &Edid, size_mm: (u32, u32)) {
    let summary = edid.summary();
    let Some(native) = summary.native_mode else { return };
    let bits_per_color = summary.bits_per_color.unwrap_or(USUAL_BITS_PER_COLOR);
    let first = parameters(edid, size_mm, &native, bits_per_color);
    let [primary_1, primary_2, primary_3, white] =
        summary.chromaticity.points().map(|[x, y]| Coordinates { x, y });
    #[rustfmt::skip]
    let second = Parameters2 {
        primary_1, primary_2, primary_3, white, cie_1976: false, gamma: first.gamma,
        coarse_size: false, width_mm: first.width_mm, height_mm: first.height_mm,
        h_active: first.h_active, v_active: first.v_active, scan_order: ScanOrder::RightDown,
        luminance_meaning: LuminanceMeaning::Guaranteed,
        max_luminance_nits: None, peak_luminance_nits: None, min_luminance_nits: None,
        native_bits_per_color: summary.bits_per_color, technology: PanelTechnology::Unspecified,
        external_audio: summary.audio_formats.is_empty(), dark_theme: false,
    };
    let block = if section.version.is_2() {
        DataBlock::Parameters2(second)
    } else {
        DataBlock::Parameters(first)
    };
    // A faulty last block may swallow what follows it.
    let is_product =
        |it: &&Entry| matches!(it.block, DataBlock::Product(_) | DataBlock::Product2(_));
    let place = section.data_blocks.iter().take_while(is_product).count();
    section.data_blocks.insert(place, entry(0, block));
    make_room(section);
}

/// Filler that runs to the end of the block shrinks. Any less gives way to the computed length.
fn make_room(section: &mut DisplayId) {
    section.payload_bytes.take_if(|bytes| usize::from(*bytes) < MAX_PAYLOAD_BYTES);
}

fn entry(revision: u8, block: DataBlock) -> Entry {
    Revised { revision, block }.into()
}

/// A section that goes on from another, and has no blocks.
fn empty(version: Version) -> DisplayId {
    DisplayId {
        version,
        product_type: (!version.is_2()).then_some(ProductType::Extension),
        primary_use: version.is_2().then_some(PrimaryUse::Extension),
        extension_sections: 0,
        data_blocks: Vec::new(),
        unparsed_hex: Bytes::default(),
        payload_bytes: None,
        wrong_section_checksum: None,
        padding_hex: Bytes::default(),
        wrong_checksum: None,
    }
}

/// A section that follows `first` and holds only `mode`.
pub(super) fn further(first: &DisplayId, mode: &Mode, is_preferred: bool) -> Slot<Extension> {
    let mut section = empty(first.version);
    add_timing(&mut section, mode, is_preferred);
    Extension::DisplayId(section).into()
}

/// The first section of `edid`, with `mode` and what DisplayID 1.3 requires: a preferred timing,
/// and blocks for the product, its parameters and its interface. They repeat the base block.
pub(super) fn first(edid: &Edid, preferred: &Mode, mode: &Mode) -> Slot<Extension> {
    let base = edid.base();
    let bits_per_color = edid.summary().bits_per_color.unwrap_or(USUAL_BITS_PER_COLOR);
    let mut timings = vec![timings::type_i(preferred, true)];
    timings.extend((mode != preferred).then(|| timings::type_i(mode, false)));
    let product = Product {
        manufacturer: base.manufacturer.to_string(),
        product_code: base.product_code,
        serial_number: 0,
        week: base.week,
        year: base.year.max(FIRST_YEAR),
        name: Some(String::new()),
    };
    let data_blocks = vec![
        entry(0, DataBlock::Product(product)),
        entry(
            0,
            DataBlock::Parameters(parameters(
                edid,
                identity::size_mm(edid),
                preferred,
                bits_per_color,
            )),
        ),
        entry(0, DataBlock::Interface(interface(&base.input, bits_per_color))),
        entry(1, DataBlock::TypeI(TypeIBlock { timings })),
    ];
    let product_type = Some(ProductType::Monitor);
    Extension::DisplayId(DisplayId { product_type, data_blocks, ..empty(VERSION_1_3) }).into()
}

fn parameters(
    edid: &Edid,
    (width_mm, height_mm): (u32, u32),
    native: &Mode,
    bits_per_color: u8,
) -> Parameters {
    // 0 says that the native size is not stated.
    let [h_active, v_active] = [native.h, native.v].map(|it| it.active.try_into().unwrap_or(0));
    let sides = [native.h.active, native.v.active].map(f64::from);
    Parameters {
        width_mm: width_mm.into(),
        height_mm: height_mm.into(),
        h_active,
        v_active,
        features: Set::default(),
        gamma: edid.base().gamma,
        aspect_ratio: rounded(sides[0].max(sides[1]) / sides[0].min(sides[1]), 2)
            .min(MAX_ASPECT_RATIO),
        native_bits_per_color: bits_per_color,
        overall_bits_per_color: bits_per_color,
    }
}

fn interface(input: &Input, bits_per_color: u8) -> DisplayInterface {
    let digital = |standard| Link::Digital(DigitalLink { standard, links: 1 });
    let link = match input {
        Input::Analog(_) => Link::Analog(AnalogLink { connector: AnalogConnector::Vga }),
        Input::Digital(input) => match input.interface {
            Some(Interface::Dvi) => digital(LinkStandard::DviD),
            Some(Interface::HdmiA) => digital(LinkStandard::HdmiA),
            Some(Interface::HdmiB) => digital(LinkStandard::HdmiB),
            Some(Interface::Mddi) => digital(LinkStandard::Mddi),
            Some(Interface::DisplayPort) => digital(LinkStandard::DisplayPort),
            // DisplayID has no code for a link that is not known.
            _ => Link::Proprietary(ProprietaryLink { links: 1, signals: LinkSignals::default() }),
        },
    };
    DisplayInterface {
        link,
        standard_version: Version(0),
        // The codes count from 6 bits in steps of 2.
        rgb_depths: Set::from_iter([Depth::from_code(bits_per_color.saturating_sub(6) / 2)]),
        ycbcr_444_depths: Set::default(),
        ycbcr_422_depths: Set::default(),
        content_protection: ContentProtection::None,
        content_protection_version: Version(0),
        spread_spectrum: SpreadSpectrum::Unspread,
        spread_percent: 0.0,
    }
}
