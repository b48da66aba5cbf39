//! How a build is cut into partitions, which shapes the file, and how it shares out its memory,
//! which does not.

use super::rows::{BINS, Load, Rows};
use super::tape::BLOCK_BYTES;

pub(super) const DEFAULT_MEMORY: u64 = 1 << 30;

/// A partition's keys and records are worked on in the processor's cache.
const PARTITION_ROWS: u64 = 1 << 16;
const PARTITION_BYTES: u64 = 1 << 22;

/// An ordinary partition is encoded in this much memory.
const LEAST_TASK_MEMORY: u64 = 32 << 20;

/// Bins that need more than this are split rather than given fewer threads.
const AMPLE_TASK_MEMORY: u64 = 64 << 20;

/// Depends on the rows alone, so that threads and memory cannot change the file.
#[derive(Clone, Copy)]
pub(super) struct Partitioning {
    pub(super) partitions: usize,
    most_key_bytes: u64,
}

impl Partitioning {
    pub(super) fn of(rows: &Rows) -> Self {
        let wanted =
            rows.count.div_ceil(PARTITION_ROWS).max(rows.data_bytes.div_ceil(PARTITION_BYTES));
        Self {
            partitions: wanted.min(rows.count).next_power_of_two() as usize,
            most_key_bytes: 2 * PARTITION_BYTES + 32 * rows.longest_key as u64,
        }
    }

    /// A partition's distinct keys must fit in memory. Only keys prepared against the seed come
    /// to twice their share.
    pub(super) fn is_crowded(&self, keys: usize, key_bytes: u64) -> bool {
        keys as u64 > 2 * PARTITION_ROWS || key_bytes > self.most_key_bytes
    }
}

/// The part of `memory` in which rows may stay until the end.
/// Those that wait for their shard's turn get half, and that shard's own the rest.
pub(super) fn room_for_rows(memory: u64, waiting_shards: usize) -> u64 {
    let room = (memory / 8 * 3).saturating_sub(((BINS + waiting_shards) * BLOCK_BYTES) as u64);
    if waiting_shards == 0 { room } else { room / 2 }
}

/// The shares of the memory that rows leave: a half for the running tasks, and an eighth for the
/// partitions that wait to be written.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) threads: usize,
    pub(super) task_memory: u64,
    pub(super) wave_bytes: u64,
}

impl Budget {
    pub(super) fn new(memory: u64, most_threads: usize, rows: &Rows, partitions: usize) -> Self {
        let (all, tasks) = (rows.load(0..BINS), partitions.min(BINS) as u64);
        let usual = task_memory(Load { rows: all.rows / tasks, bytes: all.bytes / tasks });
        let each = (usual + usual / 8).clamp(LEAST_TASK_MEMORY, AMPLE_TASK_MEMORY);
        let threads = (memory / 2 / each).clamp(1, most_threads as u64);
        // Far more than the usual means repeated keys, and those are faster streamed.
        let useful = AMPLE_TASK_MEMORY.max(4 * usual);
        Self {
            threads: threads as usize,
            task_memory: (memory / 2 / threads).clamp(LEAST_TASK_MEMORY, useful),
            wave_bytes: memory / 16,
        }
    }
}

/// About what it takes to encode `load` in memory: the rows, their lists of values and the output;
/// a handle for each row; and the tables of one partition at a time.
pub(super) fn task_memory(load: Load) -> u64 {
    3 * load.bytes + 96 * load.rows + 128 * load.rows.min(PARTITION_ROWS)
}
