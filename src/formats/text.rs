//! From bytes to text: encodings and line ends.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::Path;

use encoding_rs::{
    Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};
use unicode_normalization::UnicodeNormalization;

use super::Bytes;
use crate::base::{Error, Result};

/// What the user is told of a text whose encoding was guessed.
pub const GUESSED_ENCODING: &str =
    "not UTF-8, so read as Windows-1252; save it as UTF-8 if names look wrong";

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
        Self::new(Bytes::read(path)?)
    }

    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::new(Bytes::unpack(name, bytes)?)
    }

    pub fn new(Bytes { name, content }: Bytes) -> Result<Self> {
        let (mut content, guessed_encoding) =
            to_unicode(content).map_err(|error| error.in_file(&name))?;
        if content.contains('\r') {
            // A doubled carriage return comes from writing CRLF through a layer that adds its own.
            content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if content.contains('\u{feff}') {
            content.retain(|c| c != '\u{feff}');
        }
        // MS-DOS programs end a file with Ctrl-Z.
        content.truncate(content.trim_end_matches('\u{1a}').len());
        if let Some(offset) = content.find('\0') {
            let error =
                Error::input("this is binary data, not text").remedy("save it as plain text");
            return Err(error.at_line(LineIndex::new(&content).at(offset)).in_file(name));
        }
        Ok(Self { name, content, guessed_encoding })
    }

    /// The lines, with their numbers from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.content.lines())
    }

    pub fn last_line(&self) -> usize {
        self.content.lines().count().max(1)
    }

    pub fn error(&self, line: usize, cause: impl std::fmt::Display) -> Error {
        self.locate(line, Error::input(cause))
    }

    pub fn error_at_end(&self, cause: impl std::fmt::Display) -> Error {
        self.error(self.last_line(), cause)
    }

    pub fn locate(&self, line: usize, error: Error) -> Error {
        error.at_line(line).in_file(&self.name)
    }

    /// The error for a file that holds `found` items where its header promises `promised`.
    pub fn count_error(&self, what: &str, promised: usize, found: usize) -> Error {
        let cause = format!("the header promises {promised} {what}, but the file has {found}");
        self.error_at_end(cause).remedy(if found < promised {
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

/// The encoding that an XML declaration names, if it is not UTF-8.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = opening.strip_prefix("<?xml")?.split_once("?>")?.0;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
}

/// Whether bytes that are not all UTF-8 hold some real UTF-8. In Western text, whose other letters
/// stand alone, none comes about by chance. In other scripts some does, among far more that is not,
/// so there it counts only if the same word also stands in a common code page.
fn is_partly_utf8(bytes: &[u8]) -> bool {
    let pieces = |is_end: fn(&u8) -> bool| {
        bytes.split(is_end).filter(|piece| !piece.is_ascii()).collect::<HashSet<&[u8]>>()
    };
    let runs = pieces(u8::is_ascii);
    let is_valid = |run: &&[u8]| str::from_utf8(run).is_ok();
    let (western, other): (Vec<&[u8]>, _) =
        runs.iter().partition(|run| run.len() == 1 || is_valid(run));
    let words = pieces(|byte| b" \t\r\n,;\"".contains(byte));
    let has_twin = |word: &str| {
        let pages = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, GBK];
        // A word of one letter has a twin by chance.
        word.chars().count() > 1 && pages.iter().any(|page| words.contains(&*page.encode(word).0))
    };
    (runs.iter().any(is_valid) && western.concat().len() > other.concat().len())
        || words.iter().any(|word| str::from_utf8(word).is_ok_and(has_twin))
}

fn to_unicode(bytes: Vec<u8>) -> Result<(String, bool)> {
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let unmarked = match bytes[..] {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    // An editor that saves as UTF-8 leaves the declaration as it was.
    let declared = declared_encoding(&bytes).filter(|_| str::from_utf8(&bytes).is_err());
    let declared = declared.map(|encoding| (encoding, 0));
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or(unmarked).or(declared) {
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let cause = format!("the file begins as {}, but is damaged or truncated", encoding.name());
        let text = decoded.ok_or_else(|| Error::input(cause).remedy("save it again as UTF-8"))?;
        return Ok((text.into_owned(), false));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        Err(error) if error.as_bytes().contains(&0) => {
            (String::from_utf8_lossy(error.as_bytes()).into_owned(), false)
        }
        Err(error) if is_partly_utf8(error.as_bytes()) => {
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
    use super::*;

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let plain = "Zoë,José\nb,c\n";
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 7] = [
            format!("\u{feff}{plain}").into(),
            plain.replace('\n', "\r\n").into(),
            plain.replace('\n', "\r").into(),
            utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
            utf16(plain, u16::to_le_bytes),
            b"Zo\xeb,Jos\xe9\nb,c\n".to_vec(),
        ];
        for bytes in forms {
            assert_eq!(Text::decode("t", bytes).unwrap().content, plain);
        }
    }

    #[test]
    fn a_declared_encoding_is_followed_unless_the_bytes_are_utf8() {
        let declaration = "<?xml version='1.0' encoding='GBK'?>";
        for body in [b"\xba\xec", "红".as_bytes()] {
            let text = Text::decode("t", [declaration.as_bytes(), body].concat()).unwrap();
            assert_eq!(text.content, format!("{declaration}红"));
        }
    }

    #[test]
    fn mixed_encodings_and_binary_data_are_refused_at_their_line() {
        for (bytes, cause) in [
            (&b"Zo\xc3\xab\nJos\xe9\n"[..], "partly UTF-8"),
            (b"Jos\xc3\xa9\nJos\xe9,Concei\xe7\xe3o,Gr\xf6\xdfer\n", "partly UTF-8"),
            (b"\xd0\xaf\xd0\xbd\n\xdf\xed,\xce\xeb\xe5\xe3\n", "partly UTF-8"),
            (b"Zo\xc3\xab\n\xe9\0", "binary data"),
        ] {
            let error = Text::decode("t", bytes.to_vec()).unwrap_err();
            assert!(error.line() == Some(2) && error.to_string().contains(cause), "{error}");
        }
    }
}
