//! Which files are code.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::experiment::inputs::is_executable;

const SOURCES: &str = "adb asm awk bash c cc clj cmake cpp cs cu cuh cxx erl ex f f03 f90 f95 fish for \
                       gms go gp groovy h hh hpp hs hxx inc inl ipp java jl js ksh kt lisp lua m mjs \
                       cjs mk ml mli mzn nim pas php pl pm pxd pxi py pyx r rb rkt rs sage scala \
                       scm sed sh swift tcc tcl tpp ts wl zig zpl zsh";
const RECIPES: [&str; 5] = ["Makefile", "makefile", "CMakeLists.txt", "Cargo.toml", "go.mod"];
const LIBRARIES: &str = "class dylib jar so wasm";

fn has_extension(path: &Path, known: &str) -> bool {
    let extension = path.extension().unwrap_or_default();
    known.split(' ').any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether a file is code that people write.
pub fn is_source(path: &Path) -> bool {
    has_extension(path, SOURCES) || RECIPES.iter().any(|name| path.ends_with(name))
}

pub fn is_script(path: &Path) -> bool {
    is_source(path) || starts_with(path, &[b"#!"])
}

fn starts_with(path: &Path, marks: &[&[u8; 2]]) -> bool {
    let mut start = [0; 2];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && marks.contains(&&start)
}

pub fn is_code(path: &Path) -> bool {
    let is_versioned_library =
        path.file_name().is_some_and(|name| name.to_string_lossy().contains(".so."));
    (is_source(path) || has_extension(path, LIBRARIES) || is_versioned_library)
        // Some file systems mark every file executable, so a log must not pass by that alone.
        || (is_executable(path) && starts_with(path, &[b"#!", b"\x7fE", b"\xcf\xfa"]))
}
