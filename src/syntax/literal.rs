//! The values of numbers, characters and strings, as each language writes them.

use super::lexer::is_name;

/// The value of `0xFFu`, `0FFh`, `$FF`, `8'hFF`, `x"FF"`, `16#FF#`, `0377`, `0b1`, `"00000001"` or `'A'`.
pub(crate) fn number(token: &str) -> Option<i64> {
    if let Some([character]) = string(token).filter(|_| token.ends_with('\'')).as_deref() {
        return Some((*character).into());
    }
    if is_name(token) {
        return None;
    }
    let token = token.to_ascii_lowercase().replace('_', "");
    let token = ["u8", "i8"]
        .iter()
        .find_map(|suffix| token.strip_suffix(suffix))
        .unwrap_or(token.trim_end_matches(['u', 'l']));
    let token = token.find('\'').map_or(token, |base| &token[base..]);
    let (digits, radix) = match token.as_bytes() {
        [b'0', b'x', digits @ ..]
        | [b'\'', b'h', digits @ ..]
        | [b'$', digits @ ..]
        | [b'x', b'"', digits @ .., b'"']
        | [b'1', b'6', b'#', digits @ .., b'#']
        | [digits @ .., b'h'] => (digits, 16),
        [b'0' | b'\'', b'b', digits @ ..] | [digits @ .., b'b'] => (digits, 2),
        [b'"', digits @ .., b'"'] if digits.len() == 8 => (digits, 2),
        [b'\'', b'd', digits @ ..] => (digits, 10),
        [b'0', b'o', digits @ ..] | digits @ [b'0', ..] => (digits, 8),
        digits => (digits, 10),
    };
    i64::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

/// The bytes of `"AUO\n"` or `'A'`.
pub(crate) fn string(token: &str) -> Option<Vec<u8>> {
    let token = token.strip_prefix('b').unwrap_or(token);
    let [b'"' | b'\'', content @ .., b'"' | b'\''] = token.as_bytes() else { return None };
    let (mut bytes, mut rest) = (Vec::new(), content);
    while let [first, after @ ..] = rest {
        let (byte, length) = if *first == b'\\' { escape(after)? } else { (*first, 0) };
        bytes.push(byte);
        rest = &after[length..];
    }
    Some(bytes)
}

/// The byte that `text` stands for after a backslash, and how much of `text` that takes.
pub(crate) fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |digits, radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let byte = match *text.first()? {
        b'x' => {
            let length =
                1 + text[1..].iter().take(2).take_while(|digit| digit.is_ascii_hexdigit()).count();
            return Some((number(&text[1..length], 16)?, length));
        }
        b'0'..=b'7' => {
            let length =
                text.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            return Some((number(&text[..length], 8)?, length));
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => b'\r',
        b'e' => 0x1B,
        mark @ (b'\\' | b'\'' | b'"' | b'?') => mark,
        _ => return None,
    };
    Some((byte, 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_gives_the_same_number() {
        for token in r#"65 0x41UL 65_u8 041h $41 8'h41 x"41" 16#41# 0101 0b1000001 'A'"#.split(' ')
        {
            assert_eq!(number(token), Some(65), "{token}");
        }
        assert_eq!(["abh", "08", "1.5", "'AB'"].map(number), [None; 4]);
        assert_eq!(string(r#"b"A\x0a\0""#).unwrap(), b"A\n\0");
    }
}
