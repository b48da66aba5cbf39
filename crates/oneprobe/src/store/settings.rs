//! What shapes a file besides its rows, and the attempts to write it.

use std::fs::File;
use std::path::Path;

use super::encode::{Failure, Recipe};
use super::header::Header;
use super::rows::Rows;
use super::sizing::{Budget, DEFAULT_MEMORY, Partitioning};
use super::write::Attempt;
use super::{Duplicates, Error, Schema};
use crate::parallel::{self, Pool};
use crate::perfect::reseed::ATTEMPTS;

pub(super) struct Settings {
    pub(super) ignore_case: bool,
    pub(super) seed: u64,
    pub(super) memory: u64,
    pub(super) schema: Schema,
    pub(super) duplicates: Duplicates,
    pub(super) threads: Option<usize>,
}

impl Settings {
    pub(super) fn new() -> Self {
        Self {
            ignore_case: false,
            seed: 0,
            memory: DEFAULT_MEMORY,
            schema: Schema::default(),
            duplicates: Duplicates::default(),
            threads: None,
        }
    }

    /// Errors name `path`.
    pub(super) fn write(
        &self,
        mut rows: Rows,
        file: &File,
        path: &Path,
        mut progress: &mut dyn FnMut(u64, u64),
    ) -> Result<Header, Error> {
        let Self { seed, memory, duplicates, threads, .. } = *self;
        if rows.seed() != seed {
            rows = rows.rehashed(seed)?;
        }
        let partitioning = Partitioning::of(&rows);
        // Asking for the pool's size would start it, and a lone partition needs none.
        let offered = match partitioning.partitions {
            1 => 1,
            _ => threads.unwrap_or_else(parallel::threads),
        };
        let budget = Budget::new(memory, offered, &rows, partitioning.partitions);
        let own_pool = threads.is_some() || budget.threads < offered;
        let pool = Pool::new(own_pool.then_some(budget.threads))
            .map_err(Error::io("start threads to write", path))?;
        let mut header =
            Header::blank(self.schema.clone(), duplicates == Duplicates::All, self.ignore_case);
        for number in 1.. {
            let accept_any_seed = number == ATTEMPTS;
            let recipe = Recipe { seed: rows.seed(), duplicates, partitioning, accept_any_seed };
            let attempt = Attempt { recipe, budget, pool: &pool, file };
            match attempt.write(&rows, &mut header, &mut progress) {
                Ok(()) => break,
                Err(Failure::BadSeed) => rows = rows.rehashed(rows.next_seed()?)?,
                Err(Failure::Repeat { key, first, second }) => {
                    return Err(Error::DuplicateKey { key, first, second });
                }
                Err(Failure::Output(error)) => return Err(Error::io("write", path)(error)),
                Err(Failure::Spill(error)) => return Err(error),
            }
        }
        Ok(header)
    }
}
