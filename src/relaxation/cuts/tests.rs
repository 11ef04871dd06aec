//! Every kind of cut, the bound and inheritance, against all solutions of seeded conflicts.

use rand::RngExt;

use super::*;
use crate::base::rng;
use crate::kernel::conflicts::{from_graph, reduce_after, samples};
use crate::kernel::folding::Decision;
use crate::testing::without_slack;

const NEVER: Deadline = Deadline::NEVER;
const FULL: Effort = Effort { is_thorough: true, window: Some(64) };

/// No solution overfills a cut. The values are small integers, so these sums are exact.
fn check_cuts(conflicts: &Conflicts, cuts: &Cuts, seed: u64) {
    let mut rng = rng(seed);
    for set in samples::feasible_sets(conflicts) {
        let solution = samples::solution(conflicts, &set, &mut rng);
        assert!((0..cuts.len()).all(|cut| cuts.room(cut, &solution) >= 0.0), "seed {seed}");
    }
}

fn after_rounds(
    conflicts: Conflicts,
    rounds: usize,
    effort: Effort,
) -> (CutRelaxation, PriceBound) {
    let mut rng = rng(0);
    let mut relaxation = CutRelaxation::new(conflicts, &mut rng, NEVER).unwrap();
    for _ in 0..rounds {
        relaxation.price(100, NEVER, |_, _| false).unwrap();
        relaxation.separate(effort, &mut rng, NEVER).unwrap();
    }
    let bound = relaxation.price(200, NEVER, |_, _| false).unwrap();
    (relaxation, bound)
}

fn has_waiver(conflicts: &Conflicts, cuts: &Cuts, cut: usize) -> bool {
    cuts.terms[cut].iter().any(|term| term.variable as usize >= conflicts.vertex_count())
}

#[test]
fn cliques_hold_with_and_without_waivers() {
    let mut found = [0; 2];
    for seed in 0..1000 {
        let (conflicts, mut rng) = (samples::conflicts(seed, 10), rng(seed));
        let most = |variable| if variable < conflicts.vertex_count() { 1.0 } else { 0.2 };
        let point: Vec<f32> =
            (0..conflicts.variable_count()).map(|it| rng.random_range(0.0..most(it))).collect();
        let (mut draft, mut cuts) = (Draft::new(point.len()), Cuts::default());
        let mut cliques = Cliques::new(&conflicts, &point, seed % 2 == 0);
        cliques.separate(true, MARGIN, &mut draft, &mut cuts, &mut rng, NEVER).unwrap();
        check_cuts(&conflicts, &cuts, seed);
        for cut in 0..cuts.len() {
            let members = cuts.terms[cut].iter().filter(|term| term.coefficient > 0).count();
            found[usize::from(has_waiver(&conflicts, &cuts, cut))] += usize::from(members > 2);
        }
    }
    assert!(found.iter().all(|&count| count > 300), "{found:?}");
}

#[test]
fn parity_cuts_hold_with_and_without_waivers_and_cut_the_point_off() {
    let mut found = [0; 2];
    for seed in 0..1000 {
        let rounds = 1 + seed as usize % 3;
        let effort = Effort { window: FULL.window.filter(|_| seed % 2 == 0), ..FULL };
        let (CutRelaxation { conflicts, cuts, point, .. }, _) =
            after_rounds(samples::conflicts(seed, 12), rounds, effort);
        let (mut parity, mut draft) = (Parity::new(&cuts, &point), Draft::new(point.len()));
        let new = parity.separate(8 << (seed % 5), &mut draft, &mut rng(seed), NEVER).unwrap();
        check_cuts(&conflicts, &new, seed);
        for cut in 0..new.len() {
            assert!(new.room(cut, &point) < 0.0, "seed {seed}");
            found[usize::from(has_waiver(&conflicts, &new, cut))] += 1;
        }
    }
    assert!(found.iter().all(|&count| count > 200), "{found:?}");
}

#[test]
fn the_cuts_of_odd_cycles_hold_and_cut_the_point_off() {
    let mut found = 0;
    for seed in 0..1000 {
        let (CutRelaxation { conflicts, cuts, point, .. }, _) = after_rounds(
            samples::conflicts(seed, 12),
            seed as usize % 2,
            Effort { window: None, ..FULL },
        );
        let mut draft = Draft::new(point.len());
        let new = Parity::new(&cuts, &point).separate_cycles(&mut draft, NEVER).unwrap();
        check_cuts(&conflicts, &new, seed);
        assert!((0..new.len()).all(|cut| new.room(cut, &point) < 0.0), "seed {seed}");
        found += new.len();
    }
    assert!(found > 30, "{found}");
}

