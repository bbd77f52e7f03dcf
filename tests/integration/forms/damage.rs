//! Text in which bytes are missing or in doubt. None is ever guessed.

use super::*;

#[track_caller]
fn refusal(text: impl AsRef<[u8]>) -> String {
    dump::find(text.as_ref()).unwrap_err().to_string()
}

fn with_offsets(bytes: &[u8]) -> String {
    rows(bytes, 16, |at, row| format!("{at:02x}: {}", pairs(row)))
}

fn without_line(text: &str, index: usize) -> String {
    let kept = text.split_inclusive('\n').enumerate().filter(|(at, _)| *at != index);
    kept.map(|(_, line)| line).collect()
}

fn intel_record(address: usize, data: &[u8]) -> String {
    let record = [&[data.len() as u8, 0, address as u8, 0], data].concat();
    let sum = record.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    format!(":{}{sum:02X}", hex::encode_upper(record))
}

fn s_record(address: usize, data: &[u8]) -> String {
    let record = [&[data.len() as u8 + 3, 0, address as u8], data].concat();
    let sum = record.iter().fold(0, |sum: u8, byte| sum.wrapping_add(*byte));
    format!("S1{}{:02X}", hex::encode_upper(record), !sum)
}

#[test]
fn unread_bytes_keep_their_place() {
    let edid = sound_edid();
    let (plain, addressed) = (rows(&edid, 16, |_, row| pairs(row)), with_offsets(&edid));
    let mistyped = |at: usize, typo| format!("{}{typo}{}", &plain[..at * 3], &plain[at * 3 + 2..]);
    for (text, unread) in [
        (mistyped(0x30, "XX"), 0x30..0x31),
        (mistyped(0x7F, "??"), 0x7F..0x80),
        (mistyped(0x35, "O1"), 0x30..0x40),
        (mistyped(0x3A, "1"), 0x30..0x40),
        (without_line(&addressed, 3), 0x30..0x40),
        (without_line(&addressed, 0), 0..0x10),
        (without_line(&rows(&edid, 16, intel_record), 2), 0x20..0x30),
        (without_line(&rows(&edid, 16, s_record), 2), 0x20..0x30),
        (without_line(&plain, 7) + "Does it look right? I tried 20\n", 0x70..0x80),
    ] {
        let (dump, mut expected) = (&found(&text)[0], edid.clone());
        expected[unread.clone()].fill(0);
        assert_eq!(dump.unread, Vec::from_iter(unread), "{text}");
        assert_eq!(dump.edid_bytes(), expected, "{text}");
    }
}

#[test]
fn only_a_failed_read_is_blamed_on_the_cable() {
    let dump = with_offsets(&sound_edid());
    let advice = |text: String| run_with(&["verify-checksum", "--json"], text).exits(1).stdout;
    assert!(advice(dump.replace("30: 01", "30: XX")).contains("Check the cable"));
    let left_out = advice(without_line(&dump, 3));
    assert!(left_out.contains("copy the dump again") && !left_out.contains("cable"));
}

#[test]
fn records_may_have_any_prefix() {
    let edid = two_blocks();
    for record in [intel_record, s_record] {
        let text = |before: &str, after: &str| {
            "crc:0123456789\n".to_owned()
                + &rows(&edid, 16, |at, row| format!("{before}{}{after}", record(at, row)))
        };
        assert_each_reads_as(
            &edid,
            &[text("", ""), text("[ 2.5] rx: ", " ok"), text("  \"", "\",")],
        );
    }
}

#[test]
fn unread_bytes_after_the_edid_are_no_damage() {
    let text = with_offsets(&sound_edid()) + "80:" + &" XX".repeat(16);
    let dump = &found(text)[0];
    assert_eq!((dump.image(), dump.unread.len()), (&sound_edid()[..], 0));
}

#[test]
fn damage_is_passed_on_as_it_is() {
    let edid = sound_edid();
    let slipped = [&[0x55], &edid[..127]].concat();
    let headless = [b"scribble", &edid[8..]].concat();
    for bytes in [slipped, headless, vec![0; 128], vec![0xFF; 128]] {
        let log = rows(&bytes, 16, |_, row| format!("[ 2.5] \t[00] BAD  {}", pairs(row)));
        let swapped = rows(&bytes, 16, |at, row| {
            format!("{at:07x} {}", words(row, 2, |word| format!("{word:04x}")))
        });
        assert_each_reads_as(&bytes, &[log, swapped, with_offsets(&bytes)]);
    }
}

#[test]
fn only_a_label_makes_noise_an_edid() {
    let noise: Vec<_> = (0..128u8).map(|byte| byte.wrapping_mul(37) ^ 0x5B).collect();
    assert!(refusal(with_offsets(&noise)).contains("no EDID"));
    assert_each_reads_as(&noise, &[format!("Raw EDID:\n{}", with_offsets(&noise))]);
}

#[test]
fn bytes_that_cannot_be_placed_are_refused_with_their_line() {
    let edid = two_blocks();
    let starred = squeezed(&edid, |_| String::new(), pairs);
    assert!(refusal(starred).contains("the `*` on line 12"));
    let records = rows(&edid, 16, intel_record);
    assert!(refusal(records.replacen(":100010", ":100011", 1)).contains("record on line 2"));
    assert!(refusal(records + &intel_record(0, b"other")).contains("line 17 gives other bytes"));
}

#[test]
fn a_decoders_listing_of_an_unknown_block_is_no_second_edid() {
    let edid = with_extensions(sound_edid(), &[&[0x9A; 100]]);
    let list = |bytes| rows(bytes, 16, |_, row| pairs(row));
    let (dump, listing) = (list(&edid), list(&edid[128..]));
    let report = format!("{dump}\nBlock 1, Unknown EDID Extension Block 0x9a:\n{listing}");
    assert_each_reads_as(&edid, &[report]);
}

#[test]
fn decoded_text_gets_advice() {
    let decoded = "EDID version: 1.4\nManufacturer: AUO Model 235c Serial Number 0\n";
    assert!(refusal(decoded).contains("xrandr --verbose"));
}

#[test]
fn rows_that_a_mail_program_broke_are_joined() {
    const HEADER: &str = "Content-Transfer-Encoding: quoted-printable\n\n";
    let edid = sound_edid();
    let broken = |line: &str| match line.split_at_checked(75) {
        Some((start, rest)) => format!("{start}=\n{rest}\n"),
        None => format!("{line}\n"),
    };
    let log = rows(&edid, 16, |_, row| format!("> [    7.356220] =09[00] BAD  {}", pairs(row)));
    let indented = rows(&edid, 16, |_, row| format!("=09=09{}", hex::encode(row)));
    for mail in [
        log.lines().map(broken).collect(),
        format!("{HEADER}{}", String::from_iter(log.lines().map(broken)).replace('\n', "  \n")),
        format!("{HEADER}EDID:=20\n{indented}"),
    ] {
        assert_eq!(dump::find(mail.as_bytes()).unwrap()[0].image(), edid, "{mail}");
    }
}

#[test]
fn an_equals_sign_that_is_lined_up_makes_no_mail() {
    let text = format!("{:74}=\nedid={}\n", "let x", hex::encode(sound_edid()));
    assert_eq!(dump::find(text.as_bytes()).unwrap()[0].image(), sound_edid());
}
