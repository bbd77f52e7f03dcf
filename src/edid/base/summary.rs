//! The base block's part of the summary.

use super::{Base, ColorEncodings, Descriptor, Input, Interface, Week};
use crate::edid::field::Named;
use crate::edid::{ColorFormat, Primaries, Summary};

impl Base {
    pub fn summary(&self) -> Summary {
        let color = &self.chromaticity;
        let mut summary = Summary {
            version: format!("{}.{}", self.version, self.revision),
            manufacturer: self.manufacturer.to_string(),
            manufacturer_name: self.manufacturer.vendor_name(),
            product_code: self.product_code,
            texts: self.texts().map(String::from).collect(),
            serial_number: Some(self.serial_number).filter(|number| *number != 0),
            year: self.year,
            is_model_year: self.week == Week::ModelYear,
            week: matches!(self.week, Week::Other(_)).then(|| self.week.code()),
            gamma: self.gamma,
            chromaticity: Primaries {
                red: [color.red_x, color.red_y],
                green: [color.green_x, color.green_y],
                blue: [color.blue_x, color.blue_y],
                white: [color.white_x, color.white_y],
            },
            ..Summary::default()
        };
        if let Input::Digital(input) = &*self.input {
            summary.digital = true;
            summary.bits_per_color = input.bits_per_color;
            summary.interface = input
                .interface
                .filter(|kind| *kind != Interface::Undefined)
                .map(|kind| kind.to_string());
        }
        for format in self.features.color_encodings.map_or(&[][..], ColorEncodings::formats) {
            summary.offer_color_format(*format);
            summary.offer_depths(*format, summary.bits_per_color);
        }
        self.descriptors().for_each(|descriptor| descriptor.summarise(&mut summary));
        summary.model = summary.name.clone().or_else(|| self.likeliest_model());
        summary
    }

    /// The free text and part numbers, trimmed, in order.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let texts = self.descriptors().flat_map(|descriptor| match descriptor {
            Descriptor::Text(line) => [line.text.trim(), ""],
            Descriptor::PartNumber(part) => {
                [part.part_number.trim(), part.supplier_part_number.trim()]
            }
            _ => ["", ""],
        });
        texts.filter(|text| !text.is_empty())
    }

    /// "AUO 0x235C". Baselines store this, so its spelling must not change.
    pub fn product_id(&self) -> String {
        format!("{} 0x{:04X}", self.manufacturer, self.product_code)
    }

    /// One of its texts that `other` lacks.
    pub fn text_missing_from(&self, other: &Self) -> Option<&str> {
        self.texts().find(|text| other.texts().all(|found| found != *text))
    }

    /// Laptop panels have no name, but give their maker and then their model as free text.
    fn likeliest_model(&self) -> Option<String> {
        let is_model = |text: &&str| {
            text.contains(|c: char| c.is_ascii_digit()) && !text.contains(char::is_control)
        };
        self.texts().filter(is_model).last().map(String::from)
    }

    /// The first timing's millimetres, unless they disagree with the screen's centimetres:
    /// televisions often hold an aspect ratio or a placeholder there.
    pub fn size_mm(&self) -> Option<(u32, u32)> {
        let is_given = |(width, height): &(u32, u32)| *width > 0 && *height > 0;
        let coarse = self.screen.size_mm();
        let fine = self
            .detailed_timings()
            .next()
            .map(|timing| (timing.width_mm, timing.height_mm))
            .filter(is_given);
        let agrees = |fine: &(u32, u32)| {
            coarse.is_none_or(|coarse| {
                fine.0.abs_diff(coarse.0) <= 20 && fine.1.abs_diff(coarse.1) <= 20
            })
        };
        fine.filter(agrees).or(coarse)
    }
}

impl ColorEncodings {
    fn formats(self) -> &'static [ColorFormat] {
        use ColorFormat::*;
        match self {
            Self::Ycbcr444 => &[Rgb444, Ycbcr444],
            Self::Ycbcr422 => &[Rgb444, Ycbcr422],
            Self::Both => &[Rgb444, Ycbcr444, Ycbcr422],
            _ => &[Rgb444],
        }
    }
}

impl Descriptor {
    pub fn summarise(&self, summary: &mut Summary) {
        let (answer, text) = match self {
            Self::Name(name) => (&mut summary.name, &name.text),
            Self::Serial(serial) => (&mut summary.serial_text, &serial.serial_text),
            Self::PartNumber(part) => (&mut summary.part_number, &part.part_number),
            _ => return,
        };
        if answer.is_none() && !text.trim().is_empty() {
            *answer = Some(text.trim().into());
        }
    }
}
