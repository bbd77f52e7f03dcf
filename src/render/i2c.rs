//! The tables of `i2c`.

use super::{Cell, Page, Tone, diff, findings};
use crate::eeprom::{
    Answer, Fault, Holds, Identity, Outcome, Plan, Stability, Stop, Surveyed, ValueCount,
    VariedByte,
};
use crate::system::i2c::{Bus, BusKind, I2cError, INPUT_PREFIX};
use crate::text::{counted, listed, offset_runs};

/// One slip makes every later byte vary, and the first few tell the story.
const MAX_VARIED_ROWS: usize = 16;

pub(crate) fn list(page: &mut Page, buses: &[Surveyed]) {
    let row = |found: &Surveyed| {
        let Bus { number, adapter, connector, .. } = &found.bus;
        [number.into(), adapter.into(), connector.as_deref().unwrap_or("-").into(), answer(found)]
    };
    page.table(&[">Bus", "~Adapter", "Connector", "~Display"], buses.iter().map(row));
}

fn answer(found: &Surveyed) -> Cell {
    let display = match &found.display {
        Some(Identity { manufacturer, product_code, name }) => {
            let name = name.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
            format!("{manufacturer} {product_code:04X}{name}")
        }
        None => "no EDID".into(),
    };
    match found.answer {
        Answer::NotProbed if found.bus.kind == BusKind::Mainboard => "not probed: mainboard".into(),
        Answer::NotProbed => "not probed".into(),
        Answer::NotOpened => Tone::Doubtful.cell("cannot be opened"),
        Answer::Silent => "no answer".into(),
        Answer::Damaged => Tone::Bad.cell(format!("{display}, DAMAGED")),
        Answer::Sound => Tone::Good.cell(display),
    }
}

fn heading(page: &mut Page, bus: &Bus) {
    page.heading(&format!(
        "Bus {} ({})",
        bus.number,
        listed(bus.connector.iter().chain([&bus.adapter]))
    ));
}

pub(crate) fn stability(page: &mut Page, bus: &Bus, result: &Stability) {
    let Stability { reads, sound_reads, unanswered_reads, retried_reads, varied, .. } = result;
    let offsets: Vec<_> = varied.iter().map(|byte| byte.offset).collect();
    let counts = format!(
        "{reads}: {sound_reads} sound, {retried_reads} with a failed transfer, {unanswered_reads} unanswered"
    );
    let (verdict, advice) = fault(result);
    heading(page, bus);
    page.pairs(&[
        ("Result", verdict),
        ("Reads", counts.into()),
        ("Varied", bytes(&offsets).into()),
    ]);
    if !varied.is_empty() {
        page.gap();
        page.table(&[">Byte", "~Read as"], varied.iter().take(MAX_VARIED_ROWS).map(varied_byte));
    }
    if varied.len() > MAX_VARIED_ROWS {
        page.paragraph(
            2,
            format!("and {} more, which --json lists", varied.len() - MAX_VARIED_ROWS),
        );
    }
    if !result.findings.is_empty() {
        page.gap();
        findings::list(page, &result.findings);
    }
    if let Some(advice) = advice {
        page.heading("What to do");
        page.paragraph(2, advice);
    }
}

fn fault(result: &Stability) -> (Cell, Option<String>) {
    let silence = I2cError::NoAnswer.to_string();
    let (verdict, advice) = match result.fault {
        None => return (Tone::Good.cell("PASS: every read gave the same sound EDID"), None),
        Some(Fault::Bus) if result.unanswered_reads == result.reads => {
            ("no read got an answer", &*format!("So far {silence}."))
        }
        Some(Fault::Bus) => (
            "the fault is in the bus, since reads differ or fail",
            "Reseat or replace the cable, check the panel's supply, leave out adapters and \
             switches, and test again. Do not write to the EEPROM over this bus.",
        ),
        Some(Fault::Eeprom) => (
            "the fault is in the EEPROM, since every read has the same damage",
            "Get a sound EDID from `verify-checksum --fix`, another unit or the datasheet, and \
             give it to `i2c write`.",
        ),
        Some(Fault::Either) => (
            "every read has the same damage, which the bus or the EEPROM may cause",
            "Read a sound display over the same cable and adapter. If that works, the fault is in \
             this EEPROM.",
        ),
    };
    (Tone::Bad.cell(format!("FAIL: {verdict}")), Some(advice.into()))
}

fn varied_byte(byte: &VariedByte) -> [Cell; 2] {
    let value = |&ValueCount { value, reads }: &ValueCount| {
        format!("{} ({reads})", value.map_or("unread".into(), |value| format!("{value:02X}")))
    };
    [format!("0x{:02X}", byte.offset).into(), listed(byte.values.iter().map(value)).into()]
}

/// "3 bytes: 0x00-0x01, 0x7F".
fn bytes(offsets: &[usize]) -> String {
    match offsets.len() {
        0 => "no byte".into(),
        count => format!("{}: {}", counted(count, "byte"), offset_runs(offsets)),
    }
}

