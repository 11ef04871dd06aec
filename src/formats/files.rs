//! Writing files so that they harm nobody: never half written, never a formula in a spreadsheet.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::{Error, Result};

/// Writes a file beside `path` and renames it into place, so readers see the old or the new.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out)?;
        out.flush()
    };
    let attempt = || {
        // A link, a pipe or a device such as /dev/null must be written through, not replaced.
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return fill(&File::create(path)?);
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let draft = tempfile::Builder::new()
            .prefix(".mcsp-draft-")
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        fill(draft.as_file())?;
        draft.persist(path)?;
        Ok(())
    };
    attempt().map_err(Error::io("write", path))
}

const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A user's text in a CSV cell. It is written with an apostrophe before it if a spreadsheet would
/// take it for a formula, and read back without.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub struct SafeText(pub String);

impl From<SafeText> for String {
    fn from(SafeText(text): SafeText) -> Self {
        if text.starts_with(FORMULA_STARTS) { format!("'{text}") } else { text }
    }
}

impl From<String> for SafeText {
    fn from(cell: String) -> Self {
        Self(
            cell.strip_prefix('\'')
                .filter(|rest| rest.starts_with(FORMULA_STARTS))
                .map(str::to_owned)
                .unwrap_or(cell),
        )
    }
}

/// A user's text as part of a file's name that needs no quoting in a shell, a URL or LaTeX.
pub fn file_stem(text: &str) -> String {
    const LONGEST: usize = 80;
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").chars().take(LONGEST).collect()
}
