//! Bytes to tables. A file's format is told from its contents, never from its name.

mod cell;
mod delimited;
mod ecsv;
mod fits;
mod heading;
mod json;
mod table;
mod text;
mod votable;

use std::borrow::Cow;
use std::io::Read;

pub(crate) use cell::is_missing;
pub(crate) use fits::escaped_for_fits;
pub(crate) use json::parse_json;
pub(crate) use table::{Row, Table};
pub(crate) use text::decode;

/// The largest file of any kind, also after unzipping.
pub(crate) const MAX_FILE_BYTES: u64 = 128 << 20;
const MAX_ROWS: usize = 1_000_000;
/// A spreadsheet may pad its rows to 16,384 cells.
const MAX_COLUMNS: usize = 20_000;
/// A cell of a binary table takes more room as text than it does in the file.
const MAX_CELLS: usize = 50_000_000;

/// What is wrong with a file. Whoever opened it adds its name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FormatError {
    /// Counting from 1.
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
    pub(crate) remedy: String,
}

impl FormatError {
    pub(crate) fn new(
        line: Option<usize>,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self { line, message: message.into(), remedy: remedy.into() }
    }

    fn too_large(what: String) -> Self {
        Self::new(None, what, "keep only the rows and columns that are needed")
    }
}

pub(crate) fn read_table(bytes: &[u8]) -> Result<Table, FormatError> {
    let bytes = unzip(bytes)?;
    if bytes.starts_with(b"SIMPLE  =") {
        return fits::parse(&bytes);
    }
    let text = decode(&bytes)?;
    let start = text.trim_start();
    let opens_list = |rest: &str| rest.trim_start().starts_with('{');
    if start.starts_with('<') {
        votable::parse(&text)
    } else if start.starts_with('{') || start.strip_prefix('[').is_some_and(opens_list) {
        json::parse(&text)
    } else if start.starts_with("# %ECSV") {
        ecsv::parse(&text)
    } else {
        delimited::parse(&text)
    }
}

fn unzip(bytes: &[u8]) -> Result<Cow<'_, [u8]>, FormatError> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let mut plain = Vec::new();
    let mut reader = flate2::read::MultiGzDecoder::new(bytes).take(MAX_FILE_BYTES + 1);
    reader.read_to_end(&mut plain).map_err(|error| {
        FormatError::new(None, format!("the gzip file is damaged: {error}"), "copy it again")
    })?;
    if plain.len() as u64 > MAX_FILE_BYTES {
        let what = format!("it is over {} MB once unzipped", MAX_FILE_BYTES >> 20);
        return Err(FormatError::too_large(what));
    }
    Ok(plain.into())
}

fn check_size(rows: usize, columns: usize) -> Result<(), FormatError> {
    if rows > MAX_ROWS {
        Err(FormatError::too_large(format!("it has more than {MAX_ROWS} rows")))
    } else if columns > MAX_COLUMNS {
        Err(FormatError::too_large(format!("it has more than {MAX_COLUMNS} columns")))
    } else if rows.saturating_mul(columns) > MAX_CELLS {
        Err(FormatError::too_large(format!("it has more than {MAX_CELLS} cells")))
    } else {
        Ok(())
    }
}
