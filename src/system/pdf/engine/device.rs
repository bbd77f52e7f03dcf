//! A device that draws nothing, and notes a page's glyphs and ruling lines.

use hayro::hayro_interpret::font::{GlyphRun, PositionedGlyph};
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};
use hayro::kurbo::{BezPath, PathEl, PathSeg, Point, Rect, Shape, Vec2};

use super::font::{Fonts, GlyphKey};
use crate::system::pdf::Rule;

/// Glyphs are drawn on a square of this side.
const UNITS_PER_EM: f64 = 1000.0;

/// A thicker shape is no line.
const MAX_RULE_POINTS: f64 = 3.0;

/// A baseline with a greater slope is that of a watermark.
const MAX_SLOPE: f64 = 0.1;

/// No paper shows a colour whose parts are all above this.
const WHITE_LEVEL: u8 = 245;

pub(super) struct PlacedGlyph {
    pub key: GlyphKey,
    /// Where its baseline starts.
    pub origin: Point,
    /// The direction of writing, along one of the axes and one point long.
    pub direction: Vec2,
    pub advance: f64,
    pub size: f64,
}

pub(super) struct Marks<'f> {
    /// The page.
    pub area: Rect,
    pub fonts: &'f mut Fonts,
    pub glyphs: Vec<PlacedGlyph>,
    pub rules: Vec<Rule>,
}

impl Marks<'_> {
    /// Tables are ruled with strokes, with thin filled shapes, and even with thin images.
    fn note_if_thin(&mut self, shape: Rect) {
        let is_vertical = shape.height() > shape.width();
        let (thickness, at, from, to) = if is_vertical {
            (shape.width(), shape.center().x, shape.y0, shape.y1)
        } else {
            (shape.height(), shape.center().y, shape.x0, shape.x1)
        };
        if thickness <= MAX_RULE_POINTS {
            self.rules.push(Rule { is_vertical, at: at as f32, from: from as f32, to: to as f32 });
        }
    }
}

impl<'a> Device<'a> for Marks<'_> {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        // Only stretching makes the glyphs of one run differ in scale.
        let scale_of = |glyph: &PositionedGlyph<'_>| glyph.transform().determinant();
        let is_stretched = run.glyphs().windows(2).any(|it| scale_of(&it[0]) != scale_of(&it[1]));
        for glyph in run.glyphs() {
            let [a, b, c, d, x, y] = (props.transform * glyph.transform()).as_coeffs();
            let (origin, scale) = (Point::new(x, y), a.hypot(b));
            let size = (a * d - b * c).abs() / scale * UNITS_PER_EM;
            let is_diagonal = a.abs().min(b.abs()) > MAX_SLOPE * scale;
            if is_diagonal || !size.is_normal() || !self.area.contains(origin) {
                continue;
            }
            let (key, width) = self.fonts.note(glyph);
            let direction = Vec2::new((a / scale).round(), (b / scale).round());
            let font = self.fonts.of(key);
            font.is_stretched |= is_stretched;
            let advance =
                f64::from(width) * if font.is_stretched { size / UNITS_PER_EM } else { scale };
            self.glyphs.push(PlacedGlyph { key, origin, direction, advance, size });
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if let Paint::Color(colour) = &props.paint
            && let [red, green, blue, alpha] = colour.to_rgba().to_rgba8()
            && (alpha == 0 || red.min(green).min(blue) > WHITE_LEVEL)
        {
            return;
        }
        let mut note = |shape| self.note_if_thin(props.transform.transform_rect_bbox(shape));
        match mode {
            DrawMode::Fill(_) => {
                let shapes = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
                for shape in shapes {
                    let corners = shape.iter().filter_map(PathEl::end_point);
                    let corners = corners.map(|corner| Rect::from_points(corner, corner));
                    corners.reduce(|a, b| a.union(b)).into_iter().for_each(&mut note);
                }
            }
            DrawMode::Stroke(_) | DrawMode::FillAndStroke(..) => {
                let lines = path.segments().filter(|it| matches!(it, PathSeg::Line(_)));
                lines.for_each(|line| note(line.bounding_box()));
            }
            DrawMode::Invisible => {}
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        self.note_if_thin(props.transform.transform_rect_bbox(pixels));
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn push_clip_rect(&mut self, _: &Rect) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
