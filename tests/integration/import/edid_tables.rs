//! The ways in which vendors lay out an EDID table, and in which converters damage it.

use panelscope::panel::{DoubtKind, Import, Panel};
use proptest::prelude::*;

use crate::support::{sound_edid, with_extensions};

/// Prints the row of an address and a byte.
type Layout = fn(usize, u8) -> String;

const PAGE_BREAK: &str = "\n  Ver. 1.0      12 May 2020              21 / 30\n\u{C}  Product Specification\n\
    Address  Field  Value\n";

const THREE_COLUMNS: Layout = |at, b| format!("{at:02X}   Field name   {b:02X}   {b:08b}   {b:3}");
const TWO_COLUMNS: Layout = |at, b| format!("{at:3}   {at:02X}   Field name   {b:02X}   {b:08b}");

const LAYOUTS: &[Layout] = &[
    THREE_COLUMNS,
    TWO_COLUMNS,
    |at, b| format!("{at:02X} {at} Field # 1 {b:02X} {b:08b} {b}"),
    |at, b| format!("  {at:02X}                 {b:02X}    {b:3}    {b:3}    ID = 10"),
    |at, b| format!("{at:02X}   {at:3}   Field   {b:02X}   {b:3}"),
    |at, b| format!("{at:3}   {at:02X}   Field   {b:3}   {b:02X}"),
    |at, b| format!("{at:3}   Field   {b:08b}   {b:02x}"),
    |at, b| format!("0x{at:02X}   Field   0x{b:02X}"),
    |at, b| format!("{at:02X}h   Field   {b:02X}h   {b:08b}b"),
    |at, b| format!("{at:3}   {at:02X}   Field   {b:02X}"),
    |at, b| format!("{at} {at:02X}  Field  {0:X} {1:X}  {0:04b} {1:04b}", b >> 4, b & 15),
    |at, b| {
        format!(
            "{:14}{at:02X}   Field   {b:02X}   {b:08b}",
            if at % 9 == 4 { "Vendor data" } else { "" }
        )
    },
    |at, b| format!("{at:02X}   Field\n             {b:02X}   {b:08b}"),
    |at, b| format!("             {b:02X}   {b:08b}\n{at:3}  {at:02X}  Field"),
    |at, b| format!("| **{at:02X}** | Field<br>name | `{b:02X}` | {b:08b} | {b} | |"),
    |at, b| format!("{at:X},\"Field, name\",{b:X},{b:b},{b}"),
    |at, b| format!("{at};{at:02X};Field;{b:02X}"),
    |at, b| format!("\t{at:X}\tField\t{b:02X}\t{b:08b}\t{b}"),
];

fn rows(bytes: &[u8], layout: Layout) -> Vec<String> {
    bytes.iter().enumerate().map(|(address, byte)| layout(address, *byte)).collect()
}

fn import(rows: &[String]) -> Import {
    let pages: Vec<_> = rows.chunks(45).map(|page| page.join("\n")).collect();
    Panel::from_datasheet(&pages.join(PAGE_BREAK)).unwrap_or_else(|_| panic!("{}", pages[0]))
}

/// The offsets that are unread. Asserts that every other byte is right.
#[track_caller]
fn unread(import: &Import, right: &[u8]) -> Vec<usize> {
    let dump = import.panel.edid.as_ref().unwrap().dump();
    let mut right = right.to_vec();
    dump.unread.iter().for_each(|offset| right[*offset] = 0);
    assert_eq!(hex::encode(dump.edid_bytes()), hex::encode(right));
    dump.unread
}

fn disputed(import: &Import) -> Vec<usize> {
    import.doubts.iter().filter_map(|doubt| doubt.offset).collect()
}

#[test]
fn every_layout_is_read_whole() {
    for edid in [sound_edid(), with_extensions(sound_edid(), &[&[0x70, 0x13, 0x79]])] {
        for layout in LAYOUTS {
            let import = import(&rows(&edid, *layout));
            assert_eq!(
                (unread(&import, &edid), disputed(&import)),
                (vec![], vec![]),
                "{}",
                layout(10, 92)
            );
        }
    }
}

#[test]
fn an_extension_may_count_from_zero_again() {
    let edid = with_extensions(sound_edid(), &[&[2, 3, 4]]);
    let rows: Vec<_> = edid.chunks(128).flat_map(|block| rows(block, TWO_COLUMNS)).collect();
    assert_eq!(unread(&import(&rows), &edid), [0; 0]);
}

#[test]
fn two_halves_may_stand_side_by_side() {
    let rows = rows(&sound_edid(), THREE_COLUMNS);
    for height in [32, 64] {
        let page = |page: &[String]| {
            Vec::from_iter(
                (0..height).map(|row| format!("{}    {}", page[row], page[row + height])),
            )
        };
        let lines: Vec<_> = rows.chunks(2 * height).flat_map(page).collect();
        assert_eq!(unread(&import(&lines), &sound_edid()), [0; 0]);
    }
}

