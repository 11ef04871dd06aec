//! Drawing a [`Chart`] with plotters.
//!
//! A chart is one column wide, 3.5 inches, with text of about 7.5 points. plotters works in whole
//! pixels, so it draws on a canvas that is [`ZOOM`] times finer.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::{Chart, Look, Mark, Panel, Series, Style};
use crate::report::escape::printable;

pub const ZOOM: i32 = 4;
pub const WIDTH: i32 = 420;
pub const FONT: &str = "DejaVu Sans";
const PANEL_HEIGHT: i32 = 235;
const LINE_HEIGHT: i32 = 17;
const TEXT_SIZE: f64 = 12.0;
const LEGEND_SAMPLE: i32 = 32;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

/// The chart as SVG with text elements, and its height.
pub fn draw(chart: &Chart) -> Drawn<(String, i32)> {
    let legend = legend(chart);
    let top = 8 + LINE_HEIGHT * (legend.last().map_or(1, |entry| entry.row + 2));
    let height = top + PANEL_HEIGHT * chart.panels.len() as i32;
    let mut svg = String::new();
    {
        let canvas =
            SVGBackend::with_string(&mut svg, ((WIDTH * ZOOM) as u32, (height * ZOOM) as u32))
                .into_drawing_area();
        canvas.fill(&WHITE)?;
        let title = text_style(13.0).pos(Pos::new(HPos::Center, VPos::Center));
        canvas.draw_text(&shortened(&chart.title, 56), &title, (WIDTH / 2 * ZOOM, 12 * ZOOM))?;
        legend.iter().try_for_each(|entry| entry.draw(&canvas))?;
        let areas = canvas.margin(top * ZOOM, 0, 0, 0).split_evenly((chart.panels.len().max(1), 1));
        chart
            .panels
            .iter()
            .zip(&areas)
            .try_for_each(|(panel, area)| draw_panel(panel, area, &canvas))?;
        canvas.present()?;
    }
    Ok((svg, height))
}

fn text_style(size: f64) -> TextStyle<'static> {
    // plotters divides a font's size by 1.24 on the way to SVG.
    (FONT, size * 1.24 * f64::from(ZOOM)).into_font().color(&BLACK)
}

fn shortened(text: &str, most: usize) -> String {
    let text = printable(text);
    if text.chars().count() > most {
        text.chars().take(most - 1).chain(['…']).collect()
    } else {
        text
    }
}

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

struct LegendEntry {
    label: String,
    look: Look,
    style: Style,
    hollow: bool,
    row: i32,
    left: i32,
}

/// The legend stands above the panels, so it never covers data. Entries flow like words.
fn legend(chart: &Chart) -> Vec<LegendEntry> {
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
    fn draw(&self, canvas: &Area) -> Drawn {
        let at = |x: i32| ((self.left + x) * ZOOM, (14 + LINE_HEIGHT * (self.row + 1)) * ZOOM);
        if self.style != Style::Scatter {
            draw_line(canvas, &[at(0), at(LEGEND_SAMPLE - 4)], self.look)?;
        }
        if self.style != Style::Guide {
            draw_marker(canvas, at(LEGEND_SAMPLE / 2 - 2), self.look, self.hollow, 3.4)?;
        }
        canvas.draw_text(
            &self.label,
            &text_style(TEXT_SIZE).pos(Pos::new(HPos::Left, VPos::Center)),
            at(LEGEND_SAMPLE),
        )
    }
}

fn draw_panel(panel: &Panel, area: &Area, canvas: &Area) -> Drawn {
    let marks = || panel.series.iter().flat_map(|series| &series.marks);
    let x_axis = Axis::new(&panel.x_scale, marks().map(|mark| mark.x));
    let y_axis = Axis::new(
        &panel.y_scale,
        marks().flat_map(|mark| mark.band.map_or([mark.y; 2], Into::into)),
    );
    let mut plot = ChartBuilder::on(area)
        .margin_top(6 * ZOOM)
        .margin_right(16 * ZOOM)
        .margin_left(4 * ZOOM)
        .margin_bottom(4 * ZOOM)
        .x_label_area_size(38 * ZOOM)
        .y_label_area_size(62 * ZOOM)
        .build_cartesian_2d(x_axis.clone(), y_axis.clone())?;
    plot.configure_mesh()
        .x_desc(shortened(&panel.x_label, 50))
        .y_desc(shortened(&panel.y_label, 32))
        .label_style(text_style(TEXT_SIZE))
        .axis_desc_style(text_style(TEXT_SIZE))
        .set_all_tick_mark_size(3 * ZOOM)
        .axis_style(BLACK.stroke_width(3))
        .bold_line_style(RGBColor(226, 226, 226).stroke_width(2))
        .draw()?;

    let pixel = |x: f64, y: f64| plot.backend_coord(&(x, y));
    for &(column, row, share) in &panel.tiles {
        draw_tile(
            canvas,
            [-0.5, 0.5].map(|edge| pixel(column as f64 + edge, row as f64 + edge)),
            share,
        )?;
    }
    let showable = |series: &Series| {
        series
            .marks
            .iter()
            .copied()
            .filter(|mark| x_axis.can_show(mark.x) && y_axis.can_show(mark.y))
            .collect()
    };
    let visible: Vec<Vec<Mark>> = panel.series.iter().map(showable).collect();
    for (series, marks) in panel.series.iter().zip(&visible) {
        draw_band(canvas, marks, series.look, &pixel)?;
    }
    for (position, (series, marks)) in panel.series.iter().zip(&visible).enumerate() {
        draw_series(canvas, series, marks, position, &pixel)?;
    }
    if panel.tiles.is_empty() && visible.iter().all(Vec::is_empty) {
        let (width, height) = area.dim_in_pixel();
        area.draw_text("no data", &text_style(TEXT_SIZE), (width as i32 / 2, height as i32 / 3))?;
    }
    Ok(())
}

