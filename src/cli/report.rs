//! `mcsp report`

use std::path::PathBuf;

use clap::Args;

use super::output;
use crate::base::Result;
use crate::experiment::Folder;
use crate::report;

/// Rebuild a results folder's CSVs, tables, figures and page, without solving anything
#[derive(Args)]
#[command(after_help = "Example:\n  mcsp report results/quick\n\nIt merges whatever shards the \
                        folder holds, and says what is missing.")]
pub struct Report {
    /// A folder that `mcsp run` wrote
    dir: PathBuf,
}

impl Report {
    pub fn execute(self) -> Result<()> {
        build_and_print(&Folder::new(self.dir))
    }
}

pub fn build_and_print(folder: &Folder) -> Result<()> {
    let closing = report::build(folder)?;
    output::print(|out| writeln!(out, "{}\n{}", closing.table, closing.totals.join("\n")))?;
    closing.caveats.iter().for_each(|caveat| output::say(format_args!("note: {caveat}")));
    output::say(format_args!(
        "The report is {}, beside the CSVs and figures.",
        folder.path().join("report.html").display()
    ));
    Ok(())
}
