//! The words in pictures, by way of Tesseract.

use std::process::Command;

use super::pdf::{PdfError, Picture, TIME_LIMIT, WordBox};
use super::program;

/// What each picture shows, as Tesseract's mode of page segmentation.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    Block = 6,
    Line = 7,
}

/// A word, placed in pixels.
#[derive(Clone)]
pub(crate) struct Reading {
    pub word: WordBox,
    pub confidence_percent: f32,
}

/// The words in each of `pictures`, which are from the page with the number `page`.
pub(crate) fn read(
    pictures: &[Picture],
    layout: Layout,
    page: usize,
) -> Result<Vec<Vec<Reading>>, PdfError> {
    let mut readings = vec![Vec::new(); pictures.len()];
    if pictures.is_empty() {
        return Ok(readings);
    }
    let mut command = Command::new("tesseract");
    let arguments =
        format!("stdin stdout --psm {} --dpi 300 -c tessedit_do_invert=0 tsv", layout as u8);
    // The pages are spread over the cores already, and Tesseract's own threads only contend.
    command.args(arguments.split(' ')).env("OMP_THREAD_LIMIT", "1");
    let table = program::output(&mut command, &tiff(pictures), TIME_LIMIT)
        .map_err(|failure| PdfError::of_page(failure, ("tesseract", "tesseract-ocr"), page))?;
    for (index, reading) in String::from_utf8_lossy(&table).lines().filter_map(row) {
        readings.get_mut(index).into_iter().for_each(|own| own.push(reading.clone()));
    }
    Ok(readings)
}

/// A word in Tesseract's table, and which picture it is in.
fn row(line: &str) -> Option<(usize, Reading)> {
    let fields: Vec<_> = line.split('\t').collect();
    let [_, picture, .., left, top, width, height, confidence, text] = fields[..] else {
        return None;
    };
    // The rows of blocks and lines have a confidence of -1.
    let [left, top, width, height, confidence] = [left, top, width, height, confidence]
        .map(|it| it.parse::<f32>().ok().filter(|it| (0.0..f32::MAX).contains(it)));
    let (left, top) = (left?, top?);
    let word =
        WordBox { text: text.into(), left, top, right: left + width?, bottom: top + height? };
    let index = picture.parse::<usize>().ok()?.checked_sub(1)?;
    Some((index, Reading { word, confidence_percent: confidence? }))
}

/// TIFF is the one format in which Tesseract takes several pictures through a pipe.
fn tiff(pictures: &[Picture]) -> Vec<u8> {
    const WIDTH: u16 = 256;
    const HEIGHT: u16 = 257;
    const BITS_PER_SAMPLE: u16 = 258;
    const BLACK_IS_ZERO: u16 = 262;
    const STRIP_OFFSET: u16 = 273;
    const STRIP_BYTES: u16 = 279;
    const LONG: u16 = 4;
    let mut file = b"II*\0".to_vec();
    for picture in pictures {
        // Each picture is the offset of its directory, its pixels, and the directory.
        let start = file.len() + 4;
        let directory = (start + picture.pixels.len()).next_multiple_of(2);
        file.extend((directory as u32).to_le_bytes());
        file.extend_from_slice(&picture.pixels);
        file.resize(directory, 0);
        let entries = [
            (WIDTH, picture.width),
            (HEIGHT, picture.height()),
            (BITS_PER_SAMPLE, 8),
            (BLACK_IS_ZERO, 1),
            (STRIP_OFFSET, start),
            (STRIP_BYTES, picture.pixels.len()),
        ];
        file.extend((entries.len() as u16).to_le_bytes());
        for (tag, value) in entries {
            file.extend([tag, LONG].map(u16::to_le_bytes).concat());
            file.extend([1, value as u32].map(u32::to_le_bytes).concat());
        }
    }
    file.extend([0; 4]);
    file
}
