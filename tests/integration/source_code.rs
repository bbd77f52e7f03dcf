//! EDIDs in source code, read as each language does.

use panelscope::dump::{self, Dump};

use crate::support::*;

const INPUT: usize = 0x14;

fn two_blocks() -> Vec<u8> {
    with_extensions(sound_edid(), &[b"\x02\x03\x04"])
}

/// Each byte as `spell` has it, with a comma, in lines of five that no reader of rows could join.
fn elements(bytes: &[u8], spell: impl Fn(usize, u8) -> String) -> String {
    let end = |at: usize| if at % 5 == 4 { "\n    " } else { " " };
    bytes.iter().enumerate().map(|(at, byte)| format!("{},{}", spell(at, *byte), end(at))).collect()
}

fn in_c(bytes: &[u8]) -> String {
    elements(bytes, |_, byte| format!("{byte:#04x}"))
}

/// The sound EDID in C, with `element` for the byte at `INPUT` and so many after it.
fn with_element(element: &str, count: usize) -> String {
    let edid = sound_edid();
    let (before, after) = (in_c(&edid[..INPUT]), in_c(&edid[INPUT + count..]));
    format!("static const u8 rom[128] = {{\n{before}\n{element}\n{after}\n}};\n")
}

fn lines(bytes: &[u8], line: impl Fn(usize, u8) -> String) -> String {
    bytes.iter().enumerate().map(|(at, byte)| line(at, *byte) + "\n").collect()
}

#[track_caller]
fn only_dump(code: &str) -> Dump {
    let mut dumps = dump::find(code.as_bytes()).unwrap_or_else(|error| panic!("{error}:\n{code}"));
    assert_eq!(dumps.len(), 1, "{code}");
    dumps.remove(0)
}

/// Also with a wrong checksum, since a right one can rescue a reading that is only lucky.
#[track_caller]
fn assert_each_reads_back(edid: &[u8], write: impl Fn(&[u8]) -> Vec<String>) {
    let mut edited = edid.to_vec();
    edited[0x10] ^= 1;
    for edid in [edid, &edited] {
        for code in write(edid) {
            let dump = only_dump(&code);
            assert_eq!((dump.edid_bytes(), &dump.unread[..]), (edid, &[][..]), "{code}");
        }
    }
}

#[test]
fn arrays_are_read_in_each_language() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let list = |spell: fn(u8) -> String| elements(edid, |_, byte| spell(byte));
        let character = |byte: u8| match byte {
            b' ' | b'0'..=b'Z' => format!("'{}'", byte as char),
            _ => format!("{byte:#x}"),
        };
        let (base, extension) = (in_c(&edid[..128]), in_c(&edid[128..]));
        let rows: String = edid.chunks(4).map(|row| format!("{{ {} }},\n", in_c(row))).collect();
        vec![
            format!(
                "struct rom one = {{ .bytes = {{ {}0x{:x} }}, .size = 256 }};",
                in_c(&edid[..255]),
                edid[255]
            ),
            format!("u8 rom[] = {{ /* header (8 bytes),\n 0x10, 0x20 */ {} }};", list(character)),
            format!("u8 rom[64][4] = {{\n{rows}}};"),
            format!("u8 base[128] = {{ {base} }};\nstatic u8 cta[128] = {{ {extension} }};"),
            format!("byte[] rom = {{ {} }};", list(|byte| format!("(byte) 0x{byte:X}"))),
            format!("byte[] rom = {{ {} }};", list(|byte| (byte as i8).to_string())),
            format!("val rom = byteArrayOf({})", list(|byte| format!("0x{byte:X}.toByte()"))),
            format!("const ROM: [u8; 256] = [{}];", list(|byte| format!("{byte:#x}_u8"))),
            format!("rom = bytes([  # it's 0x12, 0x13\n{}])", list(|byte| format!("{byte:#x}"))),
            format!(
                "constant rom : t := ( -- x\"81\",\n{});",
                list(|byte| format!("X\"{byte:02X}\""))
            ),
            format!("constant rom : t := ({});", list(|byte| format!("16#{byte:02X}#"))),
            format!("logic [7:0] rom [256] = '{{ {} }};", list(|byte| format!("8'h{byte:x}"))),
            format!("> u8 rom[] = {{\n> {}}};", list(character).replace('\n', "\n> ")),
        ]
    });
}

