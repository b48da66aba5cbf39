//! Append-only byte streams that stay in memory while there is room, and go on in a temporary file.

use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::Error;

pub(super) const BLOCK_BYTES: usize = 1 << 15;

/// A block on disk ends with the offset of the next, so that no list of them grows in memory.
const LINK_BYTES: usize = 8;
const PAYLOAD_BYTES: usize = BLOCK_BYTES - LINK_BYTES;

/// Where the full blocks of some tapes go.
pub(super) struct Space {
    /// How many bytes of blocks may be in memory.
    pub(super) room: u64,
    pub(super) folder: PathBuf,
    held: u64,
    /// Made for the first block that does not fit. It has no name, so not even a kill leaves it.
    file: Mutex<Option<File>>,
    file_bytes: u64,
}

impl Space {
    pub(super) fn new(room: u64, folder: PathBuf) -> Self {
        Self { room, folder, held: 0, file: Mutex::new(None), file_bytes: 0 }
    }

    /// Another space, with the room that this one has not used.
    pub(super) fn rest(&self) -> Self {
        Self::new(self.room.saturating_sub(self.held), self.folder.clone())
    }

    fn reserve_block(&mut self) -> u64 {
        self.file_bytes += BLOCK_BYTES as u64;
        self.file_bytes - BLOCK_BYTES as u64
    }

    fn at(&self, offset: u64, work: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let file = match &mut *file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&self.folder)?),
        };
        file.seek(SeekFrom::Start(offset))?;
        work(file)
    }
}

/// Its bytes are the held blocks, then the spilled ones, then `open`.
#[derive(Clone, Default)]
pub(super) struct Tape {
    open: Vec<u8>,
    held: Vec<Vec<u8>>,
    spilled: u64,
    first_offset: u64,
    next_offset: u64,
}

impl Tape {
    pub(super) fn len(&self) -> u64 {
        (self.held.len() as u64 + self.spilled) * PAYLOAD_BYTES as u64 + self.open.len() as u64
    }

    /// The open block, if `bytes` more can be pushed onto it.
    #[inline(always)]
    pub(super) fn open_with_room(&mut self, bytes: usize) -> Option<&mut Vec<u8>> {
        (bytes <= PAYLOAD_BYTES - self.open.len()).then_some(&mut self.open)
    }

    pub(super) fn append(&mut self, mut bytes: &[u8], space: &mut Space) -> Result<(), Error> {
        while let Some(fitting) = bytes.split_off(..PAYLOAD_BYTES - self.open.len()) {
            self.open.reserve_exact(fitting.len() + LINK_BYTES);
            self.open.extend_from_slice(fitting);
            self.close_block(space)?;
        }
        self.open.extend_from_slice(bytes);
        Ok(())
    }

    fn close_block(&mut self, space: &mut Space) -> Result<(), Error> {
        if self.spilled == 0 {
            if space.held + BLOCK_BYTES as u64 <= space.room {
                space.held += BLOCK_BYTES as u64;
                self.held.push(core::mem::replace(&mut self.open, Vec::with_capacity(BLOCK_BYTES)));
                return Ok(());
            }
            self.first_offset = space.reserve_block();
            self.next_offset = self.first_offset;
        }
        let offset = core::mem::replace(&mut self.next_offset, space.reserve_block());
        self.open.extend_from_slice(&self.next_offset.to_le_bytes());
        let written = space.at(offset, |file| file.write_all(&self.open));
        self.open.clear();
        self.spilled += 1;
        written.map_err(Error::io("write a temporary file in", &space.folder))
    }

    /// Shows `visit` all the bytes, a block at a time.
    pub(super) fn each_block<E: From<Error>>(
        &self,
        space: &Space,
        mut visit: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.held.iter().try_for_each(|block| visit(block))?;
        let (mut block, mut offset) = (Vec::new(), self.first_offset);
        for _ in 0..self.spilled {
            block.resize(BLOCK_BYTES, 0);
            space
                .at(offset, |file| file.read_exact(&mut block))
                .map_err(Error::io("read a temporary file in", &space.folder))?;
            let (payload, link) = block.split_last_chunk().expect("a block has a link");
            offset = u64::from_le_bytes(*link);
            visit(payload)?;
        }
        visit(&self.open)
    }
}
