//! Means and their confidence intervals.

use std::sync::OnceLock;

use statrs::distribution::{ContinuousCDF, StudentsT};

#[derive(Clone, Copy)]
pub enum Confidence {
    Percent95,
    Percent99,
}

/// A running mean and variance, by Welford's method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    count: usize,
    mean: f64,
    squares: f64,
    range: Option<(f64, f64)>,
}

impl Sample {
    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let step = value - self.mean;
        self.mean += step / self.count as f64;
        self.squares += step * (value - self.mean);
        self.range = Some(
            self.range.map_or((value, value), |(least, most)| (least.min(value), most.max(value))),
        );
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn mean(&self) -> Option<f64> {
        (self.count > 0).then_some(self.mean)
    }

    pub fn least(&self) -> Option<f64> {
        self.range.map(|(least, _)| least)
    }

    pub fn most(&self) -> Option<f64> {
        self.range.map(|(_, most)| most)
    }

    /// Student's interval for the mean, which takes two values or more.
    pub fn interval(&self, confidence: Confidence, least_variance: f64) -> Option<(f64, f64)> {
        let freedom = self.count.checked_sub(1).filter(|&freedom| freedom > 0)?;
        let variance = (self.squares / freedom as f64).max(least_variance);
        let radius = t_quantile(confidence, freedom) * (variance / self.count as f64).sqrt();
        Some((self.mean - radius, self.mean + radius))
    }
}

impl FromIterator<f64> for Sample {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut sample = Self::default();
        values.into_iter().for_each(|value| sample.add(value));
        sample
    }
}

/// Quantiles are slow to find and asked for once an instance, so they are kept.
fn t_quantile(confidence: Confidence, freedom: usize) -> f64 {
    /// Beyond this the quantile shrinks by less than 0.2%.
    const MOST_FREEDOM: usize = 1000;
    static KEPT: [[OnceLock<f64>; MOST_FREEDOM + 1]; 2] =
        [const { [const { OnceLock::new() }; MOST_FREEDOM + 1] }; 2];
    let freedom = freedom.min(MOST_FREEDOM);
    *KEPT[confidence as usize][freedom].get_or_init(|| {
        let probability = [0.975, 0.995][confidence as usize];
        StudentsT::new(0.0, 1.0, freedom as f64)
            .map_or(f64::INFINITY, |t| t.inverse_cdf(probability))
    })
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let upper = *values.get(values.len() / 2)?;
    Some((values[(values.len() - 1) / 2] + upper) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_the_tables() {
        // The standard error is √0.5, and t is 2.7764 at 95% and 4.6041 at 99%.
        let sample: Sample = [1.0, 2.0, 3.0, 4.0, 5.0].into_iter().collect();
        for (confidence, radius) in
            [(Confidence::Percent95, 1.9632), (Confidence::Percent99, 3.2556)]
        {
            let (low, high) = sample.interval(confidence, 0.0).unwrap();
            assert!((low - 3.0 + radius).abs() < 1e-4 && (high - 3.0 - radius).abs() < 1e-4);
        }
        assert_eq!(Sample::from_iter([1.0]).interval(Confidence::Percent95, 0.0), None);
        assert_eq!((median(vec![4.0, 1.0, 2.0, 9.0]), median(Vec::new())), (Some(3.0), None));
    }
}
