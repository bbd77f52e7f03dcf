//! A timing under test, and where a finding about it points.

use std::fmt;

use crate::board::Board;
use crate::check::{Finding, Findings, Rule};
use crate::edid::field::FieldRef;
use crate::edid::{ListedMode, Origin, TimingFields};
use crate::syntax::Position;
use crate::timing::Mode;

#[derive(Clone, Copy)]
pub(in crate::check) enum Subject<'a> {
    /// One of the EDID's own.
    Listed(&'a ListedMode),
    /// One that the user gave, numbered from 1.
    Given(usize, &'a Mode),
    /// The one in a board's file.
    Stated(&'a Board, &'a Mode),
}

impl Subject<'_> {
    pub(super) fn mode(&self) -> &Mode {
        match self {
            Self::Listed(listed) => &listed.mode,
            Self::Given(_, mode) | Self::Stated(_, mode) => mode,
        }
    }

    /// In an EDID a clock of 0 is a value like any other.
    pub(super) fn knows(&self, unit: &str) -> bool {
        matches!(self, Self::Listed(_)) || self.mode().states(unit)
    }

    pub(super) fn has_clock(&self) -> bool {
        self.knows("MHz")
    }

    /// Reports a defect of `parameter`, such as `h_front`, that is `excess` beyond any limit.
    pub(super) fn report(
        &self,
        findings: &mut Findings,
        rule: &Rule,
        parameter: &str,
        excess: Option<f64>,
        message: String,
    ) {
        let field = match self {
            Self::Listed(listed) => {
                Some(listed.fields.as_deref().map_or(listed.entry, |all| field(all, parameter)))
            }
            Self::Given(..) => None,
            Self::Stated(board, _) => {
                return findings.push(placed(
                    Finding::new(rule, message),
                    board,
                    board.position_of(parameter),
                ));
            }
        };
        match excess {
            Some(excess) => findings.report_excess(rule, field, excess, message),
            None => findings.report_ref(rule, field, message),
        }
    }
}

fn field(all: &TimingFields, parameter: &str) -> FieldRef {
    let (axis, part) = match parameter.split_once('_') {
        Some(("h", part)) => (all.h, part),
        Some(("v", part)) => (all.v, part),
        _ => return all.pixel_clock,
    };
    match part {
        "active" => axis.active,
        "front" => axis.front,
        "sync" => axis.sync,
        "front_overflow" => axis.front.at_high_bits(),
        "sync_overflow" => axis.sync.at_high_bits(),
        _ => axis.blank,
    }
}

/// `finding`, pointing at `place` of the board's file.
pub(super) fn placed(finding: Finding, board: &Board, position: &Position) -> Finding {
    let file = position.file.as_deref().unwrap_or(&board.file).into();
    Finding { file: Some(file), line: position.line, ..finding }
}

impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Listed(listed) => Origin::fmt(&listed.origin, f),
            Self::Given(number, _) => write!(f, "mode {number}"),
            Self::Stated(..) => f.write_str("mode 1"),
        }
    }
}
