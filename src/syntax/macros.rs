//! `#define`, and replacing each macro by what it stands for.

use std::cell::Cell;
use std::collections::HashMap;

use super::lexer::{first_token, is_name, is_space, nesting, split_at_commas, tokens};

const MAX_DEPTH: usize = 64;

/// Macros that name each other twice grow exponentially. A board's tree needs a hundredth of this.
const MAX_EXPANDED_BYTES: usize = 32 << 20;

const TOO_MUCH: &str = "the macros expand to too much text";

/// What the headers of Linux, Zephyr, ST and ESP-IDF define, since they seldom lie beside the file.
const WELL_KNOWN: &[&str] = &[
    "KHZ2PICOS(khz) (1000000000 / (khz))",
    "LTDC_SSCR_HSW_Pos 16",
    "LTDC_SSCR_VSH_Pos 0",
    "LTDC_BPCR_AHBP_Pos 16",
    "LTDC_BPCR_AVBP_Pos 0",
    "LTDC_AWCR_AAW_Pos 16",
    "LTDC_AWCR_AAH_Pos 0",
    "LTDC_TWCR_TOTALW_Pos 16",
    "LTDC_TWCR_TOTALH_Pos 0",
    "BIT(n) (1 << (n))",
    "DIV_ROUND_UP(n, by) (((n) + (by) - 1) / (by))",
    "DIV_ROUND_CLOSEST(n, by) (((n) + (by) / 2) / (by))",
    "DT_FREQ_K(khz) ((khz) * 1000)",
    "DT_FREQ_M(mhz) ((mhz) * 1000000)",
    "KHZ(khz) ((khz) * 1000)",
    "MHZ(mhz) ((mhz) * 1000000)",
    "DRM_MODE(title, kind, khz, ha, hs, he, ht, skew, va, vs, ve, vt, scans, bits) .name = title, \
     .clock = khz, .hdisplay = ha, .hsync_start = hs, .hsync_end = he, .htotal = ht, \
     .vdisplay = va, .vsync_start = vs, .vsync_end = ve, .vtotal = vt, .flags = bits",
    "V4L2_INIT_BT_TIMINGS(w, h, i, p, hz, hf, hs, hb, vf, vs, vb, vf2, vs2, vb2, ...) .bt = { \
     .width = w, .height = h, .interlaced = i, .polarities = p, .pixelclock = hz, \
     .hfrontporch = hf, .hsync = hs, .hbackporch = hb, .vfrontporch = vf, .vsync = vs, \
     .vbackporch = vb, .il_vfrontporch = vf2, .il_vsync = vs2, .il_vbackporch = vb2 }",
];

pub(crate) struct Macro {
    /// `None` if it is written without parentheses.
    parameters: Option<Vec<String>>,
    body: String,
    pub is_used: Cell<bool>,
}

pub(crate) struct Macros {
    pub defined: HashMap<String, Macro>,
    bytes_left: Cell<usize>,
}

type Result<T> = std::result::Result<T, &'static str>;

impl Macros {
    pub fn new() -> Self {
        let mut macros = Self { defined: HashMap::new(), bytes_left: MAX_EXPANDED_BYTES.into() };
        for definition in WELL_KNOWN {
            macros.define(definition);
        }
        macros
    }

