//! What the families promise about their instances.

use std::collections::HashSet;

use strum::VariantNames;

use super::independent_set::Model;
use super::random_graph::{ordered, pair_count};
use super::{Generated, Generator, Known, power_law, small_world};
use crate::base::{Deadline, Result, Settings, rng};
use crate::kernel::Core;
use crate::problem::Instance;

fn configure(call: &str) -> Result<(Generator, Settings)> {
    let (name, words) = call.split_once(' ').unwrap();
    let (generator, given) = (Generator::find(name)?, Settings::from_words(words));
    let settings = generator.configure(&given.iter().collect::<Vec<_>>())?;
    Ok((generator, settings))
}

pub fn generate(call: &str, seed: u64) -> Generated {
    let (generator, settings) = configure(call).unwrap();
    generator.generate(&settings, seed).unwrap()
}

pub fn optimum(instance: &Instance) -> usize {
    crate::solve(instance, "exact", &[], 0, Deadline::NEVER).unwrap().value
}

/// The families and presets that draw an instance from `n` and a seed.
fn random_generators() -> impl Iterator<Item = &'static Generator> {
    let is_random = |it: &&Generator| !["network", "hub", "stalemate"].contains(&it.name.as_str());
    Generator::all().unwrap().iter().filter(is_random)
}

