//! Finding EDIDs in each form that they reach people in.

mod damage;
mod lots;
mod property;

use std::fs;

use base64::prelude::*;
use panelscope::dump::{self, Dump, Form};
use serde_json::{Value as Json, json};

use crate::support::*;

/// An EDID whose extension has rows of zeros, and digits that show in a column of text.
fn two_blocks() -> Vec<u8> {
    with_extensions(sound_edid(), &[b"\x02\x03\x04\0\0\0\0\0\0\0\0\0\0\0\0\x0012 34 ab cd ef *"])
}

fn spelt(bytes: &[u8], separator: &str, spell: impl Fn(u8) -> String) -> String {
    bytes.iter().map(|byte| spell(*byte)).collect::<Vec<_>>().join(separator)
}

fn pairs(bytes: &[u8]) -> String {
    spelt(bytes, " ", |byte| format!("{byte:02x}"))
}

fn marked(bytes: &[u8]) -> String {
    spelt(bytes, ", ", |byte| format!("{byte:#04x}"))
}

fn shown(bytes: &[u8]) -> String {
    spelt(bytes, "", |byte| if (32..127).contains(&byte) { byte as char } else { '.' }.into())
}

/// Numbers of `width` bytes, as a little-endian processor holds them.
fn words(bytes: &[u8], width: usize, spell: impl Fn(u64) -> String) -> String {
    let number = |word: &[u8]| word.iter().rfold(0, |number, byte| number << 8 | u64::from(*byte));
    bytes.chunks(width).map(|word| spell(number(word))).collect::<Vec<_>>().join(" ")
}

fn rows(bytes: &[u8], width: usize, row: impl Fn(usize, &[u8]) -> String) -> String {
    bytes.chunks(width).enumerate().map(|(index, data)| row(index * width, data) + "\n").collect()
}

/// Rows of 16, with `*` for repeats and the length at the end.
fn squeezed(bytes: &[u8], offset: fn(usize) -> String, data: fn(&[u8]) -> String) -> String {
    let repeats = |at: usize| at >= 16 && bytes[at - 16..at] == bytes[at..at + 16];
    let line = |at: usize| match repeats(at) {
        false => format!("{} {}\n", offset(at), data(&bytes[at..at + 16])),
        true if repeats(at - 16) => String::new(),
        true => "*\n".into(),
    };
    (0..bytes.len()).step_by(16).map(line).collect::<String>() + &offset(bytes.len())
}

#[track_caller]
fn found(text: impl AsRef<[u8]>) -> Vec<Dump> {
    let text = text.as_ref();
    dump::find(text).unwrap_or_else(|error| panic!("{error}:\n{}", String::from_utf8_lossy(text)))
}

#[track_caller]
fn assert_each_reads_as(edid: &[u8], texts: &[String]) {
    for text in texts {
        let dumps = found(text);
        let read: Vec<_> =
            dumps.iter().map(|dump| (dump.edid_bytes(), dump.unread.len())).collect();
        assert_eq!(read, [(edid, 0)], "{text}");
    }
}

#[test]
fn hex_dumps_are_read_in_any_radix_and_byte_order() {
    let image = [two_blocks(), vec![0xFF; 256]].concat();
    let (hex, octal): (fn(_) -> _, fn(_) -> _) =
        (|at| format!("{at:07x}"), |at| format!("{at:07o}"));
    let texts = [
        squeezed(&image, hex, |row| format!("{}  |{}|", pairs(row), shown(row))),
        squeezed(&image, hex, |row| words(row, 2, |word| format!("{word:04x}"))),
        squeezed(&image, hex, |row| words(row, 2, |word| format!("{word:05}"))),
        squeezed(&image, octal, |row| words(row, 2, |word| format!("{word:06o}"))),
        squeezed(&image, octal, |row| words(row, 8, |word| format!("{word:016x}"))),
        squeezed(&image, octal, |row| words(row, 4, |word| format!("{word:10}"))),
        squeezed(&image, octal, |row| spelt(row, " ", |byte| format!("{byte:03o}"))),
        squeezed(&image, octal, |row| spelt(row, " ", |byte| format!("{:4}", byte as i8))),
        squeezed(&image, |at| format!("{at:07}"), pairs),
        squeezed(
            &image,
            |at| format!("{at:08x}"),
            |row| words(row, 4, |word| format!("{word:08x}")),
        ),
        squeezed(&image, octal, |row| {
            spelt(row, " ", |byte| match byte {
                0 => " \\0".into(),
                32..127 => format!("  {}", byte as char),
                _ => format!("{byte:03o}"),
            })
        }),
        rows(&image, 6, |at, row| {
            format!("{at:08x}: {}", spelt(row, " ", |byte| format!("{byte:08b}")))
        }),
    ];
    assert_each_reads_as(&two_blocks(), &texts);
    assert!(texts.iter().all(|text| found(text)[0].image() == image));
}

