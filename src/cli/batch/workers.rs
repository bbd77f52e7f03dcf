//! Spreading a batch over every core, while it prints in order and its memory stays flat.

use std::collections::VecDeque;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::Result;

use super::entry::{Entry, entries};
use super::{Command, File, Printer};
use crate::cli::format::Format;
use crate::document;

/// Enough that handing a job over costs nothing beside doing it.
pub(super) const FILES_A_JOB: usize = 128;

/// How many jobs each thread may be ahead of the printer.
const JOBS_A_THREAD: usize = 3;

pub(super) fn run(
    mut files: impl Iterator<Item = File>,
    command: Command,
    printer: &mut Printer,
) -> Result<()> {
    printer.show_progress();
    let format = printer.format;
    // First in, first out: the job that the printer waits for is never stuck behind a later one.
    rayon::in_place_scope_fifo(|scope| {
        let mut running = VecDeque::new();
        while !printer.is_pointless() {
            while running.len() < JOBS_A_THREAD * rayon::current_num_threads() {
                let job: Vec<_> = files.by_ref().take(FILES_A_JOB).collect();
                if job.is_empty() {
                    break;
                }
                let (sender, receiver) = sync_channel(2);
                scope.spawn_fifo(move |_| work(job, format, command, &sender));
                running.push_back(receiver);
            }
            let Some(oldest) = running.pop_front() else { break };
            oldest.into_iter().try_for_each(|entries| printer.print_entries(entries))?;
        }
        Ok(())
    })
}

/// Sends the outcomes in parcels, since one file may hold any number of EDIDs.
fn work(job: Vec<File>, format: Format, command: Command, sender: &SyncSender<Vec<Entry>>) {
    let mut documents = job.into_iter().flat_map(document::in_file);
    loop {
        let parcel = entries(documents.by_ref().take(FILES_A_JOB), format, command);
        if parcel.is_empty() || sender.send(parcel).is_err() {
            return;
        }
    }
}
