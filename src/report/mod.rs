//! Drawing: figures, tables, one HTML page, the terminal's summary, and instances. Every number
//! comes from the layers below.

mod caveats;
mod chart;
mod drawing;
mod escape;
mod figures;
mod illustration;
mod images;
mod latex;
mod layout;
mod page;
mod table;
mod tables;
pub mod terminal;
mod text;

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::analysis::{Claim, Results};
use crate::base::Result;
use crate::evidence::{Counterexample, Tester, Trial};
use crate::experiment::Output;
pub use caveats::caveats;
pub use drawing::Drawing;
pub use figures::Extent;
use illustration::Illustration;
pub use layout::Layout;
use page::Page;

/// Writes the tables, the figures and the page, and removes those of an earlier report. Gives what
/// the user should be told.
pub fn write(
    results: &Results,
    layout: &Layout,
    examples: &[Counterexample],
    output: &mut Output,
) -> Result<Vec<String>> {
    let tables = tables::all(results, layout);
    let render = |figure: figures::Figure| {
        let images = chart::draw(&figure.chart).and_then(|picture| picture.render());
        images
            .map_err(|error| error.about(format!("cannot draw the figure `{}`", figure.name)))
            .map(|images| (figure, images))
    };
    let illustrate = |example| Illustration::new(results, &layout.labels, example);
    let (mut figures, mut illustrations) = (Ok(Vec::new()), Vec::new());
    // This thread waits for the disk while the others draw.
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| {
            figures =
                figures::all(results, layout).into_par_iter().with_max_len(1).map(render).collect()
        });
        scope.spawn(|_| illustrations = examples.iter().filter_map(illustrate).collect());
        tables.iter().try_for_each(|table| {
            output.write(&table.csv_name(), |out| table.write_csv(out))?;
            output.write_text(&table.latex_name(), &table.to_latex())
        })
    })?;
    let figures: Vec<_> = figures?;
    for (figure, images) in &figures {
        images.save(&format!("figures/{}", figure.name), output)?;
        output.write(&format!("figures/{}.csv", figure.name), |out| figure.chart.write_csv(out))?;
    }
    for Illustration { name, images, .. } in &illustrations {
        images.save(&format!("figures/{name}"), output)?;
    }
    output.write_text("figures/defaults.toml", &layout.default_figures)?;
    let page = Page {
        results,
        labels: &layout.labels,
        tables: &tables,
        figures: &figures,
        illustrations: &illustrations,
    };
    output.write_text("report.html", &page.html())?;
    let removed = [output.remove_stale("figures/")?, output.remove_stale("tables/")?].concat();
    let stems: BTreeSet<&str> =
        removed.iter().filter_map(|name| Some(name.rsplit_once('.')?.0)).collect();
    let removal = stems.first().map(|_| {
        format!(
            "Removed, since this report does not have them: {}.",
            Vec::from_iter(stems.iter().copied()).join(", ")
        )
    });
    Ok(figures.into_iter().flat_map(|(figure, _)| figure.warnings).chain(removal).collect())
}

/// Writes the figure of a hunt over several sizes, as `worst.svg`, `.pdf` and `.png`.
pub fn write_hunt(
    tester: &Tester,
    others: &[Claim],
    worst: &[(usize, &Trial)],
    extent: Extent,
    output: &mut Output,
) -> Result<()> {
    chart::draw(&figures::hunt_chart(tester, others, worst, extent))?
        .render()?
        .save("worst", output)
}
