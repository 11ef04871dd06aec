//! The `mcsp` program.

fn main() -> std::process::ExitCode {
    mcsp::Harness::new().main()
}