#[test]
fn designators_and_sizes_place_the_elements() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let (start, checksum) = (&edid[..131], edid[255]);
        let named = elements(start, |at, byte| format!("{at} => x\"{byte:02x}\""));
        vec![
            format!("rom = [{}] + [0] * 124 + [{checksum}]", in_c(start)),
            format!("u8 rom[] = {{ {} [0x80 + 127] = {checksum} }};", in_c(start)),
            format!("u8 rom[] = {{ {} [131 ... 254] = 0, {checksum} }};", in_c(start)),
            format!("constant rom : t := ({named} 255 => x\"{checksum:02x}\", others => x\"00\");"),
        ]
    });
    let edid = sound_edid();
    let code = format!("enum {{ SIZE = 128 }};\nu8 rom[SIZE] = {{ {} }};", in_c(&edid[..126]));
    let dump = only_dump(&code);
    assert_eq!((dump.edid_bytes(), dump.unread.len()), (&[&edid[..126], &[0, 0]].concat()[..], 0));
}

#[test]
fn names_of_the_same_file_are_known() {
    let edid = sound_edid();
    let (input, width) = (edid[INPUT], edid[INPUT + 1]);
    let word = u16::from_le_bytes([input, width]);
    for code in [
        format!("#define KIND (0x80 | {}) // digital\n{}", input & 0x7F, with_element("KIND,", 1)),
        format!(
            "#define LE(x) (x) & 0xff, \\\n (x) >> 8\n{}",
            with_element(&format!("LE({word}),"), 2)
        ),
        format!("static const u8 kind = {input};\n{}", with_element("kind,", 1)),
        format!("#define KIND {input}\n{}#undef KIND\n", with_element("KIND,", 1)),
        with_element(&format!("#if 0\n1, 2,\n#else\n{input},\n#endif"), 1),
        format!("#define EDP\n{}", with_element(&format!("#ifdef EDP\n{input},\n#endif"), 1)),
        format!(
            "#define HEADER 0, 255, 255, 255, 255, 255, 255, 0\nu8 rom[] = {{ HEADER, {} }};",
            in_c(&edid[8..])
        ),
    ] {
        let dump = only_dump(&code);
        assert_eq!((dump.edid_bytes(), dump.unread.len()), (&edid[..], 0), "{code}");
    }
}

#[test]
fn an_element_that_cannot_be_known_is_unread_and_no_slip() {
    for (code, unread) in [
        (with_element("KIND,", 1), INPUT..INPUT + 1),
        (with_element("width & 0xff, ids[1],", 2), INPUT..INPUT + 2),
        (format!("int kind = 1;\n{}", with_element("kind,", 1)), INPUT..INPUT + 1),
        (with_element("#ifdef EDP\n0x95,\n#else\n0x80,\n#endif", 1), INPUT..INPUT + 1),
        (
            format!(
                "rom = \"00ffffffffffff00\" + \"{}\" + tail",
                hex::encode(&sound_edid()[8..40])
            ),
            40..128,
        ),
        // It stands for more than one byte, so nothing after it has a known place.
        (with_element("SIZE(26, 14),", 3), INPUT..128),
    ] {
        assert_eq!(only_dump(&code).unread, Vec::from_iter(unread), "{code}");
        let run = run_with(&["verify-checksum", "--json"], &code).exits(1);
        assert_eq!(run.rules(), ["byte-unread"]);
        assert!(run.stdout.contains("preprocessor") && !run.stdout.contains("cable"));
    }
}

#[test]
fn a_miscounted_array_is_not_blamed_on_the_bus() {
    let run = run_with(&["verify-checksum", "--json"], with_element("", 1)).exits(1);
    assert_eq!(run.rules(), ["bytes-shifted"]);
    assert!(run.stdout.contains("Count the elements") && !run.stdout.contains("noisy bus"));
}

