//! From what a user names to documents: files, folders, standard input, displays, buses, panels.

use std::iter;
use std::path::{Path, PathBuf};

use super::settings::driver;
use super::{Document, Documents, InputError, InputProblem, Kind, content};
use crate::dump::FindError;
use crate::panel::{ImportError, Panel};
use crate::system::file::{STANDARD_INPUT, Stream};
use crate::system::i2c::{self, Reading};
use crate::system::{DRM_FOLDER, FileError, displays, folder};

const PANEL_PREFIX: &str = "panel:";

/// How many of a file's EDIDs a message offers to choose from.
const MAX_CHOICES: usize = 8;

type Files = Box<dyn Iterator<Item = Result<PathBuf, InputError>>>;

/// Every document of `input`: a file, a folder, an archive or a path in one, `-` for standard input, `panel:NAME` for a
/// built-in panel, `i2c:BUS` for the display on a bus, or `FILE#2` or `FILE#eDP-1` for one EDID of
/// several.
pub fn open(input: &Path) -> Documents {
    Box::new(files(input.into()).flat_map(in_file))
}

/// The EDID of each connected display, each with its connector. This takes Linux.
///
/// ```
/// for display in panelscope::document::connected() {
///     match display {
///         Ok(display) => println!("{}", display.name()),
///         Err(why) => eprintln!("{why}"),
///     }
/// }
/// ```
pub fn connected() -> Documents {
    Box::new(connector_files(DRM_FOLDER.as_ref()).flat_map(in_file))
}

/// The document of an input that must hold exactly one. Repeats of it do not count.
pub fn single(input: &Path) -> Result<Document, InputError> {
    single_among(input, open(input))
}

pub(super) fn single_among(input: &Path, documents: Documents) -> Result<Document, InputError> {
    let mut distinct: Vec<Document> = Vec::new();
    for document in documents {
        let document = document?;
        if !distinct.iter().any(|earlier| earlier.is_repeat_of(&document)) {
            distinct.push(document);
        }
        if distinct.len() > MAX_CHOICES {
            break;
        }
    }
    only(distinct).map_err(|problem| InputError::new(input.display(), problem))
}

/// The documents of two inputs that are to be compared. Where both are panels, a built-in one may
/// go by its bare name.
pub fn pair(inputs: [&Path; 2]) -> Result<[Document; 2], InputError> {
    let found = inputs.map(single);
    let is_panel = |found: &Result<Document, InputError>| match found {
        Ok(document) => document.kind == Kind::PanelFile,
        Err(error) => matches!(*error.problem, InputProblem::BarePanelName { .. }),
    };
    let are_panels = found.iter().all(is_panel);
    let [old, new] = found.map(|found| match found {
        Err(bare_name) if are_panels => panel(bare_name.input.as_ref()),
        found => found,
    });
    Ok([old?, new?])
}

/// The document of a PANEL: a built-in name, a panel file, a datasheet, or `FILE#NAME` for a
/// `display_timing` in a Linux driver.
pub fn panel(input: &Path) -> Result<Document, InputError> {
    let source = input.to_string_lossy();
    let name = source.strip_prefix(PANEL_PREFIX);
    let file = name.map_or(input, Path::new);
    let error = |problem| InputError::new(&source, problem);
    let document = match Panel::named(name.unwrap_or(&source)) {
        Ok(panel) => Document::of_panel(&source, Kind::PanelFile, panel.clone()).map_err(error)?,
        Err(unknown) if !is_readable(file_of(file)) => {
            return Err(error(InputProblem::UnknownPanel(unknown)));
        }
        Err(_) => single(file).or_else(|found| {
            let (path, choice) = split_choice(file).unzip();
            match driver::panel(path.unwrap_or(file), choice) {
                Some(panel) => Document::of_panel(&source, Kind::PanelFile, panel?).map_err(error),
                None => Err(unless_no_edid(found, InputProblem::NoPanel)),
            }
        })?,
    };
    document.require_panel()?;
    Ok(document)
}

