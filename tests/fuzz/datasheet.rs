//! Any text is refused as a datasheet or a panel file, or gives a panel that can be used.
#![no_main]

use panelscope::diff;
use panelscope::panel::Panel;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let imported = Panel::from_datasheet(text).map(|import| import.panel);
    for panel in imported.into_iter().chain(Panel::from_toml(text)) {
        let _ = panel.typical_mode();
        assert!(diff::panels(&panel, &panel, &[]).unwrap().same);
    }
});
