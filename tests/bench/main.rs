//! Measures panelscope against edid-decode, in one run. See docs/performance.md.
//!
//! `cargo bench -- FOLDER`, where FOLDER holds binary dumps, one a file. PDFs among the
//! arguments are imported, and `PANELSCOPE_EARLIER` may name an earlier release to compare with.

mod import;
mod timer;

use std::ffi::OsStr;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use panelscope::edid::Edid;
use panelscope::{check, dump};
use timer::{medians, peak_mib, process};

const PANELSCOPE: &str = env!("CARGO_BIN_EXE_panelscope");
const PEER: &str = "edid-decode";

const SINGLE_ROUNDS: usize = 1001;
const BATCH_ROUNDS: usize = 7;
const GROWTH: usize = 10;
/// The peer reads one file in this many, which keeps its turns as short as a spell of other load.
const PEER_STRIDE: usize = 10;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    let Some(folder) = arguments.iter().find(|argument| argument.is_dir()) else {
        println!("Nothing was measured. Name a folder of dumps: cargo bench -- FOLDER");
        return Ok(());
    };
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut files = entries.collect::<Result<Vec<_>>>()?;
    files.sort();
    let contents = files.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?;
    println!("{} dumps, {} cores", files.len(), std::thread::available_parallelism()?);

    let has_two_blocks = |content: &Vec<u8>| content.len() == 256 && content[126] == 1;
    let sample = contents.iter().position(has_two_blocks).context("no EDID has 256 bytes")?;
    let peer_process = one_file(&files[sample])?;
    library(&contents, peer_process)?;
    whole_folder(folder, &files)?;
    lots(folder, files.len(), &contents[sample])?;
    against_earlier("decode", folder)?;
    long_logs(&contents[sample])?;
    import::against_pdftotext(&Vec::from_iter(arguments.iter().filter(|it| it.is_file())))?;
    growth(folder, &files)
}

fn peer(file: &Path) -> Result<()> {
    process(Command::new(PEER).arg("--check").arg(file))
}

fn checking(input: &Path) -> Command {
    let mut command = Command::new(PANELSCOPE);
    command.arg("check").arg(input).args(["--format", "jsonl"]);
    command
}

/// Whole processes on one EDID. Gives the peer's time.
fn one_file(file: &Path) -> Result<f64> {
    // A file straight from the linker is slower to map than one that was installed, as the peer was.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let installed = folder.path().join("panelscope");
    fs::copy(PANELSCOPE, &installed)?;
    let ours = |subcommand| process(Command::new(&installed).arg(subcommand).arg(file));
    let [peer, decode, check] =
        medians(SINGLE_ROUNDS, [&|| peer(file), &|| ours("decode"), &|| ours("check")])?;
    println!("\nOne process, one EDID of 256 bytes");
    for (name, time) in [(PEER, peer), ("decode", decode), ("check", check)] {
        println!("  {name:<22}{:8.3} ms  {:.2} of {PEER}'s time", time * 1e3, time / peer);
    }
    Ok(peer)
}

fn library(contents: &[Vec<u8>], peer_process: f64) -> Result<()> {
    let dumps: Vec<_> = contents.iter().flat_map(|content| dump::find(content)).flatten().collect();
    let on_each = |is_checked: bool| {
        for dump in &dumps {
            let edid = black_box(Edid::parse(dump.edid_bytes())?);
            black_box(is_checked.then(|| check::inspect(dump, &edid, None)));
        }
        Ok(())
    };
    let times = medians(BATCH_ROUNDS, [&|| on_each(false), &|| on_each(true)])?;
    println!("\nThe library, one dump on one core");
    for (name, time) in ["parse", "parse and check"].into_iter().zip(times) {
        let each = time / dumps.len() as f64;
        println!(
            "  {name:<22}{:8.3} us  1/{:.0} of a {PEER} process",
            each * 1e6,
            peer_process / each
        );
    }
    Ok(())
}

fn whole_folder(folder: &Path, files: &[PathBuf]) -> Result<()> {
    let read_all = || {
        black_box(fs::read_dir(folder)?.count());
        files.iter().try_for_each(|file| Ok(fs::read(file).map(drop)?))
    };
    let sample = || files.iter().step_by(PEER_STRIDE);
    let peer = || sample().try_for_each(|file| peer(file));
    let [ours, reading, peer] = medians(3, [&|| process(&mut checking(folder)), &read_all, &peer])?;
    let peer = peer * files.len() as f64 / sample().count() as f64;
    println!("\nThe whole folder");
    println!("  {:<22}{ours:8.3} s", "check --format jsonl");
    println!(
        "  {:<22}{peer:8.3} s   {:.0} times check's time",
        "edid-decode, each file",
        peer / ours
    );
    println!(
        "  {:<22}{reading:8.3} s   {:.2} of check's time",
        "reading, one core",
        reading / ours
    );
    Ok(())
}

