//! Finds the records of a JSON text one at a time, however large the text is.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::record::{JsonRecord, Members, is_array_of_objects, mark_strings};
use super::{MOST_DEPTH, PAIR_NAMES};
use crate::buffer::Buffer;
use crate::columns::{self, loosely};
use crate::error::{Cause, Fault, quoted};
use crate::text::lines;
use crate::{Format, Options};

#[derive(Clone, Copy, PartialEq)]
enum Frame {
    /// Objects one after another.
    None,
    /// Objects in an array, or in several.
    Array,
    /// The members of one object.
    Pairs,
}

pub(crate) struct Stream {
    frame: Frame,
    is_within_frame: bool,
    /// The line on which the frame opened.
    frame_line: u64,
    /// The records have no lines of their own, and go by their numbers.
    pub(crate) is_one_line: bool,
    records: u64,
    was_guessed: bool,
    wrapped_array: Option<String>,
}

/// A record, with its text unless it is a pair.
pub(super) struct Parsed<'a> {
    pub(super) record: JsonRecord<'a>,
    pub(super) text: Option<&'a [u8]>,
}

impl Stream {
    pub(crate) fn open(
        buffer: &mut Buffer,
        format: Option<Format>,
        options: &Options,
    ) -> Result<Self, Fault> {
        let first = buffer.skip_while(is_space)?;
        buffer.read_sample();
        let frame = match first {
            Some(b'[') => Frame::Array,
            Some(b'{')
                if format != Some(Format::JsonLines) && holds_pairs(buffer.unread(), options) =>
            {
                Frame::Pairs
            }
            _ => Frame::None,
        };
        Ok(Self {
            frame,
            is_within_frame: false,
            frame_line: 0,
            is_one_line: frame != Frame::None
                && lines::first(buffer.unread().trim_ascii_end()).is_none(),
            records: 0,
            was_guessed: format.is_none(),
            wrapped_array: None,
        })
    }

    pub(crate) fn format(&self) -> Format {
        if self.frame == Frame::None { Format::JsonLines } else { Format::Json }
    }

    /// Shows `visit` the next record, and returns its line or its number.
    pub(super) fn advance(
        &mut self,
        buffer: &mut Buffer,
        mut visit: impl FnMut(Parsed) -> Result<(), Cause>,
    ) -> Result<Option<u64>, Fault> {
        if !self.find_record(buffer)? {
            return Ok(None);
        }
        self.records += 1;
        let (line, number, is_one_line) = (buffer.line, self.records, self.is_one_line);
        let placed = |cause: Cause| {
            if is_one_line { cause.at(line).in_record(number) } else { cause.at(line) }
        };
        loop {
            let text = buffer.unread();
            let outcome = self.parse(text);
            let len = outcome.as_ref().map_or_else(|error| error.reach, |&(_, len)| len);
            check_depth(&text[..len]).map_err(placed)?;
            // Even a record that parses may end in half of a number.
            if len == text.len() && !buffer.is_complete() {
                buffer.grow()?;
                continue;
            }
            match outcome {
                Ok((parsed, len)) => {
                    buffer.check_length(len as u64)?;
                    visit(parsed).map_err(placed)?;
                    buffer.take_text(len);
                    return Ok(Some(if is_one_line { number } else { line }));
                }
                Err(error) => return Err(placed(error.describe(text, line))),
            }
        }
    }

    /// Moves past the brackets and commas before a record.
    fn find_record(&mut self, buffer: &mut Buffer) -> Result<bool, Fault> {
        let (opening, closing) = match self.frame {
            Frame::None => return Ok(buffer.skip_while(is_space)?.is_some()),
            Frame::Array => (b'[', b']'),
            Frame::Pairs => (b'{', b'}'),
        };
        let (mut is_after_record, mut is_after_comma) = (self.is_within_frame, false);
        loop {
            let next = buffer.skip_while(is_space)?;
            let problem = match (self.is_within_frame, next) {
                (false, None) => return Ok(false),
                (false, Some(_)) if self.frame == Frame::Pairs && self.frame_line > 0 => {
                    return Err(Cause::MoreAfterPairs.at(buffer.line));
                }
                (false, Some(byte)) if byte == opening => {
                    (self.is_within_frame, self.frame_line) = (true, buffer.line);
                    None
                }
                (false, Some(_)) => Some("something follows the array".into()),
                (true, None) => {
                    let problem = format!(
                        "the {:?} here is never closed, so the file is cut off",
                        char::from(opening)
                    );
                    return Err(Cause::BadJson(problem).at(self.frame_line));
                }
                (true, Some(byte)) if byte == closing => {
                    (self.is_within_frame, is_after_record) = (false, false);
                    is_after_comma.then(|| "a comma follows the last record".into())
                }
                (true, Some(b',')) if is_after_record => {
                    (is_after_record, is_after_comma) = (false, true);
                    None
                }
                (true, Some(_)) if is_after_record => {
                    Some(format!("a comma is missing after record {}", self.records))
                }
                (true, Some(_)) => return Ok(true),
            };
            if let Some(problem) = problem {
                return Err(Cause::BadJson(problem).at(buffer.line));
            }
            buffer.take(1, 0);
        }
    }

