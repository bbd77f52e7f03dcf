//! The colours that the eye can see, in CIE 1931 coordinates.

/// `[x, y]` of pure light for the 2° observer, by wavelength in nm.
#[rustfmt::skip]
pub(super) const LOCUS: [(u16, [f64; 2]); 33] = [
    (380, [0.1741, 0.0050]), (440, [0.1644, 0.0109]), (450, [0.1566, 0.0177]),
    (460, [0.1440, 0.0297]), (470, [0.1241, 0.0578]), (475, [0.1096, 0.0868]),
    (480, [0.0913, 0.1327]), (485, [0.0687, 0.2007]), (490, [0.0454, 0.2950]),
    (495, [0.0235, 0.4127]), (500, [0.0082, 0.5384]), (505, [0.0039, 0.6548]),
    (510, [0.0139, 0.7502]), (515, [0.0389, 0.8120]), (520, [0.0743, 0.8338]),
    (525, [0.1142, 0.8262]), (530, [0.1547, 0.8059]), (535, [0.1929, 0.7816]),
    (540, [0.2296, 0.7543]), (550, [0.3016, 0.6923]), (555, [0.3373, 0.6589]),
    (560, [0.3731, 0.6245]), (565, [0.4087, 0.5896]), (570, [0.4441, 0.5547]),
    (575, [0.4788, 0.5202]), (580, [0.5125, 0.4866]), (585, [0.5448, 0.4544]),
    (590, [0.5752, 0.4242]), (600, [0.6270, 0.3725]), (610, [0.6658, 0.3340]),
    (620, [0.6915, 0.3083]), (640, [0.7190, 0.2809]), (700, [0.7347, 0.2653]),
];

pub(super) const D65: [f64; 2] = [0.3127, 0.3290];

const XYZ_TO_SRGB: [[f64; 3]; 3] =
    [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]];

/// Enough that the purples do not show as bands.
const PURPLE_STEPS: u8 = 12;

/// Once around the edge: up the spectrum, and back along the line of purples.
pub(super) fn outline() -> Vec<[f64; 2]> {
    let [(_, violet), .., (_, red)] = LOCUS;
    let purples = (1..=PURPLE_STEPS).map(|step| {
        let share = f64::from(step) / f64::from(PURPLE_STEPS);
        [0, 1].map(|axis| red[axis] + share * (violet[axis] - red[axis]))
    });
    LOCUS.iter().map(|(_, point)| *point).chain(purples).collect()
}

/// The brightest screen colour of about this hue, as CSS writes it. A gamma of 2 is near enough.
pub(super) fn screen_color([x, y]: [f64; 2]) -> String {
    let linear = XYZ_TO_SRGB.map(|[a, b, c]| (a * x + b * y + c * (1.0 - x - y)).max(0.0));
    let brightest = linear.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    let levels = linear.map(|light| (255.0 * (light / brightest).sqrt()).round());
    format!("#{}", hex::encode(levels.map(|level| level as u8)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_white_point_is_white_and_long_waves_are_red() {
        assert_eq!(screen_color(D65), "#ffffff");
        assert_eq!(screen_color([0.7347, 0.2653]), "#ff0000");
    }
}
