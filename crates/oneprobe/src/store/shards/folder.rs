//! Opening a folder of shards, and replacing its content all at once.

use alloc::vec::Vec;
use std::fs::{self, DirEntry, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::MOST_SHARDS;
use super::manifest::{self, Shard};
use crate::store::file::StoreFile;
use crate::store::{Error, MappedFile, Replacement};

/// Each shard, in order, checked against the manifest.
pub(in crate::store) fn open(folder: &Path) -> Result<Vec<StoreFile<MappedFile>>, Error> {
    let mut shards = read_manifest(folder)?;
    loop {
        let error = match open_shards(folder, &shards) {
            Ok(files) => return Ok(files),
            Err(error) => error,
        };
        // A build may have replaced the manifest meanwhile, and removed the shards that it named.
        let newer = read_manifest(folder)?;
        if newer == shards {
            return Err(error);
        }
        shards = newer;
    }
}

fn read_manifest(folder: &Path) -> Result<Vec<Shard>, Error> {
    let path = folder.join(manifest::FILE_NAME);
    let mut bytes = Vec::new();
    // Asked first, because opening a named pipe would wait for a writer.
    match fs::metadata(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Err(Error::NoManifest),
        Ok(metadata) if !metadata.is_file() => return Err(Error::NoManifest),
        _ => File::open(&path)
            .and_then(|file| file.take(manifest::MOST_BYTES).read_to_end(&mut bytes))
            .map_err(Error::io("read", &path))?,
    };
    manifest::read(&bytes).map_err(|error| match error {
        Error::NotAStore => Error::NoManifest,
        _ => error,
    })
}

fn open_shards(folder: &Path, shards: &[Shard]) -> Result<Vec<StoreFile<MappedFile>>, Error> {
    let mut files: Vec<StoreFile<_>> = Vec::with_capacity(shards.len());
    for (index, &shard) in shards.iter().enumerate() {
        let name = shard.file_name(index);
        let mut file = StoreFile::open(&folder.join(&name)).map_err(Error::in_shard(&name))?;
        let is_like_first = files.first().is_none_or(|first| file.joins(first));
        if file.identity() != shard || !is_like_first {
            return Err(Error::ForeignShard { name });
        }
        file.shard_name = Some(name);
        files.push(file);
    }
    Ok(files)
}

/// For the Python package, and not supported: writes the manifest of shards that were built one by
/// one. Each is the checksum and the bytes of its [`Summary`](crate::store::Summary).
pub fn commit_shards(folder: &Path, shards: &[(u32, u64)]) -> Result<(), Error> {
    let shards = Vec::from_iter(shards.iter().map(|&(checksum, bytes)| Shard { checksum, bytes }));
    let mut folder = NewFolder::new(folder, u32::try_from(shards.len()).unwrap_or(u32::MAX))?;
    folder.wait_for_turn()?;
    folder.commit(&shards)
}

/// A folder that is getting new shards. Dropped before its commit, it removes what it added.
#[derive(Debug)]
pub(in crate::store) struct NewFolder {
    path: PathBuf,
    is_made: bool,
    added: Vec<PathBuf>,
    /// An old shard, whose permissions the new ones get.
    model: Option<PathBuf>,
    lock: Option<File>,
}

impl NewFolder {
    /// Checks that shards can go to `path`, and changes nothing.
    pub(in crate::store) fn new(path: &Path, shards: u32) -> Result<Self, Error> {
        if !(1..=MOST_SHARDS).contains(&shards) {
            return Err(Error::BadShardCount { count: shards });
        }
        let refuse = |cause| Err(io::Error::new(ErrorKind::InvalidInput, cause));
        let old = read_manifest(path);
        let model = old.as_ref().ok().map(|shards| path.join(shards[0].file_name(0)));
        let folder =
            Self { path: path.into(), is_made: false, added: Vec::new(), model, lock: None };
        let check = || {
            if path.exists() && !path.is_dir() {
                return refuse("it is a file, and shards need a folder");
            }
            if folder.manifest().exists() && matches!(old, Err(Error::NoManifest)) {
                return refuse("it has another program's manifest");
            }
            tempfile::tempfile_in(folder.nearest()).map(drop)
        };
        check().map_err(Error::io("create", path))?;
        Ok(folder)
    }

    /// The folder, or while that is not there the one above it.
    pub(in crate::store) fn nearest(&self) -> PathBuf {
        let above = self.path.parent().filter(|_| !self.path.is_dir());
        Path::new(".").join(above.unwrap_or(&self.path))
    }

    fn manifest(&self) -> PathBuf {
        self.path.join(manifest::FILE_NAME)
    }

    fn make(&mut self) -> io::Result<()> {
        let above = self.nearest();
        match fs::create_dir(&self.path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(()),
            made => {
                made?;
                self.is_made = true;
                cfg!(unix).then(|| File::open(above)?.sync_all()).transpose().map(drop)
            }
        }
    }

    /// Until this is dropped other builds wait, since each would remove the other's shards.
    pub(in crate::store) fn wait_for_turn(&mut self) -> Result<(), Error> {
        self.make().map_err(Error::io("create", &self.path))?;
        // Windows and NFS cannot lock a folder.
        self.lock = File::open(&self.path).ok();
        let is_interrupted = |error: io::Error| error.kind() == ErrorKind::Interrupted;
        while self.lock.as_ref().is_some_and(|folder| folder.lock().is_err_and(is_interrupted)) {}
        Ok(())
    }

    /// A file that has no name yet.
    pub(in crate::store) fn start_shard(&mut self) -> Result<Replacement, Error> {
        let model = self.model.clone().filter(|old| old.is_file()).unwrap_or(self.manifest());
        self.make().and_then(|()| Replacement::at(&model)).map_err(Error::io("create", &self.path))
    }

    pub(in crate::store) fn add(
        &mut self,
        file: Replacement,
        index: usize,
        shard: Shard,
    ) -> Result<(), Error> {
        let name = shard.file_name(index);
        let path = self.path.join(&name);
        if !path.exists() {
            self.added.push(path.clone());
        }
        file.named(&name).commit(&path, true)
    }

    /// Writes the manifest, and then removes the shards that it does not name.
    pub(in crate::store) fn commit(mut self, shards: &[Shard]) -> Result<(), Error> {
        open_shards(&self.path, shards)?;
        let path = self.manifest();
        let file = Replacement::at(&path).map_err(Error::io("create", &path))?;
        file.file()
            .write_all(manifest::write(shards).as_bytes())
            .map_err(Error::io("write", &path))?;
        // Even a commit that fails may have put the manifest in place.
        self.keep();
        file.commit(&path, true)?;

        // The store is complete. What cannot be removed only takes room until the next build.
        for entry in fs::read_dir(&self.path).into_iter().flatten().flatten() {
            if is_stale_shard(&entry, shards) {
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(())
    }

    pub(in crate::store) fn keep(&mut self) {
        self.added.clear();
        self.is_made = false;
    }
}

impl Drop for NewFolder {
    fn drop(&mut self) {
        self.added.iter().for_each(|path| drop(fs::remove_file(path)));
        if self.is_made {
            let _ = fs::remove_dir(&self.path);
        }
        // Closing is not enough if a forked process shares the descriptor.
        self.lock.iter().for_each(|folder| drop(folder.unlock()));
    }
}

/// A user's file may be named like a shard, as `00001-20240131.probe` is, so its header is read.
fn is_stale_shard(entry: &DirEntry, current: &[Shard]) -> bool {
    let named = entry.file_name().to_str().and_then(manifest::parse_file_name);
    named.is_some_and(|(index, checksum)| {
        current.get(index).is_none_or(|shard| shard.checksum != checksum)
            && StoreFile::open(&entry.path()).is_ok_and(|file| file.identity().checksum == checksum)
    })
}
