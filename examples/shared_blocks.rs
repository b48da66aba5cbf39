//! The blocks that two versions of a file share, found as rsync finds them: hash the old file's
//! blocks, and roll over the new one, where a block may now begin at any offset.
//!
//! `cargo run --release --example shared_blocks -- OLD NEW`

mod shared;

use anyhow::Result;
use oneprobe::HashMap;
use oneprobe::hash::{Function, RollingPolynomial};

const BLOCK_BYTES: usize = 64;

#[derive(Debug, PartialEq)]
struct Run {
    old: usize,
    new: usize,
    bytes: usize,
}

fn shared_runs(function: &Function<RollingPolynomial>, old: &[u8], new: &[u8]) -> Vec<Run> {
    let blocks = old.chunks_exact(BLOCK_BYTES).enumerate().rev();
    let starts: HashMap<u64, usize> =
        blocks.map(|(index, block)| (function.hash_bytes(block), index * BLOCK_BYTES)).collect();
    let (mut runs, mut covered) = (Vec::new(), 0);
    for (at, hash) in function.windows(new, BLOCK_BYTES).enumerate() {
        let Some(&start) = starts.get(&hash).filter(|_| at >= covered) else { continue };
        // Equal hashes only suggest a match. The bytes say whether it is one, and how far it goes.
        let bytes =
            old[start..].iter().zip(&new[at..]).take_while(|(one, other)| one == other).count();
        if bytes >= BLOCK_BYTES {
            runs.push(Run { old: start, new: at, bytes });
            covered = at + bytes;
        }
    }
    runs
}

fn main() -> Result<()> {
    let [old, new] = shared::two_arguments("shared_blocks OLD NEW")?;
    let (old, new) = (shared::bytes(&old)?, shared::bytes(&new)?);
    let runs = shared_runs(&shared::rolling_hash(), &old, &new);
    let total = format!(
        "{} of {} bytes are shared",
        runs.iter().map(|run| run.bytes).sum::<usize>(),
        new.len()
    );
    let lines =
        runs.iter().map(|Run { old, new, bytes }| format!("{bytes} bytes at {new} were at {old}"));
    shared::print(lines.chain([total]))
}

#[test]
fn blocks_are_found_after_they_have_moved() {
    use oneprobe::hash::Family;

    let old = Vec::from_iter((1000..1160).flat_map(|number: u32| number.to_string().into_bytes()));
    let new = [&old[320..], b"new", &old[..200], b"!", &old[201..320]].concat();
    let runs = shared_runs(&RollingPolynomial::default().draw(1), &old, &new);
    let wanted = [(320, 0, 320), (0, 323, 200), (256, 579, 64)];
    assert_eq!(runs, wanted.map(|(old, new, bytes)| Run { old, new, bytes }));
}
