//! The notations of libraries, vendors and users, and the signals that pass through them.

use serde_json::Value as Json;

use crate::support::*;

const WSVGA: &str = "50 1024 1184 1204 1344 600 612 615 635";
const SIGNALS: [&str; 4] =
    ["h_sync_positive", "v_sync_positive", "de_positive", "drives_on_rising_edge"];

const OWN: &str = "#define LCD_WIDTH 1024\n#define LCD_HEIGHT 600\n#define LCD_PCLK 42\n\
    #define LCD_PIXEL_CLOCK_MHZ 50\n#define LCD_HSPW 20\n#define LCD_HBP 140\n#define LCD_HFP 160\n\
    #define LCD_VSPW 3\n#define LCD_VBP 20\n#define LCD_VFP 12\n#define PIN_HSYNC 39\n\
    #define LCD_HSYNC_POLARITY 0\n#define LCD_H_TOTAL 1344\n#define LCD_V_TOTAL (LCD_HEIGHT + 35)\n";

/// Each with whether it has a clock.
const SAMPLES: [(&str, bool, &str); 16] = [
    ("own-names", true, OWN),
    (
        "own-names",
        true,
        "#define OUT_CLK 50*1000*1000 // Hz\n#define LCDC_ACLK 300000000\n#define H_PW 20\n#define H_BP 140\n\
        #define H_VD 1024\n#define H_FP 160\n#define V_PW 3\n#define V_BP 20\n#define V_VD 600\n\
        #define V_FP 12\n#define LCD_WIDTH 154\n#define LCD_HEIGHT 86",
    ),
    (
        "own-names",
        false,
        "`define WIDE\nmodule t(input clk);\n`ifdef WIDE\nlocalparam H_Disp = 11'd1024, H_Front = 'd160;\n\
        `else\nlocalparam H_Disp = 800, H_Front = 40;\n`endif\nlocalparam H_Sync = 20, H_Back = 140;\n\
        localparam H_Total = H_Disp + H_Front + H_Sync + H_Back - 1;\nreg hsync = 0;\n\
        parameter [9:0] V_Disp = 600;\nparameter V_Sync = 3, V_Back = 20, V_Front = 12, V_Total = 634;\nendmodule",
    ),
    (
        "arduino-gfx",
        true,
        "#define W 1024\nconst int FRONT = 160;\nArduino_ESP32RGBPanel bus(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,\n\
        1, FRONT, 20, 140, 1, 12, 3, 20, 0, 50000000L, false);\nArduino_RGB_Display gfx(W, 600, &bus);",
    ),
    (
        "arduino-gfx",
        true,
        "b = new Arduino_ESP32RGBPanel(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23);\n\
        g = new Arduino_RPi_DPI_RGBPanel(b, 1024, 1, 160, 20, 140, 600, 1, 12, 3, 20, 1, 50000000, true);",
    ),
    (
        "lovyan-gfx",
        true,
        "LGFX() { { auto cfg = bus.config(); cfg.freq_write = 12000000; cfg.hsync_front_porch = 160;
        cfg.hsync_pulse_width = 20; cfg.hsync_back_porch = 140; cfg.vsync_front_porch = 12;
        cfg.vsync_pulse_width = 3; cfg.vsync_back_porch = 20; cfg.freq_write = 50000000; }
        { auto cfg = touch.config(); cfg.freq = 400000; }
        { auto cfg = panel.config(); cfg.panel_width = 1024; cfg.panel_height = 600; } }",
    ),
    (
        "esphome",
        true,
        "substitutions:\n  clock: 50MHz\ni2c:\n  frequency: 400kHz\ndisplay:\n- id: lcd\n  dimensions: 1024x600\n  \
        platform: st7701s\n  pclk_frequency: ${clock}\n  de_pin:\n    number: 4\n  hsync_front_porch: 160 # px\n  \
        hsync_pulse_width: 20\n  hsync_back_porch: 140\n  vsync_front_porch: 12\n  vsync_pulse_width: 3\n  \
        vsync_back_porch: 20\n- platform: ssd1306\n  dimensions: 128x64",
    ),
    (
        "esphome",
        true,
        "- platform: rpi_dpi_rgb\n  dimensions: { width: 1024, height: 600 }\n  pclk_frequency: \"50 MHz\"\n  \
        hsync_front_porch: 160\n  hsync_pulse_width: 20\n  hsync_back_porch: 140\n  vsync_front_porch: 12\n  \
        vsync_pulse_width: 3\n  vsync_back_porch: 20\nimage:\n  width: 4",
    ),
    (
        "fb-videomode",
        true,
        "static const struct fb_videomode db[] = {\n{ NULL, 59, 1024, 600, 20000, 140, 160, 20, 12, 20, 3,\n0, FB_VMODE_NONINTERLACED },\n};\n\
        void f() { v->xres = m->xres; v->yres = m->yres; v->left_margin = m->left_margin; v->hsync_len = m->hsync_len; }",
    ),
    (
        "mediatek",
        false,
        "void f(LCM_PARAMS *p) { memset(p, 0, sizeof(*p)); p->dsi.vertical_sync_active = 3; p->dsi.vertical_backporch = 0x14;
        p->dsi.vertical_frontporch = 12; p->dsi.vertical_frontporch_for_low_power = 600;
        p->dsi.vertical_active_line = 600;\n#if 0\np->dsi.horizontal_sync_active = 4;\n#endif
        p->dsi.horizontal_sync_active = 20; p->dsi.horizontal_backporch = 140;
        p->dsi.horizontal_frontporch = 160; p->dsi.horizontal_active_pixel = 1024; p->dsi.PLL_CLOCK = 150; }",
    ),
    (
        "ltdc-registers",
        false,
        "LTDC->SSCR = (19 << LTDC_SSCR_HSW_Pos) | 2;\nLTDC->BPCR = (159U << 16) |\n 22U;\n\
        LTDC->AWCR = 0x049F026E;\nLTDC->TWCR = (1343 << 16) + 634;\nLTDC->GCR |= 1;",
    ),
    (
        "ltdc",
        false,
        "i.LTDC_HSPolarity = LTDC_HSPolarity_AL; i.LTDC_HorizontalSync = 19; i.LTDC_VerticalSync = 2;
        i.LTDC_AccumulatedHBP = 159; i.LTDC_AccumulatedVBP = 22; i.LTDC_AccumulatedActiveW = 1183;
        i.LTDC_AccumulatedActiveH = 622; i.LTDC_TotalWidth = 1343; i.LTDC_TotalHeigh = 634;",
    ),
    ("fbmodes", true, "/sbin/fbset --timings 20000 140 160 20 12 20 3 \\\n  -xres 1024 -yres 600 -vyres 1200\necho left"),
    ("fbmodes", true, "fbset -g 1024 600 1024 600 16\nfbset -t 30000 140 160 20 12 20 3\nfbset -pixclock 20000"),
    (
        "edid-decode",
        true,
        "DTD:  1024x600   58.586427 Hz 128:75   37.202 kHz  50.000000 MHz (aspect undefined)\n\
        Hfront  160 Hsync  20 Hback  140 Hpol N\nVfront   12 Vsync   3 Vback   20 Vpol N",
    ),
    ("dts", true, "t { clock-frequency = <50000000>; hactive = <1024>; vactive = <600>; hfront-porch = <160>;
        hsync-len = <20>; hback-porch = <140>; vfront-porch = <12>; vsync-len = <3>; vback-porch = <20>; };"),
];

