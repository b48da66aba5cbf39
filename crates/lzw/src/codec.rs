//! The step that everything is built on.

use alloc::vec::Vec;

use crate::Error;

/// What one step did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes taken from the input. The next step gets the rest.
    pub read: usize,
    /// The bytes at the start of the output that are results. Those after them may have changed.
    pub written: usize,
    /// The stream has ended and is delivered whole. Any input that is left follows its end.
    pub is_done: bool,
}

impl Progress {
    /// `outcome` is known once all output is out. An error waits for a step that delivers nothing.
    pub(crate) fn report(
        read: usize,
        written: usize,
        outcome: Option<Result<(), Error>>,
    ) -> Result<Self, Error> {
        match outcome {
            Some(Err(error)) if written == 0 => Err(error),
            _ => Ok(Self { read, written, is_done: outcome == Some(Ok(())) }),
        }
    }
}

/// An [`Encoder`](crate::Encoder) or a [`Decoder`](crate::Decoder).
///
/// ```
/// use oneprobe_lzw::{Codec, Decoder, Dialect};
///
/// let mut decoder = Decoder::new(Dialect::Z);
/// let (mut input, mut row, mut text) = (&[0x1f, 0x9d, 0x90, 0x41, 0x84, 0][..], [0], Vec::new());
/// loop {
///     let progress = decoder.step(input, &mut row, true)?;
///     input = &input[progress.read..];
///     text.extend_from_slice(&row[..progress.written]);
///     if progress.is_done {
///         break;
///     }
/// }
/// assert_eq!(text, b"AB");
/// # Ok::<(), oneprobe_lzw::Error>(())
/// ```
pub trait Codec {
    /// Converts until `input` is used up, `output` is full or the stream ends. `is_last` says that
    /// no input follows this. Buffers may have any size; those of some kilobytes are faster.
    ///
    /// A fault is returned once all output before it has been delivered, and from then on.
    fn step(&mut self, input: &[u8], output: &mut [u8], is_last: bool) -> Result<Progress, Error>;

    /// Starts a new stream with the same settings. It is cheap, and allocates nothing.
    fn reset(&mut self);

    /// Resets, converts the whole stream `input`, and appends the result to `output`. After an
    /// error, `output` has the part that was good.
    fn convert_into(&mut self, mut input: &[u8], output: &mut Vec<u8>) -> Result<(), Error> {
        self.reset();
        let mut room = (4 * input.len().min(1 << 16)).max(256);
        loop {
            let filled = output.len();
            output.resize(filled + room, 0);
            let outcome = self.step(input, &mut output[filled..], true);
            output.truncate(filled + outcome.map_or(0, |progress| progress.written));
            let progress = outcome?;
            if progress.is_done {
                return Ok(());
            }
            (input, room) = (&input[progress.read..], (2 * room).min(1 << 18));
        }
    }

    /// Resets, and converts the whole stream `input`.
    fn convert(&mut self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let mut output = Vec::new();
        self.convert_into(input, &mut output).map(|()| output)
    }
}

impl<C: Codec + ?Sized> Codec for &mut C {
    fn step(&mut self, input: &[u8], output: &mut [u8], is_last: bool) -> Result<Progress, Error> {
        (**self).step(input, output, is_last)
    }

    fn reset(&mut self) {
        (**self).reset();
    }
}
