//! What the families promise about their instances.

use super::{Generated, Generator, Known};
use crate::base::{Deadline, Settings};
use crate::kernel::Core;
use crate::problem::Instance;

fn generate(call: &str, seed: u64) -> Generated {
    let (name, words) = call.split_once(' ').unwrap();
    let (generator, given) = (Generator::find(name).unwrap(), Settings::from_words(words));
    generator
        .generate(&generator.configure(&given.iter().collect::<Vec<_>>()).unwrap(), seed)
        .unwrap()
}

fn optimum(instance: &Instance) -> usize {
    crate::solve(instance, "exact", &[], 0, Deadline::NEVER).unwrap().value
}

#[test]
fn n_alone_gives_n_vertices_and_the_seed_decides_the_rest() {
    for generator in
        Generator::all().unwrap().iter().filter(|generator| generator.name != "network")
    {
        for n in (4..40).chain([500]) {
            let call = format!("{} n={n}", generator.name);
            let instance = generate(&call, 1).instance;
            assert_eq!(
                instance.vertex_count(),
                if generator.name == "hub" { n / 2 * 2 } else { n },
                "{call}"
            );
            assert_eq!(instance, generate(&call, 1).instance, "{call}");
            assert!(
                n < 500 || generator.name == "hub" || instance != generate(&call, 2).instance,
                "{call}"
            );
        }
    }
}

#[test]
fn known_optima_are_true() {
    for seed in 0..200 {
        let n = 4 + seed % 40;
        let share = [0.0, 0.2, 0.5, 1.0][seed as usize % 4];
        let planted = format!(
            "planted-monopoly n={n} coalition_share={share} support={} slack=0.3",
            1 + seed % 7
        );
        assert_eq!(generate(&planted, seed).known, Known::Optimum(n as usize), "{planted}");
        for call in [format!("hub n={n}"), format!("planted-noisy n={n}"), planted] {
            let Generated { instance, known, .. } = generate(&call, seed);
            match known {
                Known::Optimum(value) => assert_eq!(optimum(&instance), value, "{call}"),
                Known::AtLeast(value) => assert!(optimum(&instance) >= value, "{call}"),
                Known::Nothing => panic!("{call} knows nothing"),
            }
        }
    }
}

#[test]
fn the_reduction_gives_edges_plus_alpha_plus_one() {
    for seed in 0..100 {
        let instance = generate(&format!("independent-set n={}", 2 + seed % 35), seed).instance;
        let masks: Vec<u32> = instance
            .optional_edges()
            .chunks(2)
            .map(|ends| 1 << ends[0].0.index() | 1 << ends[1].0.index())
            .collect();
        let independent = (0..1_u32 << instance.coalition_size())
            .filter(|set| masks.iter().all(|mask| set & mask != *mask));
        assert_eq!(
            optimum(&instance),
            masks.len() + independent.map(u32::count_ones).max().unwrap() as usize + 1,
            "seed {seed}"
        );
    }
}

#[test]
fn contested_vertices_have_the_demands_that_were_asked_for() {
    let core = Core::new(
        &generate("contested n=300 degree=8 demand_low=0.75 demand_high=0.75", 1).instance,
    )
    .graph;
    assert!(core.vertex_count() > 270);
    assert!(
        core.vertices()
            .all(|vertex| core.demand(vertex)
                == (0.75 * core.degree(vertex) as f64).round() as usize)
    );
}

#[test]
fn defaults_and_presets_leave_large_cores() {
    let least_shares =
        [("er-sparse", 0.4), ("er-medium", 0.7), ("er-dense", 0.8), ("erdos-renyi", 0.4)];
    for generator in
        Generator::all().unwrap().iter().filter(|generator| generator.name != "network")
    {
        let least = least_shares
            .iter()
            .find(|(name, _)| *name == generator.name)
            .map_or(0.6, |&(_, share)| share);
        let core = Core::new(&generate(&format!("{} n=2000", generator.name), 1).instance)
            .graph
            .vertex_count();
        assert!(core as f64 >= least * 2000.0, "{}: {core}", generator.name);
    }
}

#[test]
fn extreme_settings_generate_or_are_refused() {
    for call in [
        "erdos-renyi n=1",
        "erdos-renyi n=30 p=1 coalition_share=1 fixed_share=1",
        "erdos-renyi n=30 degree=0 coalition_share=0",
        "contested n=3 degree=1000000 demand_low=0 demand_high=0",
        "contested n=40 degree=1000000 demand_low=1 demand_high=1",
        "planted-monopoly n=2 support=1000 decoys=1000 slack=1 noise=1",
        "independent-set n=2 degree=1e9",
        "independent-set n=50 degree=0",
    ] {
        assert!((0..5).all(|seed| generate(call, seed).instance.vertex_count() >= 1), "{call}");
    }
    for (family, given) in [
        ("erdos-renyi", [("n", "1e7"), ("p", "0.5")]),
        ("contested", [("n", "9"), ("demand_low", "0.9")]),
    ] {
        assert!(Generator::find(family).unwrap().configure(&given).is_err());
    }
}