#[test]
fn n_alone_gives_n_vertices_and_the_seed_decides_the_rest() {
    for generator in random_generators() {
        let least = if ["hexagons", "paths"].contains(&generator.base().unwrap_or(&generator.name))
        {
            7
        } else {
            4
        };
        for n in (least..40).chain([500]) {
            let call = format!("{} n={n}", generator.name);
            let instance = generate(&call, 1).instance;
            assert_eq!(instance.vertex_count(), n, "{call}");
            assert_eq!(instance, generate(&call, 1).instance, "{call}");
            assert!(n < 500 || instance != generate(&call, 2).instance, "{call}");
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
fn the_fixed_families_round_n_down_and_ignore_the_seed() {
    for (family, step) in [("hub", 2), ("stalemate", 4)] {
        for n in 8..40 {
            let [first, second] =
                [1, 2].map(|seed| generate(&format!("{family} n={n}"), seed).instance);
            assert_eq!((first.vertex_count(), &first), (n / step * step, &second), "{family}");
        }
    }
}

#[test]
fn a_stalemate_loses_four_vertices_and_a_coin_for_each_edge_loses_half() {
    for (n, best) in [(8, 5), (12, 9), (16, 12), (24, 20)] {
        let Generated { instance, known, .. } = generate(&format!("stalemate n={n}"), 0);
        assert_eq!(known, Known::Optimum(best));
        assert!(n > 16 || crate::testing::optimum(&Core::new(&instance).graph) == best);
        assert_eq!(Core::new(&instance).graph.demands(), vec![n / 4 + 1; n as usize]);
        for relaxation in ["paper", "tight", "hull"] {
            let settings = [("relaxation", relaxation), ("rounds", "50")];
            let outcome = crate::solve(&instance, "randomized", &settings, 0, Deadline::NEVER);
            assert!(outcome.unwrap().statistic("round_mean").unwrap() < 0.51 * f64::from(n));
        }
    }
}

#[test]
fn the_reduction_gives_edges_plus_alpha_plus_one() {
    for seed in 0..100 {
        let model = Model::VARIANTS[seed as usize % 4];
        let call = format!("independent-set n={} model={model}", 2 + seed % 35);
        let instance = generate(&call, seed).instance;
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
    for generator in random_generators() {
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
fn every_model_gives_a_simple_graph_of_exactly_the_size_asked_for() {
    for name in Model::VARIANTS {
        for n in 1..14 {
            for count in 0..=pair_count(n) {
                let edges = name.parse::<Model>().unwrap().graph(n, count, &mut rng(count as u64));
                let distinct: HashSet<_> = edges.iter().copied().map(ordered).collect();
                assert_eq!([edges.len(), distinct.len()], [count; 2], "{name}, n = {n}");
                assert!(distinct.iter().all(|&(u, v)| u < v && v < n), "{name}, n = {n}");
            }
        }
    }
}

#[test]
fn the_reduction_shapes_its_graphs_as_their_families_do() {
    let default = |family, name| Generator::find(family)?.defaults()?.get::<f64>(name);
    assert_eq!(default("small-world", "rewire").unwrap(), small_world::REWIRE);
    assert_eq!(default("power-law", "triangles").unwrap(), power_law::TRIANGLES);
}

#[test]
fn extreme_settings_give_the_extreme_instance() {
    // The vertices, the members, the fixed edges and the optional edges.
    for (call, expected) in [
        ("erdos-renyi n=1", [1, 0, 0, 0]),
        ("erdos-renyi n=30 p=1 coalition_share=1 fixed_share=1", [30, 30, 435, 0]),
        ("erdos-renyi n=30 degree=0 coalition_share=0", [30, 0, 0, 0]),
        ("geometric n=30 degree=1e9 coalition_share=0.5 fixed_share=0", [30, 15, 0, 435]),
        ("small-world n=30 degree=1e9 rewire=1 fixed_share=1", [30, 7, 435, 0]),
        ("power-law n=30 degree=0.2 triangles=1 fixed_share=0", [30, 7, 0, 3]),
        ("independent-set n=2 degree=1e9", [2, 1, 1, 0]),
        ("independent-set n=50 degree=0", [50, 49, 49, 0]),
        ("independent-set n=56 degree=1e9 model=geometric", [56, 10, 10, 90]),
    ] {
        for seed in 0..5 {
            let instance = generate(call, seed).instance;
            let (fixed, optional) = (instance.fixed_edges(), instance.optional_edges());
            let found =
                [instance.vertex_count(), instance.coalition_size(), fixed.len(), optional.len()];
            assert_eq!(found, expected, "{call}");
        }
    }
}

#[test]
fn extreme_demands_and_noise_keep_their_meaning() {
    for seed in 0..5 {
        let modest = generate("contested n=3 degree=1e6 demand_low=0 demand_high=0", seed);
        let core = Core::new(&modest.instance).graph;
        assert_eq!(core.vertices().map(|vertex| core.demand(vertex)).collect::<Vec<_>>(), [1, 1]);

        let greedy = generate("contested n=40 degree=1e6 demand_low=1 demand_high=1", seed);
        let core = Core::new(&greedy.instance).graph;
        assert!(core.vertex_count() >= 10);
        assert!(core.vertices().all(|vertex| core.demand(vertex) == core.degree(vertex)));

        let call = "planted-monopoly n=2 support=1000 decoys=1000 slack=1 noise=1";
        assert_eq!(optimum(&generate(call, seed).instance), 2);
    }
}

#[test]
fn settings_that_contradict_or_are_too_large_are_refused() {
    for (call, cause) in [
        ("erdos-renyi n=1e7 p=0.5", "more than the limit"),
        ("geometric n=1e7 degree=100", "more than the limit"),
        ("hexagons n=1e7 degree=100", "more than the limit"),
        ("paths n=1e6 pairs=1000", "more than the limit"),
        ("paths n=9 pairs=2", "n=10 or more"),
        ("hexagons graph=a noise=0.1", "noise=0.1 has no effect"),
        ("hitting-set n=1e7 size=100", "more than the limit"),
        ("contested n=9 demand_low=0.9", "above `demand_high`"),
        ("erdos-renyi n=50 p=0.5 degree=50", "degree=50 has no effect"),
        ("er-dense n=50 p=0.5 degree=7", "degree=7 has no effect"),
        ("network g1=a g2=b coalition=x drop=0.1", "drop=0.1 has no effect"),
        ("network graph=a coalition_share=0.1 labels=b", "labels=b has no effect"),
        ("independent-set n=9 complement=true", "complement=true has no effect"),
        ("independent-set graph=a model=geometric", "model=geometric has no effect"),
    ] {
        let error = configure(call).err().unwrap().to_string();
        assert!(error.contains(cause), "{call}: {error}");
    }
}

#[test]
fn only_a_given_setting_is_remarked_on_and_every_record_replays() {
    for (call, unused) in [
        ("er-dense n=50 p=0.1", None),
        ("erdos-renyi n=50 p=0.5", None),
        ("erdos-renyi n=50 p=0.5 degree=10", Some("degree=10")),
        ("er-dense n=50 p=0.5 degree=10", Some("degree=10")),
        ("network g1=a g2=b coalition=x", None),
        ("network g1=a g2=b coalition=x drop=0.5", Some("drop=0.5")),
        ("network graph=a coalition=x pick=degree", Some("pick=degree")),
        ("independent-set graph=a degree=7", Some("degree=7")),
    ] {
        let (generator, settings) = configure(call).unwrap();
        let given = Settings::from_words(call);
        let remarks = generator.unused(&given.iter().collect::<Vec<_>>()).unwrap();
        let named: Vec<_> = remarks.iter().filter_map(|remark| remark.split(' ').next()).collect();
        assert_eq!(named, unused.as_slice(), "{call}");
        let record = format!("{} {}", generator.name, settings.to_words());
        assert_eq!(configure(&record).unwrap().1, settings, "{record}");
    }
    assert_eq!(
        generate("er-dense n=50 p=0.1", 1).instance,
        generate("erdos-renyi n=50 p=0.1 coalition_share=0.25 fixed_share=0.2", 1).instance
    );
}
