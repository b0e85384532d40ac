//! A user's table of stars and times.

use super::field::Field;
use super::targets::Directory;
use crate::formats::{FormatError, Row, Table};
use crate::plan::Request;
use crate::stars::Filters;

const MAX_VISITS: usize = 20_000;
const MAX_INTEGRATION_DAYS: f64 = 36_525.0;

/// Every bad row is refused, not only the first.
pub(super) fn read(
    field: &Field,
    directory: &Directory,
    filters: &Filters,
    start_mjd: f64,
) -> Vec<Request> {
    let requests = |table: &Table| {
        if table.rows.len() > MAX_VISITS {
            let message = format!("it has more than {MAX_VISITS} visits");
            return Err(FormatError::new(None, message, "list only the stars to be observed"));
        }
        let (name, days) = (table.column("name")?, table.column("integration_days")?);
        let date = table.find("start_mjd");
        let mut requests: Vec<Request> = Vec::new();
        let mut add = |row: &Row| {
            let name = row.text(name);
            let unknown = |remedy| row.error(format!("`{name}` is not in the catalog"), remedy);
            let catalog_row = directory.find(name).map_err(unknown)?;
            if filters.usable_star(&directory.entries[catalog_row]).is_none() {
                return Err(row.error(
                    format!("the catalog lacks data for `{name}`"),
                    "set fill = true under [targets], or remove the row",
                ));
            }
            let integration_days = row.number(days)?;
            if integration_days <= 0.0 || integration_days > MAX_INTEGRATION_DAYS {
                return Err(row.error(
                    format!("the time for `{name}` is out of range"),
                    "give a positive number of days, or remove the row",
                ));
            }
            let mjd = date.map_or(Ok(None), |column| row.optional_number(column))?;
            let lacks_date = |earlier: &Request| {
                earlier.catalog_row == catalog_row && (earlier.start_day.is_none() || mjd.is_none())
            };
            if requests.iter().any(lacks_date) {
                return Err(row.error(
                    format!("`{name}` is listed twice without dates"),
                    "give each of its visits a `start_mjd`",
                ));
            }
            requests.push(Request {
                catalog_row,
                integration_days,
                start_day: mjd.map(|mjd| mjd - start_mjd),
            });
            Ok(())
        };
        let errors: Vec<FormatError> = table.rows.iter().filter_map(|row| add(row).err()).collect();
        Ok((requests, errors))
    };
    let (requests, errors) = field.table_file(requests).unwrap_or_default();
    if let Some((path, _)) = (!errors.is_empty()).then(|| field.file()).flatten() {
        errors.into_iter().for_each(|error| field.refuse_file(&path, error));
    }
    requests
}
