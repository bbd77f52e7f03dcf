//! The ways in which vendors lay out a timing table.

use panelscope::panel::Panel;

/// Asserts the keys under `[timing]`, and that each of `phrases` is among the doubts.
#[track_caller]
fn assert_reads(sheet: &str, timing: &str, phrases: &[&str]) {
    let import = Panel::from_datasheet(sheet).unwrap();
    let expected = Panel::from_toml(&format!("name = 'P'\n[timing]\n{timing}")).unwrap();
    let keys = |panel: &Panel| serde_json::to_string(&panel.timing).unwrap();
    assert_eq!(keys(&import.panel), keys(&expected), "{:#?}", import.doubts);
    for phrase in phrases {
        assert!(
            import.doubts.iter().any(|doubt| doubt.message.contains(phrase)),
            "{:#?}",
            import.doubts
        );
    }
}

const PLAIN: &str = "
Item                Symbol   Min.    Typ.    Max.    Unit
Clock frequency     fclk     66      72      80      MHz
Frame rate          -                60      -       Hz
Horizontal total    th       1416    1500            clocks
Horizontal active   thd              1366            clocks
Vertical total      tv               800     900     lines
Vertical active     tvd              768             lines";

const PLAIN_READ: &str = "
    h_active = 1366
    v_active = 768
    pixel_clock_mhz = { min = 66, typ = 72, max = 80 }
    refresh_hz = { typ = 60 }
    h_total = { min = 1416, typ = 1500 }
    v_total = { typ = 800, max = 900 }";

fn without(keys: &[&str]) -> String {
    let is_kept = |line: &&str| !keys.iter().any(|key| line.contains(key));
    PLAIN_READ.lines().filter(is_kept).collect::<Vec<_>>().join("\n")
}

#[test]
fn blank_cells_are_told_by_position() {
    assert_reads(PLAIN, PLAIN_READ, &[]);
}

#[test]
fn one_label_may_stand_beside_rows_in_several_units() {
    let sheet = "
          Item                Symbols     Min      Typ      Max     Unit
               Frequency       1/Tc        66       72       80      MHz
   Clock       High Time       Tch          -      4/7        -      Tc
               Low Time        Tcl          -      3/7        -      Tc
                                            -      800      900     lines
       Frame Period             Tv          -       60        -      Hz
                                            -     16.7        -      ms
   Vertical Display Period      Tvd         -      768        -     lines
   One line Scanning
                                Th       1416     1500        -     clocks
        Period
   Horizontal Display Period    Thd         -     1366        -     clocks";
    assert_reads(sheet, PLAIN_READ, &[]);
}

#[test]
fn a_label_may_run_on_beside_the_times() {
    let sheet = PLAIN.replace("Horizontal total    th", "Horizontal            ").replace(
        "Horizontal active",
        "period              th       19.6    20.8     -      us\nHorizontal active",
    );
    assert_reads(&sheet, PLAIN_READ, &[]);
}

#[test]
fn the_axis_may_be_in_a_cell_that_rows_share() {
    let sheet = "
   Parameter                    Unit     Min.     Typ.     Max.
   Dot clock                    MHz      (66)     (72)     (80)
   Refresh rate                 Hz        --       60       --
                Total                   1,416    1,500     TBD
   Horizontal
                Active                    --     1,366      --
                Total                     --       800      900
   Vertical     Active                    --       768      --";
    assert_reads(sheet, PLAIN_READ, &[]);
}

#[test]
fn text_without_alignment_is_read_in_order() {
    let sheet = "Parameter Symbol Min. Typ. Max. Unit
Frame Rate - - 60 - Hz
Clock frequency 1/ TClock 66 72 80 MHz
Period TV - 800 900
Active TVD 768
Period TH 1416 1500 1366+B
Active THD 1366";
    assert_reads(sheet, PLAIN_READ, &[]);
}

#[test]
fn merged_cells_may_shift_a_divided_row() {
    let sheet = "Parameter;Symbol;Min;Typ;Max;Unit
Clock;fclk;66000;72000,0;80000;kHz
Frame rate;;;60 Hz;;
Horizontal;Period;T_H;1416;1500;1366+B
Active T_HD;1366;1366;1366;;
Vertical;Period;T_V;;800;900
;Active;T_VD;768;;";
    assert_reads(sheet, PLAIN_READ, &[]);
}

