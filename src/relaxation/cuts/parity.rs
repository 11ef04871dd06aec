//! Parity cuts: the {0, ½}-cuts of Caprara and Fischetti (1996).
//!
//! Add some cuts up. If every coefficient is even and the capacity is odd, no integer point fills
//! the sum, so it can be halved and rounded down. This gives the odd cycles of independent sets and
//! of cliques, the odd sets of matchings, and their like for covers and for vertices with slack.
//!
//! The result is overfull if the point leaves less than 1 of room in the sum. That room comes from
//! the cuts, and from the bounds that make the odd coefficients even. Gaussian elimination modulo 2
//! gets rid of the variables that would cost the most. It works on one *window* of neighbouring
//! cuts at a time, which keeps its time linear and its results short.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::cut::{Cuts, Draft};
use super::cycles::{Cycles, Row};
use crate::base::{Deadline, Result, Rng};
use crate::kernel::{Lists, Marks};

/// A value this near to 0 or 1 costs nothing worth counting.
const INTEGRAL: f32 = 0.004;
/// A cut with more room than this is hardly ever part of an overfull sum.
const MOST_ROOM: f32 = 0.3;
/// What a row counts for beside its room when pivots are chosen, so that short sums are preferred.
const ROW_COST: f32 = 0.02;
/// A sum replaces the shorter one that it grew from only with this much less room.
const CLEARLY_LESS: f32 = 0.1;
/// A cut is kept if it is overfull by more than the margin, and lies this far from the point.
/// Shallower ones are long, and slow every node that inherits them more than they help it.
const MARGIN: f32 = 0.05;
const LEAST_DEPTH: f32 = 0.04;
/// With less room than this, half of a sum is overfull by more than the margin.
const MOST_ROOM_IN_A_SUM: f32 = 1.0 - 2.0 * MARGIN;
/// A window gives one cut for so many rows, since its best cuts are much alike.
const ROWS_PER_CUT: usize = 8;

pub struct Parity<'a> {
    cuts: &'a Cuts,
    point: &'a [f32],
    rows: Vec<Row>,
    /// The fractional variables that are odd in each row, and the reverse.
    odd: Lists<u32>,
    rows_of: Lists<u32>,
    pub work: usize,
}

/// Sums of a window's rows. Each has a bit for every odd variable, and then one for every row in it.
struct Sums {
    words: usize,
    bits: Vec<u64>,
    /// The room that each bit stands for.
    rooms: Vec<f32>,
    is_odd: Vec<bool>,
}

impl Sums {
    fn get(&self, sum: usize) -> &[u64] {
        &self.bits[sum * self.words..][..self.words]
    }

    fn ones(&self, sum: usize) -> impl Iterator<Item = usize> {
        self.get(sum).iter().enumerate().flat_map(|(word, &bits)| {
            let rest = |&bits: &u64| Some(bits & (bits - 1)).filter(|&rest| rest != 0);
            let all = std::iter::successors(Some(bits).filter(|&bits| bits != 0), rest);
            all.map(move |bits| 64 * word + bits.trailing_zeros() as usize)
        })
    }

    /// The sum's room, if it is odd and that is below `most`.
    fn room_below(&self, sum: usize, most: f32) -> Option<f32> {
        let add = |room: f32, bit: usize| Some(room + self.rooms[bit]).filter(|&room| room < most);
        self.is_odd[sum].then(|| self.ones(sum).try_fold(0.0, add))?
    }
}

impl<'a> Parity<'a> {
    pub fn new(cuts: &'a Cuts, point: &'a [f32]) -> Self {
        let (mut rows, mut odd) = (Vec::new(), Lists::default());
        for cut in 0..cuts.len() {
            let room = cuts.room(cut, point).max(0.0);
            if room < MOST_ROOM {
                let terms = cuts.terms[cut].iter().filter(|term| term.coefficient & 1 == 1);
                let variables = terms.map(|term| term.variable);
                let high = variables.clone().filter(|&it| point[it as usize] > 0.5).count();
                rows.push(Row { cut, room, is_odd: (cuts.capacities[cut] ^ high as i32) & 1 == 1 });
                odd.push(variables.filter(|&it| distance(point[it as usize]) > INTEGRAL));
            }
        }
        let (rows_of, work) = (odd.transposed(point.len()), cuts.terms.items().len());
        Self { cuts, point, rows, odd, rows_of, work }
    }

