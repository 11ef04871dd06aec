//! Imports only go down the layers.

mod common;

const LAYERS: [&str; 10] = [
    "base",
    "problem",
    "formats",
    "kernel",
    "relaxation",
    "solvers",
    "generators",
    "experiment",
    "report",
    "cli",
];

#[test]
fn no_layer_imports_one_above_it() {
    let root = glob::Pattern::escape(common::project("src").to_str().unwrap());
    for (level, layer) in LAYERS.iter().enumerate() {
        let files: Vec<_> =
            glob::glob(&format!("{root}/{layer}/**/*.rs")).unwrap().map(Result::unwrap).collect();
        assert!(!files.is_empty(), "{layer}");
        for file in files {
            let source = std::fs::read_to_string(&file).unwrap();
            for higher in &LAYERS[level + 1..] {
                assert!(
                    !source.contains(&format!("crate::{higher}::")),
                    "{} imports {higher}",
                    file.display()
                );
            }
        }
    }
}
