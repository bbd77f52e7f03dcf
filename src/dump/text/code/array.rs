//! Array literals: `{ 0x00, 0xff }`, `[0, 255]`, `(x"00", x"FF")`.

use std::ops::Range;

use memchr::memrchr3_iter;

use super::Code;
use super::bytes::Bytes;
use super::cursor::{Cursor, line_start};
use super::element::Element;
use crate::dump::{Cell, likeness, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, declared_length};
use crate::syntax::lexer::{is_name, nesting, words};
use crate::syntax::literal;

/// How many brackets of casts, designators and comments may stand between a header and its list's.
const MAX_BRACKETS: usize = 6;
/// An element with more tokens is code.
const MAX_ELEMENT_TOKENS: usize = 200;
/// How many tokens may declare the array of the next block.
const MAX_DECLARATION_TOKENS: usize = 40;

/// The list that holds `header`, with the lists that go on from it.
pub(super) fn read(code: &Code, header: usize) -> Option<(Range<usize>, Vec<Cell>)> {
    let text = code.text;
    let reach = line_start(text, header, usize::MAX);
    let brackets = memrchr3_iter(b'{', b'[', b'(', &text.as_bytes()[reach..header]);
    brackets.take(MAX_BRACKETS).map(|at| reach + at).find_map(|start| {
        let mut tokens = Cursor::new(text, start);
        tokens.at += 1;
        let mut ahead = tokens.clone();
        let first = ahead.find(|token| *token != "\n")?;
        let first_element = ahead.at - first.len();
        let mut cells = list(&mut tokens, code, true)?;
        if tokens.at < header || !likeness::is_base_block(&zero_filled(&cells)) {
            return None;
        }
        while let Some(more) = continuation(&mut tokens, &cells, code) {
            cells.extend(more);
        }
        // The header may be the first field of a structure, whose other fields are no list.
        let is_field = cells.len() < BLOCK_BYTES && tokens.clone().next() == Some(",");
        (!is_field).then_some((first_element..tokens.at, cells))
    })
}

/// The next row of an array of arrays, or the array of a block that the EDID still lacks.
/// That is what follows `}, {` or `}; u8 block1[] = {`.
fn continuation(tokens: &mut Cursor, whole: &[Cell], code: &Code) -> Option<Vec<Cell>> {
    let length = whole.len();
    if length >= declared_length(&zero_filled(&whole[..length.min(2 * BLOCK_BYTES)])) {
        return None;
    }
    let mut ahead = tokens.clone();
    for count in 0..MAX_DECLARATION_TOKENS {
        let token = ahead.find(|token| *token != "\n")?;
        let is_row = count <= 1;
        if nesting(token) <= 0 {
            // Only the next row or a joined list can go on in the middle of a block.
            if !length.is_multiple_of(BLOCK_BYTES) && !matches!((count, token), (0, "," | "+")) {
                return None;
            }
            continue;
        }
        let mut end = ahead.clone();
        let cells = list(&mut end, code, false).unwrap_or_default();
        let is_extension =
            cells.len() >= BLOCK_BYTES / 4 && cells[0].is_some_and(likeness::is_extension_tag);
        if is_extension || is_row && !cells.is_empty() && !cells.starts_with(&HEADER.map(Some)) {
            *tokens = end;
            return Some(cells);
        } else if cells.len() > 1 {
            return None;
        }
    }
    None
}

/// The name of the array whose first element is at `offset`: `edid` in `u8 edid[128] = {`.
pub(super) fn variable(text: &str, offset: usize) -> Option<&str> {
    let (declaration, after) = text[line_start(text, offset, 2)..offset].rsplit_once('=')?;
    let is_own = after.trim_matches(|it: char| it == '{' || it.is_whitespace()).is_empty();
    let declaration = declaration.rsplit([';', '{', '}']).next()?;
    words(declaration.split('[').next()?).last().filter(|name| is_own && is_name(name))
}

/// The size that C fills an array up to, or 0.
/// That is 128 before the `{` of `u8 edid[128] PROGMEM = {` and `std::array<u8, 128> edid{`.
fn declared_size(code: &Code, bracket: usize) -> usize {
    let text = code.text;
    let before = &text[line_start(text, bracket, 1)..bracket];
    let declaration = before.rsplit([';', '{', '}', '(']).next().unwrap_or_default();
    let size = || {
        let (sized, after) = declaration.rsplit_once([']', '>'])?;
        let (_, size) = sized.rsplit_once(['[', ','])?;
        let is_declaration = text[bracket..].starts_with('{')
            && !after.contains([',', '/'])
            && !after.trim().is_empty();
        let size = Vec::from_iter(words(size));
        is_declaration.then(|| code.value(&size, bracket))??.try_into().ok()
    };
    size().unwrap_or(0)
}

