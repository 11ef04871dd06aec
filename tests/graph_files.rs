//! Graph and label files as common tools save them: each is read rightly, or refused with its cause.

mod common;

use common::Sandbox;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.import("tests/data/graph-files/.", ".");
    sandbox
}

/// The names on an instance's lines of one kind, each line's in order, and the lines sorted.
fn named(instance: &str, kind: &str) -> Vec<String> {
    let name = |id: &str| {
        let given =
            instance.lines().find_map(|line| line.strip_prefix(&format!("c mcsp-name {id} ")));
        given.map_or(id.to_owned(), |name| serde_json::from_str(name).unwrap())
    };
    let mut lines: Vec<String> = (instance.lines().filter_map(|line| line.strip_prefix(kind)))
        .map(|ids| {
            let mut names: Vec<String> = ids.split_whitespace().map(name).collect();
            names.sort();
            names.join(" ")
        })
        .collect();
    lines.sort();
    lines
}

/// Most of the files hold one graph, whose vertices they call `names`.
fn usual_edges(names: &str) -> Vec<String> {
    let names: Vec<&str> = names.split(' ').collect();
    let edges = [(0, 1), (0, 2), (1, 2), (1, 7), (2, 3), (3, 4), (3, 5), (4, 5), (5, 6), (6, 7)];
    edges.iter().map(|&(u, v)| format!("{} {}", names[u], names[v])).collect()
}

const TREES: &str = "Alder Birch Cedar Elm Fir Hazel Larch Oak";
const FROM_0: &str = "0 1 2 3 4 5 6 7";
const FROM_1: &str = "1 2 3 4 5 6 7 8";

#[test]
fn evident_files_give_their_graph() {
    let sandbox = sandbox();
    for (file, n, names) in [
        ("contacts.dat columns=2,3", 8, "11 12 13 14 15 16 17 18"),
        ("count-line-n.txt", 8, FROM_1),
        ("declared-gbk.graphml", 8, TREES),
        ("f-lines.col", 8, FROM_1),
        ("gset-w.txt", 10, FROM_1),
        ("gset-w.txt header=true", 10, FROM_1),
        ("hash-comment-mid.csv", 8, TREES),
        ("melted.csv", 8, TREES),
        ("nx-nohead.s6", 8, FROM_0),
        ("nz-edges.csv", 8, FROM_0),
        ("p-edges.txt", 8, FROM_1),
        ("pd-default-cols-w.csv", 8, TREES),
        ("pd-index-nohead.csv", 8, TREES),
        ("pd-tab.tsv", 8, FROM_0),
        ("r-table.txt", 8, TREES),
        ("r-table.txt columns=from,to header=true", 8, TREES),
        ("size-comment.mtx", 8, FROM_1),
        ("weighted.sif columns=1,3", 8, TREES),
        ("yed-group.graphml", 8, TREES),
    ] {
        let instance =
            sandbox.ok(&format!("generate network coalition_share=0 drop=0 graph={file}"));
        assert!(instance.contains(&format!("\np mcsp {n} 10 0\n")), "{file}: {instance}");
        assert_eq!(named(&instance, "f "), usual_edges(names), "{file}");
    }
    for (file, n, edges) in [
        ("ent.gml", 2, &["A & B Müller & Co"][..]),
        ("foreign-node.graphml", 2, &["a b"]),
        ("fortran.mtx", 3, &["1 2", "2 3"]),
        ("ncon-zero.graph", 4, &["1 2", "2 3", "3 4"]),
        ("glued.gr", 3, &["1 2", "2 3"]),
        ("noid.gml", 3, &["1 2"]),
        ("out.bip", 9, &["left 1 right 1", "left 2 right 1", "left 2 right 2"]),
    ] {
        let instance =
            sandbox.ok(&format!("generate network coalition_share=0 drop=0 graph={file}"));
        assert!(instance.contains(&format!("\np mcsp {n} ")), "{file}: {instance}");
        assert_eq!(named(&instance, "f "), edges, "{file}");
    }
}

