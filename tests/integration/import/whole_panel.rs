//! Pins, power steps and ratings, as the sheets of many makers lay them out.

use panelscope::panel::{Import, Panel};
use serde_json::{Value as Json, json};

/// Makes any text a datasheet.
const TIMING: &str = "
9. Interface timing
Item       Min    Typ    Max    Unit
H total    -      1056   -      clocks
V total    -      525    -      lines";

fn import(sheet: &str) -> Import {
    Panel::from_datasheet(&format!("{sheet}\n{TIMING}")).unwrap()
}

/// Asserts all that is imported beside the timing table, as the keys of a panel file.
#[track_caller]
fn assert_gives(sheet: &str, keys: &str) {
    let Import { mut panel, doubts, .. } = import(sheet);
    let mut expected =
        Panel::from_toml(&format!("name = 'P'\nneeds_review = true\n{keys}")).unwrap();
    (panel.name, expected.timing) = (expected.name.clone(), panel.timing.clone());
    panel.unread.clear();
    panel.backlight.kind = None;
    assert_eq!(panel.to_toml(), expected.to_toml(), "{doubts:#?}");
}

/// Each run of pins with one role, as `1-2 ground`.
fn roles(sheet: &str) -> String {
    let pins = import(sheet).panel.connector.pins;
    let run = |run: &[panelscope::panel::Pin]| {
        format!("{}-{} {}", run[0].number, run[run.len() - 1].number, run[0].role)
    };
    pins.chunk_by(|a, b| a.role == b.role).map(run).collect::<Vec<_>>().join(", ")
}

const RGB_PINS: &str = "
4. Pin assignment
Pin No.   Symbol     I/O   Function
1         LEDK       P     Backlight cathode
2         VLED+      P     Power for backlight
3,4       GND        P     Ground
5         VDD        P     Power supply
6-13      R0-R7      I     Red data
Ver. 1.0                   7 / 20
\u{C}Product specification
14 ~ 21   G7~G0      I     Green data
22        DCLK       I     Pixel clock
23        DISP       I     Display on/off
24        VGH        P     Gate on voltage
25        VPROG      P     Programming voltage
26        NC         -     No connection";

#[test]
fn pins_count_on_over_ranges_and_pages() {
    assert_eq!(
        roles(RGB_PINS),
        "1-1 LED cathode, 2-2 LED anode, 3-4 ground, 5-5 logic supply, 6-22 video signal, \
         23-23 signal, 24-24 bias supply, 25-25 unknown role, 26-26 not connected"
    );
    let import = import(RGB_PINS);
    assert_eq!(import.panel.connector.pins[14].name, "G6");
    assert!(import.doubts.iter().any(|doubt| doubt.message.contains("unknown: 25 (VPROG)")));
}

#[test]
fn pins_may_stand_in_two_halves_or_odd_beside_even() {
    let names =
        ["GND", "Lane0_N", "Lane0_P", "AUX_P", "AUX_N", "LCD_VCC", "HPD", "BL_EN", "BL_PWR", "NC"];
    let pin = |at: usize| format!("{:<5}{:<16}", at + 1, names[at]);
    for pairs in [[0, 1, 2, 3, 4].map(|at| (at, at + 5)), [0, 2, 4, 6, 8].map(|at| (at, at + 1))] {
        let sheet = pairs.map(|(left, right)| pin(left) + &pin(right)).join("\n");
        assert_eq!(
            roles(&sheet),
            "1-1 ground, 2-3 video signal, 4-5 AUX signal, 6-6 logic supply, 7-7 hot plug signal, \
             8-8 backlight enable, 9-9 backlight supply, 10-10 not connected"
        );
        assert_eq!(json!(import(&sheet).panel.interface)["lanes"], 1);
    }
}

#[test]
fn a_pin_whose_row_is_lost_or_ambiguous_is_unknown() {
    let sheet = RGB_PINS.replace("23        DISP", "          DISP").replace("VDD    ", "VDD/VSS");
    let read = roles(&sheet);
    assert!(read.contains("5-5 unknown role") && read.contains("23-23 unknown role"), "{read}");
}

