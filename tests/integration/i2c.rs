//! Reading and writing a panel over I2C. No test touches a bus of the machine that runs it.

mod simulated;
#[cfg(target_os = "linux")]
mod vm;
mod write;

use panelscope::eeprom::{self, Fault, Stability};

use crate::support::*;
use simulated::Chip;

const CTA: &[u8] = &[0x02, 0x03, 0x04];

fn two_blocks() -> Vec<u8> {
    with_extensions(sound_edid(), &[CTA])
}

/// Its base block declares one extension, whose HF-EEODB makes that three.
fn four_blocks() -> Vec<u8> {
    let first = [0x02, 0x03, 0x07, 0x00, 0xE2, 0x78, 3];
    let edid = with_extensions(sound_edid(), &[&first, CTA, &[0x02, 0x03, 0x04, 0x40]]);
    patched(edid, &[(126, &[1])])
}

/// Linux gives up on this header.
fn rejected() -> Vec<u8> {
    [&[0x12, 0x34, 0x56], &sound_edid()[3..]].concat()
}

fn test(chip: &mut Chip) -> Stability {
    eeprom::test(chip, 4, &mut |_| {})
}

fn verdict(mut chip: Chip) -> (Option<Fault>, Vec<&'static str>) {
    let result = test(&mut chip);
    (result.fault, result.findings.iter().map(|finding| finding.rule).collect())
}

#[test]
fn the_segment_pointer_is_sent_from_the_third_block_on() {
    let (mut chip, mut progress) = (Chip::holding(&four_blocks()), Vec::new());
    let result = eeprom::test(&mut chip, 2, &mut |done| progress.push(done));
    assert_eq!((result.fault, result.sound_reads, progress), (None, 2, vec![1, 2]));
    assert_eq!(chip.reads, [(None, 0), (None, 128), (Some(1), 0), (Some(1), 128)].repeat(2));
    assert!(chip.writes.is_empty());
}

#[test]
fn the_count_of_a_chip_that_is_no_edid_is_not_followed() {
    let mut chip = Chip::holding(&[]);
    assert_eq!(test(&mut chip).fault, Some(Fault::Eeprom));
    assert!(chip.reads.iter().all(|(segment, _)| segment.is_none()));
}

#[test]
fn the_same_damage_in_every_read_is_the_eeproms() {
    assert_eq!(verdict(Chip::holding(&rejected())), (Some(Fault::Eeprom), vec!["header-damaged"]));
}

#[test]
fn a_byte_dropped_now_and_then_is_a_fault_of_the_bus() {
    let result = test(&mut Chip { dropping_reads: vec![2], ..Chip::holding(&sound_edid()) });
    assert_eq!((result.fault, result.sound_reads), (Some(Fault::Bus), 3));
    let (first, edid) = (&result.varied[0], sound_edid());
    assert_eq!(Some(first.offset), (0x40..).find(|at| edid[*at] != edid[at + 1]));
    let values = Vec::from_iter(first.values.iter().map(|it| (it.value, it.reads)));
    assert_eq!(values, [(Some(edid[first.offset]), 3), (Some(edid[first.offset + 1]), 1)]);
}

#[test]
fn a_failed_transfer_is_tried_again_and_counts_against_the_bus() {
    let result = test(&mut Chip { failing_reads: vec![0, 1], ..Chip::holding(&sound_edid()) });
    assert_eq!((result.fault, result.sound_reads, result.retried_reads), (Some(Fault::Bus), 4, 1));
    let result = test(&mut Chip { dies_after_writes: Some(0), ..Chip::holding(&[]) });
    assert_eq!((result.fault, result.unanswered_reads), (Some(Fault::Bus), 4));
}

#[test]
fn only_the_bytes_that_fail_are_unread() {
    let result = test(&mut Chip { unreadable: vec![0, 0x21], ..Chip::holding(&sound_edid()) });
    assert_eq!(result.findings[0].rule, "byte-unread");
    assert!(result.findings[0].message.contains("(0x00, 0x21)"), "{result:?}");
}

#[test]
fn what_an_adapter_can_cause_is_not_blamed_on_the_eeprom() {
    let either = |rule| (Some(Fault::Either), vec![rule]);
    let smbus = Chip { is_smbus: true, ..Chip::holding(&four_blocks()) };
    assert_eq!(verdict(smbus), either("block-missing"));
    assert_eq!(verdict(Chip::holding(&four_blocks()[..256])), either("block-repeated"));
    assert_eq!(verdict(Chip::holding(&[0; 256])), either("read-failed"));
    let always_drops = Chip { dropping_reads: (0..99).collect(), ..Chip::holding(&sound_edid()) };
    assert_eq!(verdict(always_drops), either("bytes-shifted"));
}

#[test]
fn a_connected_display_without_an_edid_points_to_its_bus() {
    let drm = Scratch::new();
    let connected = format!("--connected={}", drm.path(""));
    for connector in ["card0-Writeback-1", "card0-eDP-1"] {
        drm.file(&format!("{connector}/edid"), "");
        drm.file(&format!("{connector}/status"), "connected\n");
    }
    run(&["decode", &connected]).refuses(&["panelscope decode i2c:eDP-1"]);
    run(&["decode", &drm.path("card0-eDP-1/edid")]).refuses(&["panelscope decode i2c:eDP-1"]);
    drm.file("card0-DP-1/edid", sound_edid());
    let notes = run(&["decode", &connected]).exits(0).stderr;
    assert!(notes.contains("i2c:eDP-1") && !notes.contains("Writeback"), "{notes}");
}

#[test]
fn writing_needs_a_backup_on_disk() {
    let write = ["i2c", "write", "no-such-bus", "panel:B140XW02-V4", "--yes"];
    run(&write).refuses(&["--backup"]);
    run(&[&write[..], &["--backup", "-"]].concat()).refuses(&["on disk"]);
}
