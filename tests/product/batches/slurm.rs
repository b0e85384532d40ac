//! Job arrays. The ignored tests need a running Slurm.

use std::process::Command;

use serde_json::json;

use super::{contents, words};
use crate::harness::Folder;

#[test]
fn without_slurm_the_error_names_the_other_way() {
    let folder = Folder::new();
    let mut command = folder.command(&words("ensemble small.toml --out run --slurm"));
    let output = command.env("PATH", folder.path("nothing")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--shard I/N"));
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_runs_only_what_is_missing_and_changes_no_byte() {
    let folder = Folder::new();
    let out = "it's 100%j \"$(touch x)\" `touch y`;\n#SBATCH --mem=1";
    let sweep = words("sweep small.toml --vary telescope.diameter=2m,3m --runs 250 --json");
    let stored = |options| folder.ok(&[&sweep[..], &["--out", out], &words(options)].concat());
    stored("--shard 2/3");
    let submission = stored("--slurm --shards 3 -- --wait --time=5");
    let submission: serde_json::Value = serde_json::from_str(&submission).unwrap();
    assert_eq!(submission["submitted"], json!([1, 3]));

    assert_eq!(folder.ok(&["results", out, "--json"]), folder.ok(&sweep));
    let log = format!("{out}/slurm/{}_3.out", submission["job"].as_str().unwrap());
    assert_eq!(folder.read(&log), "");
    let mut outsiders =
        contents(&folder.path("")).into_keys().filter(|path| !path.starts_with(out));
    assert!(outsiders.all(|path| path.ends_with("small.toml")));
    assert!(folder.ok(&["resume", out, "--slurm"]).contains("the batch is complete"));
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_is_not_given_a_shard_that_it_still_has() {
    let folder = Folder::new();
    let submit = || folder.json(&words("resume run --slurm --shards 3"));
    let held =
        folder.ok(&words("ensemble small.toml --runs 300 --out run --slurm --shards 3 -- --hold"));
    assert!(held.contains("exoplan watch run"), "{held}");
    assert!(folder.run(&words("results run")).stderr.contains("submitted"));
    assert_eq!(submit()["already_queued"], json!([1, 2, 3]));
    let mut filtered = folder.command(&words("resume run --slurm"));
    let output = filtered.env("SQUEUE_NAMES", "another").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("Still in the queue: 3 shards"));

    let job = held.split_whitespace().last().unwrap();
    let cancel =
        |task: &str| assert!(Command::new("scancel").arg(task).status().unwrap().success());
    cancel(&format!("{job}_2"));
    let again = folder.ok(&words("resume run --slurm -- --wait"));
    cancel(job);
    assert!(again.contains("Submitted 1 shard") && again.contains("queue: 2 shards"), "{again}");
    assert_eq!(folder.json(&words("results run"))["runs"], 100);
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_refuses_in_its_own_words() {
    let line = "ensemble small.toml --out run --slurm -- --partition=nowhere";
    let output = Folder::new().run(&words(line));
    assert_eq!((output.code, output.stdout.as_str()), (1, ""));
    assert!(output.stderr.contains("Invalid partition name specified"), "{}", output.stderr);
}