#[test]
fn what_looks_like_data_beside_the_data_is_left_out() {
    let edid = two_blocks();
    let ruler = pairs(&Vec::from_iter(0..16));
    assert_each_reads_as(
        &edid,
        &[
            format!("   {ruler}\n")
                + &rows(&edid, 16, |at, row| format!("{at:02x} {}", pairs(row))),
            rows(&edid, 16, |at, row| format!("{at:02x}: {}    {}", pairs(row), shown(row))),
            rows(&edid, 16, |at, row| format!("{at:04x} {} {}", pairs(row), shown(row))),
            rows(&edid, 16, |at, row| format!("{:6}\t{}", at / 16 + 1, pairs(row))),
            rows(&edid, 16, |_, row| format!("Dec 22 21:33:35 {}", pairs(row))),
            rows(&edid, 16, |at, row| format!("[ 3.1] \t[{:02}] BAD  {}", at / 128, pairs(row))),
            rows(&edid, 16, |at, row| format!("edid: {:08x}: {}", at % 128, pairs(row))),
            rows(&edid, 10, |at, row| format!("{at:02} {}", pairs(row))),
            rows(&edid, 1, |at, row| format!("{at},{}", row[0])),
            rows(&edid, 1, |at, row| format!("i2cset -y 1 0x50 {at:#04x} {}", marked(row))),
            rows(&edid, 128, |at, row| {
                format!("HKR,EDID_OVERRIDE,\"{}\",0x01,{}", at / 128, marked(row))
            }),
            rows(&edid, 16, |_, row| format!("\t\t{}", hex::encode(row))) + "   1680x1050  60.06\n",
        ],
    );
}

#[test]
fn words_and_counts_around_the_bytes_are_left_out() {
    for edid in [sound_edid(), two_blocks()] {
        let fields = |remark: &str| {
            format!("{}{remark}header\n", pairs(&edid[..8]))
                + &rows(&edid[8..], 3, |at, row| format!("{}{remark}field {at}", pairs(row)))
        };
        let decimal = |separator| spelt(&edid, separator, |byte| byte.to_string());
        assert_each_reads_as(
            &edid,
            &[
                fields(" ; "),
                fields("; 12 "),
                rows(&edid, 16, |at, row| pairs(row) + if at == 32 { " 67 degrees" } else { "" }),
                rows(&edid, 16, |_, row| marked(row).replace(", ", "")),
                format!("{}, {}", edid.len(), decimal(", ")),
                format!("{}\n{}", edid.len(), decimal("\n")),
                format!(
                    "{} {}",
                    edid.len(),
                    rows(&edid, 16, |_, row| spelt(row, " ", |byte| byte.to_string()))
                ),
            ],
        );
    }
}

#[test]
fn rows_may_have_lost_their_line_ends() {
    let edid = two_blocks();
    let texts = [
        rows(&edid, 16, |at, row| {
            format!(
                "{at:08x}: {} {}",
                words(row, 2, |word| format!("{:04x}", (word as u16).swap_bytes())),
                shown(row)
            )
        }),
        squeezed(&edid, |at| format!("{at:08x}"), |row| format!("{} |{}|", pairs(row), shown(row))),
        squeezed(&edid, |at| format!("{at:07o}"), pairs),
        rows(&edid, 16, |_, row| format!("[ 3.1] [00] BAD {}", pairs(row))),
    ];
    assert_each_reads_as(&edid, &texts.map(|text| format!("Mine: {}", text.replace('\n', " "))));
}

#[test]
fn a_bare_header_in_firmware_is_no_edid() {
    let constant = [&sound_edid()[..8], &Vec::from_iter(100..250)].concat();
    for image in [
        [&[0x5A; 64], &sound_edid()[..], &constant].concat(),
        [constant.clone(), sound_edid()].concat(),
    ] {
        assert_eq!(found(image).iter().map(Dump::edid_bytes).collect::<Vec<_>>(), [sound_edid()]);
    }
}

