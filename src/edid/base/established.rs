//! Established timings I, II and III (E-EDID 1.4 sections 3.8 and 3.10.3.9).

use crate::edid::field::*;
use crate::edid::{ModeList, Origin};
use crate::timing::{ESTABLISHED, ESTABLISHED_III, EstablishedMode, EstablishedTable, Mode};

/// Declares the type of a flag whose names come from a table of modes.
macro_rules! timing_flag {
    ($name:ident, $table:ident) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) struct $name(u8);

        impl Named for $name {
            const NAMES: Names = &names::<{ $table.len() }>($table);

            fn from_code(bit: u8) -> Self {
                Self(bit)
            }

            fn code(self) -> u8 {
                self.0
            }
        }

        named!(impl $name);

        impl Set<$name> {
            pub fn list_modes(&self, modes: &mut ModeList) {
                list_modes(self, $table, modes);
            }

            /// Sets or clears the flag of `mode`, if it has one.
            pub fn offer(&mut self, mode: &Mode, is_on: bool) {
                let own = $table.iter().filter(|(.., meaning)| meaning.mode() == Some(*mode));
                self.switch(&Vec::from_iter(own.map(|(bit, ..)| $name(*bit))), is_on);
            }
        }
    };
}

const fn names<const COUNT: usize>(table: &EstablishedTable) -> [(u8, &'static str); COUNT] {
    let (mut names, mut index) = ([(0, ""); COUNT], 0);
    while index < COUNT {
        names[index] = (table[index].0, table[index].1);
        index += 1;
    }
    names
}

timing_flag!(Established, ESTABLISHED);
timing_flag!(EstablishedIii, ESTABLISHED_III);

record! {
    pub struct EstablishedTimingsIii {
        /// Revision
        revision: u8 = byte(5),
        /// Timings
        timings: Set<EstablishedIii> = le(6, 5).high(bits(11, 7, 4)),
    }
}

fn list_modes<T: Named + Value>(flags: &Set<T>, table: &EstablishedTable, modes: &mut ModeList) {
    for (_, _, meaning) in table.iter().filter(|(bit, ..)| flags.contains(T::from_code(*bit))) {
        match meaning {
            EstablishedMode::Dmt(id) => modes.add_dmt(*id, flags),
            EstablishedMode::Legacy(mode) => {
                modes.add(Origin::Named("Established"), Some(*mode), flags)
            }
        }
    }
}
