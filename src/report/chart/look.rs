//! Colours, markers and dashes. No two series differ in colour alone.

use plotters::prelude::*;

use crate::report::images::canvas::{Area, Drawn, at, draw_path, fine, stroke};

/// The first five are Okabe and Ito's, which colour-blind readers can tell apart. From the seventh
/// on, those that are least like the earlier ones come first.
pub const COLOURS: [u32; 16] = [
    0xE69F00, 0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0x8C510A, 0x7B3294, 0x777777, 0xB5B000,
    0xF0208A, 0x56B4E9, 0x882255, 0x201A80, 0x55C020, 0x00D0C0, 0x0B5A2A,
];
const DASHES: [&[u32]; 4] = [&[], &[6, 3], &[2, 2], &[12, 3]];
/// In pixels, where there is room.
pub const MARKER_RADIUS: f64 = 3.4;
/// Each marker's corners, its turn in half steps, how far its waist is drawn in, and its size.
const MARKERS: [(usize, f64, f64, f64); 9] = [
    (16, 0.0, 1.0, 0.9),
    (4, 1.0, 1.0, 1.15),
    (3, 0.0, 1.0, 1.3),
    (4, 0.0, 1.0, 1.2),
    (3, 1.0, 1.0, 1.3),
    (10, 0.0, 0.45, 1.45),
    (8, 0.0, 0.4, 1.45),
    (8, 2.0, 0.4, 1.45),
    (5, 0.0, 1.0, 1.05),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub colour: u32,
    pub marker: usize,
    pub dashes: &'static [u32],
}

impl Look {
    pub const NEUTRAL: Self = Self { colour: 0x555555, marker: 0, dashes: &[] };

    pub fn new(colour: u32, marker: usize, dashes: usize) -> Self {
        Self { colour, marker: marker % MARKERS.len(), dashes: DASHES[dashes % DASHES.len()] }
    }

    /// The look of one of a few things that are no solvers.
    pub fn nth(place: usize) -> Self {
        Self::new(COLOURS[[1, 2, 3, 6, 0, 7, 5, 9][place % 8]], place, 0)
    }

    /// Claims are black, and then grey, and have no markers.
    pub fn of_claim(place: usize) -> Self {
        Self::new([0, 0x999999][place / DASHES.len() % 2], 0, place)
    }

    /// Whether two can be told apart without their colours.
    pub fn differs_in_shape(self, other: Self) -> bool {
        self.marker != other.marker && self.dashes != other.dashes
    }

    pub fn colour(self) -> RGBColor {
        let [_, red, green, blue] = self.colour.to_be_bytes();
        RGBColor(red, green, blue)
    }

    pub(super) fn draw_line<Coordinates: CoordTranslate<From: Clone>>(
        self,
        area: &Area<Coordinates>,
        points: Vec<Coordinates::From>,
    ) -> Drawn {
        draw_path(area, points, stroke(self.colour(), 1.25), self.dashes)
    }

    /// A hollow marker is one that is not settled.
    pub(super) fn draw_marker<Coordinates: CoordTranslate<From: Clone>>(
        self,
        area: &Area<Coordinates>,
        centre: Coordinates::From,
        radius: f64,
        is_hollow: bool,
    ) -> Drawn {
        let (count, turn, waist, size) = MARKERS[self.marker];
        let corner = |place: usize| {
            let angle = std::f64::consts::PI * (2.0 * place as f64 + turn) / count as f64;
            let reach = radius * size * if place % 2 == 1 { waist } else { 1.0 };
            at(reach * angle.sin(), -reach * angle.cos())
        };
        let corners = |count| (0..count).map(corner).collect::<Vec<_>>();
        let body = EmptyElement::at(centre)
            + Polygon::new(corners(count), if is_hollow { WHITE } else { self.colour() });
        if !is_hollow {
            return area.draw(&body);
        }
        // The outline goes on past its start, so that the first corner is joined like the others.
        area.draw(&(body + PathElement::new(corners(count + 2), stroke(self.colour(), 1.0))))
    }
}

/// What stands around a marker where some runs failed.
pub fn ring<Place>(centre: Place) -> Circle<Place, i32> {
    Circle::new(centre, fine(7.0), stroke(BLACK, 0.75))
}
