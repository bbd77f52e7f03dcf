//! Spreading a batch over every core, while its results come in order and its memory stays flat.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::Result;

use super::Found;
use crate::cli::inputs::Inputs;
use crate::document::{self, InputError};

/// Enough that handing a job over costs nothing beside doing it.
const FILES_A_JOB: usize = 128;

/// How many jobs each thread may be ahead of the taker.
const JOBS_A_THREAD: usize = 3;

/// A file to read, or what stood in the way of listing it.
type File = Result<PathBuf, InputError>;

/// Adds what it makes of one document to a parcel, on any thread.
type Work<'a, T> = &'a (dyn Fn(Found, &mut Vec<T>) + Sync);

/// Takes the next parcel, and says whether it wants more.
type Take<'a, T> = &'a mut dyn FnMut(Vec<T>) -> Result<ControlFlow<()>>;

/// Does `work` on every document of `inputs`, and hands the results to `take` in their order.
pub(in crate::cli) fn in_order<T: Send>(
    inputs: &Inputs,
    work: Work<T>,
    take: Take<T>,
) -> Result<()> {
    let mut files = inputs.files();
    let first: Vec<_> = files.by_ref().take(FILES_A_JOB).collect();
    if first.len() == FILES_A_JOB {
        return on_every_core(first.into_iter().chain(files), work, take);
    }
    // Too few files to repay starting threads.
    for found in first.into_iter().flat_map(document::in_file) {
        let mut parcel = Vec::new();
        work(found, &mut parcel);
        if take(parcel)?.is_break() {
            break;
        }
    }
    Ok(())
}

fn on_every_core<T: Send>(
    mut files: impl Iterator<Item = File>,
    work: Work<T>,
    take: Take<T>,
) -> Result<()> {
    // First in, first out: the job that the taker waits for is never stuck behind a later one.
    rayon::in_place_scope_fifo(|scope| {
        let mut running = VecDeque::new();
        loop {
            while running.len() < JOBS_A_THREAD * rayon::current_num_threads() {
                let job: Vec<_> = files.by_ref().take(FILES_A_JOB).collect();
                if job.is_empty() {
                    break;
                }
                let (sender, receiver) = sync_channel(2);
                scope.spawn_fifo(move |_| send_parcels(job, work, &sender));
                running.push_back(receiver);
            }
            let Some(oldest) = running.pop_front() else { return Ok(()) };
            for parcel in oldest {
                if take(parcel)?.is_break() {
                    return Ok(());
                }
            }
        }
    })
}

/// There may be several, since one file may hold any number of EDIDs.
fn send_parcels<T>(job: Vec<File>, work: Work<T>, sender: &SyncSender<Vec<T>>) {
    let mut documents = job.into_iter().flat_map(document::in_file);
    loop {
        let mut parcel = Vec::new();
        documents.by_ref().take(FILES_A_JOB).for_each(|found| work(found, &mut parcel));
        if parcel.is_empty() || sender.send(parcel).is_err() {
            return;
        }
    }
}