fn shown(text: &str) -> Json {
    run_with(&["mode", "-", "--json"], text).exits(0).report()
}

fn written(text: &str, notation: &str) -> Run {
    run_with(&["mode", "-", "--as", notation], text).exits(0)
}

#[test]
fn every_sample_gives_the_same_mode_and_nothing_to_doubt() {
    let expected = written(WSVGA, "modeline").stdout;
    for (notation, has_clock, text) in SAMPLES {
        let run = run_with(&["mode", "-", "--clock", "50", "--as", "modeline"], text).exits(0);
        assert!(
            run.stdout == expected && !run.stderr.contains("warning"),
            "{text}\n{}{}",
            run.stdout,
            run.stderr
        );
        let mode = shown(&text.replace('\n', "\r\n"));
        assert_eq!(mode["notation"], notation, "{text}");
        assert_eq!(mode["pixel_clock_khz"].as_u64(), has_clock.then_some(50_000), "{text}");
    }
}

#[test]
fn names_of_ones_own_are_checked_against_the_total() {
    let with = |from, to| run_with(&["mode", "-", "--json"], OWN.replace(from, to));
    let inclusive = with("HBP 140", "HBP 160").exits(0);
    assert!(inclusive.report()["h_back"] == 140 && inclusive.stderr.contains("includes the sync"));
    assert_eq!(with("LCD_HFP", "OTHER").exits(0).report()["h_front"], 160);
    assert!(with("LCD_H_TOTAL", "OTHER").exits(0).stderr.contains("no total"));
    with("HFP 160", "HFP 1184").refuses(&["add up to 2368", "positions"]);
    with("PIN_HSYNC", "LCD_HSYNC").refuses(&["another value"]);
    assert_eq!(with("LCD_WIDTH", "LCD_XSIZE_TFT").exits(0).report()["h_active"], 1024);
    with("LCD_H_TOTAL 1344", "LCD_HT 1400").refuses(&["the total is 1400"]);
    with("LCD_WIDTH", "OTHER").refuses(&["horizontal size"]);
    let either = "#ifdef A\n#define LCD_HFP 160\n#else\n#define LCD_HFP 100\n#endif";
    with("#define LCD_HFP 160", either).refuses(&["depends on an #if"]);
}

