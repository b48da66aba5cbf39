//! The classic LZW, as a use of a dictionary: 4,096 codes of 12 bits, a chained table to encode,
//! and an array to decode. Once the codes are used up, no more are defined.
//!
//! Symbols are numbers below the size of the alphabet, and are their own first codes.
//!
//! ```
//! use oneprobe_classic::lzw;
//!
//! let codes = lzw::encode(&[0, 0, 0, 1], 2, |_| {})?;
//! assert_eq!(codes, [0, 2, 1]);
//! assert_eq!(lzw::decode(&codes, 2, |_| {})?, [0, 0, 0, 1]);
//! # Ok::<(), oneprobe_classic::Error>(())
//! ```

use crate::hash::{Division, Family};
use crate::{ChainedTable, Dictionary, Error};

const CODES: u16 = 4096;
/// The first prime above the number of codes.
const BUCKETS: u64 = 4099;

/// One code, written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The code.
    pub code: u16,
    /// The symbols that it stands for.
    pub phrase: &'a [u8],
    /// What was added to the table with it.
    pub entry: Option<Entry>,
    /// The nodes that the encoder examined for it. The decoder needs no search.
    pub probes: usize,
}

/// A new code: the phrase of an earlier one, and one more symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The new code.
    pub code: u16,
    /// The earlier one.
    pub prefix: u16,
    /// The symbol.
    pub symbol: u8,
}

fn first_free_code(symbols: usize) -> Result<u16, Error> {
    if (1..=256).contains(&symbols) { Ok(symbols as u16) } else { Err(Error::Alphabet { symbols }) }
}

/// Writes the code of the longest known phrase, adds that phrase with the next symbol, and repeats.
///
/// # Errors
///
/// If `alphabet` is not from 1 to 256, or a symbol is not below it.
pub fn encode(
    text: &[u8],
    alphabet: usize,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Vec<u16>, Error> {
    let mut new_codes = first_free_code(alphabet)?..CODES;
    if let Some(position) = text.iter().position(|&symbol| usize::from(symbol) >= alphabet) {
        return Err(Error::UnknownSymbol { symbol: text[position], position });
    }
    let mut table = ChainedTable::new(Division::new(BUCKETS)?.function(&[])?)?;
    let key = |prefix: u16, symbol: u8| u32::from(prefix) << 8 | u32::from(symbol);
    let (mut codes, mut rest) = (Vec::new(), text);
    while let Some(&first) = rest.first() {
        let (mut code, mut length, mut probes) = (u16::from(first), 1, 0);
        while let Some(&symbol) = rest.get(length)
            && let Some(&longer) = table
                .get_observed(&key(code, symbol), |event| probes += usize::from(event.is_probe()))
        {
            (code, length) = (longer, length + 1);
        }
        let entry = rest
            .get(length)
            .and_then(|&symbol| Some(Entry { code: new_codes.next()?, prefix: code, symbol }));
        if let Some(entry) = entry {
            table.insert(key(entry.prefix, entry.symbol), entry.code)?;
        }
        observe(Step { code, phrase: &rest[..length], entry, probes });
        codes.push(code);
        rest = &rest[length..];
    }
    Ok(codes)
}

/// Builds the encoder's table again, one step behind it.
///
/// # Errors
///
/// If `alphabet` is not from 1 to 256, or a code is one that the encoder cannot have had.
pub fn decode(
    codes: &[u16],
    alphabet: usize,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Vec<u8>, Error> {
    let first_new = first_free_code(alphabet)?;
    let (mut table, mut text) = (Vec::<Entry>::new(), Vec::new());
    // The last code, and the first symbol of its phrase.
    let mut previous: Option<(u16, u8)> = None;
    for (position, &code) in codes.iter().enumerate() {
        let (new, start) = (first_new + table.len() as u16, text.len());
        // The new entry ends in this phrase's first symbol. This code may be that very entry, and
        // then begins as the last phrase did.
        let guess = previous.filter(|_| new < CODES).map(|(prefix, symbol)| Entry {
            code: new,
            prefix,
            symbol,
        });
        table.extend(guess);
        let mut rest = code;
        while let Some(index) = rest.checked_sub(first_new) {
            let entry =
                table.get(usize::from(index)).ok_or(Error::UnknownCode { code, position })?;
            text.push(entry.symbol);
            rest = entry.prefix;
        }
        let first = rest as u8;
        text.push(first);
        text[start..].reverse();

        let entry = guess.map(|guess| Entry { symbol: first, ..guess });
        if let Some(entry) = entry {
            table[usize::from(new - first_new)] = entry;
        }
        observe(Step { code, phrase: &text[start..], entry, probes: 0 });
        previous = Some((code, first));
    }
    Ok(text)
}
