//! Odd cycles among the rows of [`super::parity`], by breadth-first search.
//!
//! A row with just two odd variables is an edge between them. Around a cycle of such rows each
//! variable comes twice, so their sum is even. Elimination finds these sums too, but the cycles of
//! one window nearly all pass through its middle, and together they lower the bound no more than one
//! does. A large sparse graph needs short cycles everywhere.

use crate::kernel::{Lists, Marks};

/// A search goes on from at most this many variables. Longer cycles are weak cuts.
const MOST_REACHED: usize = 150;

/// A cut with little room, as the sums modulo 2 see it.
#[derive(Clone, Copy)]
pub struct Row {
    pub cut: usize,
    pub room: f32,
    /// Whether the capacity is odd, once the variables above ½ are counted as 1.
    pub is_odd: bool,
}

/// The end of a path from the start, with the sum of that path's rows.
#[derive(Clone, Copy, Default)]
struct Step {
    variable: usize,
    /// The place of the step before it, and the row between the two.
    parent: usize,
    row: usize,
    room: f32,
    is_odd: bool,
}

pub struct Cycles<'a> {
    rows: &'a [Row],
    /// The variables that are odd in each row, and the reverse.
    odd: &'a Lists<u32>,
    rows_of: &'a Lists<u32>,
    steps: Vec<Step>,
    reached: Marks,
    /// Of each variable that is reached, among the steps.
    places: Vec<usize>,
    pub work: usize,
}

impl<'a> Cycles<'a> {
    pub fn new(rows: &'a [Row], odd: &'a Lists<u32>, rows_of: &'a Lists<u32>) -> Self {
        let (reached, places) = (Marks::new(rows_of.len()), vec![0; rows_of.len()]);
        Self { rows, odd, rows_of, steps: Vec::new(), reached, places, work: 0 }
    }

    /// The rows of a cycle near `start` whose sum is odd, and has less than `most_room`.
    pub fn near(&mut self, start: usize, most_room: f32) -> Option<Vec<usize>> {
        self.reached.clear();
        self.reached.insert(start);
        self.steps.clear();
        self.steps.push(Step { variable: start, ..Step::default() });
        self.places[start] = 0;
        for parent in 0..MOST_REACHED {
            let from = *self.steps.get(parent)?;
            self.work += 2 * self.rows_of[from.variable].len();
            for row in self.rows_of.indices(from.variable) {
                let [a, b] = self.odd[row][..] else { continue };
                let variable = if a as usize == from.variable { b } else { a } as usize;
                let room = from.room + self.rows[row].room;
                let is_odd = from.is_odd ^ self.rows[row].is_odd;
                if self.reached.insert(variable) {
                    self.places[variable] = self.steps.len();
                    self.steps.push(Step { variable, parent, row, room, is_odd });
                    continue;
                }
                let met = self.places[variable];
                if self.steps[met].is_odd != is_odd && self.steps[met].room + room < most_room {
                    return Some(self.closed_by(row, [parent, met]));
                }
            }
        }
        None
    }

    /// A row, and the two paths from its ends back to where they meet.
    fn closed_by(&self, row: usize, mut ends: [usize; 2]) -> Vec<usize> {
        let mut rows = vec![row];
        while ends[0] != ends[1] {
            let later = usize::from(ends[1] > ends[0]);
            rows.push(self.steps[ends[later]].row);
            ends[later] = self.steps[ends[later]].parent;
        }
        rows
    }
}
