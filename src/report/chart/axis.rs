//! An axis whose range is never empty or reversed, which plotters would hang on.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

const MOST_TICKS: usize = 7;

#[derive(Clone)]
pub enum Scale {
    Linear,
    Log,
    /// Linear, unless the values are positive and span a wide range.
    Auto,
    /// The values are positions in this list.
    Categories(Vec<String>),
}

#[derive(Clone)]
pub struct Axis {
    is_log: bool,
    /// After the logarithm, if there is one.
    low: f64,
    high: f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis that holds all the `values` that it can show.
    pub fn new(scale: &Scale, values: impl Iterator<Item = f64>) -> Self {
        let values = values
            .filter(|value| value.is_finite() && (*value > 0.0 || !matches!(scale, Scale::Log)));
        let (least, most) = values
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| {
                (least.min(value), most.max(value))
            });
        let (least, most) =
            if least > most { (1.0, 1.0) } else { (least.max(-1e100), most.min(1e100)) };
        let is_log = matches!(scale, Scale::Log)
            || (matches!(scale, Scale::Auto) && least > 0.0 && most > 12.0 * least);
        if let Scale::Categories(names) = scale {
            let stride = names.len().div_ceil(12).max(1);
            let ticks =
                (0..names.len()).step_by(stride).map(|at| (at as f64, names[at].clone())).collect();
            return Self { is_log, low: -0.5, high: names.len().max(1) as f64 - 0.5, ticks };
        }
        let (low, high) = if is_log { (least.log10(), most.log10()) } else { (least, most) };
        let margin = if is_log {
            // A logarithmic axis is wide enough to hold two round ticks.
            f64::max(0.04 * (high - low), (0.8 - (high - low)) / 2.0)
        } else if high - low > 1e-9 * high.abs().max(1.0) {
            0.04 * (high - low)
        } else {
            0.1 * high.abs().max(1.0)
        };
        let (low, high) = (low - margin, high + margin);
        let ticks = if is_log { log_ticks(low, high) } else { linear_ticks(low, high) };
        Self { is_log, low, high, ticks }
    }

    pub fn can_show(&self, value: f64) -> bool {
        value.is_finite() && (value > 0.0 || !self.is_log)
    }

    /// Where a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.is_log { value.log10() } else { value };
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

fn linear_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / MOST_TICKS as f64;
    let power = 10_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0) * power;
    let decimals = (-step.log10().floor()).clamp(0.0, 12.0) as usize;
    let ticks = (0..=MOST_TICKS).map(|count| ((low / step).ceil() + count as f64) * step + 0.0);
    ticks.filter(|&tick| tick <= high).map(|tick| (tick, format!("{tick:.decimals$}"))).collect()
}

fn log_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let factors: &[f64] = if high - low < 2.4 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let powers = (low.floor() as i32..=high.ceil() as i32)
        .step_by(((high - low) / MOST_TICKS as f64).ceil() as usize);
    let tick = |power: i32, factor: f64| {
        let value = factor * 10_f64.powi(power);
        (
            value,
            if (-3..=4).contains(&power) {
                format!("{value:.*}", (-power).max(0) as usize)
            } else {
                format!("{factor}e{power}")
            },
        )
    };
    let ticks = powers.flat_map(|power| factors.iter().map(move |&factor| tick(power, factor)));
    ticks.filter(|(value, _)| (low..=high).contains(&value.log10())).collect()
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.iter().map(|&(value, _)| value).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        if self.is_log {
            10_f64.powf(self.low)..10_f64.powf(self.high)
        } else {
            self.low..self.high
        }
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|(tick, _)| tick == value)
            .map(|(_, label)| label.clone())
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_values_give_a_proper_range_and_a_few_ticks() {
        let cases: [&[f64]; 8] = [
            &[],
            &[0.0],
            &[1.0, 1.0],
            &[1.0, 1.0 + 1e-15],
            &[f64::NAN, f64::INFINITY],
            &[-3.0, 2.0],
            &[1e-300, 1e300],
            &[5.0, 5000.0],
        ];
        for values in cases {
            for scale in [Scale::Linear, Scale::Log, Scale::Auto] {
                let axis = Axis::new(&scale, values.iter().copied());
                assert!(
                    axis.low < axis.high && axis.low.is_finite() && axis.high.is_finite(),
                    "{values:?}"
                );
                assert!((2..=9).contains(&axis.ticks.len()), "{values:?}: {:?}", axis.ticks);
            }
        }
    }
}
