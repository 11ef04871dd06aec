//! Colours, markers and dashes. No two series differ in colour alone.

use plotters::style::RGBColor;

/// The palettes of Okabe and Ito and of Paul Tol, which colour-blind readers can tell apart.
const COLOURS: [u32; 14] = [
    0xE69F00, 0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0x56B4E9, 0x332288, 0x999933, 0x882255,
    0x44AA99, 0x777777, 0x117733, 0xAA4499, 0x661100,
];
const DASHES: [&[u32]; 4] = [&[], &[6, 3], &[2, 2], &[12, 3]];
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

#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    colour: u32,
    marker: usize,
    pub dashes: &'static [u32],
}

impl Look {
    /// The claimed bound, and any other claim that is drawn beside the data.
    pub const CLAIM: Self = Self { colour: 0, marker: 0, dashes: &[] };
    pub const HALF: Self = Self { colour: 0, marker: 0, dashes: DASHES[2] };
    pub const NEUTRAL: Self = Self { colour: 0x555555, marker: 0, dashes: &[] };

    /// The look of a `variant` of the `subject`: a shade of its colour, with another dash and
    /// marker.
    pub fn new(subject: usize, variant: usize) -> Self {
        let shade = |channel: u8| (f64::from(channel) * [1.0, 0.72, 0.48, 0.28][variant % 4]) as u8;
        Self {
            colour: u32::from_be_bytes(COLOURS[subject % COLOURS.len()].to_be_bytes().map(shade)),
            marker: (subject + 4 * variant) % MARKERS.len(),
            dashes: DASHES[variant % DASHES.len()],
        }
    }

    pub fn colour(self) -> RGBColor {
        let [_, red, green, blue] = self.colour.to_be_bytes();
        RGBColor(red, green, blue)
    }

    /// The marker's corners around a centre.
    pub fn marker(self, (x, y): (i32, i32), radius: f64) -> Vec<(i32, i32)> {
        let (corners, turn, waist, size) = MARKERS[self.marker];
        let corner = |at: usize| {
            let angle = std::f64::consts::PI * (2.0 * at as f64 + turn) / corners as f64;
            let reach = radius * size * if at % 2 == 1 { waist } else { 1.0 };
            (x + (reach * angle.sin()).round() as i32, y - (reach * angle.cos()).round() as i32)
        };
        (0..corners).map(corner).collect()
    }
}