#[test]
fn a_table_may_go_on_over_a_page() {
    let (top, bottom) = PLAIN.split_once("\nVertical total").unwrap();
    let heading = PLAIN.lines().nth(1).unwrap();
    let sheet = format!(
        "{top}\nVer. 1.0     12 / 30\n\u{C}Specification\n{heading}\nVertical total{bottom}"
    );
    assert_reads(&sheet, PLAIN_READ, &[]);
}

#[test]
fn the_first_of_several_refresh_rates_is_read() {
    let slower = PLAIN.replace("60", "50").replace("66      72", "55      60");
    assert_reads(&format!("{PLAIN}\n{slower}"), PLAIN_READ, &["another timing table"]);
}

#[test]
fn the_list_of_revisions_is_passed_over() {
    let old = PLAIN.replace("1416", "1400");
    assert_reads(
        &format!("Record of Revisions\n{old}\n\u{C}3.4 Interface timing\n{PLAIN}"),
        PLAIN_READ,
        &[],
    );
}

#[test]
fn other_frequencies_are_not_the_clock() {
    let other = "Item   Min.  Typ.  Max.  Unit\nLVDS clock frequency  20  -  85  MHz\nPWM frequency  200  -  900  Hz";
    assert_reads(&format!("{other}\n{PLAIN}"), PLAIN_READ, &[]);
}

#[test]
fn the_frequencies_may_be_among_the_electrical_characteristics() {
    let counts = PLAIN.lines().filter(|line| !line.ends_with("Hz")).collect::<Vec<_>>().join("\n");
    let sheet = format!(
        "
Item                Symbol   Min.    Typ.    Max.    Unit
Supply voltage      VDD      3.0     3.3     3.6     V
Vsync frequency     fV        -      60       -      Hz
Hsync frequency     fH        -      48       -      kHz
Main frequency      fDCLK    66      72      80      MHz
{}{counts}",
        "Text\n".repeat(40)
    );
    assert_reads(&sheet, PLAIN_READ, &[]);
}

#[test]
fn the_table_ends_before_the_next_one() {
    let foreign = "Horizontal blanking                  134";
    for between in
        ["4. Appendix\n".to_owned(), "Byte                                 12\n".repeat(20)]
    {
        assert_reads(&format!("{PLAIN}\n{between}{foreign}"), PLAIN_READ, &[]);
    }
}

#[test]
fn a_doubtful_row_is_left_out() {
    for (printed, misread, keys, reason) in [
        ("66      72", "86      72", &["clock"][..], "rising order"),
        ("1416    1500", "141.6   1500", &["h_total"], "whole number"),
        ("800     900", "400     900", &["v_total", "v_active"], "does not suit"),
        ("66      72      80", "6.6     7.2     8 ", &["clock", "refresh"], "give 6 Hz"),
        ("1416    1500", "    1416    ", &["h_total"], "do not line up"),
    ] {
        assert_reads(&PLAIN.replace(printed, misread), &without(keys), &[reason]);
    }
    let blanking = format!("{PLAIN}\nVertical blanking   tvb              320             lines");
    assert_reads(&blanking, PLAIN_READ, &["768 + 320"]);
}

#[test]
fn a_small_contradiction_is_kept_as_printed() {
    let sheet = format!("{PLAIN}\nVertical blanking   tvb              31              lines");
    assert_reads(&sheet, &format!("{PLAIN_READ}\nv_blank = {{ typ = 31 }}"), &["kept as printed"]);
}

#[test]
fn a_back_porch_may_include_the_sync_pulse() {
    let sheet = |back: &str| {
        format!(
            "{PLAIN}
HS front porch      thfp             34              clocks
HS pulse width      thpw             20              clocks
{back}"
        )
    };
    let read = |back| format!("{PLAIN_READ}\nh_front.typ = 34\nh_sync.typ = 20\n{back}");
    assert_reads(&sheet("HS back porch       thbp             80"), &read("h_back.typ = 80"), &[]);
    let included = read("h_back.typ = 100\nback_includes_sync = true");
    assert_reads(
        &sheet("HS blanking         thb              100"),
        &included,
        &["taken as h_back"],
    );
    assert_reads(&sheet("HS back porch       thbp             55"), PLAIN_READ, &["do not add up"]);
}

