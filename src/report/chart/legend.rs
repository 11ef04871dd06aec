//! A chart's legend. It stands above the panels, so it never covers data.

use plotters::style::text_anchor::HPos;

use super::look::{MARKER_RADIUS, ring};
use super::{Chart, Look, Style};
use crate::report::images::canvas::{Area, Drawn, at, draw_lines};
use crate::report::text::{LINE_HEIGHT, lines, text_width};

const MARGIN: f64 = 10.0;
/// The room for a sample of a series, before its label.
const SAMPLE: f64 = 32.0;

#[derive(Clone, Copy)]
enum Sample {
    Series(Look, Style),
    Hollow,
    Ring,
}

struct Entry {
    lines: Vec<String>,
    sample: Sample,
    left: f64,
    top: f64,
}

pub struct Legend {
    entries: Vec<Entry>,
    pub height: f64,
}

impl Legend {
    /// Entries flow like words.
    pub fn new(chart: &Chart, width: f64) -> Self {
        let mut items: Vec<(&str, Sample)> = Vec::new();
        let (guides, data): (Vec<_>, Vec<_>) =
            chart.series().partition(|series| series.style == Style::Guide);
        for series in data.into_iter().chain(guides).filter(|series| !series.label.is_empty()) {
            if items.iter().all(|item| item.0 != series.label) {
                items.push((&series.label, Sample::Series(series.look, series.style)));
            }
        }
        let hollow = chart.hollow();
        items.extend(hollow.as_deref().map(|meaning| (meaning, Sample::Hollow)));
        items.extend(
            chart
                .has_mark(|mark| mark.failed)
                .then_some(("some runs failed or timed out", Sample::Ring)),
        );
        let (mut entries, mut left, mut top, mut height) = (Vec::new(), MARGIN, 0.0, 0.0);
        for (label, sample) in items {
            let lines = lines(label, width - SAMPLE - MARGIN - 4.0);
            let own_width = SAMPLE + text_width(label);
            if left > MARGIN && left + own_width > width - 4.0 {
                (left, top) = (MARGIN, height);
            }
            height = f64::max(height, top + lines.len() as f64 * LINE_HEIGHT);
            entries.push(Entry { lines, sample, left, top });
            left += own_width + 12.0;
        }
        Self { entries, height }
    }

    pub fn draw(&self, area: &Area) -> Drawn {
        for &Entry { ref lines, sample, left, top } in &self.entries {
            let [start, middle, end] = [0.0, 0.5, 1.0]
                .map(|share| at(left + share * (SAMPLE - 4.0), top + LINE_HEIGHT / 2.0));
            match sample {
                Sample::Ring => area.draw(&ring(middle))?,
                Sample::Hollow => Look::NEUTRAL.draw_marker(area, middle, MARKER_RADIUS, true)?,
                Sample::Series(look, style) => {
                    if style != Style::Scatter {
                        look.draw_line(area, vec![start, end])?;
                    }
                    if style != Style::Guide {
                        look.draw_marker(area, middle, MARKER_RADIUS, false)?;
                    }
                }
            }
            draw_lines(area, lines, (left + SAMPLE, top), HPos::Left)?;
        }
        Ok(())
    }
}
