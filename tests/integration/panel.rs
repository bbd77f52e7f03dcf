//! `panel list`, `panel show`, and panel files.

use crate::support::*;

#[test]
fn the_catalogue_is_listed_and_shown() {
    insta::assert_snapshot!(run(&["panel", "list"]).exits(0).stdout);
    insta::assert_snapshot!(run(&["panel", "show", "B133XW01-V7"]).exits(0).stdout);
}

#[test]
fn a_panel_file_works_wherever_a_name_does() {
    let scratch = Scratch::new();
    let shown = run(&["panel", "show", "B156XTK01.0", "--format", "toml"]).stdout;
    let file = scratch.file("mine", shown.replace("B156XTK01.0", "Mine"));
    assert_eq!(run(&["timing-check", &file, "--json"]).exits(0).report()["panel"], "Mine");
    assert_eq!(
        run_with(&["timing-check", "--panel", &file, "--json"], sound_edid()).report()["panel"],
        "Mine"
    );
}

#[test]
fn a_mistake_in_a_panel_file_is_named_with_its_line() {
    let scratch = Scratch::new();
    let file = scratch.file("mine", "name = \"Mine\"\n[timing]\nh_totl = { min = 1 }\n");
    run(&["panel", "show", &file]).is_refused(&["mine", "line 3", "h_totl"]);
}
