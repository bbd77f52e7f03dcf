//! Telling from bytes alone what they are.

use std::iter;

use super::description::{self, DescriptionError, is_description};
use super::{
    Document, Documents, InputError, InputProblem, Kind, foreign, sheet, stored, unit_log,
};
use crate::dump::{self, FindError};
use crate::system::archive::{self, Member};
use crate::system::file::Stream;
use crate::system::pdf;
use crate::text::{decode_text, fenced, legacy_encoding};

type Found = Result<Documents, InputProblem>;

/// The documents in `content`, which is called `source` in names and errors. There is at least one
/// document or error. Those of an archive are called as if it were a folder.
///
/// ```
/// use panelscope::document::{self, Kind};
///
/// let file = "name = 'XY070'\n[timing]\nh_active = 800";
/// let found = document::parse("mail", file).next().unwrap()?;
/// assert_eq!((found.kind, found.edid()), (Kind::PanelFile, None));
/// # Ok::<(), document::InputError>(())
/// ```
pub fn parse(source: &str, content: impl Into<Vec<u8>>) -> Documents {
    read(source, Stream::of_bytes(content.into()))
}

pub(super) fn read(source: &str, stream: Stream) -> Documents {
    try_read(source, stream).unwrap_or_else(|problem| refused(source, problem))
}

fn refused(source: &str, problem: InputProblem) -> Documents {
    Box::new(iter::once(Err(InputError::new(source, problem))))
}

fn try_read(source: &str, mut stream: Stream) -> Found {
    let mut content = Vec::new();
    if stream.peek()?.starts_with(b"{") {
        content = stream.read_line()?;
        let is_described = description::from_json(&content).is_ok_and(|json| is_description(&json));
        if is_described && !stream.peek()?.is_empty() {
            return Ok(json_lines(source.into(), content, stream));
        }
    }
    stream.read_rest(&mut content)?;
    if !archive::is_packed(&content) {
        return whole(source, &content);
    }
    let in_member = |Member { name, content }| match content {
        Ok(content) => parse(&name, content),
        Err(fault) => refused(&name, fault.into()),
    };
    Ok(Box::new(archive::members(source, content)?.into_iter().flat_map(in_member)))
}

/// One description a line, read as they are needed, so that there may be any number.
fn json_lines(source: String, first: Vec<u8>, stream: Stream) -> Documents {
    let mut stream = Some(stream);
    let later = iter::from_fn(move || {
        let line = stream.as_mut()?.read_line();
        stream.take_if(|_| line.as_ref().map_or(true, Vec::is_empty));
        Some(line)
    });
    let lines = iter::once(Ok(first)).chain(later).zip(1..);
    let lines =
        lines.filter(|(line, _)| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()));
    Box::new(lines.zip(1..).map(move |((text, line), number)| {
        let read = || -> Result<_, InputProblem> {
            let text = text?;
            let text = str::from_utf8(&text).map_err(|_| DescriptionError::NotUtf8)?;
            let mut document =
                Document { number: Some(number), ..stored::of_json(&source, text, line)? };
            document.dump_mut().into_iter().for_each(|dump| dump.line = Some(line));
            Ok(document)
        };
        read()
            .map_err(|problem| InputError { line: Some(line), ..InputError::new(&source, problem) })
    }))
}

fn whole(source: &str, content: &[u8]) -> Found {
    if pdf::is_pdf(content) {
        return Ok(numbered([Ok(sheet::of_pdf(source, content)?)].into_iter()));
    }
    if !dump::is_text(content) {
        return dumps(source, content, "");
    }
    let text = decode_text(content);
    let pasted = fenced(&text).and_then(|code| stored::documents(source, &code));
    match pasted.or_else(|| stored::documents(source, &text)) {
        Some(Ok(mut documents)) => {
            let remark =
                legacy_encoding(content).map(|name| format!("read as {name}; save it as UTF-8"));
            documents.iter_mut().for_each(|document| document.remarks.extend(remark.clone()));
            Ok(numbered(documents.into_iter().map(Ok)))
        }
        Some(Err(mistake)) if stored::is_unmistakable(&text) => Err(mistake),
        Some(Err(_)) if stored::is_panel_report(&text) => {
            Ok(Box::new(dumps(source, content, "")?.map(|found| found.map(without_limits))))
        }
        // A log may have lines such as `[timing] probe done`, and other programs put dumps in JSON.
        Some(Err(mistake)) => {
            foreign_text(source, content, &text).map_err(|problem| match problem {
                InputProblem::Dump(FindError::NoEdid | FindError::DecodedText) => mistake,
                with_a_dump => with_a_dump,
            })
        }
        None if stored::has_json_description(&text) => Err(DescriptionError::TextBefore.into()),
        None => foreign_text(source, content, &text),
    }
}

fn without_limits(mut document: Document) -> Document {
    let reason = "of a panel in JSON only the EDID is read; for its limits, give it as TOML";
    document.leave_out(None, reason.into());
    document
}

/// A datasheet comes first: its table has columns of numbers that are not the bytes.
fn foreign_text(source: &str, content: &[u8], text: &str) -> Found {
    match sheet::of_text(source, text) {
        Some(sheet) => Ok(numbered([Ok(sheet?)].into_iter())),
        None => dumps(source, content, text),
    }
}

/// Each is parsed only when it is needed, as a log may hold a whole lot. `text` is that of such
/// a log.
fn dumps(source: &str, content: &[u8], text: &str) -> Found {
    let named = |error: FindError| match error {
        FindError::NoEdid | FindError::DecodedText | FindError::TooShort { .. } => {
            foreign::refusal(content).map_or(error.into(), InputProblem::from)
        }
        _ => error.into(),
    };
    let (dumps, source) = (dump::find(content).map_err(named)?, source.to_owned());
    let unit_log::Gaps { failed, doubtful } = unit_log::gaps(text, &dumps);
    let failure = |line| InputError {
        line: Some(line),
        ..InputError::new(&source, InputProblem::UnitWithoutEdid)
    };
    let failures = Vec::from_iter(failed.into_iter().map(failure));
    let mut doubtful = doubtful.into_iter().peekable();
    let documents = numbered(dumps.into_iter().map(move |dump| {
        let own_line = dump.line;
        let mut document = Document::new(&source, Kind::Dump, Some(dump))
            .map_err(|why| InputError::new(&source, why))?;
        while let Some(line) = doubtful.next_if(|line| Some(*line) < own_line) {
            document.leave_out(
                Some(line),
                "this line between two units holds no EDID; if it is a remark, start it with #"
                    .into(),
            );
        }
        Ok(document)
    }));
    Ok(Box::new(documents.chain(failures.into_iter().map(Err))))
}

/// The documents of one file, each with its number if there are several.
fn numbered(
    all: impl ExactSizeIterator<Item = Result<Document, InputError>> + 'static,
) -> Documents {
    let are_several = all.len() > 1;
    Box::new(all.zip(1..).map(move |(found, number)| {
        found.map(|document| Document { number: are_several.then_some(number), ..document })
    }))
}