#[test]
fn labels_give_their_coalition() {
    let sandbox = sandbox();
    for (settings, members) in [
        ("graph=boolean-one.graphml coalition=true", "a b"),
        ("graph=boolean-one.graphml coalition=0", "c e"),
        ("graph=gt.graphml coalition=1 attribute=side", "n0 n1 n4"),
        ("graph=quote.gml coalition=blue", "Cedar Elm \"old\" Hazel Larch Oak"),
        ("graph=yed-group.graphml coalition=red", "Alder Birch Fir"),
        ("g1=g1n.csv g2=named.gml coalition=red", "Alder Birch Fir"),
        ("graph=named.csv labels=l-index.csv coalition=red", "Alder Birch Fir"),
        ("graph=named.csv labels=label-case.csv coalition=red,Red", "Alder Birch Fir"),
        ("graph=nz-edges.csv labels=nz-nodes.csv coalition=red attribute=side", "Alder Birch Fir"),
        ("graph=nx0.gml labels=nx-labels-0.csv coalition=red match_by=names", "0 1 4"),
        ("graph=zero.edges labels=label-first.csv coalition=1", "0 1 4"),
        ("graph=zero.edges labels=pd-nodes-num.csv coalition=red", "0 1 4"),
        ("graph=zero.edges labels=pd-nodes-num.csv coalition=red id_column=1 attribute=3", "1 3 6"),
        ("graph=zero.edges labels=twitch-target.csv coalition=True attribute=mature", "0 1 4"),
    ] {
        let instance = sandbox.ok(&format!("generate network {settings}"));
        assert_eq!(named(&instance, "m "), [members], "{settings}");
    }
}

#[test]
fn other_files_are_refused_with_their_cause() {
    let sandbox = sandbox();
    for (file, cause) in [
        ("contacts.dat", "column 2 and column 3 look as much like the ends"),
        ("cubic.adjlist", "adjacency lists"),
        ("edge-index.csv", "one edge a column"),
        ("hs.hgr", "hypergraph"),
        ("na-target.csv", ":12: `NA` stands for a missing value"),
        ("neighbours.csv", "column 3 names vertices too"),
        ("relation.txt", "column 2 never varies"),
        ("some-weights.ncol", "columns=A,B"),
        ("ucinet-lines.txt", "UCINET"),
        ("zero.edges labels=cp1251-labels.csv attribute=name", "read as Windows-1252"),
        ("nx-nodelink-indent.json", "JSON"),
        ("nx.edgelist.bz2", "bzip2"),
        ("nx.multiline_adjlist", "adjacency lists"),
        ("out.dynamic", ":6: this row removes an edge"),
        ("pd-adj-noindex.csv", "adjacency matrix"),
        ("pd.xlsx", "workbook"),
        ("weighted.sif", "column 1 and column 3 look as much like the ends"),
        ("nx0.gml labels=nx-labels-0.csv", "match_by=ids or match_by=names"),
    ] {
        let coalition = if file.contains("labels") { "coalition=red" } else { "coalition_share=0" };
        let (_, errors) = sandbox.expect(2, &format!("generate network {coalition} graph={file}"));
        assert!(errors.contains(cause), "{file}: {errors}");
    }
}

#[test]
fn the_user_is_told_what_was_read_and_assumed() {
    let sandbox = sandbox();
    for (settings, note) in [
        (
            "graph=named.csv labels=label-case.csv coalition=red",
            "the label `Red` is spelt otherwise",
        ),
        ("graph=long-excel.csv coalition_share=0", "`1.41234E+18` seems rounded"),
        ("graph=zero.edges labels=cp1251-labels.csv coalition=red", "labels.csv: not UTF-8"),
        ("graph=melted.csv coalition_share=0", "18 rows of weight 0 are not edges"),
        ("graph=hash-comment-mid.csv coalition_share=0", "comments, such as `#Oak` on line 12"),
        ("graph=yed-group.graphml coalition=red", "left out 1 group"),
        ("graph=named.gml coalition=red", "the labels are the attribute `side`"),
        ("g1=g1n.csv g2=named.gml coalition=red", "matched its ids to the names of named.gml"),
    ] {
        let (_, notes) = sandbox.expect(0, &format!("generate network {settings}"));
        assert!(notes.contains(note), "{settings}: {notes}");
    }
}