impl Panel {
    /// Opens a built-in panel by its name, a panel file or a datasheet. See [`panel`].
    pub fn open(input: impl AsRef<Path>) -> Result<Self, InputError> {
        panel(input.as_ref())?.require_panel().cloned()
    }
}

/// The document of an input that must be a datasheet.
pub(crate) fn datasheet(input: &Path) -> Result<Document, InputError> {
    match single(input).map_err(|error| unless_no_edid(error, ImportError.into()))? {
        document if document.kind == Kind::Datasheet => Ok(document),
        other => Err(other.error(ImportError.into())),
    }
}

/// Text that is nothing else is read as a dump. Whoever wanted no dump needs other advice.
fn unless_no_edid(mut error: InputError, instead: InputProblem) -> InputError {
    if matches!(*error.problem, InputProblem::Dump(ref why) if *why != FindError::Empty) {
        *error.problem = instead;
    }
    error
}

/// The files that `input` stands for, with a folder walked in sorted order.
pub(crate) fn files(input: PathBuf) -> Files {
    if !input.is_dir() {
        return Box::new(iter::once(Ok(input)));
    }
    // Its links lead through the whole of /sys.
    if input == Path::new(DRM_FOLDER) {
        return connector_files(&input);
    }
    let named = |(path, error): (PathBuf, FileError)| InputError::new(path.display(), error);
    Box::new(folder::files(input).map(move |file| file.map_err(named)))
}

/// The EDID file of each display in `folder`, which is /sys/class/drm or a copy of it.
pub(crate) fn connector_files(folder: &Path) -> Files {
    match displays::files(folder) {
        Ok(files) => Box::new(files.into_iter().map(Ok)),
        Err(error) => Box::new(iter::once(Err(InputError::new(folder.display(), error)))),
    }
}

/// The documents in one of the [`files`].
pub(crate) fn in_file(file: Result<PathBuf, InputError>) -> Documents {
    file.and_then(|file| read(&file)).unwrap_or_else(|error| Box::new(iter::once(Err(error))))
}

fn read(file: &Path) -> Result<Documents, InputError> {
    let source = file.to_string_lossy();
    let one = |document| Box::new(iter::once(Ok(document))) as Documents;
    let error = |problem| InputError::new(&source, problem);
    if source.starts_with(PANEL_PREFIX) && file.to_str().is_some() {
        return panel(file).map(|panel| one(Document { source: source.into(), ..panel }));
    }
    if let Some(bus) = source.strip_prefix(i2c::INPUT_PREFIX) {
        return on_bus(&source, bus).map(one).map_err(error);
    }
    let connector = displays::connector(file).map(str::to_owned);
    if let Some(empty) = connector.as_ref().and_then(|_| displays::without_edid(file)) {
        return Err(error(empty.into()));
    }
    let mut stream = match Stream::open(file) {
        Ok(stream) => stream,
        Err(unopened) => {
            if let Some(archive) = archive_around(file).filter(|_| split_choice(file).is_none()) {
                return in_archive(archive, file);
            }
            return match (split_choice(file), Panel::named(&source)) {
                (Some((file, choice)), _) => choose(file, choice).map(one),
                (None, Ok(panel)) if !file.exists() => {
                    Err(error(InputProblem::BarePanelName { name: panel.name.clone() }))
                }
                _ => Err(error(unopened.into())),
            };
        }
    };
    if source == STANDARD_INPUT && stream.peek().is_ok_and(<[u8]>::is_empty) {
        return Err(error(InputProblem::EmptyPipe));
    }
    let documents = content::read(&source, stream);
    let Some(connector) = connector else { return Ok(documents) };
    Ok(Box::new(documents.map(move |mut document| {
        if let Some(dump) = document.as_mut().ok().and_then(Document::dump_mut) {
            dump.connector = Some(connector.clone());
        }
        document
    })))
}

