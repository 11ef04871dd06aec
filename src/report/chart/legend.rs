//! A chart's legend.

use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::pen::{
    Area, Drawn, TEXT_SIZE, WIDTH, ZOOM, draw_line, draw_marker, draw_ring, shortened, text_style,
};
use super::{Chart, Look, Style};

pub const LINE_HEIGHT: i32 = 17;
const LEGEND_SAMPLE: i32 = 32;
const FAILED: &str = "some runs failed or timed out";

/// The width of a text, near enough to lay out a legend.
fn text_width(text: &str) -> i32 {
    let ems = |letter: char| match letter {
        'i' | 'j' | 'l' | ' ' | '.' | ',' => 0.3,
        'f' | 'r' | 't' | '-' => 0.39,
        'm' | 'w' | 'M' | 'W' | '=' | '½' => 0.92,
        _ => 0.63,
    };
    (text.chars().map(ems).sum::<f64>() * TEXT_SIZE) as i32
}

pub struct LegendEntry {
    label: String,
    look: Look,
    style: Style,
    hollow: bool,
    pub row: i32,
    left: i32,
}

/// The legend stands above the panels, so it never covers data. Entries flow like words.
pub fn legend(chart: &Chart) -> Vec<LegendEntry> {
    let all = || {
        chart
            .panels
            .iter()
            .flat_map(|panel| &panel.series)
            .filter(|series| !series.marks.is_empty())
    };
    let mut items: Vec<(&str, Look, Style, bool)> = Vec::new();
    for series in all().filter(|series| !series.label.is_empty()) {
        if items.iter().all(|item| item.0 != series.label) {
            items.push((&series.label, series.look, series.style, false));
        }
    }
    if all().any(|series| series.marks.iter().any(|mark| mark.unproved)) {
        items.push(("optimum not proved", Look::NEUTRAL, Style::Scatter, true));
    }
    if all().any(|series| series.marks.iter().any(|mark| mark.failed)) {
        items.push((FAILED, Look::NEUTRAL, Style::Scatter, false));
    }
    let (mut row, mut next_left) = (0, 10);
    let place = |(label, look, style, hollow): (&str, Look, Style, bool)| {
        let label = shortened(label, 54);
        let width = LEGEND_SAMPLE + 13 + text_width(&label);
        if next_left > 10 && next_left + width > WIDTH + 5 {
            (row, next_left) = (row + 1, 10);
        }
        next_left += width;
        LegendEntry { label, look, style, hollow, row, left: next_left - width }
    };
    items.into_iter().map(place).collect()
}

impl LegendEntry {
    pub fn draw(&self, canvas: &Area) -> Drawn {
        let at = |x: i32| ((self.left + x) * ZOOM, (14 + LINE_HEIGHT * (self.row + 1)) * ZOOM);
        if self.style != Style::Scatter {
            draw_line(canvas, &[at(0), at(LEGEND_SAMPLE - 4)], self.look)?;
        }
        if self.label == FAILED {
            draw_ring(canvas, at(LEGEND_SAMPLE / 2 - 2))?;
        } else if self.style != Style::Guide {
            draw_marker(canvas, at(LEGEND_SAMPLE / 2 - 2), self.look, self.hollow, 3.4)?;
        }
        canvas.draw_text(
            &self.label,
            &text_style(TEXT_SIZE).pos(Pos::new(HPos::Left, VPos::Center)),
            at(LEGEND_SAMPLE),
        )
    }
}
