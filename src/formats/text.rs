//! From bytes to text: gzip, encodings and line ends.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use unicode_normalization::UnicodeNormalization;

use crate::base::{Error, Result};

/// The most bytes that a file may hold, before or after decompression.
const MAX_BYTES: u64 = 1 << 30;

/// A file's content in UTF-8, with `\n` line ends and no byte-order mark.
#[derive(Clone, Debug)]
pub struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: String,
    /// The bytes were not Unicode, so they were read as Windows-1252.
    pub guessed_encoding: bool,
}

/// Turns a parser's byte offsets into line numbers.
pub struct LineIndex(Vec<usize>);

impl LineIndex {
    pub fn new(content: &str) -> Self {
        Self(content.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    /// The line that holds `offset`, counted from 1.
    pub fn at(&self, offset: usize) -> usize {
        1 + self.0.partition_point(|&end| end < offset)
    }
}

impl Text {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".to_owned(), read_bounded(io::stdin().lock(), MAX_BYTES))
        } else {
            (
                path.display().to_string(),
                File::open(path).and_then(|file| read_bounded(file, MAX_BYTES)),
            )
        };
        let bytes =
            bytes.map_err(|error| Error::input(format!("cannot read: {error}")).in_file(&name))?;
        Self::decode(&name, bytes)
    }

    pub fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Self> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = read_bounded(MultiGzDecoder::new(&bytes[..]), MAX_BYTES).map_err(|error| {
                Error::input(format!("cannot decompress: {error}")).in_file(name)
            })?;
        }
        let (mut content, guessed_encoding) =
            to_unicode(bytes).map_err(|error| error.in_file(name))?;
        if content.contains('\r') {
            // A doubled carriage return comes from writing CRLF through a layer that adds its own.
            content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if content.contains('\u{feff}') {
            content.retain(|c| c != '\u{feff}');
        }
        // MS-DOS programs end a file with Ctrl-Z.
        content.truncate(content.trim_end_matches('\u{1a}').len());
        let text = Self { name: name.to_owned(), content, guessed_encoding };
        match text.content.find('\0') {
            Some(offset) => Err(text
                .error(text.line_at(offset), "this is binary data, not text")
                .remedy("save it as plain text; of compressed files, only gzip is read")),
            None => Ok(text),
        }
    }

    /// The lines, with their numbers from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.content.lines())
    }

    pub fn last_line(&self) -> usize {
        self.content.lines().count().max(1)
    }

    /// The line that holds a byte offset. This scans the text, so keep it out of loops.
    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.content.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    pub fn error(&self, line: usize, cause: impl std::fmt::Display) -> Error {
        self.locate(line, Error::input(cause))
    }

    pub fn locate(&self, line: usize, error: Error) -> Error {
        error.at_line(line).in_file(&self.name)
    }

    /// The error for a file that holds `found` items where its header promises `promised`.
    pub fn count_error(&self, what: &str, promised: usize, found: usize) -> Error {
        let error = self.error(
            self.last_line(),
            format!("the header promises {promised} {what}, but the file has {found}"),
        );
        error.remedy(if found < promised {
            "the file looks truncated: fetch it again, or correct the header"
        } else {
            "correct the header"
        })
    }
}

/// One spelling for a name that looks one way. An accent may be part of its letter or follow it,
/// and a space may be a no-break space, and none of that should split a vertex in two.
pub fn plain_name(name: &str) -> Cow<'_, str> {
    let name = name.trim();
    if name.is_ascii() {
        name.into()
    } else {
        name.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect()
    }
}

fn read_bounded(reader: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(io::Error::other(format!(
            "the content is larger than the limit of {} MiB",
            limit >> 20
        )));
    }
    Ok(bytes)
}

fn to_unicode(bytes: Vec<u8>) -> Result<(String, bool)> {
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let unmarked = match bytes[..] {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or(unmarked) {
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return decoded.map(|text| (text.into_owned(), false)).ok_or_else(|| {
            Error::input(format!(
                "the file begins as {}, but is damaged or truncated",
                encoding.name()
            ))
            .remedy(format!("save it again as {}", UTF_8.name()))
        });
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        // Windows-1252 hardly ever forms a letter of UTF-8 by chance.
        Err(error) if error.as_bytes().utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
            let before = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            return Err(Error::input("the file is partly UTF-8, but this line is not")
                .at_line(1 + before.iter().filter(|&&byte| byte == b'\n').count())
                .remedy("save the whole file as UTF-8"));
        }
        Err(error) => {
            (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(), true)
        }
    })
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let plain = "Zoë,José\nb,c\n";
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 8] = [
            format!("\u{feff}{plain}").into(),
            plain.replace('\n', "\r\n").into(),
            plain.replace('\n', "\r").into(),
            utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
            utf16(plain, u16::to_le_bytes),
            b"Zo\xeb,Jos\xe9\nb,c\n".to_vec(),
            gzip(plain.as_bytes()),
        ];
        for bytes in forms {
            assert_eq!(Text::decode("t", bytes).unwrap().content, plain);
        }
    }

    #[test]
    fn damaged_and_oversized_input_is_refused() {
        let packed = gzip(&[b'1'; 5000]);
        assert!(Text::decode("t", packed[..packed.len() - 6].to_vec()).is_err());
        assert_eq!(
            Text::decode("t", b"Zo\xc3\xab\nJos\xe9\n".to_vec()).unwrap_err().line(),
            Some(2)
        );
        assert!(Text::decode("t", b"PK\x03\x04\0\0".to_vec()).is_err());
        assert!(read_bounded(MultiGzDecoder::new(&packed[..]), 4999).is_err());
        assert_eq!(read_bounded(MultiGzDecoder::new(&packed[..]), 5000).unwrap().len(), 5000);
    }
}
