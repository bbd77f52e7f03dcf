//! The binary on a real kernel, in an emulated machine. A boot is slow, so there is only one.

use std::fs;

use super::{four_blocks, rejected, two_blocks};
use crate::manual::{agrees, transcript};
use crate::support::*;

/// What follows the output of each command, and comes before its exit status.
const END: &str = "@@exit ";

/// Names the buses, and gives the stub the damage that the manual repairs.
const SETUP: &str = r#"
export COLUMNS=80
sudo() { "$@"; }
stub=$(bus 'SMBus stub driver') mainboard=$(bus 'SMBus PIIX4 adapter at 0700')
display=$(bus 'radeonfb dvi') empty=$(bus 'radeonfb vga')
load() {
    od -An -v -tx1 -w1 $1 | awk '{ printf "0x%x 0x%s\n", NR - 1, $1 }' | xargs -n2 i2cset -y $stub 0x50
}
load rejected.bin
"#;

/// Each command, its exit status, and words that it prints. They run after those of the manual.
const STEPS: &[(&str, i32, &str)] = &[
    // The display, which is read-only.
    ("panelscope decode i2c:$display --format jsonl", 0, r#""name":"QEMU Monitor""#),
    ("panelscope i2c list --format jsonl", 0, r#""kind":"display","answer":"sound""#),
    ("panelscope i2c test $display --reads 3 --format jsonl", 0, r#""passed":true,"fault":null"#),
    ("panelscope i2c write $display two.bin --yes --backup qemu.bin", 1, "write-protected"),
    ("panelscope diff qemu.bin i2c:$display", 0, "the same"),
    // The stub, which has only SMBus.
    ("panelscope i2c write $stub two.bin --backup dry.bin && ! test -e dry.bin", 0, "nothing was"),
    ("panelscope i2c write $stub two.bin --yes --backup before.bin", 2, "before.bin exists"),
    ("panelscope i2c write $stub rejected.bin --yes --backup new.bin", 2, "header-damaged"),
    (
        "panelscope i2c write $stub two.bin --yes --backup one.bin --format jsonl",
        0,
        r#""holds":"new""#,
    ),
    ("i2cdump -y $stub 0x50 b | panelscope diff - two.bin", 0, "the same"),
    ("panelscope i2c write $stub before.bin --restore --yes --backup last.bin", 0, "written"),
    ("i2cdump -y $stub 0x50 b | panelscope verify-checksum -", 1, "header-damaged"),
    ("load four.bin; panelscope verify-checksum i2c:$stub", 1, "block-missing"),
    // What cannot be used.
    ("panelscope i2c write $mainboard two.bin --yes --backup new.bin", 2, "memory module"),
    ("panelscope decode i2c:$mainboard", 2, "memory module"),
    ("panelscope decode i2c:$empty", 2, "nothing answers"),
    ("panelscope i2c test $empty --reads 2", 1, "no read got an answer"),
    // The stub, offering only I2C_FUNC_SMBUS_READ_BYTE_DATA.
    ("echo 0x80000 >/sys/module/i2c_stub/parameters/functionality", 0, ""),
    ("panelscope i2c write $stub two.bin --yes --backup new.bin", 2, "can only read"),
    ("panelscope decode i2c:99", 2, "no bus or connector"),
    ("panelscope decode i2c:Virtual-1", 2, "names no bus"),
    ("echo user:x:1:1::/:/bin/sh >/etc/passwd; su user -c '/work/panelscope i2c list'", 2, "sudo"),
    ("rmmod i2c-dev; panelscope decode i2c:$display", 2, "modprobe i2c-dev"),
    ("ls new.bin", 1, "No such file"),
];

#[test]
#[ignore = "needs QEMU and the reference data"]
fn real_buses_are_listed_read_tested_and_written_as_the_manual_shows() {
    // These blocks need a bus, so they are not marked as those that run on any machine.
    let page =
        fs::read_to_string("docs/repair.md").unwrap().replace("```shell-session", "```console");
    let manual = transcript(&page);
    let commands = manual.iter().map(|step| &*step.0).chain(STEPS.iter().map(|step| step.0));
    let script = commands.fold(SETUP.to_owned(), |all, it| format!("{all}{it}\necho {END}$?\n"));
    let scratch = Scratch::new();
    let files = [
        scratch.file("script", script),
        env!("CARGO_BIN_EXE_panelscope").into(),
        scratch.file("rejected.bin", rejected()),
        scratch.file("two.bin", two_blocks()),
        scratch.file("four.bin", &four_blocks()[..256]),
    ];
    let machine = in_linux(&files, "");
    let output = String::from_utf8_lossy(&machine.stdout);
    println!("{output}{}", String::from_utf8_lossy(&machine.stderr));

    let mut rest = &*output;
    let mut next = || {
        let (printed, after) = rest.split_once(END).expect("the machine stopped early");
        let (status, after) = after.split_once('\n').unwrap();
        rest = after;
        (printed, status.parse::<i32>().unwrap())
    };
    let mut wrong = Vec::new();
    assert!(!manual.is_empty());
    for (command, shown) in &manual {
        if !agrees(shown, &Vec::from_iter(next().0.lines())) {
            wrong.push(&**command);
        }
    }
    for (command, status, words) in STEPS {
        let (printed, found) = next();
        if let Some(i2c) =
            command.strip_prefix("panelscope i2c ").filter(|it| it.ends_with("jsonl"))
        {
            let objects = Vec::from_iter(printed.lines().filter(|line| line.starts_with('{')));
            crate::schema::assert_fits(
                &format!("i2c-{}", i2c.split(' ').next().unwrap()),
                &objects.join("\n"),
            );
        }
        if found != *status || !printed.contains(words) {
            wrong.push(command);
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
