//! Archives are folders, and gzip is its content.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use panelscope::document;
use zip::write::SimpleFileOptions;

use crate::support::*;

pub type Files<'a> = &'a [(&'a str, Vec<u8>)];

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(content).unwrap();
    packer.finish().unwrap()
}

pub fn zip(files: Files) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        packer.start_file(*name, SimpleFileOptions::default()).unwrap();
        packer.write_all(content).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

pub fn tar(files: Files) -> Vec<u8> {
    let mut packer = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        packer.append_data(&mut header, name, &content[..]).unwrap();
    }
    packer.into_inner().unwrap()
}

fn delivery() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("tray 2/c.hex.gz", gzip(hex::encode(sound_edid()).as_bytes())),
        ("b.bin", [&sound_edid()[..127], &[0]].concat()),
        ("a.bin", sound_edid()),
        ("empty", Vec::new()),
        (".git/config", b"[core]".into()),
        ("tray 2/Thumbs.db", b"x".into()),
    ]
}

#[test]
fn an_archive_gives_what_its_folder_gives() {
    let (scratch, files) = (Scratch::new(), delivery());
    files.iter().for_each(|(name, content)| _ = scratch.file(&format!("lot/{name}"), content));
    let answer = |input: &str, piped: &[u8]| {
        let run = run_with(&["check", input, "--format", "jsonl"], piped).exits(2);
        (run.stdout + &run.stderr).replace(&format!("{input}/"), "")
    };
    let wanted = answer(&scratch.path("lot"), &[]);
    assert!(wanted.contains("4 inputs: ") && wanted.contains("1 failed, 1 unreadable"), "{wanted}");
    let padded = [gzip(&tar(&files)), vec![0; 700]].concat();
    for packed in [zip(&files), tar(&files), padded] {
        assert_eq!(answer(&scratch.file("packed", &packed), &[]), wanted);
        assert_eq!(answer("-", &packed), wanted);
        let sources = document::parse("x", packed).flatten().map(|found| found.source);
        assert!(sources.eq(["x/a.bin", "x/b.bin", "x/tray 2/c.hex.gz"]));
    }
}

#[test]
fn a_member_is_named_by_its_path_and_its_archive_is_not_written_over() {
    let scratch = Scratch::new();
    let archive = scratch.file("lot.zip", zip(&[("in.tar", tar(&delivery()))]));
    let member = |name| format!("{archive}/in.tar/{name}");
    run(&["check", &member("a.bin")]).exits(0);
    run(&["check", &member("b.bin")]).exits(1);
    run(&["check", &member("z.bin")]).refuses(&["no such file"]);
    run(&["encode", &member("a.bin"), "-o", &archive]).refuses(&["is an input"]);
}

#[test]
fn a_damaged_archive_is_no_pass() {
    let files = [("unit-a", sound_edid()), ("unit-b", sound_edid())];
    let (tarred, zipped, gzipped) = (tar(&files), zip(&files), gzip(&sound_edid()));
    let mut twice = zipped.clone();
    memchr::memmem::find_iter(&zipped, "unit-b").for_each(|at| twice[at + 5] = b'a');
    for (packed, words) in [
        (tarred[..1024].to_vec(), "cut short"),
        (tarred[..1600].to_vec(), "tar file"),
        ([&tarred[..], &tarred].concat(), "more after its end"),
        (zipped[..zipped.len() - 30].to_vec(), "zip file"),
        (twice, "same name"),
        (gzipped[..gzipped.len() - 4].to_vec(), "gzip file"),
        (zip(&[(".hidden", sound_edid())]), "no file to read"),
    ] {
        run_with(&["check"], packed).refuses(&[words]);
    }
}

#[test]
fn past_a_limit_nothing_is_read() {
    let nested = |depth| (0..depth).fold(sound_edid(), |inner, _| gzip(&inner));
    run_with(&["check"], nested(4)).exits(0);
    let large = gzip(&vec![b' '; 1 << 20]).repeat(130);
    for (packed, words) in [
        (zip(&[("a", sound_edid()), ("b", nested(4))]), "limit of 4 levels"),
        (tar(&[("a", sound_edid()), ("b", large.clone()), ("c", large)]), "limit of 256 MiB"),
    ] {
        let run = run_with(&["check"], packed);
        assert_eq!(run.stdout, "");
        run.refuses(&[words]);
    }
}

#[test]
fn what_is_mistaken_for_a_dump_is_refused_by_name() {
    let audio_infoframe = [&[0x84, 1, 10, 0x70, 1][..], &[0; 9]].concat();
    let eld = [&[0x10, 0, 8, 0, 0x6A, 0x10][..], &[1; 30]].concat();
    for (content, name) in [
        (zip(&[("xl/workbook.xml", Vec::new()), ("a", sound_edid())]), "Excel workbook"),
        ([&b"Rar!\x1A\x07\x00"[..], &[7; 60], &sound_edid()].concat(), "RAR archive"),
        (format!("0x00: {audio_infoframe:#04x?}").into(), "InfoFrame"),
        (audio_infoframe, "InfoFrame"),
        (hex::encode(&eld).into(), "an ELD"),
        (eld, "an ELD"),
    ] {
        run_with(&["decode"], content).refuses(&[name]);
    }
}
