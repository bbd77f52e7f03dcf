//! Gzip, zip and tar, unpacked in memory and within limits.

use std::io::{self, Cursor, Read};

use flate2::bufread::GzDecoder;
use memchr::memmem;

use super::FileError;
use super::file::MAX_BYTES;
use super::folder::is_hidden;

/// A `.tar.gz` is two deep, and a zip of such files three.
pub(super) const MAX_DEPTH: usize = 4;

const GZIP_MAGIC: &[u8] = b"\x1F\x8B\x08";
const TAR_BLOCK_BYTES: usize = 512;

/// What a member costs beside its name and content, so that empty ones count towards the limit.
const MEMBER_BYTES: usize = 128;

const UNPACK: &str = "unpack it first, as only zip, tar and gzip are read";
const SAVE_AS_CSV: &str = "save the sheet as CSV";
const SAVE_AS_PDF: &str = "save it as PDF or text";

/// Containers that are not opened, by how they start. Some leave a member's bytes as they are, and
/// would pass on that one.
const UNREAD_CONTAINERS: [(&[u8], &str, &str); 7] = [
    (b"\xFD7zXZ\0", "compressed with xz", UNPACK),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd", UNPACK),
    (b"BZh91AY&SY", "compressed with bzip2", UNPACK),
    (b"7z\xBC\xAF\x27\x1C", "a 7z archive", UNPACK),
    (b"Rar!\x1A\x07", "a RAR archive", UNPACK),
    (b"MSCF\0\0\0\0", "a cabinet archive", UNPACK),
    (
        b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1",
        "an Excel workbook or another Office file",
        "save it as CSV, PDF or text",
    ),
];

/// Documents that are zip archives, by a member that each has.
const ZIPPED_DOCUMENTS: [(&str, &str, &str); 5] = [
    ("xl/workbook.xml", "an Excel workbook", SAVE_AS_CSV),
    ("xl/workbook.bin", "an Excel workbook", SAVE_AS_CSV),
    ("word/document.xml", "a Word document", SAVE_AS_PDF),
    ("ppt/presentation.xml", "a PowerPoint presentation", SAVE_AS_PDF),
    ("META-INF/manifest.xml", "an OpenDocument spreadsheet or text", "save it as CSV or PDF"),
];

type Result<T> = std::result::Result<T, FileError>;

/// A file in an archive. It is no archive itself.
pub(crate) struct Member {
    /// The archive's name and then the path in it, as if the archive were a folder.
    pub name: String,
    pub content: Result<Vec<u8>>,
}

enum Container {
    Gzip,
    Zip,
    Tar,
    Unread(FileError),
}

impl Container {
    fn of(content: &[u8]) -> Option<Self> {
        Some(match content {
            _ if content.starts_with(GZIP_MAGIC) => Self::Gzip,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            _ if content.first_chunk().is_some_and(is_tar_header) => Self::Tar,
            _ => {
                let known = UNREAD_CONTAINERS.iter().find(|(start, ..)| content.starts_with(start));
                known.map(|&(_, what, advice)| Self::Unread(FileError::Foreign { what, advice }))?
            }
        })
    }
}

/// The oldest kind has no magic, and is known by its checksum.
fn is_tar_header(block: &[u8; TAR_BLOCK_BYTES]) -> bool {
    let header = tar::Header::from_byte_slice(block);
    let is_summed = |stored| {
        let mut summed = header.clone();
        summed.set_cksum();
        summed.cksum().is_ok_and(|sum| sum == stored)
    };
    header.as_ustar().is_some() || header.as_gnu().is_some() || header.cksum().is_ok_and(is_summed)
}

/// Whether `content` is compressed or an archive.
pub(crate) fn is_packed(content: &[u8]) -> bool {
    Container::of(content).is_some()
}

/// Every file in `content`, which is called `name`, in sorted order and without the hidden ones.
/// A gzipped file keeps its name. Past a limit there is no member at all.
pub(crate) fn members(name: &str, content: Vec<u8>) -> Result<Vec<Member>> {
    let mut unpacker = Unpacker { room_bytes: MAX_BYTES, members: Vec::new() };
    unpacker.add(name.into(), Ok(content), 0)?;
    unpacker.members.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(unpacker.members)
}

/// What `content` holds if it is gzipped, and else `content` itself.
pub(super) fn without_gzip(content: Vec<u8>) -> Result<Vec<u8>> {
    if !content.starts_with(GZIP_MAGIC) {
        return Ok(content);
    }
    Unpacker { room_bytes: MAX_BYTES, members: Vec::new() }.gunzip(&content)
}

struct Unpacker {
    /// Shared by every level, so that nesting does not multiply the limit.
    room_bytes: u64,
    members: Vec<Member>,
}

