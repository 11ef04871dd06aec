//! Charts as data, and their drawing. Nothing here knows what is plotted.
//!
//! plotters divides the canvas, finds round ticks, draws the axes and the grid, and places the
//! data. Three things are done here, since plotters' own way would mislead or hide data:
//!
//! - [`clip`] cuts lines at the frame, where plotters would move their points onto it.
//! - [`legend`] stands above the panels, where plotters' would lie on top of one.
//! - [`axis`] measures the ticks' labels so that none overlap, and never has an empty range.

mod axis;
mod clip;
mod data;
mod draw;
mod legend;
mod look;
mod plot;

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub use crate::analysis::series::Mark;
pub use axis::{AxisChoice, AxisSpec, Scale};
pub use draw::draw;
pub use look::{COLOURS, Look};

/// Rows of panels under a title and one legend. The panels of a row share their vertical axis.
pub struct Chart {
    pub title: String,
    pub rows: Vec<Vec<Panel>>,
    /// It stands below the panels.
    pub note: String,
    /// In inches. `None` fits a column of an article, or with several panels in a row its page.
    pub width: Option<f64>,
    pub height: Option<f64>,
}

pub struct Panel {
    pub heading: String,
    /// Whose data it shows, for the CSV.
    pub family: String,
    pub x: AxisSpec,
    pub y: AxisSpec,
    pub series: Vec<Series>,
    /// A grid of values from 0 to 1 by column and row, for two axes of categories.
    pub tiles: Vec<(usize, usize, f64)>,
    /// It shows another quantity than the chart was asked for.
    pub is_secondary: bool,
    /// What a hollow marker means in it.
    pub hollow: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A marker at each point, and a line through them.
    Marked,
    /// A staircase that rises from 0 at each point. Some of the points have a marker.
    Steps,
    Scatter,
    /// A line to compare with.
    Guide,
}

pub struct Series {
    pub label: String,
    pub look: Look,
    pub style: Style,
    pub marks: Vec<Mark>,
}

impl Series {
    pub fn new(
        label: impl Into<String>,
        look: Look,
        style: Style,
        marks: impl IntoIterator<Item = impl Into<Mark>>,
    ) -> Self {
        Self {
            label: label.into(),
            look,
            style,
            marks: marks.into_iter().map(Into::into).collect(),
        }
    }
}

impl Panel {
    pub fn new(x: AxisSpec, y: AxisSpec, series: Vec<Series>) -> Self {
        let (heading, family, tiles) = Default::default();
        let hollow = "optimum not proved";
        Self { heading, family, x, y, series, tiles, is_secondary: false, hollow }
    }

    fn has_mark(&self, test: impl Fn(&Mark) -> bool) -> bool {
        self.series.iter().flat_map(|series| &series.marks).any(test)
    }
}

impl Chart {
    pub fn panels(&self) -> impl Iterator<Item = &Panel> {
        self.rows.iter().flatten()
    }

    pub fn series(&self) -> impl Iterator<Item = &Series> {
        self.panels().flat_map(|panel| &panel.series).filter(|series| !series.marks.is_empty())
    }

    /// What its hollow markers mean, if it has any.
    fn hollow(&self) -> Option<String> {
        let has_any = |panel: &&Panel| panel.has_mark(|mark| mark.unproved);
        let meanings = BTreeSet::from_iter(self.panels().filter(has_any).map(|panel| panel.hollow));
        Some(Vec::from_iter(meanings).join(", or ")).filter(|text| !text.is_empty())
    }

    pub fn has_mark(&self, test: impl Fn(&Mark) -> bool) -> bool {
        self.panels().any(|panel| panel.has_mark(&test))
    }
}
