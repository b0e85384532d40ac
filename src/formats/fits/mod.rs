//! The first table or image of a FITS file.

mod ascii;
mod header;
mod memory;
mod rewrite;
mod table;

pub(crate) use ascii::escaped_for_fits;
use header::Header;
use memory::OpenFits;

use super::{FormatError, Row, Table, check_size};

/// How many headers are searched for data.
const MAX_UNITS: usize = 100;

fn damaged(cause: &str) -> FormatError {
    FormatError::new(None, format!("the FITS file is damaged: {cause}"), "copy or write it again")
}

pub(super) fn parse(bytes: &[u8]) -> Result<Table, FormatError> {
    let (mut start, mut keywords) = (0, Vec::new());
    for _ in 0..MAX_UNITS {
        if start >= bytes.len() {
            break;
        }
        let header = Header::read(bytes, start)?;
        start = header.end;
        keywords.splice(..0, header.cards.iter().cloned());
        let is_table = header.text("XTENSION").is_some_and(|kind| kind != "IMAGE");
        // TOPCAT keeps a description of the table in the primary array.
        if !is_table && (header.elements() == 0 || header.text("VOTMETA").is_some()) {
            continue;
        }
        if header.text("ZIMAGE").or(header.text("ZTABLE")).is_some() {
            return Err(FormatError::new(
                None,
                "the FITS file is tile-compressed",
                "unpack it with funpack",
            ));
        }
        let read = if is_table { table::read } else { image };
        return Ok(Table { keywords, ..read(bytes, &header)? });
    }
    Err(FormatError::new(None, "the FITS file holds no table or image", "name a file with data"))
}

/// Its exponent may follow an E or a D, or just its own sign.
fn fortran_number(text: &str) -> Option<f64> {
    let text = text.replace('D', "E");
    let bare_exponent = || {
        let (digits, exponent) = text.split_at(text.rfind(['+', '-'])?);
        format!("{digits}E{exponent}").parse().ok()
    };
    text.parse().ok().or_else(bare_exponent)
}

fn text_of(number: f64, is_single: bool) -> String {
    match number {
        _ if number.is_nan() => String::new(),
        _ if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        // The shortest text of the 32-bit number is what its author wrote.
        _ if is_single => format!("{:?}", number as f32),
        _ => format!("{number:?}"),
    }
}

fn image(bytes: &[u8], header: &Header) -> Result<Table, FormatError> {
    let axes: Vec<usize> = header.axes.iter().copied().filter(|&length| length > 1).collect();
    let [across, down] = axes[..] else {
        let message = format!("the FITS image has axes of {:?}, which is not a table", header.axes);
        return Err(FormatError::new(
            None,
            message,
            "give two axes, with x in the first row or column",
        ));
    };
    // A curve has more points than columns, unless the header counts a column for each diameter.
    let is_diameter =
        |key: &str| key.strip_prefix("DIAM").is_some_and(|n| n.parse::<u16>().is_ok());
    let diameters = header.cards.iter().filter(|(key, _)| is_diameter(key)).count();
    let width = if axes.contains(&(diameters + 1)) { diameters + 1 } else { across.min(down) };
    let height = across * down / width;
    check_size(height, width)?;
    let pixels = OpenFits::new(rewrite::image(bytes, header)?, 0)?.pixels(across * down)?;
    let is_single = header.text("BITPIX") == Some("-32");
    let (row_step, column_step) = if width == across { (across, 1) } else { (1, across) };
    let row = |at: usize| {
        let mut row = Row::numbered(at + 1);
        for column in 0..width {
            row.push(&text_of(pixels[at * row_step + column * column_step], is_single));
        }
        row
    };
    Ok(Table { rows: (0..height).map(row).collect(), ..Table::default() })
}
