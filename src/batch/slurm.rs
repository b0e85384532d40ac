//! Submitting a batch's unfinished shards as a Slurm job array.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::ledger::Author;
use super::store::journal::Writer;
use super::store::record::Record;
use super::store::write_once;
use super::{BatchError, Ledger};
use crate::mission::Problem;

const DEFAULT_SHARDS: u32 = 16;

pub(crate) struct Submission {
    pub(crate) shards: u32,
    /// Nothing if no shard was submitted, or if sbatch named no job, as with `--test-only`.
    pub(crate) job: Option<String>,
    pub(crate) submitted: Vec<u32>,
    /// Unfinished shards that an earlier job still has.
    pub(crate) queued: Vec<u32>,
    /// What sbatch wrote to stderr.
    pub(crate) remarks: String,
}

impl Submission {
    /// Refuses what would undo the array. Slurm judges the rest. It takes abbreviations too.
    pub(crate) fn check_options(options: &[OsString]) -> Result<(), Problem> {
        for (index, option) in options.iter().map(|option| option.to_string_lossy()).enumerate() {
            let remedy = if option.starts_with("-a") || option.starts_with("--ar") {
                "exoplan sets the array; choose its size with --shards, before the `--`"
            } else if option.starts_with("--wr") || (index == 0 && !option.starts_with('-')) {
                "exoplan writes the job script; pass only options, such as --time=1:00:00"
            } else {
                continue;
            };
            return Err(Problem::new(format!("cannot pass `{option}` to sbatch"), remedy));
        }
        Ok(())
    }
}

/// Unless told otherwise, it keeps the number of shards of the last submission.
pub(crate) fn submit(
    ledger: &mut Ledger,
    shards: Option<u32>,
    options: &[OsString],
) -> Result<Submission, BatchError> {
    let earlier = || {
        ledger.journals.values().rev().filter_map(|journal| match &journal.author {
            Some(Author::Slurm { job, shards, .. }) => Some((job, *shards, journal.runs)),
            _ => None,
        })
    };
    let shards = shards.or(earlier().next().map(|(_, shards, _)| shards)).unwrap_or(DEFAULT_SHARDS);
    let alike = earlier().filter(|&(_, count, runs)| (count, runs) == (shards, ledger.runs));
    let in_queue: BTreeSet<u32> = alike.flat_map(|(job, ..)| tasks_in_queue(job)).collect();
    // A task may have finished since the journals were read.
    ledger.refresh()?;
    let unfinished = ledger.shards(shards).into_iter().filter(|shard| shard.done < shard.wanted);
    let (queued, submitted) =
        unfinished.map(|shard| shard.shard.number).partition(|task| in_queue.contains(task));
    let mut submission =
        Submission { shards, job: None, submitted, queued, remarks: String::new() };
    if !submission.submitted.is_empty() {
        call_sbatch(ledger, &mut submission, options)?;
    }
    Ok(submission)
}

