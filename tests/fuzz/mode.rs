//! Any mode or device tree is refused, or gives modes that can be judged, written and encoded.
#![no_main]

use panelscope::check::TimingCheck;
use panelscope::edid::Edit;
use panelscope::panel::Panel;
use panelscope::timing::{self, Mode, Notation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let nodes = timing::from_device_tree(text).unwrap_or_default();
    let typed = text.lines().flat_map(str::parse);
    let modes: Vec<Mode> = typed.chain(nodes.iter().map(|node| node.mode)).collect();
    if modes.is_empty() {
        return;
    }
    for mode in &modes {
        if let Ok(node) = Notation::DeviceTree.write(mode) {
            assert_eq!(timing::from_device_tree(&node).unwrap()[0].mode.h.total(), mode.h.total());
        }
    }
    let mut check = TimingCheck::default();
    (check.modes, check.panel) = (&modes, Panel::named("B156XTK01.0").ok());
    check.run();

    let mut edit = Edit::default();
    edit.modes = modes;
    let _ = edit.build();
});