#[test]
fn other_lines_may_fall_inside_a_dump() {
    let edid = two_blocks();
    let with =
        |other: &str| rows(&edid, 16, |_, row| format!("[1.5] drm: {}\n{other}", pairs(row)));
    let repeated = rows(&edid[..176], 16, |_, row| format!("kernel: {}", pairs(row)))
        + &format!("kernel: message repeated 4 times: [ {}]\n", pairs(&[0; 16]))
        + &format!("kernel: {}\n", pairs(&edid[240..]));
    assert_each_reads_as(
        &edid,
        &[
            with("[1.5] usb 1-4: new device number 12"),
            with(&format!("[1.5] wlan0: {}", pairs(b"another driver's"))),
            with(""),
            repeated,
        ],
    );
}

#[test]
fn source_code_and_markup_are_read() {
    let edid = two_blocks();
    let cells = |row: &[u8]| spelt(row, "", |byte| format!("<td>{byte:02X}</td>"));
    let wrapped = rows(&edid, 57, |_, row| format!("\t{}", BASE64_STANDARD.encode(row)));
    assert_each_reads_as(
        &edid,
        &[
            rows(&edid, 3, |at, row| {
                format!("/* {at:#x} */ {}, // 0x10, 0x20, 0x30, 0x40", marked(row))
            }),
            format!("const EDID: [u8; 256] = {edid:?};"),
            format!("{{ {} }}", spelt(&edid, ", ", |byte| format!("(byte) {byte:#x}"))),
            format!("edid = b\"{}\"", edid.escape_ascii()),
            rows(&edid, 16, |_, row| {
                format!("  \"{}\"", spelt(row, "", |byte| format!("\\{byte:03o}")))
            }),
            rows(&edid, 8, |_, row| {
                format!("db {}", spelt(row, ",", |byte| format!("0{byte:02X}h")))
            }),
            rows(&edid, 16, |at, row| format!("| {at:02x} | {} |", pairs(row).replace(' ', " | "))),
            rows(&edid, 16, |_, row| format!("<tr>{}</tr>", cells(row))).replace('\n', ""),
            rows(&edid, 16, |_, row| format!("\x1b[32m{}\x1b[0m", pairs(row))),
            format!("<key>IODisplayEDID</key>\n<data>\n{wrapped}</data>"),
            format!("{wrapped}Thanks"),
            json!({ "edid": BASE64_STANDARD.encode(&edid) }).to_string().replace('/', "\\/"),
            json!({ "body": rows(&edid, 16, |_, row| pairs(row)) }).to_string(),
            rows(hex::encode(&edid).as_bytes(), 75, |_, digits| shown(digits)),
        ],
    );
}

#[test]
fn every_form_that_is_written_reads_back() {
    for edid in [sound_edid(), two_blocks()] {
        for form in Form::ALL {
            assert_eq!(found(form.write(&edid))[0].edid_bytes(), edid, "{}", form.name());
        }
    }
}

#[test]
fn an_image_may_hold_edids_anywhere() {
    let image = [vec![0xFF; 0x100], two_blocks(), vec![0x5A; 77], sound_edid()].concat();
    for content in [image.clone(), rows(&image, 30, |_, row| hex::encode(row)).into()] {
        let dumps = found(content);
        let read: Vec<_> =
            dumps.iter().map(|dump| (dump.image_offset, dump.edid_bytes())).collect();
        assert_eq!(read, [(Some(0x100), &two_blocks()[..]), (Some(0x24D), &sound_edid()[..])]);
    }
}

#[test]
fn each_edid_has_its_form_line_and_connector() {
    let output = |name, edid: &[u8]| {
        format!("{name} connected\n\tEDID:\n")
            + &rows(edid, 16, |_, row| format!("\t\t{}", hex::encode(row)))
    };
    let text =
        output("eDP-1", &sound_edid()) + "DP-1 disconnected\n" + &output("HDMI-A-0", &two_blocks());
    let dumps = found(text);
    let read: Vec<_> =
        dumps.iter().map(|dump| (dump.form, dump.line, dump.connector.as_deref())).collect();
    assert_eq!(read, [("xrandr", Some(3), Some("eDP-1")), ("xrandr", Some(14), Some("HDMI-A-0"))]);
}

#[test]
#[ignore = "needs the reference data"]
fn every_reference_form_gives_its_edids() {
    let cases: Json =
        serde_json::from_slice(&fs::read(reference("forms/expected.json")).unwrap()).unwrap();
    for (name, expected) in cases.as_object().unwrap() {
        let content = fs::read(reference(&format!("forms/{name}"))).unwrap();
        let run = run_with(&["encode", "--to", "hex-line"], content).exits(0);
        assert_eq!(json!(run.stdout.lines().collect::<Vec<_>>()), *expected, "{name}");
    }
}