fn call_sbatch(
    ledger: &Ledger,
    submission: &mut Submission,
    options: &[OsString],
) -> Result<(), BatchError> {
    let lost = |error| BatchError::System(format!("cannot find the paths for the job: {error}"));
    let directory = ledger.directory.path.canonicalize().map_err(lost)?;
    let program = std::env::current_exe().map_err(lost)?;
    // This takes its number now, so that the journals of the tasks come after it.
    let journal = Writer::create(&directory)?;
    let text = job_script(&program, &directory, ledger.runs, submission.shards);
    let name = format!("job-{}-{}.sh", journal.number, &super::design::digest(&text)[..8]);
    let script = directory.join("slurm").join(name);
    write_once(&script, &text)?;
    // The user's options come after ours, and so override the name and the log file.
    let output = Command::new("sbatch")
        .args(["--parsable", "--job-name=exoplan"])
        .arg(format!("--array={}", index_list(&submission.submitted)))
        .args(log_option(&directory))
        .args(options)
        .arg(&script)
        .output()
        .map_err(|error| {
            let remedy =
                "use a machine that can submit to Slurm, or run the parts with --shard I/N";
            BatchError::System(format!("cannot run sbatch: {error}; {remedy}"))
        })?;
    submission.remarks = String::from_utf8_lossy(&output.stderr).trim_end().into();
    // --parsable prints "JOB" or "JOB;CLUSTER", and a site's wrapper may print more.
    let stdout = String::from_utf8_lossy(&output.stdout);
    let is_job = |line: &&str| line.split(';').next().is_some_and(|id| id.parse::<u64>().is_ok());
    submission.job = stdout.lines().map(str::trim).rfind(is_job).map(String::from);
    if let Some(job) = submission.job.clone() {
        let (tasks, shards) = (submission.submitted.clone(), submission.shards);
        journal.append(&Record::Submitted { job, runs: ledger.runs, tasks, shards })?;
        journal.sync()?;
    }
    if output.status.success() {
        return Ok(());
    }
    let what = submission.job.as_ref().map_or("Slurm refused the job".into(), |job| {
        format!("Slurm job {job} failed; its logs are in {}", directory.join("slurm").display())
    });
    Err(BatchError::System(format!("{what} ({})\n{}", output.status, submission.remarks)))
}

/// Slurm soon forgets a finished job, and squeue then fails, so a failure means none.
fn tasks_in_queue(job: &str) -> Vec<u32> {
    let (id, cluster) = job.split_once(';').map_or((job, None), |(id, name)| (id, Some(name)));
    let mut squeue = Command::new("squeue");
    // A user's SQUEUE_PARTITION or the like would hide the job, and SQUEUE_FORMAT2 clash.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_bytes().starts_with(b"SQUEUE_"))
    {
        squeue.env_remove(name);
    }
    let output = squeue
        .args(["--noheader", "--array", "--format=%K"])
        .args(["--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", &format!("--jobs={id}")])
        .args(cluster.map(|name| format!("--clusters={name}")))
        .output();
    let listing = output.map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&listing).lines().filter_map(|line| line.trim().parse().ok()).collect()
}

fn job_script(program: &Path, directory: &Path, runs: u64, shards: u32) -> Vec<u8> {
    let arguments = format!(
        r#" --runs {runs} --shard "$SLURM_ARRAY_TASK_ID/{shards}" --threads "${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-1}}}}" >/dev/null"#
    );
    let [program, directory] =
        [program, directory].map(|path| shell_quoted(path.as_os_str()).into_vec());
    [b"#!/bin/sh\nexec ", &program[..], b" resume ", &directory, arguments.as_bytes(), b"\n"]
        .concat()
}

/// As one word of a POSIX shell, in which nothing is expanded.
pub(crate) fn shell_quoted(word: &OsStr) -> OsString {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"/._-".contains(byte);
    if !word.is_empty() && word.as_bytes().iter().all(is_plain) {
        return word.into();
    }
    let pieces: Vec<&[u8]> = word.as_bytes().split(|&byte| byte == b'\'').collect();
    OsString::from_vec([b"'", &pieces.join(&br"'\''"[..])[..], b"'"].concat())
}

/// In sbatch's file name patterns `%%` is a percent sign. A backslash cannot be escaped, so the
/// logs of a path that has one go to Slurm's default place.
fn log_option(directory: &Path) -> Option<OsString> {
    let bytes = directory.as_os_str().as_bytes();
    let escaped = bytes.split(|&byte| byte == b'%').collect::<Vec<_>>().join(&b"%%"[..]);
    let mut option = OsString::from("--output=");
    option.push(PathBuf::from(OsString::from_vec(escaped)).join("slurm/%A_%a.out"));
    (!bytes.contains(&b'\\')).then_some(option)
}

/// Such as "1-3,7".
fn index_list(tasks: &[u32]) -> String {
    let stretches = tasks.chunk_by(|a, b| a + 1 == *b).map(|stretch| match stretch {
        [first, .., last] => format!("{first}-{last}"),
        _ => stretch[0].to_string(),
    });
    stretches.collect::<Vec<_>>().join(",")
}
