//! Any file is refused as a MODE and as a board, or gives modes that can be judged and written.
#![no_main]

use std::{env, fs, process};

use panelscope::board::Board;
use panelscope::check::TimingCheck;
use panelscope::document;
use panelscope::panel::Panel;
use panelscope::timing::{self, Mode, Notation};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let file = env::temp_dir().join(format!("panelscope-fuzz-{}", process::id()));
    fs::write(&file, content).unwrap();
    let mut modes = document::modes(file.as_ref()).unwrap_or_default();
    let board = modes.first().and_then(|_| Board::open(file.as_ref()).ok());
    modes.extend(String::from_utf8_lossy(content).parse::<Mode>());
    let Some(mode) = modes.first() else { return };

    let _ = Notation::ALL[content.len() % Notation::ALL.len()].write(mode);
    if let Ok(node) = Notation::DeviceTree.write(mode) {
        assert_eq!(timing::from_device_tree(&node).unwrap()[0].mode.h.total(), mode.h.total());
    }
    let mut check = TimingCheck::default();
    (check.modes, check.board) = (&modes, board.as_ref());
    check.panel = Panel::named("B156XTK01.0").ok();
    check.run();
});