impl Unpacker {
    /// Fails only past a limit. Any other fault is that of one member, and the rest are still read.
    fn add(&mut self, name: String, content: Result<Vec<u8>>, depth: usize) -> Result<()> {
        self.spend(name.len() + MEMBER_BYTES)?;
        let content = match content.map(|content| (Container::of(&content), content)) {
            Ok((Some(container), content)) => match self.open(container, &name, content, depth) {
                Ok(()) => return Ok(()),
                Err(fault) => Err(fault),
            },
            plain => plain.map(|(_, content)| content),
        };
        if let Err(limit @ (FileError::UnpacksTooLarge | FileError::NestedTooDeep)) = content {
            return Err(limit);
        }
        self.members.push(Member { name, content });
        Ok(())
    }

    fn open(&mut self, kind: Container, name: &str, packed: Vec<u8>, depth: usize) -> Result<()> {
        let before = self.members.len();
        match kind {
            Container::Unread(refusal) => return Err(refusal),
            _ if depth == MAX_DEPTH => return Err(FileError::NestedTooDeep),
            Container::Gzip => {
                let content = self.gunzip(&packed);
                self.add(name.into(), content, depth + 1)?;
            }
            Container::Zip => self.add_zip(name, &packed, depth + 1)?,
            Container::Tar => self.add_tar(name, &packed, depth + 1)?,
        }
        if self.members.len() > before { Ok(()) } else { Err(FileError::EmptyArchive) }
    }

    /// Several streams may follow each other, and BSD's tar pads the last with zeros.
    fn gunzip(&mut self, mut rest: &[u8]) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        while rest.iter().any(|byte| *byte != 0) {
            content.append(&mut self.read("gzip", GzDecoder::new(&mut rest))?);
        }
        Ok(content)
    }

    fn add_zip(&mut self, name: &str, packed: &[u8], depth: usize) -> Result<()> {
        let mut zip = zip::ZipArchive::new(Cursor::new(packed)).map_err(damaged("zip"))?;
        let has_member = |member| zip.index_for_name(member).is_some();
        if let Some(&(_, what, advice)) = ZIPPED_DOCUMENTS.iter().find(|it| has_member(it.0)) {
            return Err(FileError::Foreign { what, advice });
        }
        // Of the members that share a name, the reader shows only the last.
        let directory = packed.get(zip.central_directory_start() as usize..).unwrap_or_default();
        if memmem::find_iter(directory, b"PK\x01\x02").count() > zip.len() {
            return Err(damaged("zip")("two of its files have the same name"));
        }
        for index in 0..zip.len() {
            let Some(path) = zip.name_for_index(index).and_then(|path| inside(name, path)) else {
                continue;
            };
            let content = match zip.by_index(index) {
                Ok(file) if file.is_dir() => continue,
                Ok(file) if file.is_symlink() => Err(FileError::LinkInArchive),
                Ok(file) => self.read("zip", file),
                Err(error) => Err(damaged("zip")(error)),
            };
            self.add(path, content, depth)?;
        }
        Ok(())
    }

    fn add_tar(&mut self, name: &str, packed: &[u8], depth: usize) -> Result<()> {
        let mut tar = tar::Archive::new(packed);
        for entry in tar.entries().map_err(damaged("tar"))? {
            let entry = entry.map_err(damaged("tar"))?;
            let (kind, size) = (entry.header().entry_type(), entry.size());
            let path = inside(name, &String::from_utf8_lossy(&entry.path_bytes()));
            let content = match kind {
                _ if path.is_none() || kind.is_dir() || kind.is_pax_global_extensions() => continue,
                _ if kind.is_file() || kind.is_gnu_sparse() => self.read("tar", entry),
                _ => Err(FileError::LinkInArchive),
            };
            if content.as_ref().is_ok_and(|content| content.len() as u64 != size) {
                return Err(damaged("tar")("it is cut short"));
            }
            self.add(path.unwrap_or_default(), content, depth)?;
        }
        // The reader stops at the first of the two empty blocks that end an archive, or without any.
        match tar.into_inner() {
            [] => Err(damaged("tar")("it is cut short")),
            rest if rest.iter().any(|byte| *byte != 0) => {
                Err(damaged("tar")("there is more after its end"))
            }
            _ => Ok(()),
        }
    }

    fn read(&mut self, format: &'static str, packed: impl Read) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        let outcome: io::Result<_> = packed.take(self.room_bytes + 1).read_to_end(&mut content);
        self.spend(content.len())?;
        content.shrink_to_fit();
        outcome.map(|_| content).map_err(damaged(format))
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        let left = self.room_bytes.checked_sub(bytes as u64);
        self.room_bytes = left.unwrap_or(0);
        left.map(drop).ok_or(FileError::UnpacksTooLarge)
    }
}

/// What the member at `path` of `archive` is called. `None` if it is hidden.
fn inside(archive: &str, path: &str) -> Option<String> {
    let mut steps = path.split(['/', '\\']).filter(|step| !["", "."].contains(step));
    steps.try_fold(archive.to_owned(), |name, step| {
        (!is_hidden(step.as_ref())).then(|| name + "/" + step)
    })
}

fn damaged<E: ToString>(format: &'static str) -> impl Fn(E) -> FileError {
    move |cause| FileError::Packing { format, cause: cause.to_string() }
}
