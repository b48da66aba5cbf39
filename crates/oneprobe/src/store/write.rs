//! Encodes the partitions on all threads, within the memory limit, and writes them in order.

use alloc::vec::Vec;
use core::ops::Range;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use super::directory::{ENTRY_BYTES, Partition};
use super::encode::{Failure, Recipe, encode};
use super::header::Header;
use super::rows::{BINS, Rows};
use super::sizing::{Budget, task_memory};
use super::streamed;
use crate::parallel::{self, Pool};

/// One try at writing the whole file.
pub(super) struct Attempt<'a> {
    pub(super) recipe: Recipe,
    pub(super) budget: Budget,
    pub(super) pool: &'a Pool,
    pub(super) file: &'a File,
}

/// What has become of the partitions so far.
struct Output<'a> {
    header: &'a mut Header,
    directory: Vec<u8>,
    unwritten: Vec<Vec<u8>>,
    earliest_repeat: Option<Failure>,
    done: u64,
    progress: &'a mut dyn FnMut(u64, u64),
}

/// Some bins, which cover one partition or are one bin.
#[derive(Clone)]
struct Task {
    bins: Range<usize>,
    partitions: usize,
}

impl Attempt<'_> {
    /// Fills in the counts of `header` on the way.
    pub(super) fn write(
        &self,
        rows: &Rows,
        header: &mut Header,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<(), Failure> {
        let (mut file, partitions) = (self.file, self.recipe.partitioning.partitions);
        (header.seed, header.partitions, header.keys) = (rows.seed(), partitions as u64, 0);
        header.file_bytes = (header.to_bytes().len() + partitions * ENTRY_BYTES) as u64;
        file.set_len(0)?;
        file.seek(SeekFrom::Start(header.file_bytes))?;

        let mut output = Output {
            header,
            directory: Vec::with_capacity(partitions * ENTRY_BYTES),
            unwritten: Vec::new(),
            earliest_repeat: None,
            done: 0,
            progress,
        };
        self.write_rows(rows, partitions, &mut output)?;
        let Output { header, directory, mut unwritten, earliest_repeat, .. } = output;
        earliest_repeat.map_or(Ok(()), Err)?;
        append(file, &mut unwritten)?;

        header.values = if header.multi_value { rows.count } else { header.keys };
        header.directory_checksum = crc32fast::hash(&directory);
        file.rewind()?;
        file.write_all(&header.to_bytes())?;
        Ok(file.write_all(&directory)?)
    }

    fn write_rows(
        &self,
        rows: &Rows,
        partitions: usize,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let count = partitions.min(rows.bin_count());
        let bins = rows.bin_count() / count;
        let task =
            |index| Task { bins: index * bins..(index + 1) * bins, partitions: partitions / count };
        let tasks: Vec<Task> = (0..count).map(task).collect();
        let mut tasks = &tasks[..];
        while let Some(first) = tasks.first() {
            let wave = self.wave_len(rows, tasks);
            if wave > 0 {
                self.write_wave(rows, &tasks[..wave], output)?;
            } else {
                self.write_oversized(rows, first.clone(), output)?;
            }
            tasks = &tasks[wave.max(1)..];
            (output.progress)(output.done, output.header.partitions);
        }
        Ok(())
    }

    /// How many of the next tasks to encode in memory together.
    fn wave_len(&self, rows: &Rows, tasks: &[Task]) -> usize {
        let Budget { threads, task_memory: limit, wave_bytes } = self.budget;
        let mut bytes = 0;
        let fits = |&(index, task): &(usize, &Task)| {
            let load = rows.load(task.bins.clone());
            // A wave stops growing only where each thread has as many tasks.
            let wanted = index % threads > 0 || bytes + threads as u64 * load.bytes <= wave_bytes;
            bytes += load.bytes;
            (index == 0 || wanted) && task_memory(load) <= limit
        };
        tasks.iter().enumerate().take(4 * threads).take_while(fits).count()
    }

    /// Writes the last wave meanwhile.
    fn write_wave(&self, rows: &Rows, tasks: &[Task], output: &mut Output) -> Result<(), Failure> {
        let encode_task = |index: usize| -> Result<Vec<_>, Failure> {
            let (Task { bins, partitions }, mut buffer) = (tasks[index].clone(), Vec::new());
            let lists = rows.by_partition(bins, partitions, &mut buffer)?;
            Ok(lists.into_iter().map(|rows| encode(rows, self.recipe)).collect())
        };
        let encode_all = || parallel::map(tasks.len(), encode_task);
        // A lone partition has nothing to overlap with, so it starts no threads.
        let (written, encoded) = if output.header.partitions == 1 {
            (Ok(()), encode_all())
        } else {
            self.pool.join(|| append(self.file, &mut output.unwritten), encode_all)
        };
        written?;
        for task in encoded {
            for encoded in task? {
                match encoded {
                    Ok((partition, bytes)) => output.add(partition, Some(bytes)),
                    Err(failure) => output.fail(failure)?,
                }
            }
        }
        Ok(())
    }

    fn write_oversized(&self, rows: &Rows, task: Task, output: &mut Output) -> Result<(), Failure> {
        append(self.file, &mut output.unwritten)?;
        if task.partitions > 1 {
            let split = rows.split(task.bins.start, task.partitions.min(BINS))?;
            return self.write_rows(&split, task.partitions, output);
        }
        match streamed::write(rows, task.bins, self.recipe, self.file) {
            Ok(partition) => output.add(partition, None),
            Err(failure) => output.fail(failure)?,
        }
        Ok(())
    }
}

impl Output<'_> {
    fn add(&mut self, partition: Partition, unwritten: Option<Vec<u8>>) {
        self.done += 1;
        // After a repeat, the rest is encoded only to look for an earlier one.
        if self.earliest_repeat.is_none() {
            partition.moved(self.header.file_bytes).write(&mut self.directory);
            self.header.file_bytes += partition.end;
            self.header.keys += partition.level.slots;
            self.unwritten.extend(unwritten);
        }
    }

    /// Ends the attempt, unless the failure is a repeat.
    fn fail(&mut self, failure: Failure) -> Result<(), Failure> {
        self.done += 1;
        match (&failure, &self.earliest_repeat) {
            (Failure::Repeat { second, .. }, Some(Failure::Repeat { second: known, .. }))
                if known <= second => {}
            (Failure::Repeat { .. }, _) => self.earliest_repeat = Some(failure),
            _ => return Err(failure),
        }
        Ok(())
    }
}

fn append(mut file: &File, partitions: &mut Vec<Vec<u8>>) -> io::Result<()> {
    partitions.drain(..).try_for_each(|bytes| file.write_all(&bytes))
}
