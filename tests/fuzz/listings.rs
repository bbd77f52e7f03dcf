//! Any words and ruling lines on a PDF's pages are refused, or give a panel that can be reviewed.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (printed, recognised) = text.split_once("\n---\n").unwrap_or((text, ""));
    if let Some(import) = panelscope::import_listings(printed, recognised) {
        panelscope::check::review(&import.panel);
    }
});
