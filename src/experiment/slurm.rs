//! Running a plan on Slurm: a job array of shards, and a report job that waits for it.
//!
//! The jobs run the plan in the folder's manifest, so editing the config while they queue changes
//! nothing.

use std::fmt::Write as _;
use std::path::Path;
use std::process::Command;

use super::{Folder, Plan};
use crate::base::{Error, Result};

const DEFAULT_ARRAY_SIZE: u64 = 10;

/// The `[slurm]` table, with its values as sbatch takes them.
#[derive(Clone, Debug, Default)]
pub struct SlurmOptions {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub time: Option<String>,
    pub memory: Option<String>,
    pub cpus: Option<u64>,
    pub array_size: Option<u64>,
    pub throttle: Option<u64>,
}

pub struct Scripts {
    pub shards: usize,
    pub array: String,
    pub report: String,
}

impl Scripts {
    /// `flags` are passed on to each shard's `mcsp run`.
    pub fn new(
        plan: &Plan,
        options: &SlurmOptions,
        folder: &Folder,
        flags: &[&str],
    ) -> Result<Self> {
        let shards =
            (options.array_size.unwrap_or(DEFAULT_ARRAY_SIZE) as usize).min(plan.instance_count());
        let program = quote(&std::env::current_exe().map_err(Error::failure)?)?;
        let root =
            std::path::absolute(folder.path()).map_err(Error::io("resolve", folder.path()))?;
        let (out, manifest) = (quote(&root)?, quote(&root.join(Folder::MANIFEST))?);
        let name: String =
            plan.name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
        let cpus = options.cpus.unwrap_or(1);
        let throttle = options.throttle.map(|most| format!("%{most}")).unwrap_or_default();

        let mut array = preamble(options, &format!("mcsp-{name}"), &log_pattern(&root, "%A_%a")?);
        let _ = writeln!(
            array,
            "#SBATCH --array=1-{shards}{throttle}\n#SBATCH --cpus-per-task={cpus}\n"
        );
        let _ = writeln!(
            array,
            "exec {program} run {manifest} --out {out} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" \
             --jobs {cpus}{}",
            flags.iter().map(|flag| format!(" {flag}")).collect::<String>()
        );
        let mut report =
            preamble(options, &format!("mcsp-{name}-report"), &log_pattern(&root, "%j_report")?);
        let _ = writeln!(report, "\nexec {program} report {out}");
        Ok(Self { shards, array, report })
    }

    /// Submits both jobs and gives their ids. The report runs however the shards end.
    pub fn submit(&self, folder: &Folder) -> Result<[String; 2]> {
        let [array, report] = ["slurm/array.sh", "slurm/report.sh"];
        let mut output = folder.output()?;
        output.write_text(array, &self.array)?;
        output.write_text(report, &self.report)?;
        drop(output);
        let array_id = sbatch(&folder.path().join(array), None)?;
        let report_id =
            sbatch(&folder.path().join(report), Some(format!("--dependency=afterany:{array_id}")))
                .map_err(|error| {
                    error.remedy(format!(
                        "the array is queued as job {array_id}, so run `mcsp report` when it ends"
                    ))
                })?;
        Ok([array_id, report_id])
    }
}

fn preamble(options: &SlurmOptions, name: &str, log: &str) -> String {
    let mut script = format!(
        "#!/bin/sh\n#SBATCH --job-name={name}\n#SBATCH --output={log}\n#SBATCH --ntasks=1\n"
    );
    for (flag, value) in [
        ("partition", &options.partition),
        ("account", &options.account),
        ("time", &options.time),
        ("mem", &options.memory),
    ] {
        script.extend(value.iter().map(|value| format!("#SBATCH --{flag}={value}\n")));
    }
    script
}

fn quote(path: &Path) -> Result<String> {
    let quoted = path.to_str().and_then(|path| shlex::try_quote(path).ok());
    quoted
        .map(Into::into)
        .ok_or_else(|| Error::input("a script cannot hold this path").in_file(path.display()))
}

/// sbatch reads `#SBATCH` lines itself, not through a shell. It knows quotes, takes `%` for the
/// start of a pattern, and turns patterns off if there is a backslash.
fn log_pattern(root: &Path, pattern: &str) -> Result<String> {
    let folder = root.to_string_lossy();
    if folder.contains(|c: char| c.is_control() || c == '\\' || c == '"') {
        return Err(Error::input(
            "Slurm cannot log to a path with a backslash, a double quote or a line break",
        )
        .in_file(&folder)
        .remedy("choose another --out"));
    }
    Ok(format!("\"{}/slurm/{pattern}.log\"", folder.replace('%', "%%")))
}

fn sbatch(script: &Path, option: Option<String>) -> Result<String> {
    let script = std::path::absolute(script).map_err(Error::io("resolve", script))?;
    let output =
        Command::new("sbatch").arg("--parsable").args(option).arg(script).output().map_err(
            |error| {
                Error::failure(format!("cannot run sbatch: {error}"))
                    .remedy("submit from a cluster's login node, or see the script with --dry-run")
            },
        )?;
    // The last line is `ID` or `ID;CLUSTER`. A site's filter may print others above it.
    let printed = String::from_utf8_lossy(&output.stdout);
    let id = printed.lines().last().and_then(|line| line.split(';').next()).map(str::trim);
    (id.filter(|id| output.status.success() && id.parse::<u64>().is_ok()).map(str::to_owned))
        .ok_or_else(|| {
            Error::failure(format!(
                "sbatch refused the job: {}",
                String::from_utf8_lossy(&output.stderr).trim()
            ))
        })
}
