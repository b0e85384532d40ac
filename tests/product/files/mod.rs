//! Users' own curves, catalogs, blocks and plans.

mod catalogs;
mod curves;
mod damage;
mod saving;

use std::io::Write;

use crate::harness::{Folder, SMALL, fixture};

const STARS: &str = "name,ra_deg,dec_deg,distance_pc,v_mag,b_minus_v,known_planets
Alpha,15,60.5,4,3.5,0.65,2
Bêta b,112.5,-0.5,5,4.1,0.7,
Gamma,300,-45.25,8,5.25,0.8,0
";
const TARGETS: [&str; 2] = ["targets", "m.toml"];

/// Holds `m.toml`, whose catalog is the file `stars`, and which ends with `more`.
fn with_catalog(catalog: impl AsRef<[u8]>, more: &str) -> Folder {
    let folder = Folder::new();
    folder.write("small.toml", SMALL.replace("max_distance = \"9 pc\"", "fill = true"));
    folder.write("stars", catalog);
    let head = "extends = \"small.toml\"\nname = \"Étude\"\n[targets]\ncatalog = \"stars\"";
    folder.write("m.toml", format!("{head}\n{more}\n"));
    folder
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(fixture(&format!("files/{name}"))).unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
fn assert_refused(catalog: impl AsRef<[u8]>, cause: &str) {
    let message = with_catalog(catalog, "").refused(&TARGETS);
    assert!(message.contains(cause) && message.contains("stars"), "{message}");
}
