//! Replacing a file all at once, so that a failed write leaves the old one whole and nothing else.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

pub(super) fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, content);
    }
    survive_size_limit()?;
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let create = |temporary: &Path| File::create_new(temporary);
    let mut file =
        tempfile::Builder::new().make_in(target.parent().unwrap_or(Path::new(".")), create)?;
    // Before the content goes in, which may be private. A change of owner clears some mode bits.
    let keeps_owner = old.as_ref().is_none_or(|old| give_owner(file.as_file(), old).is_ok());
    old.iter().try_for_each(|old| file.as_file().set_permissions(old.permissions()))?;
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_all()?;
    if keeps_owner {
        return file.persist(target).map(drop).map_err(|failure| failure.error);
    }
    // Only root may give a file away. The copy has shown that there is room for the content.
    drop(file);
    let mut file = File::options().write(true).open(target)?;
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
fn give_owner(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = file.metadata()?;
    let changed = |new, old| (new != old).then_some(old);
    match (changed(new.uid(), old.uid()), changed(new.gid(), old.gid())) {
        (None, None) => Ok(()),
        (user, group) => fchown(file, user, group),
    }
}

#[cfg(not(unix))]
fn give_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// Makes a write past `ulimit -f` fail, where it would kill the process before it can tidy up.
fn survive_size_limit() -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use nix::sys::signal::{SigSet, Signal};
        SigSet::from_iter([Signal::SIGXFSZ]).thread_block()?;
    }
    Ok(())
}
