//! All that one device tree or vendor file says about driving a panel.

use std::ffi::OsStr;

use super::kernel::{Driven, GENERIC};
use super::panel_keys::{PanelKeys, Setting, owner, panel_node};
use super::{others, signal};
use crate::document::{self, InputError};
use crate::panel::Pwm;
use crate::syntax::{Key, Mistake, ModeFile, NodeId, Position, State, Tree};
use crate::timing::Direction::{H, V};
use crate::timing::Parameter::{self, Length};
use crate::timing::{
    DisplayFlags, Link, Mode, ModeFileError, NO_CLOCK, Notation, Part, Signals, Timing,
};

/// The keys that set each parameter of a timing, in a device tree and in a Pi's overlays.
const TIMING_KEYS: [(Parameter, [&str; 2]); 9] = [
    (Parameter::PixelClock, ["clock-frequency"; 2]),
    (Length(H, Part::Active), ["hactive"; 2]),
    (Length(H, Part::Front), ["hfront-porch", "hfp"]),
    (Length(H, Part::Sync), ["hsync-len", "hsync"]),
    (Length(H, Part::Back), ["hback-porch", "hbp"]),
    (Length(V, Part::Active), ["vactive"; 2]),
    (Length(V, Part::Front), ["vfront-porch", "vfp"]),
    (Length(V, Part::Sync), ["vsync-len", "vsync"]),
    (Length(V, Part::Back), ["vback-porch", "vbp"]),
];
/// The keys that set each of the `Signals`, in a device tree, a Pi's overlay and an LTDC's set-up.
const SIGNAL_KEYS: [[&str; 3]; 4] = [
    ["hsync-active", "hsync-invert", "HSPolarity"],
    ["vsync-active", "vsync-invert", "VSPolarity"],
    ["de-active", "de-invert", "DEPolarity"],
    ["pixelclk-active", "pixclk-invert", "PCPolarity"],
];
const WIDTH_KEYS: [&str; 5] =
    ["width-mm", "width_mm", "ti,width-mm", "lcd_width", "qcom,mdss-pan-physical-width-dimension"];
const HEIGHT_KEYS: [&str; 5] = [
    "height-mm",
    "height_mm",
    "ti,height-mm",
    "lcd_height",
    "qcom,mdss-pan-physical-height-dimension",
];

/// No backlight is slower, so a lower `lcd_pwm_freq` may count kHz.
const MIN_PWM_IN_HZ: f64 = 100.0;

/// How a board drives its panel, as far as one file says.
///
/// ```
/// use panelscope::{board::Board, check::TimingCheck, panel::Panel};
///
/// let board = Board::open("examples/board.dts".as_ref())?;
/// let mut question = TimingCheck::default();
/// (question.board, question.panel) = (Some(&board), Some(Panel::named("B140XW02-V4")?));
/// assert!(question.try_run()?.passed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Board {
    /// The file as it was given.
    pub file: String,
    /// The timing; of several, the native one.
    pub mode: Option<Mode>,
    /// The levels and the clock edge that the timing states.
    pub(crate) signals: Signals,
    /// Where each of [`Signals::levels`] is set, or else where the timing starts.
    pub(crate) signal_positions: [Position; 4],
    /// Whether `signals` follow from reading a driver, and were never confirmed on a wire.
    pub(crate) are_signals_derived: bool,
    /// Those of a `panel-timing` that overrides the timing in its panel's driver.
    pub(crate) override_flags: Option<DisplayFlags>,
    /// What is amiss in how the timing is written.
    pub(crate) warnings: Vec<Mistake>,
    /// What may change it and could not be followed.
    pub(crate) not_applied: Vec<Mistake>,
    /// What the file holds and this does not, each as a phrase.
    pub(crate) left_out: Vec<String>,
    /// Where the timing starts, or else the panel.
    pub(crate) timing_position: Position,
    pub(super) parameter_positions: Vec<(Parameter, Position)>,
    /// As a device tree names it, such as `vesa-24`.
    pub(crate) data_mapping: Setting<String>,
    pub(crate) lvds_channels: Setting<u8>,
    pub(crate) dsi: Setting<Link>,
    /// The depth on that link, where it has no format.
    pub(crate) dsi_bits_per_color: Option<u8>,
    /// What DSC leaves of each pixel on that link.
    pub(crate) dsc_bits_per_pixel: Option<u8>,
    /// Whether the DSI link ends at a bridge.
    pub(crate) is_bridged: bool,
    pub(crate) pwm: Setting<Pwm>,
    pub(crate) width_mm: Setting<f64>,
    pub(crate) height_mm: Setting<f64>,
    /// How long an eDP driver gives the panel to raise HPD.
    pub(crate) hpd_wait_ms: Setting<f64>,
    /// What the panel's driver adds, as far as the node or a kernel says.
    pub(crate) driven: Driven,
}