#[test]
fn an_st7701_has_its_porches_last() {
    let mode = shown(
        "Arduino_ST7701_RGBPanel g(b, -1, 0, true, 480, 640, ops, sizeof(ops), true, 1, 2, 3, 4, 5, 6);",
    );
    assert_eq!([&mode["v_active"], &mode["h_front"], &mode["v_back"]], [640, 1, 6]);
}

#[test]
fn a_pasted_node_is_read_and_its_missing_end_is_named() {
    let cut = format!("panel {{ {}", SAMPLES[15].2.replace("<20>; };", "<20>; de-act"));
    let mode = shown(&cut);
    assert!(mode["v_back"] == 20 && mode["findings"][0]["rule"] == "not-applied");
    run_with(&["mode", "-"], cut.replace("vback-porch = <20>;", "")).refuses(&["no vback-porch"]);
}

#[test]
fn edid_decodes_fields_and_borders_count() {
    let mode = shown(
        "DTD 2:  1920x1080i  60.000000 Hz  16:9     33.750 kHz     74.250000 MHz
        Hfront   80 Hsync  44 Hback  140 Hpol P Hborder 8
        Vfront    2 Vsync   5 Vback   15 Vpol P Vfront +0.5 Odd Field
        Vfront    2 Vsync   5 Vback   15 Vpol P Vback  +0.5 Even Field",
    );
    assert_eq!([&mode["h_total"], &mode["v_total"]], [2200, 1125]);
}

#[test]
fn every_level_survives_each_notation_that_has_a_place_for_it() {
    let holders = "dts display-timing dpi-generic allwinner-a20 esp-rgb ltdc zephyr zephyr-stm32";
    for bits in [0b0101, 0b1010, 0b0011] {
        let names = ["hsync-active", "vsync-active", "de-active", "pixelclk-active"];
        let levels = (0..).zip(names).map(|(bit, name)| format!("{name} = <{}>;", bits >> bit & 1));
        let node = SAMPLES[15].2.replace("};", &(String::from_iter(levels) + "};"));
        for notation in holders.split(' ') {
            let read = shown(&written(&node, notation).stdout);
            assert_eq!(
                SIGNALS.map(|it| &read[it]),
                SIGNALS.map(|it| shown(&node)[it].clone()).each_ref(),
                "{notation}"
            );
        }
    }
}

#[test]
fn drivers_that_depart_from_the_names_are_followed() {
    let node = SAMPLES[15]
        .2
        .replace("};", "de-active = <1>; pixelclk-active = <0>; vsync-active = <1>; };");
    let stm32 = written(&node, "zephyr-stm32").stdout;
    assert!(stm32.contains("de-active = <0>") && stm32.contains("pixelclk-active = <1>"));
    assert!(written(&node, "allwinner-a20").stdout.contains("lcd_io_cfg0 = 0x05000000"));
    let u_boot = written(&node, "u-boot").stdout;
    assert!(u_boot.contains("sync:1"), "{u_boot}");
    assert!(written(&u_boot.replace("depth:24", "depth:18"), "u-boot").stdout.contains("depth:18"));
}

