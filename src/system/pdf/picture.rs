//! A page, or a part of one, in shades of grey.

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

    /// A PGM file starts as `P5 2480 3508 255`, and ends with its pixels.
    pub fn from_pgm(file: &[u8]) -> Option<Self> {
        let fields = file.split(u8::is_ascii_whitespace).skip(1);
        let mut sides = fields.map(|field| str::from_utf8(field).ok()?.parse::<usize>().ok());
        let (width, height) = (sides.next()??, sides.next()??);
        let start = file.len().checked_sub(width.checked_mul(height)?)?;
        (start < file.len()).then(|| Self { width, pixels: file[start..].to_vec() })
    }

    pub fn to_pgm(&self) -> Vec<u8> {
        [format!("P5 {} {} 255\n", self.width, self.height()).as_bytes(), &self.pixels].concat()
    }
}