#[test]
fn one_statement_may_give_one_byte() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let pause = |at: usize| if at % 16 == 15 { "\nmsleep(5);" } else { "" };
        vec![
            lines(edid, |at, byte| {
                format!("put(dev, {:#x}, {byte:#x}); // EDID{}", 0x8C00 + at, pause(at))
            }),
            lines(edid, |at, byte| format!("write({:#x}, {byte})", at % 128)),
            lines(edid, |at, byte| format!("rom[{at}] = 8'h{byte:02X};")),
            lines(edid, |at, byte| format!("8'd{at}: data <= 8'h{byte:02x};")),
            lines(edid, |at, byte| match (at, byte) {
                (8.., 0) => String::new(),
                _ => format!("{at}: q = 8'h{byte:02x};"),
            }) + "default: q = 8'h00;",
            lines(edid, |at, byte| format!("when x\"{at:02X}\" => q <= x\"{byte:02X}\";")),
            lines(edid, |at, byte| format!("{{ 0x6c, {at:#04x}, {byte:#04x} }},")),
            lines(edid, |_, byte| format!("Wire.write({byte:#04x});")),
        ]
    });
    let gap =
        lines(
            &sound_edid(),
            |at, byte| if at == 40 { "".into() } else { format!("rom[{at}] = {byte};") },
        );
    assert_eq!(only_dump(&gap).unread, [40]);
}

#[test]
fn an_assemblers_data_is_read() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let list = |bytes: &[u8], spell: fn(&u8) -> String| {
            bytes.iter().map(spell).collect::<Vec<_>>().join(",")
        };
        let data = |directive: &str, spell: fn(&u8) -> String| -> String {
            let line =
                |(at, row)| format!("f{at}: {directive} {} ; it's 12, 13\n", list(row, spell));
            edid[..131].chunks(9).enumerate().map(line).collect()
        };
        let (intel, sum) = (data("db", |byte| format!("0{byte:02X}h")), edid[255]);
        vec![
            format!("SUM equ {sum}\n{intel} times 124 db 0\n db SUM\n db 'other data'\n"),
            format!("{intel} db 124 dup(0), {sum}\n"),
            format!(
                "{}.fill 62, 2, 0\n.byte {sum}\n",
                data(".byte", |byte| format!("${byte:02x}"))
            ),
        ]
    });
}

#[test]
fn a_string_may_be_in_pieces() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let pieces = |bytes: &[u8], joint: &str| {
            let (header, rest) = bytes.split_at(8);
            let pieces = [header]
                .into_iter()
                .chain(rest.chunks(3))
                .map(|it| format!("\"{}\"", hex::encode(it)));
            pieces.collect::<Vec<_>>().join(joint)
        };
        vec![
            format!("String rom = {};", pieces(edid, " + ")),
            format!("rom = bytes.fromhex({})", pieces(edid, " # 12 34\n ")),
            format!("rom = {} + \"00\" * 124 + \"{:02x}\"", pieces(&edid[..131], " + "), edid[255]),
            format!(
                "rom = b\"{}\" + b\"\\0\" * 124 + b\"\\x{:02x}\"",
                edid[..131].escape_ascii(),
                edid[255]
            ),
        ]
    });
}

#[test]
fn what_only_quotes_an_edid_is_none() {
    let edid = sound_edid();
    let comment = |bytes: &[u8]| -> String {
        let pairs = |row: &[u8]| row.iter().map(|byte| format!(" {byte:02x}")).collect::<String>();
        bytes.chunks(16).map(|row| format!(" *{}\n", pairs(row))).collect()
    };
    for code in [
        format!(
            "/*\n{} *\n * Logs start so:\n *\n{} *\n * (0-15)\n */",
            comment(&edid),
            comment(&edid[..32])
        ),
        format!(
            "u8 magic[] = {{ {} }};\nu8 off[] = {{ {} }};\n{}",
            in_c(&edid[..8]),
            in_c(&[0; 128]),
            with_element("", 0)
        ),
    ] {
        assert_eq!(only_dump(&code).edid_bytes(), edid);
    }
}