#[test]
fn supplies_are_told_from_absolute_ratings_bias_and_touch() {
    assert_gives(
        "
2. Absolute maximum ratings
Item                     Symbol    Min.    Max.    Unit
Supply voltage           VDD       -0.3    4.0     V
Operating temperature    Top       -20     70      °C
3. Electrical characteristics
Item                     Symbol    Min.    Typ.    Max.    Unit
                         AVDD      10.2    10.4    10.6    V
Power voltage
                         DVDD      3.0     3.3     3.6     V
Input high voltage       VIH       0.7VDD  -       VDD     V
Supply current           IDD       -       0.25    0.3     A
3.2 Touch panel
Item                     Symbol    Min.    Typ.    Max.    Unit
Supply voltage           VDD       2.8     -       3.3     V",
        "supply.absolute_v = { min = -0.3, max = 4 }
         supply.voltage_v = { min = 3, typ = 3.3, max = 3.6 }
         supply.current_ma = { typ = 250, max = 300 }
         touch.voltage_v = { min = 2.8, max = 3.3 }
         environment.operating_celsius = { min = -20, max = 70 }",
    );
}

#[test]
fn a_backlight_is_bare_unless_it_has_a_driver() {
    let bare = "
3.2 Backlight unit
Item                  Symbol    Min.    Typ.    Max.    Unit
LED supply voltage    VLED      9       12      15      V
Current of each LED   If        -       20      -       mA
LED current           IL        -       120     -       mA";
    let volts = "{ min = 9, typ = 12, max = 15 }";
    assert_gives(bare, &format!("[backlight]\nled_voltage_v = {volts}\nled_current_ma.typ = 120"));
    assert_gives(
        &format!("{bare}\nPWM frequency         Fpwm      0.2     -       20      kHz"),
        &format!(
            "[backlight]\nvoltage_v = {volts}\npwm_frequency_hz = {{ min = 200, max = 20000 }}"
        ),
    );
}

#[test]
fn a_summary_gives_sizes_and_features() {
    assert_gives(
        "
1. General specifications
No.   Item                 Specification                  Unit
1     Resolution           800 x 3(RGB) x 480             dots
2     Active area          91.44 (V) x 152.4 (H)          mm
3     Module size          165±0.3 x 104 x 5.5 (max)      mm
4     Surface treatment    Anti-glare, 3H
5     Display colors       262K
6     Interface            1 channel LVDS
7     Weight               Typ. 130 (Max. 140)            g
8     Storage temperature  -30 ~ +80                      °C
8. Packing
Weight                     12                             kg",
        "interface = { type = 'lvds', lanes = 1 }
         optical = { surface = 'anti_glare', bits_per_color = 6 }
         environment.storage_celsius = { min = -30, max = 80 }
         [mechanical]
         active_width_mm = 152.4
         active_height_mm = 91.44
         outline_width_mm = { min = 164.7, typ = 165, max = 165.3 }
         outline_height_mm.typ = 104
         thickness_mm.max = 5.5
         weight_g = { typ = 130, max = 140 }",
    );
}

#[test]
fn a_pitch_without_a_typical_value_is_not_listed_as_found() {
    let is_listed = |pitch: &str| {
        let places = import(&format!("Pixel pitch   {pitch}   mm")).places;
        places.iter().any(|(key, _)| key == "mechanical.pixel_pitch_mm")
    };
    assert!(is_listed("0.2 x 0.2"));
    assert!(!is_listed("0.2 (max) x 0.2 (max)"));
}

#[test]
fn colours_may_share_a_name_and_a_tolerance() {
    assert_gives(
        "
5. Optical characteristics
Item              Symbol    Min.     Typ.     Max.     Unit
Contrast ratio    CR        400      500      -        -
                  x                  0.590
Red
                  y         Typ.     0.340    Typ.
                  x         -0.03    0.313    +0.03
White
                  y                  0.329",
        "[optical]
         contrast_ratio = { min = 400, typ = 500 }
         red_x = { min = 0.56, typ = 0.59, max = 0.62 }
         red_y = { min = 0.31, typ = 0.34, max = 0.37 }
         white_x = { min = 0.283, typ = 0.313, max = 0.343 }
         white_y = { min = 0.299, typ = 0.329, max = 0.359 }",
    );
}

