//! The built-in PDF engine, on top of `hayro`.

mod device;
mod dictionary;
mod encoding;
mod font;
mod words;

use hayro::hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page,
};
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hayro::kurbo::Rect;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use serde::{Deserialize, Serialize};

use super::{MAX_PAGES, Page, Picture, Rule};
use device::Marks;
use font::Fonts;

#[derive(Serialize, Deserialize)]
pub(super) enum Refusal {
    Password,
    Cipher,
    Broken,
    TooLong,
}

pub(super) fn pages(pdf: Vec<u8>) -> Result<Vec<Page>, Refusal> {
    let pdf = Pdf::new(pdf).map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => Refusal::Password,
        LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm) => Refusal::Cipher,
        _ => Refusal::Broken,
    })?;
    match pdf.pages().len() {
        0 => return Err(Refusal::Broken),
        1..=MAX_PAGES => {}
        _ => return Err(Refusal::TooLong),
    }
    let (cache, settings) = (InterpreterCache::new(), InterpreterSettings::default());
    let (mut fonts, mut drawn) = (Fonts::default(), Vec::new());
    for page in pdf.pages().iter() {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let mut context = Context::new(transform, area, &cache, pdf.xref(), settings.clone());
        let mut marks = Marks { area, fonts: &mut fonts, glyphs: Vec::new(), rules: Vec::new() };
        interpret_page(page, &mut context, &mut marks);
        drawn.push(([width, height], marks.glyphs, Rule::joined(marks.rules)));
    }
    // Whether a font is garbled shows only in all of its text.
    fonts.recover(&pdf);
    let page = |(size, glyphs, rules): (_, Vec<_>, _)| Page {
        size,
        words: words::of_glyphs(&glyphs, &fonts),
        rules,
    };
    Ok(drawn.into_iter().map(page).collect())
}

pub(super) fn picture(pdf: Vec<u8>, page: usize, side_pixels: u16) -> Option<Picture> {
    let pdf = Pdf::new(pdf).ok()?;
    let page = pdf.pages().get(page.checked_sub(1)?)?;
    let (width, height) = page.render_dimensions();
    let scale = f32::from(side_pixels) / width.max(height);
    let drawn = hayro::render(
        page,
        &RenderCache::new(),
        &InterpreterSettings::default(),
        // Text recognition reads a smoothed picture better than one of enlarged pixels.
        &RenderSettings { force_image_interpolation: true, ..RenderSettings::default() },
        &PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE },
    );
    let grey = |r: u8, g: u8, b: u8| ((5 * r as u16 + 9 * g as u16 + 2 * b as u16) / 16) as u8;
    let pixels: Vec<_> = drawn.data().iter().map(|it| grey(it.r, it.g, it.b)).collect();
    (!pixels.is_empty()).then(|| Picture { width: drawn.width().into(), pixels })
}
