//! A page, or a part of one, in shades of grey.

use std::ops::Range;

/// A rectangle of pixels.
#[derive(Clone, PartialEq)]
pub(crate) struct Area {
    pub x: Range<usize>,
    pub y: Range<usize>,
}

#[derive(Clone)]
pub(crate) struct Picture {
    /// Never 0.
    pub width: usize,
    /// Row by row, from 0 for black to 255 for white.
    pub pixels: Vec<u8>,
}

impl Picture {
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The rows of `area`, as far as they lie within the picture.
    pub fn rows(&self, area: &Area) -> impl Iterator<Item = &[u8]> {
        let (x, rows) = (area.x.clone(), self.pixels.chunks(self.width));
        rows.skip(area.y.start).take(area.y.len()).filter_map(move |row| row.get(x.clone()))
    }

    /// The smallest part of `area` that holds all its pixels that are darker than `level`.
    pub fn ink(&self, area: &Area, level: u8) -> Option<Area> {
        let in_row = |(row, y): (&[u8], usize)| {
            let first = row.iter().position(|pixel| *pixel < level)?;
            let last = row.iter().rposition(|pixel| *pixel < level)?;
            Some(Area { x: area.x.start + first..area.x.start + last + 1, y: y..y + 1 })
        };
        self.rows(area).zip(area.y.clone()).filter_map(in_row).reduce(|above, below| Area {
            x: above.x.start.min(below.x.start)..above.x.end.max(below.x.end),
            y: above.y.start..below.y.end,
        })
    }

    /// `area`, with a white margin around it.
    pub fn crop(&self, area: &Area, margin: usize) -> Self {
        let width = (area.x.len() + 2 * margin).max(1);
        let mut pixels = vec![u8::MAX; width * (area.y.len() + 2 * margin)];
        for (to, from) in pixels.chunks_mut(width).skip(margin).zip(self.rows(area)) {
            to[margin..][..from.len()].copy_from_slice(from);
        }
        Self { width, pixels }
    }

    /// A PGM file starts as `P5 2480 3508 255`, and ends with its pixels.
    pub fn from_pgm(file: &[u8]) -> Option<Self> {
        let fields = file.split(u8::is_ascii_whitespace).skip(1);
        let mut sides = fields.map(|field| str::from_utf8(field).ok()?.parse::<usize>().ok());
        let (width, height) = (sides.next()??, sides.next()??);
        let start = file.len().checked_sub(width.checked_mul(height)?)?;
        (start < file.len()).then(|| Self { width, pixels: file[start..].to_vec() })
    }

    #[cfg(feature = "pdf")]
    pub fn to_pgm(&self) -> Vec<u8> {
        [format!("P5 {} {} 255\n", self.width, self.height()).as_bytes(), &self.pixels].concat()
    }
}