/// `lot` against `check`: on the folder, where most units are strangers, and on as many of one model.
fn lots(folder: &Path, count: usize, edid: &[u8]) -> Result<()> {
    let delivery = tempfile::tempdir()?;
    for serial in 0..u32::try_from(count)? {
        let mut unit = edid.to_vec();
        unit[12..16].copy_from_slice(&serial.to_le_bytes());
        unit[127] = unit[..127].iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
        fs::write(delivery.path().join(format!("{serial:012}.bin")), unit)?;
    }
    let lot = |input: &Path| {
        let mut command = Command::new(PANELSCOPE);
        command.arg("lot").arg(input).args(["--format", "jsonl"]);
        command
    };
    let least_mib = peak_mib(lot(&delivery.path().join(format!("{:012}.bin", 0))))?;
    println!("\nlot --format jsonl");
    for (name, input) in [("the folder", folder), ("one model", delivery.path())] {
        let [ours, check] =
            medians(3, [&|| process(&mut lot(input)), &|| process(&mut checking(input))])?;
        let unit_bytes = (peak_mib(lot(input))? - least_mib) * f64::from(1 << 20) / count as f64;
        println!(
            "  {name:<22}{ours:8.3} s   {:.2} times check's time, {unit_bytes:.0} bytes a unit",
            ours / check
        );
    }
    Ok(())
}

/// The same dumps many times over in one flat folder, the worst case for sorting the names.
fn growth(folder: &Path, files: &[PathBuf]) -> Result<()> {
    let larger = tempfile::tempdir()?;
    for (number, file) in files.iter().cycle().take(GROWTH * files.len()).enumerate() {
        let link = larger.path().join(format!("{number:012}.bin"));
        fs::hard_link(file, &link).or_else(|_| fs::copy(file, &link).map(drop))?;
    }
    let time = |folder| process(&mut checking(folder));
    // Both sides run about as long, so that a quick or a slow spell counts alike in each.
    let repeatedly = || (0..GROWTH).try_for_each(|_| time(folder));
    let [repeated, grown] = medians(3, [&repeatedly, &|| time(larger.path())])?;
    let once = repeated / GROWTH as f64;
    let [memory, grown_memory] = [folder, larger.path()].map(checking).map(peak_mib);
    let (memory, grown_memory) = (memory?, grown_memory?);
    let added_bytes = (grown_memory - memory) * f64::from(1 << 20);
    println!("\n{GROWTH} times as many dumps");
    println!("  {:<22}{grown:8.3} s   {:.1} times as long", "time", grown / once);
    println!(
        "  {:<22}{grown_memory:8.1} MiB, from {memory:.1}: {:.0} bytes a further file",
        "peak memory",
        added_bytes / ((GROWTH - 1) * files.len()) as f64
    );
    Ok(())
}

/// Kernel logs full of numbers, with one EDID at the end.
fn long_logs(edid: &[u8]) -> Result<()> {
    println!("\nOne EDID at the end of a log");
    for megabytes in [10, 100] {
        let mut log = String::new();
        while log.len() < megabytes * 1_000_000 {
            let id = log.len();
            log += &format!(
                "[{id:12}.000000] usb 1-2: new device number 7, id {id:08x} at 0x{id:x}\n"
            );
        }
        let file = tempfile::NamedTempFile::new()?;
        fs::write(&file, log + &hex::encode(edid))?;
        let [time] = medians(3, [&|| process(&mut checking(file.path()))])?;
        let memory = peak_mib(checking(file.path()))?;
        println!("  {:<22}{time:8.3} s   {memory:.1} MiB", format!("{megabytes} MB"));
        against_earlier("check", file.path())?;
    }
    Ok(())
}

fn against_earlier(subcommand: &str, input: &Path) -> Result<()> {
    let Some(earlier) = env::var_os("PANELSCOPE_EARLIER") else { return Ok(()) };
    let run = |program: &OsStr| {
        process(Command::new(program).arg(subcommand).arg(input).args(["--format", "jsonl"]))
    };
    let [ours, earlier] = medians(3, [&|| run(PANELSCOPE.as_ref()), &|| run(&earlier)])?;
    let name = format!("{subcommand} --format jsonl");
    println!(
        "  {name:<22}{ours:8.3} s   {:.1} times as fast as the earlier release",
        earlier / ours
    );
    Ok(())
}