    /// Cuts that the point overfills by more than [`MARGIN`], from windows of up to `width` rows that
    /// together hold every row.
    pub fn separate(
        &mut self,
        width: usize,
        draft: &mut Draft,
        rng: &mut Rng,
        deadline: Deadline,
    ) -> Result<Cuts> {
        let mut starts: Vec<usize> = (0..self.rows.len()).collect();
        starts.shuffle(rng);
        let (mut found, mut is_covered) = (Cuts::default(), vec![false; starts.len()]);
        let (mut seen_rows, mut seen) = (Marks::new(starts.len()), Marks::new(self.point.len()));
        let mut columns = vec![0; self.point.len()];
        // Windows overlap, so they stop once they hold as many rows as there are, twice over.
        let mut left = 2 * starts.len();
        for start in starts {
            if is_covered[start] || self.odd[start].is_empty() || left == 0 {
                continue;
            }
            deadline.check()?;
            let (window, mut variables) = self.window(start, width, &mut seen_rows, &mut seen);
            window.iter().for_each(|&row| is_covered[row] = true);
            left = left.saturating_sub(window.len());
            let mut cost =
                |variable: usize| distance(self.point[variable]) * rng.random_range(0.8..1.0);
            variables.iter_mut().for_each(|(key, variable)| *key = cost(*variable));
            variables.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            variables.iter().enumerate().for_each(|(column, it)| columns[it.1] = column);
            let mut sums = self.first_sums(&window, &variables, &columns);
            let wanted = window.len() / ROWS_PER_CUT + 2;
            let best = self.eliminate(&mut sums, variables.len(), 2 * wanted);
            let mut fresh = Cuts::default();
            for rows in best {
                self.add_half(rows.into_iter().map(|row| window[row]), draft, &mut fresh);
            }
            self.keep_deepest(&fresh, wanted, &mut found);
        }
        Ok(found)
    }

    /// Such cuts from odd cycles: one near each variable, unless it lies on one already.
    pub fn separate_cycles(&mut self, draft: &mut Draft, deadline: Deadline) -> Result<Cuts> {
        let mut cycles = Cycles::new(&self.rows, &self.odd, &self.rows_of);
        let (mut sums, mut covered) = (Vec::new(), Marks::new(self.point.len()));
        for start in 0..self.point.len() {
            deadline.check_at(start)?;
            if !covered.contains(start)
                && let Some(rows) = cycles.near(start, MOST_ROOM_IN_A_SUM)
            {
                for variable in rows.iter().flat_map(|&row| self.odd.indices(row)) {
                    covered.insert(variable);
                }
                sums.push(rows);
            }
        }
        self.work += cycles.work;
        let (mut fresh, mut found) = (Cuts::default(), Cuts::default());
        sums.into_iter().for_each(|rows| self.add_half(rows.into_iter(), draft, &mut fresh));
        self.keep_deepest(&fresh, fresh.len(), &mut found);
        Ok(found)
    }

    /// Adds half of the sum of some rows to `cuts`, rounded down.
    fn add_half(&mut self, rows: impl Iterator<Item = usize>, draft: &mut Draft, cuts: &mut Cuts) {
        for Row { cut, .. } in rows.map(|row| self.rows[row]) {
            draft.capacity += i64::from(self.cuts.capacities[cut]);
            let terms = &self.cuts.terms[cut];
            terms.iter().for_each(|it| draft.add(it.variable, it.coefficient.into()));
            self.work += terms.len();
        }
        draft.halve(|variable| self.point[variable as usize] > 0.5);
        cuts.push(draft, 0.0);
    }

    /// The rows nearest to `start`, and all their odd variables.
    fn window(
        &self,
        start: usize,
        width: usize,
        seen_rows: &mut Marks,
        seen: &mut Marks,
    ) -> (Vec<usize>, Vec<(f32, usize)>) {
        seen_rows.clear();
        seen.clear();
        seen_rows.insert(start);
        let (mut window, mut variables, mut head) = (vec![start], Vec::new(), 0);
        while let Some(&row) = window.get(head) {
            head += 1;
            for variable in self.odd.indices(row).filter(|&it| seen.insert(it)) {
                variables.push((0.0, variable));
                let new = self.rows_of.indices(variable).filter(|&it| seen_rows.insert(it));
                window.extend(new.take(width - window.len()));
            }
        }
        (window, variables)
    }

