//! Writing to a simulated EEPROM.

use std::fs;
use std::path::Path;
use std::time::Duration;

use panelscope::document;
use panelscope::eeprom::{Holds, Outcome, Plan, Stop, WriteError};

use super::{Chip, four_blocks, rejected, two_blocks};
use crate::support::*;

fn plan(chip: &mut Chip, edid: &[u8]) -> Result<Plan, WriteError> {
    let document = document::parse("new", edid).next().unwrap().unwrap();
    let (dump, edid) = document.require_edid().unwrap();
    Plan::new(chip, dump, edid)
}

/// The outcome, and the content of the backup if one was made.
fn carry_out(plan: &Plan, chip: &mut Chip) -> (Outcome, Option<Vec<u8>>) {
    let scratch = Scratch::new();
    let backup = scratch.path("backup");
    (plan.write(chip, backup.as_ref(), &mut |_| {}).unwrap(), fs::read(backup).ok())
}

fn write(chip: &mut Chip, edid: &[u8]) -> Outcome {
    carry_out(&plan(chip, edid).unwrap(), chip).0
}

#[track_caller]
fn refusal(mut chip: Chip, edid: &[u8]) -> WriteError {
    let error = plan(&mut chip, edid).unwrap_err();
    assert!(chip.writes.is_empty());
    error
}

#[test]
fn only_the_bytes_that_differ_are_written_after_a_backup_of_all() {
    let before = [rejected(), vec![0x5A; 128]].concat();
    let chip = &mut Chip::holding(&before);
    let padded = [sound_edid(), vec![0xFF; 128]].concat();
    let planned = plan(chip, &padded).unwrap();
    assert_eq!((planned.offsets(), chip.writes.len()), (&[0, 1, 2][..], 0));

    let (outcome, backup) = carry_out(&planned, chip);
    assert_eq!((outcome.holds, outcome.stop, backup), (Holds::New, None, Some(before)));
    assert_eq!(chip.writes, [0, 1, 2]);
    assert_eq!(chip.memory, [sound_edid(), vec![0x5A; 128]].concat());

    let (again, backup) = carry_out(&plan(chip, &padded).unwrap(), chip);
    assert_eq!((again.holds, backup, chip.writes.len()), (Holds::New, None, 3));
}

#[test]
fn a_repair_from_another_unit_is_written_as_its_one_byte() {
    let own = patched(sound_edid(), &[(0x0C, &[9])]);
    let mut damaged = own.clone();
    damaged[0x38] ^= 4;
    let scratch = Scratch::new();
    let fixed = scratch.path("fixed");
    let fix = ["verify-checksum", "-", "--fix", "--like", "panel:B116XTN02.3-3A", "-o", &fixed];
    run_with(&fix, &damaged).exits(0);
    let chip = &mut Chip::holding(&damaged);
    assert_eq!(write(chip, &fs::read(fixed).unwrap()).holds, Holds::New);
    assert_eq!((&chip.writes[..], &chip.memory[..128]), (&[0x38][..], &own[..]));
}

#[test]
fn a_repair_is_shown_as_the_bytes_before_and_after() {
    let mut damaged = rejected();
    damaged[127] = 0;
    let changes = plan(&mut Chip::holding(&damaged), &sound_edid()).unwrap().difference.changes;
    let said = Vec::from_iter(changes.iter().map(ToString::to_string));
    for line in [
        "Header: 123456ffffffff00 (wrong) -> 00ffffffffffff00 (correct)",
        &format!("Checksum: 0x00 (wrong) -> 0x{:02X} (correct)", sound_edid()[127]),
    ] {
        assert!(said.iter().any(|it| it == line), "{said:#?}");
    }
}

#[test]
fn a_slow_chip_is_waited_for() {
    let chip = &mut Chip { write_cycle: Duration::from_millis(45), ..Chip::holding(&[]) };
    assert!(write(chip, &two_blocks()).passed());
    assert_eq!(chip.memory, two_blocks());
    assert!(chip.writes.is_sorted_by(|a, b| a < b), "a byte was written twice");
}

#[test]
fn a_damaged_or_long_edid_is_refused() {
    let blank = || Chip::holding(&[]);
    assert!(matches!(refusal(blank(), &rejected()), WriteError::Damaged { .. }));
    assert!(matches!(refusal(blank(), &two_blocks()[..128]), WriteError::Damaged { .. }));
    assert!(matches!(refusal(blank(), &four_blocks()), WriteError::TooLong { reach: 256, .. }));
    let small = Chip { unreadable: (128..256).collect(), ..blank() };
    assert!(matches!(refusal(small, &two_blocks()), WriteError::TooLong { reach: 128, .. }));
}

#[test]
fn a_chip_with_other_content_is_refused() {
    let memory_module = [&[0x92, 0x11, 0x0B, 0x03, 0x04, 0x21, 0x02, 0x09][..], &[0; 248]].concat();
    let serial_at_the_end = [&[0xFF; 250][..], b"SN0042"].concat();
    let flag_and_serial = [&[0x01], &serial_at_the_end[1..]].concat();
    for content in [memory_module, serial_at_the_end, flag_and_serial, vec![0x20; 256]] {
        let error = refusal(Chip::holding(&content), &sound_edid());
        assert!(matches!(error, WriteError::Foreign { .. }), "{error}");
    }
}

#[test]
fn a_chip_whose_start_is_wiped_is_known_by_the_rest() {
    let wiped = [&[0xFF; 32], &sound_edid()[32..]].concat();
    assert!(write(&mut Chip::holding(&wiped), &sound_edid()).passed());
}