    /// Takes what follows `#define`, and gives the name and the body.
    pub fn define<'a>(&mut self, definition: &'a str) -> (&'a str, &'a str) {
        let (name, rest) = definition.split_at(first_token(definition).len());
        let (parameters, body) = match rest.strip_prefix('(').and_then(|it| it.split_once(')')) {
            Some((list, body)) => {
                (Some(list.split(',').map(|it| it.trim().into()).collect()), body)
            }
            None => (None, rest),
        };
        let one_line = body.trim().replace('\n', " ");
        self.defined
            .insert(name.into(), Macro { parameters, body: one_line, is_used: false.into() });
        (name, body)
    }

    /// `text` without macros. Every line keeps its number.
    pub fn expand(&self, text: &str) -> Result<String> {
        self.expand_within(text, &mut Vec::new())
    }

    /// A macro is not replaced within its own expansion, so `active` names the open ones.
    fn expand_within<'a>(&'a self, mut rest: &str, active: &mut Vec<&'a str>) -> Result<String> {
        if active.len() > MAX_DEPTH {
            return Err("macros are nested too deeply");
        }
        let mut expanded = String::with_capacity(rest.len());
        while !rest.is_empty() {
            let token = first_token(rest);
            rest = &rest[token.len()..];
            let known = is_name(token).then(|| self.defined.get_key_value(token)).flatten();
            let Some((name, found)) = known.filter(|_| !active.contains(&token)) else {
                expanded += token;
                continue;
            };
            let (body, call) = match &found.parameters {
                None => (found.body.clone(), ""),
                Some(parameters) => {
                    let Some(call) = self.call(rest)? else {
                        expanded += token;
                        continue;
                    };
                    (self.substitute(&found.body, parameters, call, active)?, call)
                }
            };
            self.spend(body.len() + token.len())?;
            found.is_used.set(true);
            active.push(name);
            expanded += &self.expand_within(&body, active)?;
            active.pop();
            expanded.extend(call.matches('\n'));
            rest = &rest[call.len()..];
        }
        Ok(expanded)
    }

    /// The arguments that open `text`, with their parentheses.
    fn call<'t>(&self, text: &'t str) -> Result<Option<&'t str>> {
        if !text.trim_start().starts_with('(') {
            return Ok(None);
        }
        let mut depth = 0;
        let end = tokens(text).find(|(_, token)| {
            depth += nesting(token);
            depth == 0 && !is_space(token)
        });
        let call = end.map(|(offset, _)| &text[..=offset]);
        self.spend(call.unwrap_or(text).len()).map(|()| call)
    }

    fn substitute<'a>(
        &'a self,
        body: &str,
        parameters: &[String],
        call: &str,
        active: &mut Vec<&'a str>,
    ) -> Result<String> {
        let list = call.trim_start().replace('\n', " ");
        let arguments = split_at_commas(&list[1..list.len() - 1]);
        let (mut replaced, mut is_pasted) = (String::new(), false);
        for (offset, token) in tokens(body) {
            self.spend(token.len() + parameters.len())?;
            match argument_of(token, parameters, &arguments) {
                _ if token == "##" => replaced.truncate(replaced.trim_end().len()),
                _ if is_pasted && is_space(token) => continue,
                None => replaced += token,
                Some(argument) => {
                    self.spend(argument.len())?;
                    if is_pasted || body[offset + token.len()..].trim_start().starts_with("##") {
                        replaced += &argument;
                    } else {
                        // An argument counts towards the depth, and may call this macro again.
                        active.push("");
                        replaced += &self.expand_within(&argument, active)?;
                        active.pop();
                    }
                }
            }
            is_pasted = token == "##";
        }
        Ok(replaced)
    }

    fn spend(&self, bytes: usize) -> Result<()> {
        self.bytes_left.set(self.bytes_left.get().checked_sub(bytes).ok_or(TOO_MUCH)?);
        Ok(())
    }
}

/// What a call gives for `token`, if that is a parameter. `name...` takes all that are left.
fn argument_of(token: &str, parameters: &[String], arguments: &[&str]) -> Option<String> {
    parameters.iter().zip(0..).find_map(|(parameter, index)| match parameter.strip_suffix("...") {
        Some(name) if name == token || token == "__VA_ARGS__" => {
            Some(arguments.get(index..)?.join(", "))
        }
        _ if parameter == token => Some(arguments.get(index)?.to_string()),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(definitions: &[&str], text: &str) -> Result<String> {
        let mut macros = Macros::new();
        for definition in definitions {
            macros.define(definition);
        }
        macros.expand(text)
    }

    #[test]
    fn macros_expand_as_in_c() {
        let definitions = ["W 800", "LOOP LOOP + 1", "ADD(a, b) a + b", "OF(x) x ## _W", "A_W 7"];
        for (text, expanded) in [
            ("W \"W\" WW", "800 \"W\" WW"),
            ("LOOP", "LOOP + 1"),
            ("ADD(ADD(1, W),\n(2, 3)); ADD", "1 + 800 + (2, 3)\n; ADD"),
            ("OF(A)", "7"),
        ] {
            assert_eq!(expand(&definitions, text).as_deref(), Ok(expanded));
        }
    }

    #[test]
    fn growth_is_bounded() {
        let twice = format!("TWICE(x) x x {}", "0".repeat(10_000));
        let calls = |depth| "TWICE(".repeat(depth) + &")".repeat(depth);
        assert_eq!(expand(&[&twice], &calls(30)), Err(TOO_MUCH));
        assert!(expand(&[&twice], &calls(100)).unwrap_err().contains("too deeply"));
    }
}
