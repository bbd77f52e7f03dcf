//! The flag that answers an error or a remark of the library, which itself names none.

use crate::board::FitError;
use crate::check::{BaselineError, Unjudgeable};
use crate::document::{InputError, InputProblem};
use crate::dump::{FindError, InstanceError};
use crate::edid::build::{NO_DEFAULT, NO_FREE_DESCRIPTOR, NO_VRR_RANGE};
use crate::edid::{EditError, Remark};
use crate::eeprom::WriteError;
use crate::system::PdfError;
use crate::timing::ModeFileError;

type Hint = Option<&'static str>;

/// The error with its causes, and then the hint.
pub(super) fn explained(error: &anyhow::Error) -> String {
    hinted(format!("{error:#}"), error.chain().find_map(of_error))
}

pub(super) fn remark(remark: &Remark) -> String {
    let hint = match remark {
        Remark::OfferedAs420(_) => Some("to offer it in RGB, give --remove-mode for it too"),
        Remark::NeedsForumBlock(_) => Some("--add hdmi adds one"),
        Remark::NowPreferred(_) => Some("--prefer chooses another"),
        _ => None,
    };
    hinted(remark.to_string(), hint)
}

fn hinted(message: String, hint: Hint) -> String {
    hint.map_or(message.clone(), |hint| format!("{message}; {hint}"))
}

fn of_error(error: &(dyn std::error::Error + 'static)) -> Hint {
    macro_rules! is {
        ($pattern:pat) => {
            matches!(error.downcast_ref(), Some($pattern))
        };
    }
    let link = "give those with --link";
    let hints = [
        (is!(Unjudgeable::NoTiming), "use --mode"),
        (is!(Unjudgeable::NothingStated { .. }), "--kernel finds a panel's timing in its driver"),
        (is!(Unjudgeable::NoPanel), "use --panel"),
        (is!(Unjudgeable::NoSourceLimit { .. }) || is!(FitError::NoSourceLimit { .. }), link),
        (is!(InstanceError::NotNamed | InstanceError::Several { .. }), "give it with --instance"),
        (is!(BaselineError::Malformed(_)), "write one with --write-baseline"),
        (is!(WriteError::Damaged { .. }), "to put a backup back as it was, add --restore"),
    ];
    (hints.into_iter().find(|(applies, _)| *applies).map(|(_, hint)| hint))
        .or_else(|| of_edit(error.downcast_ref()?))
        .or_else(|| of_input(&error.downcast_ref::<InputError>()?.problem))
}

fn of_input(problem: &InputProblem) -> Hint {
    Some(match problem {
        InputProblem::EmptyPipe => "name an INPUT, pipe one in, or use --connected",
        InputProblem::Dump(FindError::NoEdid) => {
            "a timing goes to `mode`, a device tree to `timing-check --board`"
        }
        InputProblem::Pdf(PdfError::NoText | PdfError::NoTables) => {
            "`panelscope panel import --ocr` reads such a PDF"
        }
        InputProblem::ModeFile(ModeFileError::UnknownName { .. }) => {
            "`panelscope mode FILE --all` lists them"
        }
        InputProblem::Edit(error) => return of_edit(error),
        _ => return None,
    })
}

fn of_edit(error: &EditError) -> Hint {
    Some(match error {
        EditError::NoModeInPanel => "use --mode",
        EditError::LastMode { .. } => "add one with --prefer",
        EditError::NotRemovable { .. } => "change that entry with --set",
        EditError::Feature { reason, .. } if reason == NO_DEFAULT => "use --copy",
        EditError::Vrr { reason, .. } if reason == NO_VRR_RANGE => "copy one with --copy vrr",
        EditError::Name { reason } if reason == NO_FREE_DESCRIPTOR => {
            r#"to give one up, set it as in --set 'base.descriptors[3]={"type":"name","text":"Bench"}'"#
        }
        _ => return None,
    })
}
