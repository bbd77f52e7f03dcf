//! Any text is refused as a panel file, a source, a baseline or a setting, or can be judged by.
#![no_main]

use panelscope::board::{Fit, Source};
use panelscope::check::{self, Baseline, TimingCheck};
use panelscope::diff;
use panelscope::panel::{Panel, PowerTime};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let known = Panel::named("B116XTN02.3-3A").unwrap();
    let (panel, source) = (Panel::from_toml(text).ok(), Source::from_toml(text).ok());
    if let Some(panel) = &panel {
        assert_eq!(&Panel::from_toml(&panel.to_toml()).unwrap().timing, &panel.timing);
        let _ = (check::review(panel), diff::panels(known, panel, &[]));
    }
    if let Ok(baseline) = Baseline::from_json(text) {
        assert!(Baseline::from_json(&baseline.to_json()).is_ok());
    }
    let (modes, power) =
        (["vic:4".parse().unwrap()], PowerTime::read_all(text).unwrap_or_default());
    let mut check = TimingCheck::default();
    (check.panel, check.sources) = (panel.as_ref().or(Some(known)), source.as_slice());
    (check.modes, check.power) = (&modes, &power);
    (check.link, check.pwm) = (text.parse().ok(), text.parse().ok());
    check.run();
    if panel.is_some() || source.is_some() {
        let mut fit = Fit::new(panel.as_ref().unwrap_or(known));
        fit.sources = source.as_slice();
        let _ = fit.find();
    }
});
