//! FILE to FILE.Z and back, so that at any moment one of them is whole.

use std::fs::{self, File, FileTimes, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use oneprobe::store::Replacement;

use super::Job;
use crate::terminal;

impl Job<'_> {
    pub(super) fn convert_in_place(&mut self, source: &Path) -> Result<()> {
        let name = source.display().to_string();
        let removes = self.is_lossless && !self.files.keep;
        let (mut input, before) = self.open_source(source, removes)?;
        let target = self.target_of(source)?;
        let target_name = target.display().to_string();
        ensure!(
            self.files.force || target.symlink_metadata().is_err(),
            "{target_name} exists; -f overwrites it"
        );
        let cannot_write = || format!("cannot write {target_name}");
        let output = Replacement::at(&target).with_context(cannot_write)?;
        let mut file = output.file();
        // Before the data, which may be private.
        let has_attributes = copy_owner_and_mode(&before, file).is_ok();

        let bar = terminal::byte_bar("reading", Some(before.len()));
        self.conversion.run((&mut input, &name), (&mut file, &target_name), &bar)?;
        let grows =
            self.is_z && self.conversion.compresses() && file.metadata()?.len() >= before.len();
        ensure!(
            !grows || self.files.force,
            "{name} would not get smaller, so it is left as it is; -f compresses it anyway"
        );
        // Once more, since writing clears the set-user-ID bit.
        let copied = copy_owner_and_mode(&before, file).and(copy_times(&before, file));
        if !has_attributes || copied.is_err() {
            terminal::say_notes([format!(
                "{target_name} did not get the mode and times of {name}"
            )]);
        }
        output.commit(&target, self.files.force)?;

        if removes {
            let after = fs::metadata(source).with_context(|| format!("cannot remove {name}"))?;
            ensure!(
                after.len() == before.len() && after.modified().ok() == before.modified().ok(),
                "{name} changed while it was read, so it is kept beside {target_name}"
            );
            fs::remove_file(source).with_context(|| format!("cannot remove {name}"))?;
        }
        Ok(())
    }

    fn open_source(&self, source: &Path, removes: bool) -> Result<(File, Metadata)> {
        let name = source.display();
        let cannot_open = || format!("cannot open {name}");
        // Checked before it is opened, since opening a named pipe blocks.
        let metadata = fs::metadata(source).with_context(cannot_open)?;
        ensure!(!metadata.is_dir(), "{name} is a folder; name the files in it");
        ensure!(metadata.is_file(), "{name} is not a regular file; -c reads it");
        if removes && !self.files.force {
            ensure!(!source.is_symlink(), "{name} is a symbolic link; give -k to keep it, or -f");
            ensure!(links(&metadata) < 2, "{name} has other links; give -k to keep it, or -f");
        }
        Ok((File::open(source).with_context(cannot_open)?, metadata))
    }

    fn target_of(&self, source: &Path) -> Result<PathBuf> {
        let (name, suffix) = (source.display(), self.suffix());
        if self.conversion.compresses() {
            let is_new = self.files.force || !self.has_suffix(source);
            ensure!(is_new, "{name} already ends in .{suffix}; -f compresses it again");
            Ok(source.with_added_extension(suffix))
        } else {
            ensure!(self.has_suffix(source), "{name} does not end in .{suffix}; -c reads it");
            Ok(source.with_extension(""))
        }
    }
}

fn copy_times(from: &Metadata, to: &File) -> io::Result<()> {
    to.set_times(FileTimes::new().set_accessed(from.accessed()?).set_modified(from.modified()?))
}

#[cfg(unix)]
fn copy_owner_and_mode(from: &Metadata, to: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root may give a file away. Another owner or group does not get the special bits, and
    // another group gets no more than everyone has.
    let mut mode = from.mode() & 0o7777;
    if fchown(to, None, Some(from.gid())).is_err() {
        mode &= !0o2070 | (mode & 0o7) << 3;
    }
    if fchown(to, Some(from.uid()), None).is_err() {
        mode &= !0o4000;
    }
    to.set_permissions(fs::Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn copy_owner_and_mode(from: &Metadata, to: &File) -> io::Result<()> {
    to.set_permissions(from.permissions())
}

#[cfg(unix)]
fn links(file: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::nlink(file)
}

#[cfg(not(unix))]
fn links(_file: &Metadata) -> u64 {
    1
}
