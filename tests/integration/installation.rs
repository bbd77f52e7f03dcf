//! What is installed beside the binary: shell completions and man pages.

use std::fs;

use crate::support::*;

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("timing-check") && script.contains("hide-serials"), "{shell}");
    }
}

#[test]
fn each_command_has_a_man_page() {
    let scratch = Scratch::new();
    run(&["man", &scratch.path("man1")]).exits(0);
    let page = |name: &str| fs::read_to_string(scratch.path(&format!("man1/{name}.1"))).unwrap();
    assert!(page("panelscope").contains("panelscope\\-verify\\-checksum(1)"));
    assert!(page("panelscope-check").contains("\\-\\-write\\-baseline"));
    assert!(page("panelscope-panel-show").contains("PANEL"));
}