impl Board {
    /// Reads any file that [`document::modes`] reads, and also a device tree whose panel has no
    /// timing. `FILE#NAME` chooses one panel of several.
    pub fn open(argument: &OsStr) -> Result<Self, InputError> {
        let ((content, name), file) =
            (document::mode_file(argument)?, document::mode_source(argument));
        match Self::read(&content, name.as_deref()) {
            Ok(board) => Ok(Self { file, ..board }),
            Err(problem) => Err(InputError::new(file, problem)),
        }
    }

    pub(super) fn read(file: &ModeFile, name: Option<&str>) -> Result<Self, ModeFileError> {
        use ModeFileError::{MissingIncludes, NoMode, UnknownName};
        let timings = match file.timings(name) {
            Err(absent @ (NoMode | MissingIncludes { .. } | UnknownName { .. })) => {
                let tree = file.tree()?;
                let (tree, panel) =
                    tree.and_then(|tree| Some((tree, panel_node(tree, name)?))).ok_or(absent)?;
                return Ok(Self::of_panel(file, tree, panel, name)?);
            }
            timings => timings?,
        };
        let timing = timings.first().ok_or(NoMode)?;
        let keys = match timing.node.zip(file.tree().ok().flatten()) {
            Some((node, tree)) => {
                // A panel that is in use comes before a timing that is not.
                let is_off = name.is_none() && tree.state(node) != State::Enabled;
                if let Some(panel) = panel_node(tree, None).filter(|_| is_off) {
                    return Ok(Self::of_panel(file, tree, panel, name)?);
                }
                PanelKeys::of_tree(tree, node)
            }
            None => PanelKeys::of_text(file, timing, name.is_none() && timings.len() == 1),
        };
        let position = |(parameter, names): (_, [&str; 2])| {
            Some((parameter, keys.get(&names).ok()??.position.clone()))
        };
        let pi_dsi = (timing.notation == Notation::DsiGeneric.name()).then_some(&timing.position);
        let compatibles = keys.get(&["compatible"]).ok().flatten().map(Key::strings);
        let is_override = timing.name.as_deref() == Some("panel-timing")
            && !compatibles.unwrap_or_default().iter().any(|it| GENERIC.contains(it));
        let mut board = Self {
            mode: Some(timing.mode),
            signals: timing.signals,
            override_flags: is_override.then(|| timing.display_flags()),
            signal_positions: SIGNAL_KEYS.map(|names| {
                keys.get(&names).ok().flatten().map_or(&timing.position, |it| &it.position).clone()
            }),
            are_signals_derived: timing.are_signals_derived,
            // A missing clock has a rule of its own.
            warnings: timing.remarks().filter(|it| !it.reason.ends_with(NO_CLOCK)).collect(),
            not_applied: Timing::not_applied_in(timings.iter().filter(|it| it.mode == timing.mode)),
            timing_position: timing.position.clone(),
            parameter_positions: TIMING_KEYS.into_iter().filter_map(position).collect(),
            ..Self::of_keys(&keys, pi_dsi)?
        };
        others::account_for(&mut board, file, &timings, name.is_some());
        if let Some((node, tree)) = timing.node.zip(file.tree().ok().flatten()) {
            board.take_node(file, tree, owner(tree, node));
        }
        Ok(board)
    }

    /// A panel that has no timing in the file.
    pub(super) fn of_panel(
        file: &ModeFile,
        tree: &Tree,
        panel: NodeId,
        name: Option<&str>,
    ) -> Result<Self, Mistake> {
        let timing_position = tree.nodes[panel].position.clone();
        let mut not_applied = file.unread_around(&timing_position, Some(panel));
        not_applied.extend(others::panels(tree, &[panel]).filter(|_| name.is_none()));
        let board = Self::of_keys(&PanelKeys::of_tree(tree, panel), None)?;
        let mut board = Self { not_applied, timing_position, ..board };
        board.take_node(file, tree, panel);
        Ok(board)
    }