#[test]
fn the_checksum_settles_columns_that_disagree() {
    let mut rows = rows(&sound_edid(), TWO_COLUMNS);
    rows[0x15] = rows[0x15].replace("00011010", "00011011");
    rows[0x38] = rows[0x38].replace("56   0", "58   0");
    let settled = import(&rows);
    assert_eq!((unread(&settled, &sound_edid()), disputed(&settled)), (vec![], vec![0x15, 0x38]));
    rows.remove(0x60);
    assert_eq!(unread(&import(&rows), &sound_edid()), [0x15, 0x38, 0x60]);
}

#[test]
fn the_checksum_outweighs_two_stale_columns() {
    let mut rows = rows(&sound_edid(), THREE_COLUMNS);
    rows[0x15] = THREE_COLUMNS(0x15, 0x1B).replace("1B", "1A");
    let import = import(&rows);
    assert_eq!((unread(&import, &sound_edid()), disputed(&import)), (vec![], vec![0x15]));
}

#[test]
fn a_lost_byte_is_not_worked_out_from_the_checksum() {
    let mut rows = rows(&sound_edid(), THREE_COLUMNS);
    rows[0x21] = "21   Field name   TBD  TBD        TBD".into();
    assert_eq!(unread(&import(&rows), &sound_edid()), [0x21]);
}

#[test]
fn a_wrong_checksum_is_kept_as_printed() {
    let mut edid = sound_edid();
    edid[127] ^= 0x10;
    for layout in [THREE_COLUMNS, |at, byte| format!("{at:02X}  Field  {byte:02X}")] {
        let import = import(&rows(&edid, layout));
        assert_eq!(unread(&import, &edid), [0; 0]);
        assert!(import.doubts.iter().any(|doubt| doubt.kind == DoubtKind::Damage));
    }
}

#[test]
fn a_blank_form_is_no_edid() {
    let mut rows = rows(&sound_edid()[..8], THREE_COLUMNS);
    rows.extend((8..128).map(|address| format!("{address:02X}   Field name   TBD   TBD   TBD")));
    assert!(Panel::from_datasheet(&rows.join("\n")).is_err());
}

#[test]
fn a_table_of_registers_is_no_edid() {
    let registers: Vec<_> = (0..128).map(|at| if at % 16 == 3 { 0xFF } else { at }).collect();
    assert!(Panel::from_datasheet(&rows(&registers, THREE_COLUMNS).join("\n")).is_err());
}

#[test]
fn two_tables_are_not_mixed() {
    let other = crate::support::printed_edid("B133XW01-V7");
    let [mut first, mut second] = [&sound_edid(), &other].map(|edid| rows(edid, THREE_COLUMNS));
    first.remove(0x70);
    second.drain(0x10..0x12);
    let import = import(&[first, second].concat());
    assert_eq!(unread(&import, &sound_edid()), [0x70]);
    assert!(import.doubts.iter().any(|doubt| doubt.message.contains("another EDID table")));
}

#[test]
fn a_hex_dump_counts_if_its_checksum_is_right() {
    let sheet = |edid: &[u8]| {
        let rows: Vec<_> = edid.chunks(16).map(hex::encode).collect();
        let table = "Item  Min  Typ  Max\nH total  -  900  -\nV total  -  800  -";
        Panel::from_datasheet(&format!("{table}\n\nEDID:\n{}\n", rows.join("\n"))).unwrap()
    };
    let mut edid = sound_edid();
    assert_eq!(unread(&sheet(&edid), &edid), [0; 0]);
    edid[20] ^= 1;
    assert_eq!(sheet(&edid).panel.edid, None);
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(64) })]

    #[test]
    fn damage_loses_bytes_and_never_changes_one(
        layout in prop::sample::select(&[THREE_COLUMNS, TWO_COLUMNS][..]),
        harms in prop::collection::btree_map(8..128usize, 0..4, 0..12),
    ) {
        let mut rows = rows(&sound_edid(), layout);
        for (row, harm) in harms {
            let (address, values) = rows[row].split_once("Field name").unwrap();
            rows[row] = match harm {
                0 => String::new(),
                1 => address.into(),
                2 => format!("{}Field name{values}", address.replace(|c| c != ' ', "?")),
                _ => format!("{address}Field name{}", values.replacen('0', "8", 1)),
            };
        }
        unread(&import(&rows), &sound_edid());
    }

    #[test]
    fn no_text_is_too_odd(text in "(FF|255|11111111|[0-9A-F]{1,2}|Min Typ Max|H total|é|<b>|[ \t|,\n\u{C}-]{1,3}){0,400}") {
        let edid = Panel::from_datasheet(&text).ok().and_then(|import| import.panel.edid);
        prop_assert_eq!(edid, None);
    }
}