#[test]
fn nothing_is_written_over_an_unsteady_bus() {
    let chip = || Chip::holding(&rejected());
    for chip in
        [Chip { dropping_reads: vec![2], ..chip() }, Chip { unreadable: vec![200], ..chip() }]
    {
        assert!(matches!(refusal(chip, &sound_edid()), WriteError::Unsteady { .. }));
    }
}

#[test]
fn nothing_is_written_without_a_new_backup_of_this_very_chip() {
    let (scratch, chip) = (Scratch::new(), &mut Chip::holding(&rejected()));
    let plan = plan(chip, &sound_edid()).unwrap();
    let fail = |chip: &mut Chip, file: &str| {
        let error = plan.write(chip, Path::new(file), &mut |_| {}).unwrap_err();
        assert!(chip.writes.is_empty());
        error
    };
    let old = scratch.file("old", "precious");
    assert!(matches!(fail(chip, &old), WriteError::BackupExists { .. }));
    assert_eq!(fs::read(old).unwrap(), b"precious");
    assert!(matches!(fail(chip, &scratch.path("no/folder")), WriteError::BackupFailed { .. }));
    let another = &mut Chip::holding(&two_blocks());
    assert!(matches!(fail(another, &scratch.path("new")), WriteError::Unsteady { .. }));
}

#[test]
fn a_protected_chip_stops_the_write_at_its_first_byte() {
    for refuses_writes in [false, true] {
        let chip = &mut Chip { stuck: (0..256).collect(), refuses_writes, ..Chip::holding(&[]) };
        let outcome = write(chip, &sound_edid());
        assert_eq!((outcome.stop, outcome.holds), (Some(Stop::WriteProtected), Holds::Old));
        assert!(chip.writes.iter().all(|offset| *offset == 0));
    }
}

#[test]
fn after_a_byte_that_does_not_hold_the_damaged_backup_can_be_restored() {
    let chip = &mut Chip { stuck: vec![1], ..Chip::holding(&rejected()) };
    let (outcome, backup) = carry_out(&plan(chip, &sound_edid()).unwrap(), chip);
    assert!(matches!(outcome.stop, Some(Stop::ByteNotHeld { offset: 1, found: 0x34, .. })));
    assert_eq!(outcome.holds, Holds::Mixture);
    assert_eq!((outcome.changed, outcome.wrong), (vec![0], vec![1, 2]));

    assert!(carry_out(&Plan::restore(chip, &backup.unwrap()).unwrap(), chip).0.passed());
    assert_eq!(chip.memory[..128], rejected());
    for other in [&sound_edid()[..], &[0x42; 256], &[]] {
        assert!(matches!(Plan::restore(chip, other), Err(WriteError::NoBackup { .. })));
    }
}

#[test]
fn a_write_or_a_restore_that_is_interrupted_anywhere_is_finished_by_the_next() {
    let edid = two_blocks();
    for blank in [[0x00; 256], [0xFF; 256]] {
        for (from, to) in [(&blank[..], &edid[..]), (&edid, &blank)] {
            let planned = |chip: &mut Chip| {
                if to == blank { Plan::restore(chip, to) } else { plan(chip, to) }.unwrap()
            };
            let bytes = planned(&mut Chip::holding(from)).offsets().len();
            for writes in (1..9).chain([bytes / 2]).chain(bytes - 8..bytes) {
                let chip = &mut Chip { dies_after_writes: Some(writes), ..Chip::holding(from) };
                let (outcome, _) = carry_out(&planned(chip), chip);
                assert!(matches!(outcome.stop, Some(Stop::NoAnswer { .. })));
                assert_eq!(outcome.holds, Holds::Unknown);
                chip.dies_after_writes = None;
                assert!(carry_out(&planned(chip), chip).0.passed());
                assert_eq!((&chip.memory[..], chip.writes.len()), (to, bytes));
            }
        }
    }
}

#[test]
fn a_second_block_never_overwrites_the_first_in_a_chip_of_128_bytes() {
    let chip = &mut Chip { memory: rejected(), ..Chip::default() };
    let outcome = write(chip, &two_blocks());
    assert_eq!((outcome.stop, outcome.holds), (Some(Stop::ChipTooSmall), Holds::Old));
    assert_eq!(chip.memory, rejected());
    assert!(write(chip, &sound_edid()).passed());
    assert!(write(&mut Chip::holding(&rejected().repeat(2)), &two_blocks()).passed());
}

#[test]
fn a_byte_that_lands_beyond_the_edid_is_reported() {
    let chip = &mut Chip { garbled_offset_bits: 0x80, ..Chip::holding(&rejected()) };
    let outcome = write(chip, &sound_edid());
    assert_eq!((outcome.holds, outcome.changed), (Holds::Mixture, vec![0x80]));
}

#[test]
fn a_sound_edid_of_another_product_is_pointed_out() {
    let other = patched(sound_edid(), &[(10, &[0x77, 0x77])]);
    for (held, is_other) in [(other, true), (two_blocks(), false), (vec![], false)] {
        let planned = plan(&mut Chip::holding(&held), &sound_edid()).unwrap();
        assert_eq!(planned.replaces_another_display, is_other);
    }
}

#[test]
fn an_adapter_that_cannot_write_is_named_before_any_transfer() {
    let chip = &mut Chip { is_read_only: true, ..Chip::holding(&rejected()) };
    assert!(matches!(plan(chip, &sound_edid()), Err(WriteError::ReadOnlyAdapter)));
    assert!(matches!(Plan::restore(chip, &[0xFF; 256]), Err(WriteError::ReadOnlyAdapter)));
    assert!(chip.reads.is_empty() && chip.writes.is_empty());
}