#[test]
fn a_verilog_number_may_hold_many_bytes() {
    assert_each_reads_back(&two_blocks(), |edid| {
        let numbers = |bytes: usize, group: usize| {
            let number = |row: &[u8]| {
                let groups = Vec::from_iter(row.chunks(group).map(hex::encode));
                format!("{}'h{}", 8 * bytes, groups.join("_"))
            };
            format!(
                "localparam ROM = {{\n{}\n}};",
                Vec::from_iter(edid.chunks(bytes).map(number)).join(",\n")
            )
        };
        vec![numbers(8, 8), numbers(16, 1), numbers(32, 4)]
    });
}

#[test]
fn an_unused_last_descriptor_and_a_checksum_for_later_are_not_erased() {
    let code = format!("u8 rom[] = {{ {} }};", in_c(&[&sound_edid()[..0x6C], &[0; 20]].concat()));
    let table = run_with(&["verify-checksum"], code).exits(1).stdout;
    assert!(table.contains("checksum-wrong") && !table.contains("bytes-erased"), "{table}");
}

#[test]
fn what_an_if_switches_off_is_no_edid_of_the_file() {
    let (old, new) = (two_blocks(), sound_edid());
    let off = format!(
        "#define REV 2\n#if REV < 2\nchar *old = \"{}\";\nu8 a[] = {{ {} }};\n",
        hex::encode(&old),
        in_c(&old)
    );
    assert_eq!(
        only_dump(&format!("{off}#else\nu8 a[] = {{ {} }};\n#endif", in_c(&new))).edid_bytes(),
        new
    );
    assert!(
        dump::find((off + "#endif").as_bytes())
            .unwrap_err()
            .to_string()
            .contains("line 4 is under an #if")
    );
    let by_macro = format!("#define ROM {{ {} }}\nu8 a[] = ROM;", in_c(&new).replace('\n', "\\\n"));
    assert_eq!(only_dump(&by_macro).edid_bytes(), new);
}

#[test]
fn a_later_assignment_is_applied_or_named() {
    let edid = sound_edid();
    let program =
        |body: &str| format!("{}void init(void)\n{{\n{body}\n}}\n", with_element("0,", 1));
    let set = format!("rom[0x10 + 4] = {};", edid[INPUT]);
    assert_eq!(only_dump(&program(&set)).edid_bytes(), edid);
    for (body, rule) in [
        (set.clone(), "bytes-assigned-later"),
        (format!("if (is_digital) {set}"), "not-applied"),
        ("rom[127] = sum(rom);".into(), "not-applied"),
    ] {
        assert_eq!(
            run_with(&["verify-checksum", "--json"], program(&body)).exits(0).rules(),
            [rule]
        );
    }
}

#[test]
fn every_command_names_an_assignment_that_it_did_not_apply() {
    let scratch = Scratch::new();
    let sound = scratch.file("sound.bin", sound_edid());
    for (body, verdict) in [("rom[60] ^= mask;", 1), ("rom[127] = sum(rom);", 0)] {
        let program = format!("u8 rom[] = {{ {} }};\nvoid f() {{ {body} }}", in_c(&sound_edid()));
        let diff = run_with(&["diff", "-", &sound, "--json"], &program).exits(verdict);
        assert_eq!(diff.rules(), ["not-applied"]);
        let timing = run_with(&["timing-check", "-", "--json"], &program);
        assert!(timing.stdout.contains("not-applied"), "{}", timing.stdout);
        let encode = run_with(&["encode", "-", "--to", "hex"], &program).exits(0);
        assert!(encode.stderr.contains("warning[not-applied]"), "{}", encode.stderr);
    }
}

#[test]
fn base64_is_read_behind_any_margin() {
    let digits = String::from_utf8(dump::Form::Base64.write(&two_blocks())).unwrap();
    for margin in [" * ", "// ", "> > ", "[  1.25] tv: "] {
        let line = |row: &[u8]| format!("{margin}{}\n", str::from_utf8(row).unwrap());
        let text: String = digits.trim().as_bytes().chunks(60).map(line).collect();
        assert_eq!(only_dump(&text).edid_bytes(), two_blocks());
    }
}
