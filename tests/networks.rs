//! From graph files to instances, and back to an answer in the network's own names.

mod common;

use common::Sandbox;
use serde_json::json;

#[test]
fn the_documented_example_reads_as_changes_to_the_network() {
    let sandbox = Sandbox::new();
    sandbox.import("examples/allotment", "a");
    sandbox.ok("generate network graph=a/ties.csv labels=a/plots.csv coalition=compost drop=0.25 \
                add=3 add_between=friends --seed 1 -o a.mcsp");
    let told = sandbox.ok("solve a.mcsp");
    let story = told.split_once("\n\n").unwrap().1;
    assert!(
        std::fs::read_to_string(common::project("docs/families.md")).unwrap().contains(story),
        "{story}"
    );
}

#[test]
fn taking_back_idle_changes_keeps_the_value() {
    let sandbox = Sandbox::new();
    sandbox.import("examples/allotment", "a");
    for seed in 0..20 {
        sandbox.ok(&format!(
            "generate network graph=a/ties.csv coalition_share=0.3 add=8 --seed {seed} -o a.mcsp"
        ));
        let answer = sandbox.json("solve a.mcsp --solver myk --json -o a.sol");
        assert!(
            sandbox
                .ok("check a.mcsp a.sol")
                .contains(&format!("value             {}\n", answer["value"]))
        );
    }
}

#[test]
fn two_graphs_are_matched_by_name_and_must_nest() {
    let sandbox = Sandbox::new();
    sandbox.write("inner.csv", "source,target\nb,c\n");
    sandbox.write("outer.csv", "source,target\na,b\nc,b\nc,a\n");
    sandbox.write("labels.txt", "a yes\nb no\nc no\n");
    sandbox
        .ok("generate network g1=inner.csv g2=outer.csv labels=labels.txt coalition=yes -o n.mcsp");
    let info = sandbox.json("info n.mcsp --json");
    assert_eq!([&info["coalition"], &info["fixed_edges"], &info["optional_edges"]], [1, 1, 2]);

    sandbox.write("inner.csv", "source,target\n");
    assert!(
        sandbox
            .ok("generate network g1=inner.csv g2=outer.csv coalition_share=0.5")
            .contains("p mcsp 3 0 3")
    );
    sandbox.write(
        "1.gml",
        "graph [ node [ id 0 label b ] node [ id 1 label c ] edge [ source 0 target 1 ] ]",
    );
    sandbox.write(
        "2.gml",
        "graph [ node [ id 0 label a ] node [ id 1 label b ] node [ id 2 label c ] edge [ source \
         0 target 1 ] edge [ source 1 target 2 ] ]",
    );
    assert!(
        sandbox
            .ok("generate network g1=1.gml g2=2.gml coalition_share=0")
            .ends_with("f 2 3\no 1 2\n")
    );

    sandbox.write("inner.csv", "source,target\nb,c\na,d\n");
    let (_, errors) =
        sandbox.expect(2, "generate network g1=inner.csv g2=outer.csv coalition_share=0.5");
    assert!(errors.contains("inner.csv:3: G₁ is not inside G₂"), "{errors}");
    let (_, errors) =
        sandbox.expect(2, "generate network graph=outer.csv labels=labels.txt coalition=yess");
    assert!(errors.contains("labels.txt") && errors.contains("did you mean `yes`"), "{errors}");
}

#[test]
fn the_coalition_and_the_new_ties_follow_their_settings() {
    let sandbox = Sandbox::new();
    let nodes: String = (1..=5)
        .map(|id| format!("node [ id {id} side \"{}\" ]\n", if id == 2 { "in" } else { "out" }))
        .collect();
    sandbox.write(
        "g.gml",
        format!(
            "graph [\n{nodes}edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source \
             3 target 4 ] ]"
        ),
    );
    for coalition in ["coalition=in", "coalition_share=0.2 pick=degree"] {
        let (instance, notes) = sandbox.expect(
            0,
            &format!("generate network graph=g.gml {coalition} drop=0 add=9 add_between=friends"),
        );
        assert!(instance.ends_with("m 2\nf 1 2\nf 2 3\nf 3 4\no 1 3\no 2 4\n"), "{instance}");
        assert!(notes.contains("only 2 new ties"), "{notes}");
    }
    sandbox.ok("generate network graph=g.gml coalition=in drop=1 add=4 -o n.mcsp");
    assert_eq!(sandbox.json("info n.mcsp --json")["optional_edges"], json!(7));
}

#[test]
fn an_experiment_reduces_every_graph_that_a_glob_finds() {
    let sandbox = Sandbox::with_config(
        "[[instances]]\nfamily = \"independent-set\"\ngraph = \"graphs/*\"\n[[solvers]]\nname = \
         \"exact\"\n",
    );
    // A five-cycle, with α = 2. Then a path on three vertices beside an isolated one, and an edge.
    sandbox.write("graphs/a.col", "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n");
    sandbox.write("graphs/b.g6", "Cg\nA_\n");
    sandbox.ok("run x.toml --out o");
    let optima: Vec<String> =
        sandbox.rows("o/runs.csv").into_iter().map(|row| row["best"].clone()).collect();
    assert_eq!(optima, ["8", "6", "3"]);
    assert!(
        sandbox
            .expect(0, "generate independent-set graph=graphs/b.g6")
            .1
            .contains("took the first of 2 graphs")
    );

    sandbox.write("graphs/c.col", "p edge 5 5\ne 1 2\n");
    assert!(sandbox.expect(2, "run x.toml --out o --fresh").1.contains("c.col:2: "));
    assert_eq!(sandbox.rows("o/runs.csv").len(), 3, "bad input removes nothing");
}
