//! One statement a byte: `write(0x4A01, 0xFF);`, `rom[1] = 8'hFF;`, `when x"01" => q <= x"FF";`.

use std::ops::Range;

use super::Code;
use super::bytes::Bytes;
use super::cursor::{Cursor, line_start};
use crate::dump::Cell;
use crate::edid::framing::{BLOCK_BYTES, MAX_EDID_BYTES};
use crate::syntax::literal;

/// How many lines above its first FF a header may start.
const LINES_ABOVE: usize = 4;
/// How many other statements, such as delays, may stand between two that have addresses.
const MAX_OTHERS: usize = 8;

struct Statement<'a> {
    span: Range<usize>,
    tokens: Vec<&'a str>,
}

/// What the statements have in common.
struct Pattern<'a> {
    before_value: &'a [&'a str],
    after_value: &'a [&'a str],
    /// Which token before the value is the address, if they have one.
    address: Option<usize>,
}

/// The statements that are like the one with the first FF of `header`.
pub(super) fn read(code: &Code, header: usize) -> Option<(Range<usize>, Vec<Cell>)> {
    let mut statements =
        statements(Cursor::new(code.text, line_start(code.text, header, LINES_ABOVE))).peekable();
    let above: Vec<_> =
        std::iter::from_fn(|| statements.next_if(|it| it.span.end < header)).collect();
    let near: Vec<_> = statements.by_ref().take(MAX_OTHERS).collect();
    let (second, later) = near.split_first()?;
    let pattern = later.iter().find_map(|third| Pattern::of(&second.tokens, &third.tokens))?;
    let first = above.iter().rfind(|statement| pattern.split(&statement.tokens).is_some())?;
    let (first_address, _) = pattern.split(&first.tokens)?;
    let mut writes = Writes {
        pattern,
        first_address,
        bytes: Bytes::default(),
        span: first.span.clone(),
        others: 0,
        block_start: 0,
        default: None,
    };
    let mut add = |statement: &Statement| writes.add(statement, code);
    let _ = add(first) && near.iter().all(&mut add) && statements.all(|statement| add(&statement));
    writes.finish()
}

/// The statements of one pattern that were read so far.
struct Writes<'a> {
    pattern: Pattern<'a>,
    first_address: Option<i64>,
    bytes: Bytes,
    span: Range<usize>,
    /// How many statements of another kind have come since the last.
    others: usize,
    /// The place in the EDID that the first address now stands for.
    block_start: usize,
    /// The value of every address that is not listed, if one is given.
    default: Option<Cell>,
}

impl Writes<'_> {
    /// Says whether the EDID may go on after `statement`.
    fn add(&mut self, statement: &Statement, code: &Code) -> bool {
        let value_of = |tokens| code.element(tokens, statement.span.start).cell();
        if let Some(value) = default_value(&statement.tokens) {
            self.default = Some(value_of(value));
            return false;
        }
        let Some((address, value)) = self.pattern.split(&statement.tokens) else {
            self.others += 1;
            return self.pattern.address.is_some() && self.others <= MAX_OTHERS;
        };
        if let Some((address, first)) = address.zip(self.first_address)
            && !self.seek(address - first)
        {
            return false;
        }
        self.bytes.put(value_of(value));
        (self.span.end, self.others) = (statement.span.end, 0);
        !self.bytes.lacks_header() && !self.bytes.is_full()
    }

    /// Goes to the byte at `offset` from the first address, and says whether that is this EDID's.
    fn seek(&mut self, offset: i64) -> bool {
        let Ok(offset @ ..MAX_EDID_BYTES) = usize::try_from(offset) else { return false };
        let next = self.bytes.next;
        // Addresses start again for the next block, or for another EDID.
        if offset == 0 && next > 0 {
            if !next.is_multiple_of(BLOCK_BYTES) || next >= self.bytes.declared_length() {
                return false;
            }
            self.block_start = next;
        }
        self.bytes.next = self.block_start + offset;
        true
    }

    fn finish(self) -> Option<(Range<usize>, Vec<Cell>)> {
        let Self { bytes, span, default, .. } = self;
        // A program that builds an EDID sets the header so, and the rest in other ways.
        let is_edid = !bytes.lacks_header() && bytes.known() >= BLOCK_BYTES / 2;
        let size = if default.is_some() { bytes.declared_length() } else { 0 };
        is_edid.then(|| (span, bytes.finish(size, default.flatten())))
    }
}

/// What a `case` gives every address that it does not list.
/// That is the end of `default: q = 8'h00` and `when others => q <= x"00"`.
fn default_value<'t>(tokens: &'t [&'t str]) -> Option<&'t [&'t str]> {
    let (["default", ":", rest @ ..] | ["when", "others", "=>", rest @ ..]) = tokens else {
        return None;
    };
    rest.rsplit(|token| matches!(*token, "=" | "<=" | "return")).next()
}

/// A statement ends at a semicolon, with its line, or with its entry in a table: `{ 0x01, 0xFF },`.
fn statements(mut tokens: Cursor) -> impl Iterator<Item = Statement> {
    let all = std::iter::from_fn(move || {
        let start = tokens.at;
        let mut statement = tokens.until(|token| matches!(token, ";" | "\n" | "}"))?;
        statement.retain(|token| *token != "{");
        if statement.first() == Some(&",") {
            statement.remove(0);
        }
        Some(Statement { span: start..tokens.at, tokens: statement })
    });
    all.filter(|statement| !statement.tokens.is_empty())
}

impl<'a> Pattern<'a> {
    /// The pattern of two statements that each give an FF, to neighbouring addresses or to none.
    fn of(one: &'a [&'a str], next: &[&str]) -> Option<Self> {
        let value = one.iter().rposition(|token| literal::number(token) == Some(0xFF))?;
        let address = one[..value].iter().zip(next).position(|(own, other)| own != other);
        let pattern = Self { before_value: &one[..value], after_value: &one[value + 1..], address };
        let ((own, _), (other, _)) = (pattern.split(one)?, pattern.split(next)?);
        let is_call = pattern.before_value.iter().any(|token| matches!(*token, "(" | "="));
        own.zip(other).map_or(is_call, |(own, other)| other - own == 1).then_some(pattern)
    }

    /// The address and the value of a statement that fits.
    fn split<'t>(&self, tokens: &'t [&'t str]) -> Option<(Option<i64>, &'t [&'t str])> {
        let (before, rest) = tokens.split_at_checked(self.before_value.len())?;
        let (value, after) = rest.split_at(rest.len().checked_sub(self.after_value.len())?);
        let is_same = |at: usize| before[at] == self.before_value[at] || Some(at) == self.address;
        let address = match self.address {
            Some(at) => Some(literal::number(before[at]).filter(|address| *address >= 0)?),
            None => None,
        };
        (after == self.after_value && !value.is_empty() && (0..before.len()).all(is_same))
            .then_some((address, value))
    }
}
