//! A new file that takes the place of an old one all at once, or leaves no trace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::Error;

/// Public for the `oneprobe` command, and not supported.
#[derive(Debug)]
pub struct Replacement {
    file: File,
    /// `None` while the file has no name, so that not even a kill leaves it behind.
    temporary_name: Option<TempPath>,
    target: PathBuf,
    /// Opened early, so that it cannot fail after the rename. Only Unix can sync a folder.
    folder: Option<File>,
}

impl Replacement {
    /// Through a symbolic link, the file that it points to is replaced, or made.
    pub fn new(path: &Path) -> io::Result<Self> {
        Self::at(&follow_links(std::path::absolute(path)?)?)
    }

    /// If `path` is a symbolic link, the link itself is replaced.
    pub fn at(path: &Path) -> io::Result<Self> {
        let target = std::path::absolute(path)?;
        let old = fs::metadata(&target).ok();
        let names_a_folder = target.file_name().is_none()
            || target.to_string_lossy().ends_with(std::path::is_separator);
        if names_a_folder || old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let (file, temporary_name) = match unnamed::create(folder(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) =
                    with_temporary_name(&target, |name| File::create_new(name))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(old.permissions());
        }
        let folder = cfg!(unix).then(|| File::open(folder(&target))).transpose()?;
        Ok(Self { file, temporary_name, target, folder })
    }

    /// With another name in the same folder as its target.
    pub(super) fn named(mut self, name: &str) -> Self {
        self.target.set_file_name(name);
        self
    }

    /// The new file.
    pub fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn folder(&self) -> &Path {
        folder(&self.target)
    }

    /// Syncs the file, renames it to the target and syncs the folder. Errors name `path`.
    pub fn commit(self, path: &Path, may_overwrite: bool) -> Result<(), Error> {
        let Self { file, temporary_name, target, folder } = self;
        let replace = || -> io::Result<()> {
            file.sync_all()?;
            let name = match temporary_name {
                Some(name) => name,
                None => with_temporary_name(&target, |name| unnamed::link(&file, name))?
                    .into_temp_path(),
            };
            Ok(if may_overwrite { name.persist(&target) } else { name.persist_noclobber(&target) }?)
        };
        replace().map_err(Error::io("write", path))?;
        folder
            .iter()
            .try_for_each(File::sync_all)
            .map_err(Error::io("sync the folder of the new", path))
    }
}

fn follow_links(mut path: PathBuf) -> io::Result<PathBuf> {
    for _ in 0..40 {
        let Ok(destination) = fs::read_link(&path) else { return Ok(path) };
        path = folder(&path).join(destination);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder(target: &Path) -> &Path {
    target.parent().expect("an absolute path with a file name has a parent")
}

fn with_temporary_name<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".oneprobe-").suffix(".tmp").make_in(folder(target), make)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` where the file system has no `O_TMPFILE`, or `/proc` is missing.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        descriptor_path(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, descriptor_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor_path(file: &File) -> PathBuf {
        alloc::format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
