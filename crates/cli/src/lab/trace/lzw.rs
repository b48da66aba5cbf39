//! `oneprobe lab trace lzw`.

use anyhow::{Context, Result, bail, ensure};
use oneprobe_classic::lzw::{self, Entry, Step};
use serde_json::{Value, json};

use crate::lab::report::{Plot, Report, Table};
use crate::lab::{Common, joined};
use crate::terminal::counted;

/// The characters that the symbols stand for. Without any, a symbol is a byte.
struct Alphabet(Option<Vec<char>>);

impl Alphabet {
    fn new(characters: Option<&str>) -> Result<Self> {
        let Some(characters) = characters.map(|text| Vec::from_iter(text.chars())) else {
            return Ok(Self(None));
        };
        ensure!(
            (1..=256).contains(&characters.len()),
            "--alphabet must have from 1 to 256 characters"
        );
        if let Some(at) =
            (0..characters.len()).find(|&at| characters[..at].contains(&characters[at]))
        {
            bail!("--alphabet has {:?} twice", characters[at]);
        }
        Ok(Self(Some(characters)))
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(256, Vec::len)
    }

    fn symbols(&self, text: &str) -> Result<Vec<u8>> {
        let Some(characters) = &self.0 else { return Ok(text.into()) };
        let symbol = |(character, place): (char, usize)| {
            let index = characters.iter().position(|&known| known == character);
            index.map(|index| index as u8).with_context(|| {
                format!("character {place} of the text, {character:?}, is not in --alphabet")
            })
        };
        text.chars().zip(1..).map(symbol).collect()
    }

    /// A phrase of bytes may end within a character.
    fn spell(&self, symbols: &[u8]) -> String {
        match &self.0 {
            Some(characters) => {
                symbols.iter().map(|&symbol| characters[usize::from(symbol)]).collect()
            }
            None => symbols
                .utf8_chunks()
                .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
                .collect(),
        }
    }
}

/// A step, with its phrases kept.
struct Line {
    code: u16,
    phrase: Vec<u8>,
    entry: Option<(Entry, Vec<u8>)>,
    probes: usize,
}

impl Line {
    /// `prefix` is the phrase that the step's entry extends.
    fn new(step: Step, prefix: &[u8]) -> Self {
        let entry = step.entry.map(|entry| (entry, [prefix, &[entry.symbol]].concat()));
        Self { code: step.code, phrase: step.phrase.into(), entry, probes: step.probes }
    }

    fn defines_itself(&self) -> bool {
        self.entry.as_ref().is_some_and(|(entry, _)| entry.code == self.code)
    }

    fn cells(&self, alphabet: &Alphabet) -> [String; 3] {
        let quoted = |symbols: &[u8]| match alphabet.spell(symbols) {
            text if text.contains(char::is_whitespace) => format!("\"{text}\""),
            text => text,
        };
        let entry = self.entry.as_ref().map(|(entry, phrase)| {
            format!(
                "{} = {} ({} + {})",
                entry.code,
                quoted(phrase),
                entry.prefix,
                quoted(&[entry.symbol])
            )
        });
        [self.code.to_string(), quoted(&self.phrase), entry.unwrap_or_default()]
    }

    fn to_json(&self, alphabet: &Alphabet) -> Value {
        let entry = self.entry.as_ref().map(|(entry, phrase)| {
            json!({"code": entry.code, "phrase": alphabet.spell(phrase), "prefix": entry.prefix, "symbol": alphabet.spell(&[entry.symbol])})
        });
        json!({"code": self.code, "phrase": alphabet.spell(&self.phrase), "entry": entry, "probes": self.probes})
    }
}

pub(super) fn run(arguments: &[String], alphabet: Option<&str>, common: &Common) -> Result<()> {
    let [text] = arguments else { bail!("lzw takes one text; put it in quotes") };
    let alphabet = Alphabet::new(alphabet)?;
    let (symbols, mut written, mut read) =
        (alphabet.symbols(text)?, Vec::new(), Vec::<Line>::new());
    let codes =
        lzw::encode(&symbols, alphabet.len(), |step| written.push(Line::new(step, step.phrase)))?;
    let decoded = lzw::decode(&codes, alphabet.len(), |step| {
        read.push(Line::new(step, read.last().map_or(&[], |last| &last.phrase)))
    })?;

    let mut report = Report::new(format!(
        "LZW: {} to {} of 12 bits",
        counted(symbols.len() as u64, "symbol"),
        counted(codes.len() as u64, "code")
    ));
    report.heading("Encoding, on a chained table of 4,099 buckets");
    let mut table = Table::new(["phrase", "code", "new entry", "probes"]);
    for line in &written {
        let [code, phrase, entry] = line.cells(&alphabet);
        table.plain_row([phrase, code, entry, line.probes.to_string()]);
    }
    report.table(table);
    report.paragraph(format!("Codes: {}", joined(&codes, " ")));
    report.heading("Decoding, on an array");
    let mut table = Table::new(["code", "phrase", "new entry", "note"]);
    for line in &read {
        let note = if line.defines_itself() { "the code is the one being defined" } else { "" };
        table.plain_row(line.cells(&alphabet).into_iter().chain([note.into()]));
    }
    report.table(table);
    report.paragraph(format!("Text: {}", alphabet.spell(&decoded)));
    let heights = written.iter().map(|line| line.phrase.len()).collect();
    report.plot(Plot::Bars {
        title: "The length of each phrase".into(),
        axes: ["code written", "symbols"],
        first: 1,
        heights,
    });

    let lines = |lines: &[Line]| Vec::from_iter(lines.iter().map(|line| line.to_json(&alphabet)));
    let json = json!({"scheme": "lzw", "codes": codes, "decoded": alphabet.spell(&decoded), "encoding": lines(&written), "decoding": lines(&read)});
    common.publish(&report, &json)
}
