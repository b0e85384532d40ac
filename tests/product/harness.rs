//! Running the real binary in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_exoplan");

/// Roman with few stars and samples, for tests that are not about the numbers.
pub const SMALL: &str = r#"extends = "roman"
[targets]
max_distance = "9 pc"
[planets.sampling]
count = 20000
[mission]
observing_time = "20 d"
life = "2 yr"
"#;

pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// Holds `small.toml`.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("small.toml", SMALL);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(args).current_dir(self.0.path());
        command
    }

    pub fn run(&self, args: &[&str]) -> Output {
        let output = self.command(args).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { code: output.status.code().unwrap(), stdout, stderr }
    }

    /// Its stdout; it must succeed.
    pub fn ok(&self, args: &[&str]) -> String {
        let output = self.run(args);
        assert_eq!(output.code, 0, "{args:?}\n{}", output.stderr);
        output.stdout
    }

    /// Runs a script there. Any warning, such as one of astropy's about a unit, fails.
    pub fn python(&self, script: &str) {
        let mut python = Command::new("python3");
        python.args(["-W", "error::Warning", "-W", "ignore::ResourceWarning", "-c", script]);
        let output = python.current_dir(self.0.path()).output().expect("python3 is on PATH");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    pub fn json(&self, args: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[args, &["--json"]].concat())).unwrap()
    }

    /// Its stderr; it must exit 2 and print no result.
    pub fn refused(&self, args: &[&str]) -> String {
        let output = self.run(args);
        assert_eq!((output.code, output.stdout.as_str()), (2, ""), "{args:?}\n{}", output.stderr);
        output.stderr
    }
}

/// A file of other people's that the repository may not hold.
pub fn outside(name: &str) -> String {
    let folder = std::env::var("EXOPLAN_OUTSIDE_DATA").expect("set EXOPLAN_OUTSIDE_DATA");
    let path = Path::new(&folder).join(name).canonicalize();
    path.unwrap_or_else(|error| panic!("{folder}/{name}: {error}")).display().to_string()
}

/// Every page under `docs/`, end to end.
pub fn manual() -> String {
    let pages = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").read_dir().unwrap();
    pages.flat_map(|page| std::fs::read_to_string(page.unwrap().path())).collect()
}

pub fn fixture(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value / expected - 1.0).abs() <= share, "{value} is not within {share} of {expected}");
}