/// What a write would change, and what came of it unless it was only shown.
pub(crate) fn write(page: &mut Page, bus: &Bus, source: &str, plan: &Plan, done: Option<&Outcome>) {
    heading(page, bus);
    diff::difference(page, [&format!("{INPUT_PREFIX}{}", bus.number), source], &plan.difference);
    page.heading("Write");
    match done {
        _ if plan.offsets().is_empty() && done.is_none_or(Outcome::passed) => {
            page.paragraph(2, Tone::Good.cell("Nothing to write: the chip holds this already."));
        }
        None => page.pairs(&[
            ("Result", "nothing was written; to write, add --yes --backup FILE".into()),
            ("To write", bytes(plan.offsets()).into()),
        ]),
        Some(done) => outcome(page, bus, done),
    }
    if plan.replaces_another_display && done.is_none() {
        let caution = "This chip holds a sound EDID of another product. If you mean to repair a \
                       damaged one, this is the wrong bus; see `panelscope i2c list`.";
        page.gap();
        page.paragraph(2, Tone::Doubtful.cell(caution));
    }
}

fn outcome(page: &mut Page, bus: &Bus, outcome: &Outcome) {
    let holds = match outcome.holds {
        Holds::New => "the new content, read back in full",
        Holds::Old => "what it held before, so there is nothing to restore",
        Holds::Mixture => "neither the old content nor the new",
        Holds::Unknown => "unknown, since it could not be read back",
    };
    let result = if outcome.passed() {
        Tone::Good.cell("written")
    } else {
        Tone::Bad.cell(format!("FAILED: {}", failure(outcome.stop)))
    };
    let mut rows = vec![("Result", result), ("Chip holds", holds.into())];
    if matches!(outcome.holds, Holds::New | Holds::Mixture) {
        rows.push(("Changed", bytes(&outcome.changed).into()));
    }
    if outcome.holds == Holds::Mixture {
        rows.push(("Still wrong", bytes(&outcome.wrong).into()));
    }
    rows.extend(outcome.backup.as_ref().map(|file| ("Backup", file.into())));
    page.pairs(&rows);
    let is_midway = matches!(outcome.holds, Holds::Mixture | Holds::Unknown);
    if let Some(backup) = outcome.backup.as_ref().filter(|_| is_midway) {
        page.heading("What to do");
        page.paragraph(2, "Keep the backup. To finish, run this again with a new name for --backup. To restore the backup instead:");
        page.paragraph(4, format!("panelscope i2c write {} {} \\", bus.number, quoted(backup)));
        page.paragraph(6, "--restore --yes --backup NEW-FILE");
    }
}

fn failure(stop: Option<Stop>) -> String {
    match stop {
        Some(Stop::WriteProtected) => {
            "the chip is write-protected, or the adapter passes on no writes".into()
        }
        Some(Stop::ByteNotHeld { offset, wanted, found }) => {
            format!("byte 0x{offset:02X} did not hold: it reads {found:02X}, not {wanted:02X}")
        }
        Some(Stop::NoAnswer { offset }) => {
            format!("the chip stopped answering at byte 0x{offset:02X}")
        }
        Some(Stop::ChipTooSmall) => "the chip has only 128 bytes, and the EDID needs 256".into(),
        None => "each byte held when it was written, but reading them all back failed".into(),
    }
}

/// A file's name as a shell needs it.
fn quoted(name: &str) -> String {
    let is_plain = name.chars().all(|mark| mark.is_alphanumeric() || "/._-".contains(mark));
    if is_plain { name.into() } else { format!("'{}'", name.replace('\'', r"'\''")) }
}

/// The faults that the emulated machine cannot have.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Style;

    fn printed(print: impl FnOnce(&mut Page, &Bus)) -> String {
        let (adapter, connector) = ("AUX A".into(), Some("eDP-1".into()));
        let mut page = Page::new(Style { width: 80, color: false });
        print(&mut page, &Bus { number: 4, adapter, connector, kind: BusKind::Display });
        page.finish()
    }

    #[test]
    fn a_byte_that_varied_is_shown_with_its_values() {
        let values =
            [(Some(0x26), 18), (None, 2)].map(|(value, reads)| ValueCount { value, reads });
        let varied = vec![VariedByte { offset: 0x40, values: values.into() }];
        let result = Stability { fault: Some(Fault::Bus), reads: 20, varied, ..Default::default() };
        let text = printed(|page, bus| stability(page, bus, &result));
        for words in ["Bus 4 (eDP-1, AUX A)", "fault is in the bus", "0x40  26 (18), unread (2)"] {
            assert!(text.contains(words), "{text}");
        }
    }

    #[test]
    fn a_write_that_stopped_midway_says_how_to_restore() {
        let stopped = Outcome {
            backup: Some("my panel.bin".into()),
            stop: Some(Stop::ByteNotHeld { offset: 1, wanted: 0xFF, found: 0x34 }),
            holds: Holds::Mixture,
            changed: vec![0],
            wrong: vec![1, 2],
        };
        let text = printed(|page, bus| outcome(page, bus, &stopped));
        for words in ["reads 34, not FF", "0x01-0x02", "write 4 'my panel.bin' \\\n      --restore"]
        {
            assert!(text.contains(words), "{text}");
        }
    }
}
