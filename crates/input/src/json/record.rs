//! A JSON object whose members stay as they were written, so that numbers survive.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::MOST_DEPTH;

/// A JSON object whose members have not been interpreted.
///
/// A path is the name of a member, or failing that names joined by dots, one for each level.
#[derive(Debug, Default)]
pub struct JsonRecord<'a> {
    members: Vec<Member<'a>>,
}

#[derive(Debug)]
struct Member<'a> {
    name: Cow<'a, str>,
    raw_name: &'a str,
    raw_value: &'a str,
}

impl<'a> JsonRecord<'a> {
    /// `None` unless `text` is a JSON object.
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        serde_json::from_slice::<Members>(text).ok().map(|members| members.0)
    }

    /// Each member as a table's cell: a string without its quotes and escapes, anything else as
    /// written, and empty if it is missing.
    pub fn cells<'p>(&self, paths: impl IntoIterator<Item = &'p str>) -> Vec<Cow<'a, str>> {
        self.json_of_each(paths).into_iter().map(|json| as_cell(json.unwrap_or(""))).collect()
    }

    /// Of members with one name, the last counts.
    pub(super) fn json(&self, path: &str) -> Option<&'a str> {
        self.json_within(path, MOST_DEPTH)
    }

    /// Each member as JSON text. Of members with one name, the last counts.
    pub fn json_of_each<'p>(
        &self,
        paths: impl IntoIterator<Item = &'p str>,
    ) -> Vec<Option<&'a str>> {
        const FEW: usize = 16;
        if self.members.len() <= FEW {
            return paths.into_iter().map(|path| self.json(path)).collect();
        }
        let by_name: HashMap<_, _> = self.names().zip(&self.members).collect();
        let json = |path: &str| match by_name.get(path) {
            Some(member) => Some(member.raw_value),
            None => path.contains('.').then(|| self.json(path))?,
        };
        paths.into_iter().map(json).collect()
    }

    fn json_within(&self, path: &str, depth: usize) -> Option<&'a str> {
        let exact = self.members.iter().rfind(|member| member.name == path);
        exact.map(|member| member.raw_value).or_else(|| {
            self.members.iter().rev().find_map(|member| {
                let rest = member.rest_of(path)?;
                member.object()?.json_within(rest, depth.checked_sub(1)?)
            })
        })
    }

    /// The name of a member that is an array of objects, of which the first has `path`.
    pub(super) fn array_with(&self, path: &str) -> Option<&str> {
        let has_path = |member: &&Member| {
            let mut elements =
                serde_json::Deserializer::from_str(&member.raw_value[1..]).into_iter::<Members>();
            matches!(elements.next(), Some(Ok(first)) if first.0.json(path).is_some())
        };
        let mut arrays = self.members.iter().filter(|member| is_array_of_objects(member.raw_value));
        arrays.find(has_path).map(|member| member.name.as_ref())
    }

    pub(super) fn pair(raw_name: &'a str, raw_value: &'a str) -> Self {
        let key = Member { name: "key".into(), raw_name: "\"key\"", raw_value: raw_name };
        Self {
            members: vec![key, Member { name: "value".into(), raw_name: "\"value\"", raw_value }],
        }
    }

    /// Those of its members, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.name.as_ref())
    }

    /// Those of the members, and then of some nested ones.
    pub(super) fn paths(&self) -> Vec<String> {
        const MOST_NESTED: usize = 1000;
        const MOST_PATH_BYTES: usize = 200;
        let with_value = |member: &Member<'a>| (member.name.to_string(), member.raw_value);
        let mut paths: Vec<_> = self.members.iter().map(with_value).collect();
        let (most, mut next) = (paths.len() + MOST_NESTED, 0);
        while let Some((path, value)) = paths.get(next).filter(|_| paths.len() < most).cloned() {
            let inner = object(value).filter(|_| path.len() < MOST_PATH_BYTES).unwrap_or_default();
            let inner = inner.members.iter().map(with_value).take(MOST_NESTED);
            paths.extend(inner.map(|(name, value)| (format!("{path}.{name}"), value)));
            next += 1;
        }
        paths.into_iter().map(|(path, _)| path).collect()
    }

    /// Appends the object, with only the members on `paths` if there are any.
    pub(super) fn write(&self, paths: Option<&[&str]>, out: &mut Vec<u8>) {
        let start = out.len();
        for member in &self.members {
            let before = out.len();
            out.push(if before == start { b'{' } else { b',' });
            out.extend_from_slice(member.raw_name.as_bytes());
            out.push(b':');
            let Some(paths) = paths.filter(|paths| !paths.contains(&member.name.as_ref())) else {
                push_on_one_line(member.raw_value.as_bytes(), out);
                continue;
            };
            let within: Vec<_> = paths.iter().filter_map(|path| member.rest_of(path)).collect();
            match within.first().and_then(|_| member.object()) {
                Some(inner) => inner.write(Some(&within), out),
                None => out.truncate(before),
            }
        }
        out.extend_from_slice(if out.len() == start { b"{}" } else { b"}" });
    }
}

impl<'a> Member<'a> {
    /// The part of `path` that lies within this member.
    fn rest_of<'p>(&self, path: &'p str) -> Option<&'p str> {
        path.strip_prefix(self.name.as_ref())?.strip_prefix('.')
    }

    fn object(&self) -> Option<JsonRecord<'a>> {
        object(self.raw_value)
    }
}

fn object(json: &str) -> Option<JsonRecord<'_>> {
    json.starts_with('{').then(|| JsonRecord::parse(json.as_bytes()))?
}

pub(super) fn is_array_of_objects(json: &str) -> bool {
    json.strip_prefix('[').is_some_and(|elements| elements.trim_start().starts_with('{'))
}

/// A string that is no Unicode text, with half a surrogate pair, stays as written.
pub(super) fn as_cell(raw: &str) -> Cow<'_, str> {
    match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        Some(_) => serde_json::from_str::<String>(raw).map_or(raw.into(), Cow::from),
        None => raw.into(),
    }
}

/// JSON that spans lines loses the white space between its tokens.
pub(super) fn push_on_one_line(json: &[u8], out: &mut Vec<u8>) {
    if memchr::memchr2(b'\n', b'\r', json).is_none() {
        return out.extend_from_slice(json);
    }
    let kept = |&(byte, in_string): &(u8, bool)| in_string || !byte.is_ascii_whitespace();
    out.extend(mark_strings(json).filter(kept).map(|(byte, _)| byte));
}

/// Each byte, with whether it is within a string.
pub(super) fn mark_strings(json: &[u8]) -> impl Iterator<Item = (u8, bool)> {
    let (mut in_string, mut is_escaped) = (false, false);
    json.iter().map(move |&byte| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = in_string && byte == b'\\' && !is_escaped;
        (byte, in_string)
    })
}

/// A member costs memory, however short it is.
const MOST_MEMBERS: usize = 1 << 20;

/// Keeps serde out of the public interface.
pub(super) struct Members<'a>(pub(super) JsonRecord<'a>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(JsonRecord { members: Vec::with_capacity(8) }))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            if self.0.members.len() == MOST_MEMBERS {
                let message =
                    format!("an object has more than {MOST_MEMBERS} members, which is the limit");
                return Err(serde::de::Error::custom(message));
            }
            let (raw_name, raw_value) = (name.get(), value.get());
            self.0.members.push(Member { name: as_cell(raw_name), raw_name, raw_value });
        }
        Ok(self)
    }
}
