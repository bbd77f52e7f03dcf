//! The third stage: numbers with their units, as cells and short phrases spell them.

mod cell;
mod phrase;
mod token;

pub(super) use cell::{
    MAX, MIN, TYP, bound, column, is_note, is_placeholder, is_value, limits, of_cell, run_together,
};
pub(super) use phrase::{around, of_phrase, of_span, sides};
pub(super) use token::{Token, tokens};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::panel::Limits;

    #[test]
    fn a_cell_holds_one_number_or_none() {
        for (text, value) in [
            ("65,000", Some(65000.0)),
            ("72000,5", Some(72000.5)),
            ("0,313", Some(0.313)),
            ("(-7.7)", Some(-7.7)),
            ("2K", Some(2000.0)),
            ("500:1", Some(500.0)),
            ("33(*1)", Some(33.0)),
            ("0.5ms", Some(0.5)),
            ("63 Note 1", Some(63.0)),
            ("63¹", Some(63.0)),
            ("78.5 *2", Some(78.5)),
            ("<= 63", Some(63.0)),
            ("7.85e1", Some(78.5)),
            ("20455-030E-12", None),
            ("0.7VCC", None),
            ("1366+B", None),
            ("3..2", None),
            ("3.55 / 5.85", None),
            ("VDD - 0.3", None),
        ] {
            assert_eq!(of_cell(text).map(|(value, _)| value), value, "{text}");
        }
    }

    #[test]
    fn a_phrase_says_which_number_is_which() {
        for (text, read) in [
            ("-20 to +70\t°C", "min -20, max 70"),
            ("- 20°C to +70°C", "min -20, max 70"),
            ("3.3 ± 0.3V", "min 3, typ 3.3, max 3.6"),
            ("45 (max)\tgram", "max 45"),
            ("Typ.120.0 (Max.128)\t(g)", "typ 120, max 128"),
            ("200 typ. (5 points average) 170 min.", "min 170, typ 200"),
            ("440 cd/m2 (Center 1 point, Typ.)", "typ 440"),
            ("30\tg\t2", "typ 30"),
            ("60\t50\tHz", ""),
            ("-0.3 ~ VCC+0.3", ""),
            ("3.3V ± 10%", "typ 3.3"),
        ] {
            assert_eq!(
                of_phrase(text).map_or(String::new(), |it| it.limits.to_string()),
                read,
                "{text}"
            );
        }
    }

    #[test]
    fn each_side_has_its_own_tolerance() {
        let sides = sides("317.3±0.5(H) x 242(V) x 6.5(D:max)\tmm\t1");
        let read: Vec<_> = sides.iter().map(Limits::to_string).collect();
        assert_eq!(read, ["min 316.8, typ 317.3, max 317.8", "typ 242", "max 6.5"]);
        assert_eq!(super::sides("210 x 164 x 2.9 mm, PCB area: 5.2").len(), 3);
    }
}