    /// `pi_dsi` is the place of a Pi's DSI overlay, whose flags have defaults.
    fn of_keys(keys: &PanelKeys, pi_dsi: Option<&Position>) -> Result<Self, Mistake> {
        let mirror =
            keys.get(&["data-mirror"])?.map(|_| "data-mirror, which no panel file states".into());
        // Allwinner's oldest drivers count kHz, and have no `lcd_pwm_used`.
        let has_no_unit = keys.get(&["lcd_pwm_used"])?.is_none()
            && keys.number(&["lcd_pwm_freq"])?.is_some_and(|(rate, _)| rate < MIN_PWM_IN_HZ);
        let unit = has_no_unit.then(|| "lcd_pwm_freq, which may count Hz or kHz here".into());
        let dsc_bits_per_pixel = signal::dsc_bits_per_pixel(keys)?;
        let dsc = dsc_bits_per_pixel.map(|bits| {
            format!("whether the panel takes DSC, which is sent at {bits} bits per pixel")
        });
        Ok(Self {
            dsc_bits_per_pixel,
            dsi_bits_per_color: signal::dsi_bits_per_color(keys)?,
            data_mapping: signal::data_mapping(keys)?,
            lvds_channels: signal::lvds_channels(keys)?,
            dsi: pi_dsi
                .map_or_else(|| signal::dsi(keys), |position| signal::pi_dsi(keys, position))?,
            is_bridged: keys.is_bridged,
            pwm: if has_no_unit { None } else { pwm(keys)? },
            width_mm: size_mm(keys, &WIDTH_KEYS)?,
            height_mm: size_mm(keys, &HEIGHT_KEYS)?,
            hpd_wait_ms: hpd_wait_ms(keys)?,
            left_out: mirror.into_iter().chain(unit).chain(dsc).collect(),
            ..Self::default()
        })
    }

    /// Where `parameter` of the timing is set, or else where the timing starts.
    pub(crate) fn position_of(&self, parameter: Parameter) -> &Position {
        let own = self.parameter_positions.iter().find(|(name, _)| *name == parameter);
        own.map_or(&self.timing_position, |(_, position)| position)
    }
}

fn size_mm(keys: &PanelKeys, names: &[&str]) -> Result<Setting<f64>, Mistake> {
    // Outside Allwinner's files, `lcd_width` counts pixels.
    let is_allwinner = keys.get(&["lcd_x"])?.is_some();
    let mut names = names.to_vec();
    names.retain(|name| is_allwinner || !name.starts_with("lcd_"));
    Ok(keys.number(&names)?.filter(|(mm, _)| *mm > 0.0))
}

/// With HPD the driver gives up after the first delay. Without it, it sleeps for the longer of both.
fn hpd_wait_ms(keys: &PanelKeys) -> Result<Setting<f64>, Mistake> {
    let mut waits = Vec::from_iter(keys.number(&["hpd-absent-delay-ms"])?);
    if keys.get(&["no-hpd"])?.is_some() {
        waits.extend(keys.number(&["hpd-reliable-delay-ms"])?);
    }
    Ok(waits.into_iter().filter(|(ms, _)| *ms > 0.0).max_by(|(a, _), (b, _)| a.total_cmp(b)))
}

fn pwm(keys: &PanelKeys) -> Result<Setting<Pwm>, Mistake> {
    let stated = |key: &Key, hz| match Pwm::new(hz, None) {
        Ok(pwm) => Ok(Some((pwm, key.position.clone()))),
        Err(_) => Err(key.mistake("no PWM runs at that rate")),
    };
    let is_off = keys.get(&["lcd_pwm_used"])?.is_some_and(|key| key.number() == Ok(0.0));
    match (keys.get(&["pwms"])?, keys.get(&["lcd_pwm_freq"])?) {
        // `<&pwm0 0 5000000>`. With fewer cells only the controller knows what they mean.
        (Some(key), _) if key.cell_texts().len() > 2 => stated(key, 1e9 / f64::from(key.cell(2)?)),
        (None, Some(key)) if !is_off => stated(key, key.number()?),
        _ => Ok(None),
    }
}