#[test]
fn a_clock_may_be_that_of_one_channel() {
    let sheet = |total: u32, active: u32| {
        format!(
            "Pixel format   1920 (H) x 3 (RGB) x 1080 (V)
Interface      2 channel LVDS
| Item | Symbol | Min | Typ | Max | Unit |
| DCLK frequency | fCLK | 60 | 74.25 | 80 | MHz |
| Hsync period | tHP | - | {total} | - | tCLK |
| Width-Active | tWHA | - | {active} | - | |
| Vsync period | tVP | - | 1125 | - | tHP |
| Width-Active | tWVA | - | 1080 | - | |"
        )
    };
    let common = "h_active = 1920\nv_active = 1080\npixels_per_clock = 2\nv_total.typ = 1125
        pixel_clock_mhz = { min = 60, typ = 74.25, max = 80 }";
    let in_clocks = format!("{common}\nh_total.typ = 1100\nh_in_clocks = true");
    assert_reads(&sheet(1100, 960), &in_clocks, &["2 channels"]);
    assert_reads(&sheet(1100, 1920), &in_clocks, &["2 channels"]);
    assert_reads(&sheet(2200, 1920), &format!("{common}\nh_total.typ = 2200"), &["2 channels"]);
}

#[test]
fn a_word_in_a_cell_keeps_its_column() {
    for word in ["n/a", "none", "#N/A", "see note"] {
        let sheet = format!(
            "Parameter,Symbol,Min,Typ,Max,Unit\nClock frequency,1/Tc,{word},76.3,80,MHz\n\
             Horizontal period,Th,1426,{word},2000,clocks"
        );
        let read =
            "pixel_clock_mhz = { typ = 76.3, max = 80 }\nh_total = { min = 1426, max = 2000 }";
        assert_reads(&sheet, read, &[]);
    }
}

#[test]
fn columns_may_come_in_any_order_and_letter_case() {
    let read = "pixel_clock_mhz = { min = 65, typ = 74.25, max = 80 }\nh_total = { min = 1400, max = 1800 }";
    for sheet in [
        "unit,max,min,typ,item\nMHz,80,65,74.25,Pixel clock\nclocks,1800,1400,,Horizontal total",
        "Typ;Parameter;Max;Unit;Min\n74,25;Pixel clock;80;MHz;65\n;Horizontal total;1800;clocks;1400",
        "Item               min.     typ.     max.     Unit\n\
         Pixel clock        65,000   74,250   80,000   kHz\n\
         Horizontal total   1,400             1,800    clocks",
    ] {
        assert_reads(sheet, read, &[]);
    }
}

#[test]
fn a_table_of_single_values_gives_typical_ones() {
    let sheet = "
Item                  Symbol    Value    Unit
Pixel clock           fclk      33.3     MHz
Horizontal total      th        1056     DCLK
Line time             th        31.7     us";
    assert_reads(sheet, "pixel_clock_mhz.typ = 33.3\nh_total.typ = 1056", &[]);
}

#[test]
fn the_first_of_several_modes_side_by_side_is_read() {
    let sheet = "
                           60 Hz                   50 Hz
Item                Min    Typ    Max       Min    Typ    Max     Unit
Pixel clock         66     72     80        55     60     70      MHz
Horizontal total    1416   1500   -         1416   1500   -       clocks";
    let read =
        "pixel_clock_mhz = { min = 66, typ = 72, max = 80 }\nh_total = { min = 1416, typ = 1500 }";
    assert_reads(sheet, read, &["another timing table"]);
}

#[test]
fn a_slow_clock_alone_does_not_show_two_channels() {
    let sheet = PLAIN.replace("66      72      80", "33      36      40").replace("60  ", "    ");
    let read =
        without(&["clock", "refresh"]) + "\npixel_clock_mhz = { min = 33, typ = 36, max = 40 }";
    assert_reads(&sheet, &read, &["set pixels_per_clock"]);
}
