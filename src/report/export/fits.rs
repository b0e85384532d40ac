//! A FITS file with one binary table.

use std::error::Error;
use std::path::Path;

use fitsio::FitsFile;
use fitsio::hdu::FitsHdu;
use fitsio::tables::{ColumnDataType, ColumnDescription};

use super::VERSION;
use super::sheet::{Field, Kind, Sheet};
use crate::formats::escaped_for_fits;

const CARD_BYTES: usize = 80;
/// What fits between the quotes of one card.
const VALUE_BYTES: usize = 68;
/// Stands for a missing integer. A missing real is NaN.
const NULL: i64 = i64::MIN;

pub(super) fn is_ours(start: &str) -> bool {
    let mut cards = start.as_bytes().chunks(CARD_BYTES);
    start.starts_with("SIMPLE  =") && cards.any(|card| card.starts_with(b"CREATOR = 'exoplan '"))
}

pub(super) fn encode(sheet: &Sheet) -> Result<Vec<u8>, Box<dyn Error>> {
    // cfitsio reads a path as a command, so it sees only a plain one of our making.
    let usual = std::env::temp_dir();
    let folder = tempfile::tempdir_in(if is_plain(&usual) { &usual } else { Path::new("/tmp") })?;
    let path = folder.path().join("table.fits");
    write(&mut FitsFile::create(&path).open()?, sheet)?;
    // fitsio hides a failure to flush on closing, which leaves the file short.
    let bytes = std::fs::read(&path)?;
    let mut check = FitsFile::open(&path)?;
    check.hdu(1)?;
    let data_bytes = sheet.length * sheet.fields.iter().map(width).sum::<usize>();
    if bytes.len() % 2880 != 0 || bytes.len() < 2 * 2880 + data_bytes {
        return Err("the temporary folder is full".into());
    }
    Ok(bytes)
}

fn is_plain(path: &Path) -> bool {
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || "/._-".contains(letter);
    path.is_absolute() && path.to_str().is_some_and(|path| path.chars().all(is_safe))
}

fn write(file: &mut FitsFile, sheet: &Sheet) -> fitsio::errors::Result<()> {
    let primary = file.primary_hdu()?;
    sign(file, &primary, sheet)?;
    let describe = |field: &Field| {
        let mut column = ColumnDescription::new(column_name(field));
        match field.kind {
            Kind::Integer => column.with_type(ColumnDataType::LongLong),
            Kind::Real => column.with_type(ColumnDataType::Double),
            Kind::Text => column.with_type(ColumnDataType::String).that_repeats(width(field)),
        };
        column.create()
    };
    let columns = sheet.fields.iter().map(describe).collect::<Result<Vec<_>, _>>()?;
    let table = file.create_table("RESULTS", &columns)?;
    sign(file, &table, sheet)?;
    for (field, number) in sheet.fields.iter().zip(1..) {
        if let Some(unit) = field.unit {
            table.write_key(file, &format!("TUNIT{number}"), unit)?;
        }
        if field.kind == Kind::Integer && field.cells.iter().any(|cell| cell.is_null()) {
            table.write_key(file, &format!("TNULL{number}"), NULL)?;
        }
    }
    for field in sheet.fields.iter().filter(|_| sheet.length > 0) {
        let (name, cells) = (column_name(field), field.cells.iter());
        match field.kind {
            Kind::Integer => {
                let values: Vec<_> = cells.map(|cell| cell.as_i64().unwrap_or(NULL)).collect();
                table.write_col(file, name, &values)?
            }
            Kind::Real => {
                let values: Vec<_> = cells.map(|cell| cell.as_f64().unwrap_or(f64::NAN)).collect();
                table.write_col(file, name, &values)?
            }
            Kind::Text => {
                let text = |row| escaped_for_fits(&field.text(row));
                table.write_col(file, name, &(0..sheet.length).map(text).collect::<Vec<_>>())?
            }
        };
    }
    Ok(())
}

fn sign(file: &mut FitsFile, hdu: &FitsHdu, sheet: &Sheet) -> fitsio::errors::Result<()> {
    hdu.write_key(file, "CREATOR", "exoplan")?;
    hdu.write_key(file, "VERSION", VERSION)?;
    if let Some(mission) = &sheet.mission {
        hdu.write_key(file, "MISSION", card_value(mission))?;
    }
    // As text, since a seed may not fit a signed integer.
    sheet.seed.map_or(Ok(()), |seed| hdu.write_key(file, "SEED", seed.to_string()))
}

/// The bytes of one cell.
fn width(field: &Field) -> usize {
    match field.kind {
        Kind::Text => (0..field.cells.len())
            .map(|row| escaped_for_fits(&field.text(row)).len())
            .fold(1, usize::max),
        Kind::Integer | Kind::Real => 8,
    }
}

/// The standard recommends only letters, digits and underscores.
fn column_name(field: &Field) -> String {
    let plain = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { '_' };
    field.name.chars().map(plain).take(VALUE_BYTES).collect()
}

/// A header holds only printable ASCII, and an apostrophe takes two places.
fn card_value(text: &str) -> String {
    let mut used = 0;
    let letters = text.chars().map(|c| if matches!(c, ' '..='~') { c } else { '?' });
    let fits = |&letter: &char| {
        used += 1 + usize::from(letter == '\'');
        used <= VALUE_BYTES
    };
    letters.take_while(fits).collect()
}