/// The file that `path` leads through as if that were a folder.
fn archive_around(path: &Path) -> Option<&Path> {
    path.ancestors().find(|it| it.exists()).filter(|it| *it != path && it.is_file())
}

/// The documents of `archive` that are at `path` or below it.
fn in_archive(archive: &Path, path: &Path) -> Result<Documents, InputError> {
    let wanted = PathBuf::from(&*path.to_string_lossy());
    let is_wanted = move |found: &Result<Document, InputError>| match found {
        Ok(document) => Path::new(&document.source).starts_with(&wanted),
        // What is wrong with the whole archive is wrong with each part.
        Err(error) => {
            Path::new(&error.input).starts_with(&wanted) || wanted.starts_with(&error.input)
        }
    };
    let mut documents = read(archive)?.filter(is_wanted).peekable();
    documents.peek().ok_or_else(|| InputError::new(path.display(), FileError::NotFound))?;
    Ok(Box::new(documents))
}

fn on_bus(source: &str, name: &str) -> Result<Document, InputProblem> {
    let (bus, mut ddc) = i2c::open(name)?;
    let mut dump = Reading::of_edid(&mut *ddc)?.dump();
    dump.connector = bus.connector;
    Document::new(source, Kind::Dump, Some(dump))
}

pub(super) fn is_readable(file: &Path) -> bool {
    file == Path::new(STANDARD_INPUT) || file.exists()
}

/// The two parts of `FILE#CHOICE`, unless a file has that whole name.
pub(super) fn split_choice(input: &Path) -> Option<(&Path, &str)> {
    let bytes = input.as_os_str().as_encoded_bytes();
    let mark = bytes.iter().rposition(|byte| *byte == b'#').filter(|_| !input.exists())?;
    // Only on Unix is there a safe way to cut a name that is not Unicode.
    #[cfg(unix)]
    let file = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(&bytes[..mark]);
    #[cfg(not(unix))]
    let file = str::from_utf8(&bytes[..mark]).ok()?;
    Some((Path::new(file), str::from_utf8(&bytes[mark + 1..]).ok()?))
}

/// The file that an input is read from.
pub(crate) fn file_of(input: &Path) -> &Path {
    let input =
        input.to_str().and_then(|it| it.strip_prefix(PANEL_PREFIX)).map_or(input, Path::new);
    let file = split_choice(input).map_or(input, |(file, _)| file);
    archive_around(file).unwrap_or(file)
}

/// The document of `file` that has `wanted` as its number or its connector.
fn choose(file: &Path, wanted: &str) -> Result<Document, InputError> {
    let is_wanted =
        |it: &Document| it.connector().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
    let (mut chosen, mut offered) = (Vec::new(), Vec::new());
    for (document, number) in read(file)?.zip(1..) {
        match document {
            document if wanted.parse() == Ok(number) => return document,
            Ok(document) if is_wanted(&document) => chosen.push(document),
            Ok(document) if offered.len() <= MAX_CHOICES => offered.push(document),
            // The whole file is bad, and not just one line of it.
            Err(error) if error.line.is_none() => return Err(error),
            _ => {}
        }
    }
    let problem = InputProblem::NoSuchChoice { wanted: wanted.into(), choices: choices(&offered) };
    let found = if chosen.is_empty() { Err(problem) } else { only(chosen) };
    found.map_err(|problem| InputError::new(file.display(), problem))
}

/// The one among `documents`. A log prints the same EDID at every probe, which is no choice.
fn only(mut documents: Vec<Document>) -> Result<Document, InputProblem> {
    documents.dedup_by(|later, earlier| later.is_repeat_of(earlier));
    if documents.len() > 1 {
        return Err(InputProblem::Several { choices: choices(&documents) });
    }
    documents.pop().ok_or(InputProblem::EmptyFolder)
}

fn choices(documents: &[Document]) -> Vec<String> {
    let more = (documents.len() > MAX_CHOICES).then(|| "or a later one".into());
    documents.iter().take(MAX_CHOICES).map(Document::choice).chain(more).collect()
}
