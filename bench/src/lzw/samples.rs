//! The kinds of data. The images are synthetic, and the same on every run.

use std::process::Command;

use anyhow::{Result, ensure};
use fastrand::Rng;

const DICTIONARY: &str = "/usr/share/dictd/gcide.dict.dz";
const WIDTH: usize = 4096;
const IMAGE_BYTES: usize = WIDTH * 4096;

/// Debian's `dict-gcide`, 40 MB.
pub fn text() -> Result<&'static [u8]> {
    let output = Command::new("gzip").args(["-dc", DICTIONARY]).output()?;
    ensure!(output.status.success(), "cannot unpack {DICTIONARY}");
    Ok(output.stdout.leak())
}

/// Grey levels: smooth hills at six scales, under a sensor's noise.
pub fn photo() -> &'static [u8] {
    let mut random = Rng::with_seed(3);
    let lattice = Vec::from_iter((0..1 << 16).map(|_| random.f32() - 0.5));
    let hills = |x: usize, y: usize, scale: usize| {
        let corner = |right, down| {
            lattice[(x / scale + right + (y / scale + down) * 1031 + scale * 77) % lattice.len()]
        };
        let mix = |one: f32, other: f32, at: usize| {
            one + (other - one) * (at % scale) as f32 / scale as f32
        };
        mix(mix(corner(0, 0), corner(1, 0), x), mix(corner(0, 1), corner(1, 1), x), y)
    };
    let pixel = |at: usize| {
        let layer =
            |&scale: &usize| hills(at % WIDTH, at / WIDTH, scale) * 7.0 * (scale as f32).sqrt();
        let level: f32 = [4, 16, 32, 64, 256, 512].iter().map(layer).sum();
        (128.0 + level + 4.0 * (random.f32() - 0.5)) as u8
    };
    Vec::from_iter((0..IMAGE_BYTES).map(pixel)).leak()
}

/// Boxes and discs of 32 colours, large to small, as in a chart or a cartoon.
pub fn flat() -> &'static [u8] {
    let (mut random, mut image) = (Rng::with_seed(4), vec![0; IMAGE_BYTES]);
    for shape in 0..3000 {
        let radius = random.usize(2..10 + 20_000 / (shape + 40));
        let [x, y] = [(); 2].map(|()| random.usize(radius..WIDTH - radius));
        let (colour, is_disc) = (random.u8(..32), random.bool());
        for row in y - radius..y + radius {
            let half =
                if is_disc { (radius.pow(2) - row.abs_diff(y).pow(2)).isqrt() } else { radius };
            image[row * WIDTH + x - half..][..2 * half].fill(colour);
        }
    }
    image.leak()
}

pub fn noise() -> &'static [u8] {
    let mut bytes = vec![0; IMAGE_BYTES];
    Rng::with_seed(5).fill(&mut bytes);
    bytes.leak()
}

/// Pieces of 8 KB, from each of the `kinds` in turn.
pub fn strips(kinds: &[&'static [u8]]) -> Vec<&'static [u8]> {
    let strip = |number: usize| &kinds[number % kinds.len()][number * 8192..][..8192];
    (0..IMAGE_BYTES / 8192).map(strip).collect()
}
