//! `mcsp monopoly`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::output;
use crate::base::Result;
use crate::formats::{read_instance, write_solution};
use crate::kernel::find_monopoly;

/// Decide whether the coalition can control every vertex
#[derive(Args)]
#[command(after_help = "Example:\n  mcsp generate planted-monopoly n=100 | mcsp monopoly - -o \
                        witness.sol")]
pub struct Monopoly {
    /// The instance, or - for standard input
    file: PathBuf,

    /// Print JSON, with the witness's edges
    #[arg(long)]
    json: bool,

    /// Write the witness to this file, if there is one
    #[arg(short, long, value_name = "SOLUTION")]
    output: Option<PathBuf>,
}

impl Monopoly {
    pub fn execute(self) -> Result<()> {
        let instance = read_instance(&self.file)?;
        let witness = find_monopoly(&instance)?;
        let mut facts = json!({ "monopoly": witness.is_some() });
        if let Some(witness) = &witness {
            if let Some(path) = &self.output {
                output::protect(path, [self.file.as_path()])?;
                output::save(path, |out| write_solution(out, &instance, witness))?;
                if output::is_stdout(path) {
                    return Ok(());
                }
            }
            if self.json {
                facts["edges"] = output::edges_json(&instance, witness);
            }
        }
        output::print_facts(&facts, self.json)
    }
}