/// What the program says about a graph with this content, and its edges if it was read.
fn read(content: impl AsRef<[u8]>) -> (String, Option<String>) {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", content);
    let call = "generate network graph=g.txt coalition_share=0 drop=0";
    let output = sandbox.command(common::MCSP, call).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 2)), "{output:?}");
    let [instance, said] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    (said.into(), output.status.success().then(|| named(&instance, "f ").join(", ")))
}

#[test]
fn other_spellings_of_a_format_give_the_same_graph() {
    let graphml = "<g:graphml xmlns:g='urn:older' xmlns:v='urn:v'><g:graph><g:node id='1'/>\
        <g:node id='2'><g:data key='k'><node id='x'/></g:data></g:node><node id='3'/>\
        <v:node id='4'><g:node id='5'/></v:node><edge xmlns='urn:v' source='1' target='3'/>\
        <g:edge source='1' target='2'><g:data key='k'><hyperedge/></g:data></g:edge>\
        <g:edge source='2' target='3'/></g:graph><v:graph/></g:graphml>";
    for content in [
        graphml.as_bytes(),
        b"n e 3 2\np 1 2\np 2 3\n",
        b"3 2 11 0\n7 2 9\n7 1 9 3 9\n7 2 9\n",
        b"p edge 3 2\ne 1 2 1.5d0\ne 2 3 0.1-101\n",
        b"%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1D0\n2 3 .2Q+1\n1 3 0.0D+00\n",
        // Binary DIMACS whose text is stated rightly, too long and too short, and that counts repeats.
        b"11\np edge 3 2\n\0\x80\x40",
        b"12\np edge 3 2\n\0\x80\x40",
        b"10\np edge 3 2\n\0\x80\x40",
        b"12\np edge 3 7\n\x80\x80\x40",
    ] {
        let (said, edges) = read(content);
        assert_eq!(edges.as_deref(), Some("1 2, 2 3"), "{said}");
    }
    for (content, expected) in [
        // The example of nauty's formats.txt.
        ("&DI?AO?\n", "0 2, 0 4, 1 3, 3 4"),
        (">>digraph6<<&DI?AO?\n", "0 2, 0 4, 1 3, 3 4"),
        ("a b 1.0D+00\nb c 2.5D-01\n", "a b, b c"),
        ("DL,NC\nNC,AA\n", "AA NC, DL NC"),
        ("# Data: BTS\nAA UA\nDL AA\n", "AA DL, AA UA"),
        ("source,target,url\nDL,AA,x?id=2\nUA,DL,y\n", "AA DL, DL UA"),
        (
            "u,v,weight\n101,102,103\n102,103,101\n103,104,102\n104,101,102\n",
            "101 102, 101 104, 102 103, 103 104",
        ),
        (&"F,T,T\nT,U,F\nU,F,F\n".repeat(3), "F T, F U, T U"),
        ("1 2 1600000000\n1 2 1600000977\n1 3 1600001954\n", "1 2, 1 3"),
        ("1.00E+05,2\n2,1.20E+07\n", "100000 2, 12000000 2"),
        ("n e 3 2\ne w 4 1\n", "e n, e w"),
        ("hub,a,kin\nhub,b,kin\nhub,c,work\n", "a hub, b hub, c hub"),
        ("2 1 9\n3 1 7\n4 1 8\n", "1 2, 1 3, 1 4"),
    ] {
        let (said, edges) = read(content);
        assert_eq!(edges.as_deref(), Some(expected), "{said}");
    }
}

