//! Axes, clipping and drawing, on data that is meant to break them.

use super::axis::{Axis, Direction};
use super::clip::{clip_path, clip_polygon};
use super::*;

fn ticks(spec: &AxisSpec, values: &[f64], length: f64) -> Vec<String> {
    Axis::new(spec, values.iter().copied(), length, Direction::Horizontal)
        .ticks
        .into_iter()
        .map(|(_, label)| label)
        .collect()
}

#[test]
fn any_values_give_a_few_ticks() {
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
            let ticks = ticks(&AxisSpec::new("", scale), values, 340.0);
            assert!((1..=8).contains(&ticks.len()), "{values:?}: {ticks:?}");
        }
    }
}

#[test]
fn a_count_has_whole_ticks_and_a_narrow_axis_has_few() {
    let n = AxisSpec::counting("n");
    assert_eq!(ticks(&n, &[5.0, 7.0], 340.0), ["5", "6", "7"]);
    assert_eq!(ticks(&n, &[6.0], 340.0), ["5", "6", "7"]);
    assert_eq!(ticks(&n, &[6.0, 320.0], 340.0), ["10", "20", "50", "100", "200"]);
    assert_eq!(ticks(&n, &[6.0, 1e5], 70.0), ["10²", "10⁴"]);
}

#[test]
fn round_ends_of_a_chosen_range_get_ticks_with_equal_decimals() {
    let of_range = |low, high| {
        let spec = AxisSpec { range: Some((low, high)), ..AxisSpec::new("", Scale::Linear) };
        ticks(&spec, &[], 340.0)
    };
    assert_eq!(of_range(0.7, 1.0), ["0.70", "0.75", "0.80", "0.85", "0.90", "0.95", "1.00"]);
    assert_eq!(of_range(-0.3, 0.3), ["-0.3", "-0.2", "-0.1", "0.0", "0.1", "0.2", "0.3"]);
    for (low, steps) in (-50..50).flat_map(|low| (4..8).map(move |steps| (low, steps))) {
        let tenths = |count: i32| f64::from(count) / 10.0;
        let expected = (low..=low + steps).map(|count| format!("{:.1}", tenths(count)));
        assert_eq!(of_range(tenths(low), tenths(low + steps)), Vec::from_iter(expected));
    }
}

#[test]
fn what_lies_beyond_the_frame_is_cut_and_not_moved() {
    let pieces = clip_path(&[[0.0, 0.5], [0.5, 1.5], [1.0, 0.5]]);
    assert_eq!(pieces, [[[0.0, 0.5], [0.25, 1.0]], [[0.75, 1.0], [1.0, 0.5]]]);
    let corners = clip_polygon(vec![[0.5, 0.5], [1.5, 0.5], [0.5, 0.0]]);
    assert!(corners.contains(&[1.0, 0.25]) && corners.iter().all(|corner| corner[0] <= 1.0));
}

#[test]
fn degenerate_data_and_hostile_labels_are_drawn_at_any_size() {
    let cases: [&[(f64, f64)]; 4] =
        [&[], &[(5.0, 1.0)], &[(5.0, 1.0), (5.0, 1.0)], &[(0.0, f64::NAN), (-1.0, 0.0)]];
    for (marks, width) in cases.into_iter().zip([None, Some(1.2), Some(3.0), None]) {
        let styles = [Style::Marked, Style::Steps, Style::Scatter, Style::Guide];
        let series = || {
            styles
                .map(|style| {
                    Series::new("</text><script>&\u{1}", Look::nth(1), style, marks.iter().copied())
                })
                .into()
        };
        let panel = |scale: Scale| {
            Panel::new(AxisSpec::new("x", scale.clone()), AxisSpec::new("y", scale), series())
        };
        let rows = vec![[Scale::Auto, Scale::Log].map(panel).into(), vec![panel(Scale::Log)]];
        let images = draw(&Chart {
            title: "<&\"".into(),
            rows,
            note: "<&".repeat(40),
            width,
            height: width,
        })
        .unwrap()
        .render()
        .unwrap();
        assert!(
            images.svg.contains("viewBox")
                && !images.svg.contains("<text")
                && !images.svg.contains("<script")
        );
        assert!(images.pdf.starts_with(b"%PDF") && images.png.starts_with(b"\x89PNG"));
    }
}

#[test]
fn the_legend_explains_the_hollow_markers_that_there_are() {
    let panel = |unproved| {
        let marks = [Mark { unproved, ..(1.0, 1.0).into() }];
        let axis = || AxisSpec::new("x", Scale::Linear);
        Panel::new(axis(), axis(), vec![Series::new("a", Look::NEUTRAL, Style::Marked, marks)])
    };
    let meaning = |[ratio, margin]: [bool; 2]| {
        let rows = vec![vec![panel(ratio)], vec![Panel { hollow: "undecided", ..panel(margin) }]];
        Chart { title: String::new(), rows, note: String::new(), width: None, height: None }
            .hollow()
    };
    assert_eq!(meaning([false, false]), None);
    assert_eq!(meaning([false, true]).unwrap(), "undecided");
    assert_eq!(meaning([true, true]).unwrap(), "optimum not proved, or undecided");
}
