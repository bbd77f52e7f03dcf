//! The one way in which a change reaches an EDID, so that no edit can leave a reference behind.

use super::outcome::{EditError, Edited, Remark};
use super::{overflow, references};
use crate::edid::{Edid, EncodeError, Encoded, Model};

impl Edited {
    /// Takes an EDID that is finished already, and notes what was rounded in it.
    pub(super) fn accept(&mut self, encoded: Encoded) {
        self.edid = encoded.edid;
        self.remarks.extend(encoded.roundings.into_iter().map(Remark::Rounded));
    }

    /// Takes `model` for the EDID, once its references are right and its parts have room.
    pub(super) fn commit(&mut self, mut model: Model) -> Result<(), EditError> {
        references::follow(self.edid.model(), &mut model);
        self.remarks.extend(overflow::resolve(&self.edid, &mut model)?);
        self.accept(model.encode()?);
        Ok(())
    }

    /// Commits what `change` makes of the model.
    pub(super) fn change(&mut self, change: impl FnOnce(&mut Model)) -> Result<(), EditError> {
        let mut model = self.edid.model().clone();
        change(&mut model);
        self.commit(model)
    }

    /// The same for a change that may be refused.
    pub(super) fn try_change(
        &mut self,
        change: impl FnOnce(&mut Model) -> Result<(), EditError>,
    ) -> Result<(), EditError> {
        let mut model = self.edid.model().clone();
        change(&mut model)?;
        self.commit(model)
    }
}

/// What `edid` becomes when `change` is made to it, with nothing moved to make room.
pub(super) fn changed(
    edid: &Edid,
    change: impl FnOnce(&mut Model),
) -> Result<Encoded, EncodeError> {
    let mut model = edid.model().clone();
    change(&mut model);
    references::follow(edid.model(), &mut model);
    model.encode()
}