/// Each vertex of a long odd ring has ½, and only the ring's own cut takes the last half away.
#[test]
fn one_search_finds_each_of_many_odd_rings() {
    const RING: u32 = 11;
    let next = |at: u32| at / RING * RING + (at + 1) % RING;
    let rings =
        without_slack(20 * RING as usize, (0..20 * RING).map(|at| [at, next(at)]).collect());
    let (conflicts, _) = from_graph(&rings, NEVER).unwrap();
    let (CutRelaxation { cuts, point, .. }, _) =
        after_rounds(conflicts, 6, Effort { window: None, ..FULL });
    let mut draft = Draft::new(point.len());
    let new = Parity::new(&cuts, &point).separate_cycles(&mut draft, NEVER).unwrap();
    assert_eq!(new.capacities, [5; 20]);
}

#[test]
fn any_prices_give_a_valid_bound_and_valid_fixings() {
    let (mut fixings, mut exact) = (0, 0);
    for seed in 0..1000 {
        let (CutRelaxation { conflicts, mut cuts, .. }, tuned) =
            after_rounds(samples::conflicts(seed, 10), 3, FULL);
        let mut rng = rng(seed);
        for price in &mut cuts.prices {
            *price = match rng.random_range(0..100) {
                odd @ 0..3 => [f32::NAN, f32::INFINITY, -1.0][odd],
                _ => *price + rng.random_range(0.0..0.1),
            };
        }
        let mut sets = samples::feasible_sets(&conflicts);
        sets.retain(|set| samples::has_required(&conflicts, set));
        exact += usize::from(sets.iter().any(|set| samples::size(set) == tuned.floor()));
        for bound in [tuned, cuts.bound(&conflicts)] {
            for set in &sets {
                assert!(bound.admits(samples::size(set)), "seed {seed}");
                for (vertex, side) in bound.consequences(&conflicts.required, samples::size(set)) {
                    assert_eq!(set[vertex], side == Decision::Require, "seed {seed}");
                    fixings += 1;
                }
            }
        }
    }
    assert!(fixings > 1000 && exact > 900, "{fixings} {exact}");
}

#[test]
fn inherited_cuts_hold_in_the_kernel() {
    let (mut after_funnels, mut after_waivers) = (0, 0);
    for seed in 0..1500 {
        let ((mut relaxation, _), mut rng) =
            (after_rounds(samples::conflicts(seed, 15), 2, FULL), rng(seed));
        while relaxation.conflicts.vertex_count() > 0 {
            let side = [Decision::Require, Decision::Drop][rng.random_range(0..2)];
            let decision = (rng.random_range(relaxation.conflicts.vertices()), side);
            let Some(kernel) = reduce_after(&relaxation.conflicts, &[decision], NEVER).unwrap()
            else {
                break;
            };
            let has_funnel = !kernel.gains.funnels.is_empty();
            let has_waived = kernel.waiving.iter().any(|member| kernel.vertices.contains(member));
            relaxation = relaxation.inherit(kernel);
            if relaxation.cuts.len() > 0 && (has_funnel || has_waived || seed % 8 == 0) {
                check_cuts(&relaxation.conflicts, &relaxation.cuts, seed);
                after_funnels += usize::from(has_funnel);
                after_waivers += usize::from(has_waived);
            }
        }
    }
    assert!(after_funnels > 50 && after_waivers > 50, "{after_funnels} {after_waivers}");
}

/// A king's graph on a 5 × 12 torus. Its cliques allow a quarter of the cells, but two neighbouring
/// columns are an odd cycle of cliques, and hold only 2 kings.
#[test]
fn odd_cycles_of_cliques_close_the_gap_that_cliques_leave() {
    let cell = |row: u32, column: u32| row % 5 * 12 + column % 12;
    let moves = |at: u32| {
        [(0, 1), (1, 0), (1, 1), (1, 11)]
            .map(|(down, right)| [at, cell(at / 12 + down, at + right)])
    };
    let (conflicts, _) =
        from_graph(&without_slack(60, (0..60).flat_map(moves).collect()), NEVER).unwrap();
    let floor = |window| after_rounds(conflicts.clone(), 12, Effort { window, ..FULL }).1.floor();
    assert_eq!([floor(None), floor(FULL.window)], [15, 12]);
}