/// The elements up to the bracket that closes the list. `None` if it is not closed, is no list, or
/// `needs_header` and has none.
fn list(tokens: &mut Cursor, code: &Code, needs_header: bool) -> Option<Vec<Cell>> {
    let bracket = tokens.at - 1;
    let (mut bytes, mut element, mut depth) = (Bytes::default(), Vec::new(), 0);
    let (own_branch, mut previous_end) = (code.source.position(bracket).branch, bracket);
    // The value after VHDL's `others =>`, if the list has one.
    let mut others = None;
    loop {
        let token = tokens.find(|token| *token != "\n").filter(|token| *token != ";")?;
        depth += nesting(token);
        if depth > 0 || depth == 0 && token != "," {
            element.push((token, tokens.at - 1));
            if element.len() > MAX_ELEMENT_TOKENS || is_no_element(&element) {
                return None;
            }
            continue;
        }
        let missing = code.source.missing.partition_point(|it| it.offset <= previous_end);
        if code.source.missing.get(missing).is_some_and(|it| it.offset < tokens.at) {
            bytes.lose_count();
        }
        if let [(_, first), .., (_, last)] | [(_, first @ last)] = element[..] {
            let [branch, last_branch] = [first, last].map(|at| code.source.position(at).branch);
            bytes.enter(branch.filter(|_| branch != own_branch), own_branch, code.source);
            let element = Vec::from_iter(element.drain(..).map(|(token, _)| token));
            // An `#if` within one element leaves the others in their places.
            let element = if branch == last_branch { &element[..] } else { &["?"] };
            place(code, element, first, &mut bytes, &mut others);
        }
        previous_end = tokens.at;
        if needs_header && bytes.lacks_header() || bytes.is_full() {
            return None;
        }
        if depth < 0 {
            break;
        }
    }
    bytes.enter(None, own_branch, code.source);
    let size = match others {
        // VHDL gives the length with the type, so the EDID's own must serve.
        Some(_) if needs_header => bytes.declared_length(),
        Some(_) => BLOCK_BYTES,
        None => declared_size(code, bracket),
    };
    Some(repeated(bytes.finish(size, others.unwrap_or(Some(0))), tokens))
}

/// `cells` as often as the ` * 100` after a list in Python says.
fn repeated(cells: Vec<Cell>, tokens: &mut Cursor) -> Vec<Cell> {
    let mut ahead = tokens.clone();
    let factor =
        ahead.next().filter(|token| *token == "*").and_then(|_| literal::number(ahead.next()?));
    let Some(count) = factor.and_then(|factor| usize::try_from(factor).ok()) else { return cells };
    *tokens = ahead;
    cells.repeat(count.min(MAX_EDID_BYTES / cells.len().max(1)))
}

/// Two numbers with no comma between them are rows, and a signed one in hex is a line of a patch.
/// So `00 ff` and `- 0x10` are no elements.
fn is_no_element(tokens: &[(&str, usize)]) -> bool {
    let is_number = |token: &str| token.starts_with(|first: char| first.is_ascii_digit());
    match tokens {
        [("-" | "+", _), (number, _)] => number.starts_with("0x"),
        [.., (one, _), (other, _)] => is_number(one) && is_number(other),
        _ => false,
    }
}

/// Lays down an element, where its designator says if it has one.
/// Those are `[127] = `, `[8 ... 15] = `, `127 => `, `8 to 15 => ` and `others => `.
fn place(
    code: &Code,
    element: &[&str],
    offset: usize,
    bytes: &mut Bytes,
    others: &mut Option<Cell>,
) {
    let assigns = element.iter().position(|token| matches!(*token, "=" | "=>"));
    let (designator, value) =
        assigns.map_or((&[][..], element), |at| (&element[..at], &element[at + 1..]));
    let value = code.element(value, offset);
    let places = match designator {
        [] => Some(bytes.next..=bytes.next),
        [word] if word.eq_ignore_ascii_case("others") => {
            *others = Some(value.cell());
            return;
        }
        ["[", range @ .., "]"] | range => {
            let mut ends = range
                .split(|token| matches!(*token, "..." | "to"))
                .map(|end| usize::try_from(code.value(end, offset)?).ok());
            let first = ends.next().flatten();
            first.zip(ends.next().unwrap_or(first)).map(|(first, last)| first..=last)
        }
    };
    if places.is_none() || matches!(value, Element::Unsized) {
        bytes.lose_count();
    }
    for place in places.into_iter().flatten().take_while(|place| *place < MAX_EDID_BYTES) {
        bytes.next = place;
        bytes.put(value.cell());
    }
}
