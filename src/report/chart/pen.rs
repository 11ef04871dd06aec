//! The strokes that panels and legends share, and the canvas that they are drawn on.
//!
//! A chart is one column wide, 3.5 inches, with text of about 7.5 points. plotters works in whole
//! pixels, so it draws on a canvas that is [`ZOOM`] times finer.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::Look;
use crate::report::escape::printable;

pub const ZOOM: i32 = 4;
pub const WIDTH: i32 = 420;
pub const FONT: &str = "DejaVu Sans";
pub const TEXT_SIZE: f64 = 12.0;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
pub type Pixel = (i32, i32);

pub fn text_style(size: f64) -> TextStyle<'static> {
    // plotters divides a font's size by 1.24 on the way to SVG.
    (FONT, size * 1.24 * f64::from(ZOOM)).into_font().color(&BLACK)
}

pub fn shortened(text: &str, most: usize) -> String {
    let text = printable(text);
    let excess = text.chars().count().saturating_sub(most);
    if excess > 0 {
        // Labels of one solver differ at their ends, so the middle goes.
        text.chars()
            .take(most / 4)
            .chain(['…'])
            .chain(text.chars().skip(most / 4 + excess + 1))
            .collect()
    } else {
        text
    }
}

pub fn distance(a: Pixel, b: Pixel) -> f64 {
    f64::from(b.0 - a.0).hypot(f64::from(b.1 - a.1))
}

pub fn between(a: Pixel, b: Pixel, share: f64) -> Pixel {
    (
        a.0 + (f64::from(b.0 - a.0) * share).round() as i32,
        a.1 + (f64::from(b.1 - a.1) * share).round() as i32,
    )
}

pub fn draw_line(canvas: &Area, points: &[Pixel], look: Look) -> Drawn {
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

pub fn draw_marker(canvas: &Area, centre: Pixel, look: Look, hollow: bool, radius: f64) -> Drawn {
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

pub fn draw_ring(canvas: &Area, centre: Pixel) -> Drawn {
    canvas.draw(&Circle::new(centre, 7 * ZOOM, BLACK.stroke_width(3)))
}
