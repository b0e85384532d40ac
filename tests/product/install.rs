//! A binary that `cargo install` made. `.ci/install` makes them.

use std::process::Command;

use crate::harness::{Folder, number};
use crate::terminal::Terminal;

#[test]
#[ignore = "needs EXOPLAN_INSTALLED, the path of an installed binary"]
fn installed_binary_plans_and_opens_the_dashboard_in_an_empty_folder() {
    let (program, folder) = (std::env::var("EXOPLAN_INSTALLED").unwrap(), Folder::new());
    std::fs::remove_file(folder.path("small.toml")).unwrap();
    let mut plan = Command::new(&program);
    plan.args(["plan", "roman", "--json"]).current_dir(folder.path("")).env_clear();
    let plan: serde_json::Value = serde_json::from_slice(&plan.output().unwrap().stdout).unwrap();
    let expected = number(&folder.json(&["plan", "roman"])["expected_detections"]);
    assert!((number(&plan["expected_detections"]) - expected).abs() < 1e-6);

    let mut terminal = Terminal::open_program(&program, &folder, &[], &[]);
    terminal.sees("Day 0");
    terminal.press("l", "Day 1 ");
    terminal.quit();
    assert_eq!(folder.path("").read_dir().unwrap().count(), 0);
}
