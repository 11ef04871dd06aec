//! Measuring the built program, and printing each figure beside its target.

#![allow(dead_code, reason = "each benchmark uses its own share of these")]

use std::io::Read;
use std::mem::MaybeUninit;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A part of a benchmark, which is given an empty folder.
type Part = fn(&Path);

pub struct Usage {
    pub seconds: f64,
    pub peak_mib: f64,
    pub printed: String,
}

/// Runs mcsp in `folder`, and gives what it took.
#[allow(clippy::zombie_processes, reason = "wait4 reaps the child, and gives its own peak memory")]
pub fn mcsp(folder: &Path, arguments: &str) -> Usage {
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcsp"));
    command
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let mut printed = String::new();
    child.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
    let (mut status, mut usage) = (0, MaybeUninit::<libc::rusage>::zeroed());
    // SAFETY: both pointers are valid for writing, and all zeros is a valid `rusage`.
    let usage = unsafe {
        libc::wait4(child.id() as i32, &mut status, 0, usage.as_mut_ptr());
        usage.assume_init()
    };
    assert_eq!(status, 0, "mcsp {arguments}");
    let unit = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    Usage {
        seconds: start.elapsed().as_secs_f64(),
        peak_mib: usage.ru_maxrss as f64 / unit,
        printed,
    }
}

/// The least time of each piece of work. They take turns, so that noise falls on all alike.
pub fn side_by_side<const COUNT: usize>(turns: usize, works: [&dyn Fn(); COUNT]) -> [f64; COUNT] {
    let mut least = [f64::INFINITY; COUNT];
    for _ in 0..turns {
        for (work, least) in works.iter().zip(&mut least) {
            let start = Instant::now();
            work();
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least
}

pub fn show(what: &str, measured: String, target: &str) {
    println!("{what:<58} {measured:<40} target: {target}");
}

/// Runs the parts that the arguments name, or all of them.
pub fn run(parts: &[(&str, Part)]) {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (_, part) in parts
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        part(tempfile::tempdir().unwrap().path());
    }
}
