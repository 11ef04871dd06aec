//! Which files a command is found to use, in a folder that has many which it does not.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use super::*;
use crate::experiment::inputs::Root;

/// The code in the config's folder, which belongs to every command.
const NEAR: [&str; 6] =
    ["mine.py", "pkg/deep/more.py", "Makefile", "build/solver", "libk.so.1", "link.py"];
const OTHERS: [&str; 16] = [
    "lr=0.1/w.txt",
    "-w.txt",
    "data/a.txt",
    "data/b.txt",
    ".lib/moves.inc",
    "states.txt",
    "my data.csv",
    "mine.log",
    ".git/hook.sh",
    "venv/pyvenv.cfg",
    "venv/site.py",
    "results/o/.written",
    "results/o/slurm/array.sh",
    "../lib/far.py",
    "../lib/sub/below.py",
    "../lib/table.csv",
];

#[test]
fn a_command_is_made_of_what_it_names_and_of_the_code_near_it() {
    let top = tempfile::tempdir().unwrap();
    let folder = top.path().join("work");
    for name in NEAR.iter().chain(&OTHERS).filter(|&&name| name != "link.py") {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, if *name == "build/solver" { "\u{7f}ELF" } else { "text" }).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    fs::write(folder.join("Makefile"), "include .lib/moves.inc\n").unwrap();
    symlink("../lib/far.py", folder.join("link.py")).unwrap();
    symlink("..", folder.join("pkg/circle")).unwrap();
    let far = ["../lib/far.py", "../lib/sub/below.py"];
    for (command, more) in [
        ("sh -m mine {instance} / /dev/null /bin/sh absent.txt", &[][..]),
        ("sh mine.py {instance} {solution} --log ./states.txt", &["states.txt"]),
        ("sh mine.py '--data=my data.csv'", &["my data.csv"]),
        ("sh -c 'cat \"my data.csv\"|sh mine.py<states.txt'", &["my data.csv", "states.txt"]),
        ("sh mine.py ../lib/table.csv", &["../lib/table.csv"]),
        ("sh mine.py --data=lr=0.1/w.txt -w.txt", &["lr=0.1/w.txt", "-w.txt"]),
        (r"sh -c 'cat my\ data.csv'", &["my data.csv"]),
        ("sh -c 'cat data/*.txt'", &["data/a.txt", "data/b.txt"]),
        ("sh -c 'cd data && cat a.txt'", &["data/a.txt"]),
        ("sh -c 'expr 2 * 3'", &[]),
        ("sh Makefile", &[".lib/moves.inc"]),
        ("sh ../lib/far.py", &far),
        ("sh link.py", &far),
        ("sh -I../lib", &far),
        ("env PATH=/nowhere:../lib sh", &far),
    ] {
        let found = Survey::new(&folder).files(&shlex::split(command).unwrap());
        let found = found.iter().filter(|(_, root)| *root == Root::Config);
        let found: BTreeSet<&str> = found.map(|(path, _)| path.to_str().unwrap()).collect();
        assert_eq!(found, NEAR.iter().chain(more).copied().collect(), "{command}");
    }
}