    fn parse<'a>(&mut self, text: &'a [u8]) -> Result<(Parsed<'a>, usize), Failure> {
        if self.frame != Frame::Pairs {
            let (Members(record), len) = value(text, 0)?;
            return Ok((Parsed { record, text: Some(&text[..len]) }, len));
        }
        let (name, name_end) = value::<&RawValue>(text, 0)?;
        let colon = name_end + text[name_end..].iter().take_while(|&&byte| is_space(byte)).count();
        if !name.get().starts_with('"') || text.get(colon) != Some(&b':') {
            let problem = "expected a name in quotes and a colon".into();
            return Err(Failure { problem, reach: colon, is_cut_off: colon == text.len() });
        }
        let (member, len) = value::<&RawValue>(text, colon + 1)?;
        if self.wrapped_array.is_none() && is_array_of_objects(member.get()) {
            self.wrapped_array = Some(quoted(name.get().trim_matches('"')));
        }
        Ok((Parsed { record: JsonRecord::pair(name.get(), member.get()), text: None }, len))
    }

    pub(crate) fn note(&self) -> Option<String> {
        /// An object that only wraps a table has few members.
        const MOST_OF_A_WRAPPER: u64 = 10;
        const READ_AS: &str = "the members of its one JSON object were read as keys and values";
        match &self.wrapped_array {
            _ if self.frame != Frame::Pairs => None,
            Some(name) if self.records <= MOST_OF_A_WRAPPER => Some(format!(
                "{READ_AS}; if the rows are the objects in {name}, take that array out with jq"
            )),
            _ => self
                .was_guessed
                .then(|| format!("{READ_AS}; if it is one row, pass --format jsonl")),
        }
    }
}

/// One object holds pairs, unless another follows or the key is one of its members.
fn holds_pairs(sample: &[u8], options: &Options) -> bool {
    let first = value::<Members>(sample, 0);
    let is_member =
        |wanted: &str| first.as_ref().is_ok_and(|(first, _)| first.0.json(wanted.trim()).is_some());
    let is_of_a_pair = |wanted: &str| {
        let outer = loosely(wanted.split('.').next().unwrap_or_default());
        columns::number(wanted).is_some()
            || (PAIR_NAMES.contains(&outer.as_str()) && !is_member(wanted))
    };
    let is_alone = match &first {
        Ok((_, len)) => sample[*len..].trim_ascii_start().is_empty(),
        Err(failure) if failure.is_cut_off => true,
        // A broken first line of JSON Lines is better reported as that.
        Err(_) => !lines::split(sample).nth(1).is_some_and(|line| line.starts_with(b"{\"")),
    };
    is_alone && options.key.iter().flat_map(|list| list.split(&[])).all(is_of_a_pair)
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// serde_json passes over the members without looking at their depth.
fn check_depth(json: &[u8]) -> Result<(), Cause> {
    if json.len() <= MOST_DEPTH || memchr::memchr2_iter(b'[', b'{', json).nth(MOST_DEPTH).is_none()
    {
        return Ok(());
    }
    let mut depth = 0usize;
    for (byte, _) in mark_strings(json).filter(|&(_, in_string)| !in_string) {
        match byte {
            b'[' | b'{' if depth == MOST_DEPTH => return Err(Cause::TooDeep(MOST_DEPTH)),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Why a record did not parse.
struct Failure {
    problem: String,
    /// How many of its bytes were read.
    reach: usize,
    is_cut_off: bool,
}

/// The value at `start`, and where it ends.
fn value<'a, T: Deserialize<'a>>(text: &'a [u8], start: usize) -> Result<(T, usize), Failure> {
    let mut values = serde_json::Deserializer::from_slice(&text[start..]).into_iter();
    let error = match values.next() {
        Some(Ok(value)) => return Ok((value, start + values.byte_offset())),
        Some(Err(error)) if !error.is_eof() => error,
        _ => {
            let problem = "the file ends within this record".into();
            return Err(Failure { problem, reach: text.len(), is_cut_off: true });
        }
    };
    let earlier_lines =
        text[start..].split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
    let reach = start + earlier_lines.map(<[u8]>::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let problem = match message.rsplit_once(" at line ").map_or(&*message, |(problem, _)| problem) {
        "expected value" | "invalid number"
            if matches!(
                text.get(reach.saturating_sub(1)..),
                Some([b'N', b'a', ..] | [b'I', b'n', ..])
            ) =>
        {
            "NaN and Infinity are not JSON, and null may take their place"
        }
        problem => problem,
    };
    Err(Failure { problem: problem.into(), reach: reach.min(text.len()), is_cut_off: false })
}

impl Failure {
    fn describe(self, text: &[u8], line: u64) -> Cause {
        const SHOWN_BYTES: usize = 24;
        if self.is_cut_off {
            return Cause::BadJson(self.problem);
        }
        if self.problem.starts_with("invalid type") {
            return Cause::NotAnObject;
        }
        let read = text[..self.reach.max(1).min(text.len())].trim_ascii_end();
        let other_line = match lines::count_breaks(read) {
            0 => String::new(),
            breaks => format!(" on line {}", line + breaks),
        };
        let last_line = lines::split(read).last().unwrap_or_default().trim_ascii_start();
        let shown =
            String::from_utf8_lossy(&last_line[last_line.len().saturating_sub(SHOWN_BYTES)..]);
        Cause::BadJson(format!(
            "{}{other_line}, at the end of `{}`",
            self.problem,
            shown.trim_matches('\u{fffd}')
        ))
    }
}
