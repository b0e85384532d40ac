//! astropy reads what `-o` writes.

use super::{NO_TIME, write_odd_mission};
use crate::harness::Folder;

const PRELUDE: &str = r#"
import json
import astropy.units as u
from astropy.io import fits
from astropy.table import Table

def tables(stem):
    fits.open(stem + ".fits").verify("exception")
    return [Table.read(stem + end) for end in (".ecsv", ".fits")]
"#;

fn write_all(folder: &Folder, stem: &str, command: &[&str]) {
    for format in ["csv", "ecsv", "fits", "json"] {
        folder.ok(&[command, &["-o", &format!("{stem}.{format}")]].concat());
    }
}

#[test]
#[ignore = "needs python3 with astropy"]
fn python_astropy_reads_a_plan_exactly_with_its_units() {
    let folder = Folder::new();
    write_odd_mission(&folder);
    write_all(&folder, "plan", &["plan", "odd.toml"]);
    let script = r#"
plan = json.load(open("plan.json"))
rows = plan["observations"]
assert len(rows) == 3
ecsv, binary = tables("plan")
for table in ecsv, binary, Table.read("plan.csv"):
    for key in "visit", "start_mjd", "integration_days", "completeness", "zodi_mag":
        assert list(table[key]) == [row[key] for row in rows], key
assert list(ecsv["name"]) == [row["name"] for row in rows]
assert [name.encode("ascii").decode("unicode_escape").rstrip() for name in binary["name"]] == list(ecsv["name"])
for table in ecsv, binary:
    assert table["integration_days"].unit == u.day
    assert table["zodi_mag"].unit == u.mag / u.arcsec**2
assert (ecsv.meta["mission"], ecsv.meta["version"]) == (plan["mission"], plan["version"])
assert binary.meta["MISSION"] == plan["mission"].replace("\u00e9", "?")
assert binary.meta["VERSION"] == plan["version"]
"#;
    folder.python(&[PRELUDE, script].concat());
}

#[test]
#[ignore = "needs python3 with astropy"]
fn python_astropy_reads_every_other_table() {
    let folder = Folder::new();
    write_all(&folder, "empty", &["plan", "small.toml", "--set", NO_TIME]);
    write_all(&folder, "targets", &["targets", "small.toml"]);
    write_all(&folder, "star", &["star", "small.toml", "tau Cet", "--dmag", "40"]);
    write_all(&folder, "survey", &["simulate", "small.toml"]);
    write_all(&folder, "ensemble", &["ensemble", "small.toml", "--runs", "30"]);
    write_all(&folder, "sweep", &["sweep", "small.toml", "--vary", "telescope.diameter=-1m,3m"]);
    let script = r#"
for table in tables("empty"):
    assert len(table) == 0 and table["start_mjd"].unit == u.day
for table in tables("targets"):
    assert (table["ra_deg"].unit, table["mass_msun"].unit) == (u.deg, u.solMass)
for table in tables("star"):
    assert table["planet_rate"].unit == 1 / u.s and table["integration_days"].mask[0]
for table in tables("survey"):
    assert len(table) == len(json.load(open("survey.json"))["observations"])
for table in tables("ensemble"):
    assert table["detection_runs"].sum() == 30
for table in tables("sweep"):
    assert list(table["stars"].mask) == [True, False]
    assert table["detections_mean"].dtype.kind == "f"
"#;
    folder.python(&[PRELUDE, script].concat());
}
