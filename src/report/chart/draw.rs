//! Drawing a [`Chart`] with plotters: its title, legend and panels.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::legend::{LINE_HEIGHT, legend};
use super::pen::{
    Area, Drawn, Pixel, TEXT_SIZE, WIDTH, ZOOM, between, distance, draw_line, draw_marker,
    draw_ring, shortened, text_style,
};
use super::{Chart, Look, Mark, Panel, Series, Style};

const PANEL_HEIGHT: i32 = 235;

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
    marks
        .iter()
        .filter(|mark| mark.failed)
        .try_for_each(|mark| draw_ring(canvas, pixel(mark.x, mark.y)))?;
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
