//! A timing under test, and where a finding about it points.

use std::fmt;

use crate::board::Board;
use crate::check::{Finding, Findings, Rule};
use crate::edid::field::FieldRef;
use crate::edid::{ListedMode, Origin, TimingFields};
use crate::syntax::Position;
use crate::timing::{Direction, Mode, Parameter, Part};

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
    pub(super) fn knows(&self, parameter: Parameter) -> bool {
        matches!(self, Self::Listed(_)) || parameter.is_stated_by(self.mode())
    }

    pub(super) fn has_clock(&self) -> bool {
        self.knows(Parameter::PixelClock)
    }

    /// Reports a defect of `parameter` that is `excess` beyond any limit.
    pub(super) fn report(
        &self,
        findings: &mut Findings,
        rule: &Rule,
        parameter: Parameter,
        excess: Option<f64>,
        message: String,
    ) {
        let field = match self {
            Self::Listed(listed) => Some(
                listed
                    .fields
                    .as_deref()
                    .map_or(listed.entry, |all| field(all, parameter, &listed.mode)),
            ),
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

fn field(all: &TimingFields, parameter: Parameter, mode: &Mode) -> FieldRef {
    let (fields, axis) = match parameter.direction() {
        Some(Direction::H) => (all.h, mode.h),
        Some(Direction::V) => (all.v, mode.v),
        None => return all.pixel_clock,
    };
    match parameter.part() {
        Some(Part::Active) => fields.active,
        Some(Part::Front) => fields.front,
        Some(Part::Sync) => fields.sync,
        // Porches that overflow the blanking most likely do so by the top bits of the larger part.
        Some(Part::SyncAndBack) if axis.sync >= axis.front => fields.sync.at_high_bits(),
        Some(Part::SyncAndBack) => fields.front.at_high_bits(),
        _ => fields.blank,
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