#[test]
fn each_kind_of_misreading_is_refused_or_noted() {
    for (content, is_read, cause) in [
        ("a,b,1,x\nb,c,2,a\nc,d,1,y\n", false, "column 4 names vertices too"),
        (
            "701;802;903\n802;903;604\n903;604;701\n701;604;802\n",
            false,
            "column 3 names vertices too",
        ),
        ("feeds,Oak,Wren\nfeeds,Oak,Jay\nfeeds,Elm,Jay\n", false, "columns="),
        ("feeds,Oak,Wren\nfeeds,Elm,Jay\n", false, "column 1 never varies"),
        ("dl, N = 3\n1 2\n2 3\n", false, "UCINET"),
        ("Our ties\nDL nr 3\nData :\n1 2\n2 3\n", false, "UCINET"),
        ("\"DL\"\nN=6\n1 2\n2 3\n", false, "UCINET"),
        ("DL\nN 6\nDATA\n1 2\n2 3\n", false, "UCINET"),
        ("1,2\n2,3\n3,1.23E+09\n", false, "seems rounded"),
        ("study1,Ann,chess\nstudy1,Bo,chess\n", true, "column 1 is taken as the centre of a star"),
        ("* Vertices 3\n1 2\n", false, "Pajek"),
        ("11\np edge 3 2\n\0\x40", false, "truncated"),
        ("1,2\n2,3\n3,1.23457E+11\n", false, "seems rounded"),
        ("1,5E+18;1,6E+18\n1,6E+18;1,7E+18\n", true, "seems rounded"),
        ("1412345678901230000,12\n12,1412345678901240000\n", true, "seems rounded"),
    ] {
        let (said, edges) = read(content);
        assert!(edges.is_some() == is_read && said.contains(cause), "{content:?}: {said}");
    }
    assert!(!read("1412345678901230,12\n12,1412345678901231\n").0.contains("rounded"));
}

#[test]
fn each_documented_doubt_refuses_its_example() {
    let page = std::fs::read_to_string(common::project("docs/formats.md")).unwrap();
    let table = page.split("| Doubt | Example |").nth(1).unwrap().split("\n\n").next().unwrap();
    let examples: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    assert_eq!(examples.len(), 10);
    for example in examples {
        let (said, edges) = read(example.replace(" / ", "\n"));
        assert!(edges.is_none() && said.contains("columns=A,B"), "{example}: {said}");
    }
}

#[test]
fn an_east_asian_encoding_is_not_taken_for_partly_utf8() {
    for (encoding, text) in [
        (encoding_rs::GBK, "王伟,李娜\n李娜,女\n女,毛宁\n"),
        (encoding_rs::EUC_KR, "철수,영희\n영희,천\n천,민호\n"),
        // The first name is also `é` in UTF-8, and the second is `é` in GBK.
        (encoding_rs::BIG5, "矇,谷\n谷,陳大文\n陳大文,林美玲\n"),
        (encoding_rs::SHIFT_JIS, "佐藤,ﾀﾅｶ\nﾀﾅｶ,高橋\n高橋,鈴木\n"),
    ] {
        let (said, edges) = read(encoding.encode(text).0);
        assert!(
            said.contains("not UTF-8, so") && edges.unwrap().split(", ").count() == 3,
            "{said}"
        );
    }
}

#[test]
fn a_complement_is_the_other_pairs_up_to_a_limit() {
    let sandbox = Sandbox::new();
    let call = "generate independent-set graph=g.clq complement=true";
    sandbox.write("g.clq", "p edge 3 1\ne 2 1\n");
    assert_eq!(named(&sandbox.ok(call), "o "), ["1 4", "2 5", "3 4", "3 5"]);
    sandbox.write("g.clq", "p edge 9000000 0\n");
    assert!(sandbox.expect(2, call).1.contains("g.clq: the complement has"));
}

#[test]
fn the_documented_account_is_the_one_that_is_given() {
    let sandbox = Sandbox::new();
    sandbox.import("examples/allotment/.", ".");
    let (_, notes) =
        sandbox.expect(0, "generate network graph=ties.csv labels=plots.csv coalition=compost");
    let page = std::fs::read_to_string(common::project("docs/formats.md")).unwrap();
    assert!(notes.lines().count() == 3 && page.contains(&notes), "{notes}");
}

#[test]
fn a_g1_that_nests_both_by_ids_and_by_names_needs_match_by() {
    let sandbox = Sandbox::new();
    sandbox.write("inner.csv", "from,to\n1,2\n");
    sandbox.write(
        "outer.gml",
        "graph [ node [ id 0 label 1 ] node [ id 1 label 2 ] node [ id 2 label 3 ] edge [ source \
         0 target 1 ] edge [ source 1 target 2 ] ]",
    );
    let call = "generate network g1=inner.csv g2=outer.gml coalition_share=0";
    assert!(sandbox.expect(2, call).1.contains("both by ids and by names"));
    for (key, fixed) in [("ids", "2 3"), ("names", "1 2")] {
        assert_eq!(named(&sandbox.ok(&format!("{call} match_by={key}")), "f "), [fixed]);
    }
}