#[test]
fn power_steps_stand_in_a_table_or_in_inequalities() {
    let steps = "power_sequence.steps = [
        { name = 'T1', time_ms = { min = 0.5, max = 10 } }, { name = 'T2', time_ms.min = 1000 }]";
    for sheet in [
        "Parameter   Min.   Max.   Unit\nT1          0.5    10     ms\nT2          1      -      s",
        "\tMin (ms)\tMax (ms)\nt1\t500us\t10\nt2\t1000\t-",
        "Step\tMin\tMax\tUnit\tSymbol\tMin\tMax\tUnit\nT1\t0.5\t10\tms\tT2\t1000\t-\tms",
        "0.5 ≤ T1 ≤ 10 ms      T2≥1s\nIf T3 < 200 ms, the picture may flicker.",
    ] {
        assert_gives(&format!("6.5 Power ON/OFF sequence\n{sheet}"), steps);
    }
}

#[test]
fn text_with_single_spaces_lends_no_units() {
    assert_gives(
        "5.2 Backlight unit\nSymbol Min. Typ. Max. Unit\nForward Current IF - 40 -\nmA\n\
         Forward Voltage VF - 30 - V",
        "backlight.led_voltage_v.typ = 30",
    );
}

#[test]
fn a_description_that_says_power_outweighs_the_name() {
    let sheet = format!(
        "{RGB_PINS}\n27        VDDX       P     Positive power for TFT\n28        VS         P"
    );
    assert!(roles(&sheet).ends_with("27-27 bias supply, 28-28 unknown role"), "{}", roles(&sheet));
}

#[test]
fn the_plug_is_told_from_the_connector() {
    assert_gives(
        "Connector name\tFor signal connector\nType / Part Number\tJAE HD1S040HA1 or compatible\n\
         Mating Housing/Part Number\tIPEX 20453-040T-11",
        "connector = { part = 'JAE HD1S040HA1', plug = 'IPEX 20453-040T-11', plug_family = 'I-PEX 20453' }",
    );
}

#[test]
fn a_row_out_of_order_is_left_out_with_its_line() {
    let import = import("Item  Min  Typ  Max  Unit\nVDD   3.6  3.3  3.0  V");
    let doubt = import.doubts.iter().find(|it| it.message.starts_with("supply.voltage_v")).unwrap();
    assert_eq!(
        (doubt.line, json!(import.panel.supply.voltage_v)["typ"].take()),
        (Some(2), Json::Null)
    );
}

#[test]
fn pins_alone_make_a_datasheet_and_a_log_does_not() {
    assert_eq!(Panel::from_datasheet(RGB_PINS).unwrap().panel.connector.pins.len(), 26);
    let log = "min max mode timing:\nHorizontal total: 1056\nVertical total: 525\nClock: 33 MHz";
    assert!(Panel::from_datasheet(log).is_err());
}

#[test]
fn both_coordinates_of_a_colour_may_stand_in_one_cell() {
    assert_gives(
        "Item     Specification\nGreen    (0.31 ± 0.02, 0.58 ± 0.02)\nWhite    0.313, 0.329",
        "[optical]
         green_x = { min = 0.29, typ = 0.31, max = 0.33 }
         green_y = { min = 0.56, typ = 0.58, max = 0.6 }
         white_x.typ = 0.313
         white_y.typ = 0.329",
    );
}

#[test]
fn three_limits_may_have_run_into_their_label() {
    assert_gives(
        "Item\t\tMin.\tTyp.\tMax.\nModule size\tLength\t319.5\t320\t320.5\n\
         \tWidth 204.5 205 205.5 (with bracket)\t\t\t\n\tThickness 3.2\t\t\t",
        "mechanical.outline_width_mm = { min = 319.5, typ = 320, max = 320.5 }
         mechanical.outline_height_mm = { min = 204.5, typ = 205, max = 205.5 }",
    );
}
