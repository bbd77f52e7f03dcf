//! Bias rails, signals, the kind of backlight and the roles of steps, and the swaps that turn on them.

use panelscope::diff::{self, Replacement};
use panelscope::panel::{BacklightKind, Panel, StepRole};
use serde_json::json;

const MODULE: &str = "Model: XY070AB01
1. General specifications
Item            Specification     Unit
Active area     154.08 x 85.92    mm
2. Pin assignment
Pin     Symbol    Function
1       LEDA      LED anode
2       LEDK      LED cathode
3       GND       Ground
4       VDD       Logic supply
5-12    R0-R7     Red data
13      DCLK      Data is sampled on the rising edge of this clock
14      HSYNC     Line sync, active high
15      VSYNC     Frame sync, negative polarity
16      DE        Data enable, active high
17      MODE      DE/SYNC mode select
18      VGH       Gate on
19      VGL       Gate off
3. Electrical characteristics
Item               Symbol   Min.   Typ.   Max.   Unit
Supply voltage     VDD      3.0    3.3    3.6    V
Analog supply      AVDD     9      10     11     V
Gate on voltage    VGH      15     16     17     V
Gate off voltage   VGL      -6     -7     -8     V
";

fn import(sheet: &str) -> Panel {
    Panel::from_datasheet(sheet).unwrap().panel
}

fn roles(sequence: &str) -> Vec<(String, StepRole)> {
    let steps = import(&format!("{}\n6. Power sequence\n{sequence}", MODULE.replace("Red", "eDP")));
    steps.power_sequence.steps.into_iter().filter_map(|it| Some((it.name, it.role?))).collect()
}

/// The verdict, and the path of its gravest reason.
fn swap(old: &Panel, new: &Panel) -> (Replacement, String) {
    let difference = diff::panels(old, new, &[]).unwrap();
    (difference.replacement.unwrap(), difference.findings[0].path.clone().unwrap_or_default())
}

#[test]
fn only_the_bias_rails_on_the_connector_are_read() {
    let bias = import(MODULE).bias;
    assert_eq!((bias.vgh_v.typ, bias.vgl_v.min, bias.avdd_v.typ), (Some(16.0), Some(-8.0), None));
}

#[test]
fn signals_are_read_from_words() {
    assert_eq!(
        json!(import(MODULE).signal),
        json!({ "sample_edge": "rising", "hsync_active": "high", "vsync_active": "low",
                "de_active": "high", "sync_mode": "de_or_sync" })
    );
    let disputed = import(&format!("{MODULE}Note: data is latched at the falling edge of DCLK."));
    assert!(
        disputed.signal.sample_edge.is_none() && disputed.doubt("signal.sample_edge").is_some()
    );
    let without_de = MODULE.replace("DE        Data enable, active high", "NC        Open");
    assert_eq!(json!(import(&without_de).signal.sync_mode), "sync");
}

#[test]
fn a_step_has_the_role_that_its_words_give() {
    let legend = "T5 ≥ 400 ms\nT5 : VCC off time before a restart\n\
                  T3 : delay from valid data to backlight on\nT8 : delay from reset to first command";
    assert_eq!(
        roles(legend),
        [("T3".into(), StepRole::BacklightOn), ("T5".into(), StepRole::PowerOff)]
    );
}

#[test]
fn vesas_numbers_count_only_where_the_times_bear_them_out() {
    let table = |t12| format!("0.5 ≤ T1 ≤ 10 ms\n0 ≤ T3 ≤ 200 ms\nT11 ≤ 10 ms\nT12 ≥ {t12} ms");
    assert!(roles(&table("500")).contains(&("T12".into(), StepRole::PowerOff)));
    assert_eq!(roles(&table("0.5")), []);
}

#[test]
fn the_figures_of_one_led_are_not_those_of_the_backlight() {
    let backlight = |volts: &str, milliamps: &str| {
        let panel = import(&format!(
            "{MODULE}4. Backlight unit
Item               Symbol   Min.   Typ.   Max.   Unit
Forward voltage    Vf       -      {volts:7}-      V
Forward current    If       -      {milliamps:7}-      mA"
        ));
        (panel.backlight.led_voltage_v.typ, panel.backlight.led_current_ma.typ)
    };
    assert_eq!(backlight("3.1", "20"), (None, None));
    assert_eq!(backlight("3.1", "400"), (Some(3.1), Some(400.0)));
}

#[test]
fn of_several_modes_the_panels_own_is_read() {
    let timing = import(
        "Resolution   640 x 480   dots\n7. Timing
Item                         Min.   Typ.   Max.   Unit
Horizontal period            770    800    900    clocks
Vertical period, 400 mode    440    449    470    lines
Vertical period, 480 mode    515    525    560    lines",
    )
    .timing;
    assert_eq!(timing.v_total.typ, Some(525.0));
}

#[test]
fn a_half_of_the_pins_may_have_lost_its_numbers() {
    let rows =
        ["VDD\t6\tRXIN0-", "VDD\t7\tRXIN0+", "GND\t8\tRXIN1-", "NC\t9\tRXIN1+", "GND\t10\tGND"];
    let pins = import(&format!("Symbol\tPin\tSymbol\n{}", rows.join("\n"))).connector.pins;
    assert_eq!((pins.len(), &*pins[3].name), (10, "NC"));
}

#[test]
fn other_bias_voltages_or_a_lamp_rule_a_swap_out() {
    let old = import(MODULE);
    assert_eq!(old.backlight.kind, Some(BacklightKind::Led));
    let higher = import(&MODULE.replace("15     16     17", "18     19     20"));
    assert_eq!(swap(&old, &higher), (Replacement::No, "bias.vgh_v".into()));

    let open = MODULE
        .replace("LEDA      LED anode", "NC        -")
        .replace("LEDK      LED cathode", "NC        -");
    let lamp = import(&format!("{open}The light is one cold cathode tube."));
    assert_eq!(swap(&old, &lamp), (Replacement::No, "backlight.kind".into()));
    let other_edge = import(&MODULE.replace("rising", "falling"));
    assert_eq!(swap(&old, &other_edge), (Replacement::Maybe, "signal.sample_edge".into()));
}

#[test]
fn steps_are_compared_by_role_and_not_by_name() {
    let panel = |name: &str, min_ms: u32| {
        let step = format!("{{ name = '{name}', time_ms.min = {min_ms}, role = 'power_off' }}");
        Panel::from_toml(&format!("name = 'P'\npower_sequence.steps = [{step}]")).unwrap()
    };
    assert_eq!(swap(&panel("T4", 500), &panel("T7", 1000)).1, "power_sequence.steps.T7");
    assert_eq!(swap(&panel("T4", 1000), &panel("T7", 500)).1, "");
}
