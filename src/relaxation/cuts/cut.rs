//! Cuts, each with its price, and the bound that they give.

use crate::kernel::Lists;
use crate::kernel::conflicts::Conflicts;
use crate::relaxation::price_bound::{PriceBound, UNIT, fixed_point};

/// A cut with a coefficient above both this and its length is weak, and slows the pricing. Leaving
/// those out also keeps every sum far from an overflow.
const LARGEST_COEFFICIENT: i64 = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Term {
    pub variable: u32,
    pub coefficient: i32,
}

/// Inequalities Σ coefficient · variable ≤ capacity that every solution keeps.
#[derive(Clone, Default)]
pub struct Cuts {
    pub terms: Lists<Term>,
    pub capacities: Vec<i32>,
    pub prices: Vec<f32>,
}

/// A cut while it is being added up.
pub struct Draft {
    coefficients: Vec<i64>,
    /// The variables that were added to, some of them more than once.
    touched: Vec<u32>,
    pub capacity: i64,
    terms: Vec<(u32, i64)>,
}

impl Draft {
    pub fn new(variables: usize) -> Self {
        Self {
            coefficients: vec![0; variables],
            touched: Vec::new(),
            capacity: 0,
            terms: Vec::new(),
        }
    }

    pub fn add(&mut self, variable: u32, coefficient: i64) {
        if self.coefficients[variable as usize] == 0 {
            self.touched.push(variable);
        }
        self.coefficients[variable as usize] += coefficient;
    }

    fn gather(&mut self) {
        self.terms.clear();
        for variable in self.touched.drain(..) {
            let coefficient = std::mem::take(&mut self.coefficients[variable as usize]);
            if coefficient != 0 {
                self.terms.push((variable, coefficient));
            }
        }
    }

    /// Divides by 2 and rounds down, which keeps every integer solution. An odd coefficient is
    /// first made even, by adding variable ≤ 1 if it `is_high` and else variable ≥ 0.
    pub fn halve(&mut self, is_high: impl Fn(u32) -> bool) {
        self.gather();
        for at in 0..self.terms.len() {
            let (variable, coefficient) = self.terms[at];
            let raise = i64::from(coefficient & 1 == 1 && is_high(variable));
            self.capacity += raise;
            self.add(variable, (coefficient + raise) >> 1);
        }
        self.capacity >>= 1;
    }
}

impl Cuts {
    pub fn len(&self) -> usize {
        self.capacities.len()
    }

    /// Empties the draft, and keeps it unless every point obeys it. No coefficient need be larger
    /// than the most by which the cut can be overfilled, so larger ones are cut down.
    pub fn push(&mut self, draft: &mut Draft, price: f32) {
        draft.gather();
        let mut capacity = std::mem::take(&mut draft.capacity);
        let excess = draft.terms.iter().map(|term| term.1.max(0)).sum::<i64>() - capacity;
        let largest = LARGEST_COEFFICIENT.max(draft.terms.len() as i64);
        if excess <= 0 || draft.terms.iter().any(|term| term.1.abs().min(excess) > largest) {
            return;
        }
        capacity -= draft.terms.iter().map(|term| (term.1 - excess).max(0)).sum::<i64>();
        let Ok(capacity) = i32::try_from(capacity) else { return };
        self.terms.push(draft.terms.iter().map(|&(variable, coefficient)| Term {
            variable,
            coefficient: coefficient.clamp(-excess, excess) as i32,
        }));
        self.capacities.push(capacity);
        self.prices.push(price);
    }

    pub fn copy_from(&mut self, other: &Self, cut: usize) {
        self.terms.push(other.terms[cut].iter().copied());
        self.capacities.push(other.capacities[cut]);
        self.prices.push(other.prices[cut]);
    }

    pub fn copy_all(&mut self, other: &Self) {
        (0..other.len()).for_each(|cut| self.copy_from(other, cut));
    }

    /// By how much a point stays below a cut's capacity.
    pub fn room(&self, cut: usize, point: &[f32]) -> f32 {
        let term = |term: &Term| term.coefficient as f32 * point[term.variable as usize];
        self.capacities[cut] as f32 - self.terms[cut].iter().map(term).sum::<f32>()
    }

    /// The same for equal cuts, in whatever order their terms are. To mistake two cuts for equal
    /// only loses one of them.
    pub fn fingerprint(&self, cut: usize) -> u32 {
        let mix = |term: &Term| {
            let both = u64::from(term.variable) << 8 ^ term.coefficient as u64;
            let spread = both.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            ((spread ^ spread >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as u32
        };
        self.terms[cut].iter().map(mix).fold(self.capacities[cut] as u32, u32::wrapping_add)
    }

    /// The cuts that are `wanted`, by rising length, with equal ones merged.
    pub fn tidied(&self, wanted: impl Fn(usize) -> bool) -> Self {
        let key = |cut| (self.terms[cut].len() as u64) << 32 | u64::from(self.fingerprint(cut));
        let mut order: Vec<(u64, u32)> = Vec::with_capacity(self.len());
        order.extend((0..self.len()).filter(|&cut| wanted(cut)).map(|cut| (key(cut), cut as u32)));
        order.sort_unstable_by_key(|&(key, _)| key);
        let mut tidy = Self::with_room_for(self);
        for equal in order.chunk_by(|a, b| a.0 == b.0) {
            tidy.terms.push(self.terms[equal[0].1 as usize].iter().copied());
            tidy.capacities.push(self.capacities[equal[0].1 as usize]);
            tidy.prices.push(equal.iter().map(|&(_, cut)| self.prices[cut as usize]).sum());
        }
        tidy
    }

    pub fn with_room_for(other: &Self) -> Self {
        Self {
            terms: Lists::with_capacity(other.len(), other.terms.items().len()),
            capacities: Vec::with_capacity(other.len()),
            prices: Vec::with_capacity(other.len()),
        }
    }

    /// Charges each variable for the cuts that it is in. This holds for any prices.
    pub fn bound(&self, conflicts: &Conflicts) -> PriceBound {
        let mut profits = vec![UNIT; conflicts.vertex_count()];
        profits.resize(conflicts.variable_count(), 0);
        let mut total = 0_i128;
        for (cut, &price) in self.prices.iter().enumerate().filter(|it| *it.1 > 0.0) {
            let price = i64::from(fixed_point(price));
            total += i128::from(price * i64::from(self.capacities[cut]));
            for term in &self.terms[cut] {
                profits[term.variable as usize] -= price * i64::from(term.coefficient);
            }
        }
        for (variable, &profit) in profits.iter().enumerate() {
            let is_required = conflicts.required.get(variable) == Some(&true);
            total += i128::from(if is_required { profit } else { profit.max(0) });
        }
        profits.truncate(conflicts.vertex_count());
        PriceBound::from_profits(total, profits)
    }
}