    fn first_sums(&self, window: &[usize], variables: &[(f32, usize)], columns: &[usize]) -> Sums {
        let words = (variables.len() + window.len()).div_ceil(64);
        let mut bits = vec![0; words * window.len()];
        for (sum, &row) in window.iter().enumerate() {
            let odd = self.odd.indices(row).map(|variable| columns[variable]);
            for bit in odd.chain([variables.len() + sum]) {
                bits[sum * words + bit / 64] |= 1 << (bit % 64);
            }
        }
        let distances = variables.iter().map(|it| distance(self.point[it.1]));
        let rooms = distances.chain(window.iter().map(|&row| self.rows[row].room)).collect();
        Sums {
            words,
            bits,
            rooms,
            is_odd: window.iter().map(|&row| self.rows[row].is_odd).collect(),
        }
    }

    /// Gives the rows of the `wanted` sums that promise the deepest cuts.
    fn eliminate(&mut self, sums: &mut Sums, columns: usize, wanted: usize) -> Vec<Vec<usize>> {
        let (count, words) = (sums.is_odd.len(), sums.words);
        // At least the room in each sum's rows.
        let mut costs: Vec<f32> =
            sums.rooms[columns..].iter().map(|room| room + ROW_COST).collect();
        let mut best: Vec<(f32, Vec<usize>)> = vec![(MOST_ROOM_IN_A_SUM, Vec::new()); count];
        let (mut holders, mut pivot_bits) = (Vec::new(), Vec::new());
        for column in 0..columns {
            holders.clear();
            let word = sums.bits[column / 64..].iter().step_by(words);
            holders.extend(
                word.enumerate().filter(|it| it.1 >> (column % 64) & 1 == 1).map(|it| it.0),
            );
            self.work += count / 4 + holders.len() * (words / 2 + 4);
            let Some(&pivot) = holders.iter().min_by(|&&a, &&b| costs[a].total_cmp(&costs[b]))
            else {
                continue;
            };
            pivot_bits.clear();
            pivot_bits.extend_from_slice(sums.get(pivot));
            // A pivot is used once.
            sums.bits[pivot * words..][..words].fill(0);
            for &sum in holders.iter().filter(|&&sum| sum != pivot) {
                let bits = &mut sums.bits[sum * words..][..words];
                bits.iter_mut().zip(&pivot_bits).for_each(|(bits, other)| *bits ^= other);
                sums.is_odd[sum] ^= sums.is_odd[pivot];
                costs[sum] += costs[pivot];
                if let Some(room) = sums.room_below(sum, best[sum].0) {
                    best[sum].0 = room - CLEARLY_LESS;
                    best[sum].1.clear();
                    best[sum].1.extend(sums.ones(sum).filter_map(|bit| bit.checked_sub(columns)));
                }
            }
        }
        let depth = |(room, rows): &(f32, Vec<usize>)| {
            (1.0 - CLEARLY_LESS - room) / (rows.len() as f32).sqrt()
        };
        best.retain(|(_, rows)| !rows.is_empty());
        best.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        best.into_iter().take(wanted).map(|(_, rows)| rows).collect()
    }

    /// Keeps the `count` cuts that lie the furthest from the point.
    fn keep_deepest(&self, fresh: &Cuts, count: usize, found: &mut Cuts) {
        let depth = |cut: usize| {
            let squares = fresh.terms[cut].iter().map(|term| (term.coefficient as f32).powi(2));
            let excess = -fresh.room(cut, self.point);
            (excess > MARGIN).then(|| (excess / squares.sum::<f32>().sqrt(), cut))
        };
        let mut deep: Vec<(f32, usize)> = (0..fresh.len()).filter_map(depth).collect();
        deep.sort_by(|a, b| b.0.total_cmp(&a.0));
        deep.iter()
            .take(count)
            .filter(|it| it.0 > LEAST_DEPTH)
            .for_each(|&(_, cut)| found.copy_from(fresh, cut));
    }
}

/// From the nearer of 0 and 1.
fn distance(value: f32) -> f32 {
    value.min(1.0 - value)
}
