//! From the bytes of a file, however it was saved, to clean text.
//!
//! Every reader goes through here. The text that comes out is in NFC, ends its lines with `\n`,
//! and has plain spaces and no invisible marks.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Text;
use crate::error::{Error, Result, SyntaxError};
use crate::tuning::reading::CHUNK_BYTES;

/// The most bytes in an input after decompression. A stream of rules may be longer.
const MAX_INPUT_BYTES: usize = 512 << 20;
/// The most bytes in a line of a stream of rules.
const MAX_LINE_BYTES: usize = 64 << 20;
const MAX_XZ_DICTIONARY_KB: u32 = 256 << 10;
const BZIP2_BLOCKS: [&[u8]; 2] = [b"1AY&SY", b"\x17rE8P\x90"];

type Reader<'a> = Box<dyn Read + 'a>;

/// An input being decoded, whole or a few lines at a time.
pub(crate) struct Decoder<'a> {
    reader: Reader<'a>,
    origin: String,
    is_utf16: bool,
    /// Read, but not yet handed out.
    pending: Vec<u8>,
    next_line: usize,
    ended: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(reader: impl Read + 'a, origin: &str) -> Result<Self> {
        let unreadable = || Error::io(format!("cannot read {origin}"));
        let (magic, reader) = peek(Box::new(reader)).map_err(unreadable())?;
        let reader: Reader = match magic[..] {
            [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(reader)),
            [0xfd, b'7', b'z', b'X', ..] => {
                let buffered = io::BufReader::new(reader);
                Box::new(lzma_rust2::XzReader::new_mem_limit(buffered, true, MAX_XZ_DICTIONARY_KB))
            }
            // A text may begin with the first bytes, but hardly with those of a block or of the end.
            [b'B', b'Z', b'h', b'1'..=b'9', ref block @ ..] if BZIP2_BLOCKS.contains(&block) => {
                Box::new(bzip2::read::MultiBzDecoder::new(reader))
            }
            _ => reader,
        };
        let (magic, mut reader) = peek(reader).map_err(unreadable())?;
        if let Some(kind) = foreign(&magic) {
            let advice =
                "save it as UTF-8 or UTF-16 text, plain or compressed with gzip, bzip2 or xz";
            return Err(Error::Request(format!("{origin} is {kind}; {advice}")));
        }
        let utf16 = utf16(&magic);
        if utf16.is_some() {
            reader = Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(reader));
        }
        let (origin, is_utf16) = (origin.to_owned(), utf16.is_some());
        Ok(Self { reader, origin, is_utf16, pending: Vec::new(), next_line: 1, ended: false })
    }

    /// All that is left.
    pub fn rest(&mut self) -> Result<Text> {
        while !self.ended {
            self.fill(MAX_INPUT_BYTES, "is larger")?;
        }
        self.take(self.pending.len())
    }

    /// The whole lines that have arrived, waiting only if there is none. `None` at the end.
    pub fn next_lines(&mut self) -> Result<Option<Text>> {
        while !self.ended {
            let searched = self.pending.len().saturating_sub(1);
            self.fill(MAX_LINE_BYTES, "has a line longer")?;
            // A carriage return at the very end may be the first half of a line end.
            let settled = self.pending.strip_suffix(b"\r").unwrap_or(&self.pending);
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', &settled[searched..]) {
                return self.take(searched + end + 1).map(Some);
            }
        }
        (!self.pending.is_empty()).then(|| self.take(self.pending.len())).transpose()
    }

    fn fill(&mut self, limit: usize, excess: &str) -> Result<()> {
        let mut chunk = [0; CHUNK_BYTES];
        let length = read_some(&mut self.reader, &mut chunk)
            .map_err(Error::io(format_args!("cannot read {}", self.origin)))?;
        if self.pending.len() + length > limit {
            let (origin, mebibytes) = (&self.origin, limit >> 20);
            return Err(Error::Request(format!(
                "{origin} {excess} than the limit of {mebibytes} MiB of text"
            )));
        }
        self.pending.extend_from_slice(&chunk[..length]);
        self.ended = length == 0;
        Ok(())
    }

    fn take(&mut self, length: usize) -> Result<Text> {
        let rest = self.pending.split_off(length);
        let bytes = std::mem::replace(&mut self.pending, rest);
        let mut text =
            Text { origin: self.origin.clone(), first_line: self.next_line, ..Text::default() };
        let mut damaged = self.is_utf16;
        text.content = clean(String::from_utf8(bytes).unwrap_or_else(|error| {
            // Valid multi-byte characters are no accident, so their file is UTF-8 with a flaw.
            let bytes = error.into_bytes();
            damaged = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
            if damaged {
                return String::from_utf8_lossy(&bytes).into_owned();
            }
            text.notes.push(format!("{} is not UTF-8; read as Windows-1252", self.origin));
            WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned()
        }));
        self.next_line += memchr::memchr_iter(b'\n', text.content.as_bytes()).count();
        match flaw(&text, damaged) {
            Some(error) => Err(error.into()),
            None => Ok(text),
        }
    }
}

/// The first place where `text` is not text.
fn flaw(text: &Text, may_be_damaged: bool) -> Option<SyntaxError> {
    if let Some(offset) = memchr::memchr(0, text.content.as_bytes()) {
        return Some(text.error_at(offset, "expected text, found a NUL byte"));
    }
    let offset =
        may_be_damaged.then(|| text.content.find(char::REPLACEMENT_CHARACTER)).flatten()?;
    Some(text.error_at(
        offset,
        "these bytes are not in the encoding of the rest; save the file as UTF-8",
    ))
}

fn read_some(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

/// The first four bytes of `reader`, or ten if it may be bzip2, and a reader that still yields them.
fn peek(mut reader: Reader<'_>) -> io::Result<(Vec<u8>, Reader<'_>)> {
    let mut start = vec![0; CHUNK_BYTES];
    let mut length = 0;
    let wanted = |start: &[u8]| if start.starts_with(b"BZh") { 10 } else { 4 };
    while length < wanted(&start) {
        match read_some(&mut reader, &mut start[length..])? {
            0 => {
                reader = Box::new(io::empty());
                break;
            }
            more => length += more,
        }
    }
    start.truncate(length);
    Ok((start[..length.min(wanted(&start))].to_vec(), Box::new(Cursor::new(start).chain(reader))))
}

/// What a file is, if it is of a kind that people bring and that is not read here.
fn foreign(magic: &[u8]) -> Option<&'static str> {
    match magic {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => Some("UTF-32"),
        [b'P', b'K', 3, 4] => Some("a zip archive or a spreadsheet"),
        [0x28, 0xb5, 0x2f, 0xfd] => Some("compressed with zstd"),
        _ => None,
    }
}

/// UTF-16 shows by its byte-order mark, or by the zero half of a Latin character.
fn utf16(magic: &[u8]) -> Option<&'static Encoding> {
    match magic {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn clean(mut text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS marks the end of a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    match canonical(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(changed) => changed,
    }
}

/// The one spelling of all texts that look like `text`.
pub(crate) fn canonical(text: &str) -> Cow<'_, str> {
    const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{2060}', '\u{200e}', '\u{200f}'];
    const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
    if text.is_ascii()
        || !text.contains(INVISIBLE) && !text.contains(NO_BREAK_SPACES) && is_nfc(text)
    {
        return Cow::Borrowed(text);
    }
    let visible = text.chars().filter(|c| !INVISIBLE.contains(c));
    visible.map(|c| if NO_BREAK_SPACES.contains(&c) { ' ' } else { c }).nfc().collect()
}
