//! Reading a chip again and again, to tell a bad bus from bad content.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::check::damage::{BLOCK_MISSING, BLOCK_REPEATED, BYTE_UNREAD, BYTES_SHIFTED};
use crate::check::{self, Finding};
use crate::edid::Edid;
use crate::edid::framing::BLOCK_BYTES;
use crate::system::i2c::{Ddc, Reading};

/// How a chip's reads compare.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Stability {
    /// Where the fault is, if there is one.
    pub fault: Option<Fault>,
    /// How many reads were made.
    pub reads: usize,
    /// How many of them gave a sound EDID.
    pub sound_reads: usize,
    /// How many got no answer at all.
    pub unanswered_reads: usize,
    /// How many of the others had a transfer fail, even if it then worked.
    pub retried_reads: usize,
    /// The bytes that were not the same in all the reads that got an answer.
    pub varied: Vec<VariedByte>,
    /// The damage that every read has, if they all agree.
    pub findings: Vec<Finding>,
}

/// Where the fault is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fault {
    /// Reads differ or fail: the cable, the supply or the adapter.
    Bus,
    /// Every read gives the same damage.
    Eeprom,
    /// Every read gives the same damage, of a kind that a stuck line or an adapter also causes.
    Either,
}

/// A byte that read differently from time to time.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct VariedByte {
    /// Where it is.
    pub offset: usize,
    /// What it was read as, the commonest first.
    pub values: Vec<ValueCount>,
}

/// One value of a [`VariedByte`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ValueCount {
    /// The value, or `None` for unread.
    pub value: Option<u8>,
    /// How many reads gave it.
    pub reads: usize,
}

impl Stability {
    /// Whether every read gave the same sound EDID at the first try.
    pub fn passed(&self) -> bool {
        self.fault.is_none()
    }
}

/// Reads the EDID `reads` times, and at least twice. `progress` is told how many are done.
pub fn test(ddc: &mut dyn Ddc, reads: usize, progress: &mut dyn FnMut(usize)) -> Stability {
    let mut result = Stability { reads: reads.max(2), ..Stability::default() };
    let mut counts: Vec<BTreeMap<Option<u8>, usize>> = Vec::new();
    let mut last = Reading::default();
    for done in 1..=result.reads {
        if let Ok(reading) = Reading::of_edid(ddc) {
            counts.resize_with(counts.len().max(reading.cells.len()), BTreeMap::new);
            for (values, cell) in counts.iter_mut().zip(&reading.cells) {
                *values.entry(*cell).or_default() += 1;
            }
            result.findings = damage(&reading);
            result.sound_reads += usize::from(result.findings.is_empty());
            result.retried_reads += usize::from(reading.failed_transfers > 0);
            last = reading;
        } else {
            result.unanswered_reads += 1;
        }
        progress(done);
    }
    result.varied = counts.into_iter().enumerate().filter_map(varied).collect();
    if result.unanswered_reads > 0 || !result.varied.is_empty() {
        return Stability { fault: Some(Fault::Bus), findings: Vec::new(), ..result };
    }
    Stability { fault: fault_in_equal_reads(&result, &last), ..result }
}

fn damage(reading: &Reading) -> Vec<Finding> {
    let dump = reading.dump();
    let errors = |edid| check::verify(&dump, &edid).into_errors();
    Edid::parse(dump.edid_bytes()).map(errors).unwrap_or_default()
}

fn varied((offset, counts): (usize, BTreeMap<Option<u8>, usize>)) -> Option<VariedByte> {
    let mut values =
        Vec::from_iter(counts.into_iter().map(|(value, reads)| ValueCount { value, reads }));
    values.sort_by_key(|it| Reverse(it.reads));
    (values.len() > 1).then_some(VariedByte { offset, values })
}

fn fault_in_equal_reads(result: &Stability, reading: &Reading) -> Option<Fault> {
    // An adapter may miss the same block, or lose the same byte, in every read.
    let by_adapter = [BYTE_UNREAD, BLOCK_MISSING, BLOCK_REPEATED, BYTES_SHIFTED].map(|it| it.name);
    let may_be_adapter = result.findings.iter().any(|finding| by_adapter.contains(&finding.rule));
    // A data line that is held low acknowledges everything, and reads as zero.
    let may_be_stuck = reading.cells.starts_with(&[Some(0); BLOCK_BYTES]);
    if may_be_adapter || may_be_stuck {
        Some(Fault::Either)
    } else if result.retried_reads > 0 {
        Some(Fault::Bus)
    } else {
        (!result.findings.is_empty()).then_some(Fault::Eeprom)
    }
}
