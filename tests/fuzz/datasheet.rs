//! Any text is refused as a datasheet, or gives a panel that can be reviewed.
#![no_main]

use panelscope::check;
use panelscope::panel::Panel;

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    if let Ok(import) = Panel::from_datasheet(&String::from_utf8_lossy(content)) {
        let _ = (import.panel.typical_mode(), check::review(&import.panel));
    }
});