fn draw_band(
    canvas: &Area,
    marks: &[Mark],
    look: Look,
    pixel: &dyn Fn(f64, f64) -> Pixel,
) -> Drawn {
    let edges = |mark: &Mark| mark.band.unwrap_or((mark.y, mark.y));
    match marks {
        _ if marks.iter().all(|mark| mark.band.is_none()) => Ok(()),
        [only] => canvas.draw(&PathElement::new(
            [pixel(only.x, edges(only).0), pixel(only.x, edges(only).1)],
            look.colour().mix(0.3).stroke_width(16),
        )),
        _ => {
            let lower = marks.iter().map(|mark| pixel(mark.x, edges(mark).0));
            let upper = marks.iter().rev().map(|mark| pixel(mark.x, edges(mark).1));
            canvas.draw(&Polygon::new(
                lower.chain(upper).collect::<Vec<_>>(),
                look.colour().mix(0.16),
            ))
        }
    }
}

fn draw_series(
    canvas: &Area,
    series: &Series,
    marks: &[Mark],
    position: usize,
    pixel: &dyn Fn(f64, f64) -> Pixel,
) -> Drawn {
    let mut points: Vec<(Pixel, bool)> =
        marks.iter().map(|mark| (pixel(mark.x, mark.y), mark.unproved)).collect();
    if series.style != Style::Scatter {
        draw_line(
            canvas,
            &points.iter().map(|&(point, _)| point).collect::<Vec<_>>(),
            series.look,
        )?;
    }
    // Where points crowd, markers keep this far apart. On curves each series starts elsewhere, so
    // that those which coincide still all show.
    let (gap, radius) = match series.style {
        Style::Guide => return Ok(()),
        Style::Marked => (6 * ZOOM, 3.4),
        Style::Curve => (70 * ZOOM, 3.2),
        Style::Scatter => (0, 2.3),
    };
    if series.style == Style::Curve && points.len() > 1 {
        points = along(&points, gap, (position as i32 * 13 * ZOOM) % gap);
    } else if series.style == Style::Scatter {
        let mut occupied = std::collections::HashSet::new();
        points.retain(|&((x, y), _)| occupied.insert((x / (3 * ZOOM), y / (3 * ZOOM))));
    } else {
        points.dedup_by(|next, kept| next.0.0 - kept.0.0 < gap && next.1 == kept.1);
    }
    points
        .into_iter()
        .try_for_each(|(point, hollow)| draw_marker(canvas, point, series.look, hollow, radius))
}

/// Points at equal distances along a line.
fn along(points: &[(Pixel, bool)], gap: i32, offset: i32) -> Vec<(Pixel, bool)> {
    let (mut found, mut next) = (Vec::new(), f64::from(offset));
    for pair in points.windows(2) {
        let length = distance(pair[0].0, pair[1].0);
        while next < length {
            found.push((between(pair[0].0, pair[1].0, next / length), pair[1].1));
            next += f64::from(gap);
        }
        next -= length;
    }
    if found.is_empty() { points[..1].to_vec() } else { found }
}

fn distance(a: Pixel, b: Pixel) -> f64 {
    f64::from(b.0 - a.0).hypot(f64::from(b.1 - a.1))
}

fn between(a: Pixel, b: Pixel, share: f64) -> Pixel {
    (
        a.0 + (f64::from(b.0 - a.0) * share).round() as i32,
        a.1 + (f64::from(b.1 - a.1) * share).round() as i32,
    )
}

fn draw_line(canvas: &Area, points: &[Pixel], look: Look) -> Drawn {
    let style = look.colour().stroke_width(5);
    let mut points = points.to_vec();
    points.dedup();
    match *look.dashes {
        _ if points.len() < 2 => Ok(()),
        [dash, gap] => canvas.draw(&plotters::element::DashedPathElement::new(
            points,
            dash * ZOOM as u32,
            gap * ZOOM as u32,
            style,
        )),
        _ => canvas.draw(&PathElement::new(points, style)),
    }
}

fn draw_marker(canvas: &Area, centre: Pixel, look: Look, hollow: bool, radius: f64) -> Drawn {
    let corners = look.marker(centre, radius * f64::from(ZOOM));
    canvas.draw(&Polygon::new(corners.clone(), if hollow { WHITE } else { look.colour() }))?;
    if hollow {
        canvas.draw(&PathElement::new(
            [&corners[..], &corners[..2]].concat(),
            look.colour().stroke_width(4),
        ))?;
    }
    Ok(())
}

/// A tile from white to blue, with its share as a percentage if there is room.
fn draw_tile(canvas: &Area, corners: [Pixel; 2], share: f64) -> Drawn {
    let shade = |full: f64| (255.0 + (full - 255.0) * share.clamp(0.0, 1.0)) as u8;
    canvas
        .draw(&Rectangle::new(corners, RGBColor(shade(8.0), shade(69.0), shade(148.0)).filled()))?;
    if (corners[1].0 - corners[0].0).abs() > 22 * ZOOM
        && (corners[1].1 - corners[0].1).abs() > 12 * ZOOM
    {
        let style = text_style(11.0)
            .color(if share > 0.55 { &WHITE } else { &BLACK })
            .pos(Pos::new(HPos::Center, VPos::Center));
        canvas.draw_text(
            &format!("{:.0}", 100.0 * share),
            &style,
            between(corners[0], corners[1], 0.5),
        )?;
    }
    Ok(())
}