#[test]
fn a_node_has_the_flags_of_the_table_and_other_notations_those_of_the_bus() {
    let table = written(WSVGA, "display-timing").stdout;
    let driver = |flags: &str| {
        table.replace("\n};", &format!("\n.flags = {flags} }};"))
            + "struct panel_desc d = { .timings = &panel_timing, .num_timings = 1, .bpc = 8,
            .bus_flags = DRM_BUS_FLAG_DE_LOW | DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE };"
    };
    let levels = |flags| {
        let node = written(&driver(flags), "dts");
        let lines = node.stdout.lines().filter(|line| line.contains("-active"));
        (String::from_iter(lines.map(str::trim)), node.stderr.contains("no override"))
    };
    assert_eq!(levels("0"), (String::new(), false));
    assert_eq!(levels("DISPLAY_FLAGS_DE_HIGH"), ("de-active = <1>;".into(), false));
    assert_eq!(
        levels("DISPLAY_FLAGS_PIXDATA_NEGEDGE | DISPLAY_FLAGS_SYNC_POSEDGE"),
        ("pixelclk-active = <0>;syncclk-active = <1>;".into(), false)
    );
    assert!(levels("DISPLAY_FLAGS_PIXDATA_POSEDGE").1);
    let scratch = Scratch::new();
    let panel = scratch.file("panel.c", driver("DISPLAY_FLAGS_DE_HIGH"));
    let node = run(&["panel", "export", &panel, "--as", "dts"]).exits(0).stdout;
    let rules = |node: &str| {
        run_with(&["timing-check", "--panel", &panel, "--board", "-", "--json"], node).rules()
    };
    assert!(rules(&node).is_empty(), "{node}");
    assert_eq!(rules(&node.replace("de-active", "vsync-active")), ["override-ignored"]);
    let fitted = run(&["fit", "--panel", &panel, "--as", "esp-rgb"]).exits(0).stdout;
    assert!(fitted.contains("de_idle_high = 1") && fitted.contains("pclk_active_neg = 0"));
    let mode = shown(&driver("DISPLAY_FLAGS_DE_HIGH"));
    assert_eq!([&mode["de_positive"], &mode["drives_on_rising_edge"]], [false, true]);
}

#[test]
fn a_clock_that_is_set_around_an_if_is_that_of_each_branch() {
    let porches = |front| {
        format!(
            "cfg.hsync_front_porch = {front};\ncfg.hsync_pulse_width = 20;\ncfg.hsync_back_porch = 140;
            cfg.vsync_front_porch = 12;\ncfg.vsync_pulse_width = 3;\ncfg.vsync_back_porch = 20;\n"
        )
    };
    let text = format!(
        "LGFX() {{ {{ auto cfg = panel.config();\ncfg.panel_width = 1024;\ncfg.panel_height = 600; }}
        {{ auto cfg = bus.config();\ncfg.freq_write = 50000000;\nif (is_new) {{\n{}}} else {{\n{}}} }} }}",
        porches(160),
        porches(40)
    );
    let run = run_with(&["mode", "-", "--as", "modeline"], text).exits(0);
    assert!(run.stdout.contains("50.000 1024 1184 1204 1344"), "{}", run.stdout);
    assert!(!run.remarks().contains("warning"), "{}", run.remarks());
}

#[test]
fn a_clock_may_be_a_typical_value_or_a_fraction_of_mhz() {
    let with = |clock: &str| {
        let text = OWN.replace("LCD_PIXEL_CLOCK_MHZ 50", clock);
        let run = run_with(&["mode", "-", "--as", "modeline"], text).exits(0);
        assert!(run.stdout.contains("51.200 1024"), "{}", run.stdout);
        run.remarks()
    };
    with("PXCLK_MIN 40000000\n#define PXCLK_TYP 51200000");
    assert!(with("LCD_INPUT_CLOCK 66.6\n#define LCD_OUTPUT_CLOCK (51.2)").contains("taken as MHz"));
}

#[test]
fn totals_are_one_short_in_both_directions_or_in_neither() {
    let short = OWN.replace("+ 35", "+ 34");
    run_with(&["mode", "-"], &short).refuses(&["add up to 635", "634"]);
    run_with(&["mode", "-"], short.replace("1344", "1343")).exits(0);
}

#[test]
fn what_a_pi_makes_of_hdmi_cvt_is_not_taken_for_certain() {
    assert!(run(&["mode", "hdmi_cvt=160 128 50"]).exits(0).remarks().contains("it says 50 Hz"));
    let scratch = Scratch::new();
    let config = "dpi_group=2\ndpi_mode=87\ndpi_output_format=0x40005\nhdmi_cvt=800 480 60";
    let board = scratch.file("config.txt", config);
    let panel = "name = 'P'\ninterface.type = 'rgb'\nsignal.de_active = 'high'
        timing = { h_active = 800, v_active = 480 }";
    let run = run_with(&["timing-check", "--json", "--panel", "-", "--board", &board], panel);
    assert_eq!(run.exits(0).rules(), ["signal-doubtful"]);
}
