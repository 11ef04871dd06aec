//! Charts as data, and their drawing. Nothing here knows what is plotted.

mod axis;
mod draw;
mod images;
mod legend;
mod look;
mod pen;

pub use axis::Scale;
pub use images::{Images, render};
pub use look::Look;

/// Panels one above the other, under a title and one legend.
pub struct Chart {
    pub title: String,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    pub x_label: String,
    pub y_label: String,
    pub x_scale: Scale,
    pub y_scale: Scale,
    pub series: Vec<Series>,
    /// A grid of values from 0 to 1 by column and row, for two axes of categories.
    pub tiles: Vec<(usize, usize, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A marker at each point, and a line through them.
    Marked,
    /// A line through many points, with a marker here and there.
    Curve,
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

#[derive(Clone, Copy)]
pub struct Mark {
    pub x: f64,
    pub y: f64,
    pub band: Option<(f64, f64)>,
    /// The value rests on an optimum that is not proved, so its marker is hollow.
    pub unproved: bool,
    /// Some of its runs failed or timed out, so its marker has a ring around it.
    pub failed: bool,
}

impl From<(f64, f64)> for Mark {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, band: None, unproved: false, failed: false }
    }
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
    pub fn new(x: (&str, Scale), y: (&str, Scale), series: Vec<Series>) -> Self {
        Self {
            x_label: x.0.into(),
            y_label: y.0.into(),
            x_scale: x.1,
            y_scale: y.1,
            series,
            tiles: Vec::new(),
        }
    }
}
