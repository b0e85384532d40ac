//! Files that are damaged.

use super::{assert_refused, gzip, sample, with_catalog};

#[test]
fn a_cut_file_is_refused() {
    assert_refused(&sample("stars.fits")[..5800], "ends before its data");
    assert_refused(&sample("stars-tabledata.vot")[..900], "VOTable is damaged");
    assert_refused(&gzip(&sample("stars.fits"))[..100], "gzip file is damaged");
}

#[test]
fn no_value_in_a_fits_header_crashes() {
    let (whole, folder) = (sample("stars.fits"), with_catalog("", ""));
    for card in (0..5760).step_by(80).filter(|&card| whole[card + 8] == b'=') {
        for value in ["0", "-1", "999999999999", "'999999999999A'", "'1PE(9)'"] {
            let mut bytes = whole.clone();
            bytes[card + 10..card + 80].copy_from_slice(format!("{value:70}").as_bytes());
            folder.write("stars", bytes);
            let output = folder.run(&["check", "m.toml"]);
            assert!(matches!(output.code, 0 | 2), "{value} at {card}: {}", output.stderr);
        }
    }
}

/// The fuzzer found that, after a damaged GCOUNT, cfitsio took a wild number of columns.
#[test]
fn cfitsio_sees_no_card_that_was_not_checked() {
    let mut bytes = sample("stars.fits");
    let card = (2880..).step_by(80).find(|&at| bytes[at..].starts_with(b"GCOUNT")).unwrap();
    bytes[card + 6..card + 14].copy_from_slice(b"\xff\xff\xff\xff\xff\xff\xff/");
    let targets = |bytes| with_catalog(bytes, "").ok(&["targets", "m.toml"]);
    assert_eq!(targets(bytes), targets(sample("stars.fits")));
}
