//! Each generic function: called with no more than its released bounds, so that a tighter one is
//! noticed, and run with several types.

use std::path::Path;
use std::rc::Rc;

use nonsplit::petgraph::graph::{DiGraph, UnGraph};
use nonsplit::petgraph::visit::{
    GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable,
};
use nonsplit::{Budget, Claim, Evidence, Graph, Model, Report, Result, Selection};

fn for_each_graph(model: &Model, visit: impl FnMut(&Graph)) -> Result<()> {
    nonsplit::for_each_graph(model, Selection::default(), &Budget::default(), visit)
}

fn filter(model: &Model, keep: impl Fn(&Graph) -> bool + Sync) -> Result<Model> {
    Model::filter(model, keep)
}

fn from_graphs(graphs: impl IntoIterator<Item = Graph>) -> Result<Model> {
    Model::from_graphs(graphs)
}

fn from_petgraph<G>(graph: G) -> Result<Graph>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
{
    Graph::from_petgraph::<G>(graph)
}

fn on_progress(observer: impl Fn(&str, u64, u64) + Send + Sync + 'static) -> Budget {
    Budget::on_progress(Budget::default(), observer)
}

fn read_claims(path: impl AsRef<Path>) -> Result<Vec<Claim>> {
    Claim::read(path)
}

fn read_evidence(path: impl AsRef<Path>) -> Result<Evidence> {
    Evidence::read(path)
}

fn read_model(path: impl AsRef<Path>) -> Result<Model> {
    Model::read(path)
}

fn write_evidence(evidence: &Evidence, path: impl AsRef<Path>) -> Result<()> {
    Evidence::write(evidence, path)
}

fn write_report(report: &Report, folder: impl AsRef<Path>) -> Result<()> {
    Report::write(report, folder)
}

#[test]
fn graphs_come_from_any_source() -> Result<()> {
    let arrow = from_petgraph(&DiGraph::<(), ()>::from_edges([(0, 1)]))?;
    let link = from_petgraph(&UnGraph::<u8, f64>::from_edges([(0, 1)]))?;
    assert_eq!(from_petgraph(&arrow)?, arrow);
    assert_eq!(link.edges(), [(0, 1), (1, 0)]);

    assert!(from_graphs([arrow.clone()])?.contains(&arrow));
    assert!(from_graphs(vec![link.clone()])?.contains(&link));
    assert!(!from_graphs(std::iter::once(link))?.contains(&arrow));
    Ok(())
}

#[test]
fn closures_may_borrow() -> Result<()> {
    let rooted = filter(&Model::named("all", 2)?, Graph::is_rooted)?;
    for_each_graph(&rooted, |graph| assert!(graph.is_rooted()))?;

    // A visitor need not be `Send`.
    let edges = Rc::new(1);
    let mut arrows = Vec::new();
    for_each_graph(&rooted, |graph| {
        if graph.edges().len() == *edges {
            arrows.push(graph.clone());
        }
    })?;
    assert_eq!(arrows.len(), 2);

    let first = filter(&rooted, |graph| *graph == arrows[0])?;
    assert!(!first.contains(&arrows[1]));
    Ok(())
}

#[test]
fn a_path_is_anything_like_one() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("witness.json");
    let budget = on_progress(|_stage, _done, _total| {});
    let witness = nonsplit::nonsplit_index(&Model::named("rooted", 3)?, &budget)?.witness;

    write_evidence(&witness, &file)?;
    assert_eq!(read_evidence(file.to_str().unwrap())?, witness);
    assert_eq!(read_evidence(file)?, witness);

    let claims = read_claims(String::from("examples/gate/claims.toml"))?;
    write_report(&nonsplit::verify(&claims[..1], &[], &budget)?, &folder)?;
    assert!(folder.path().join("report.json").is_file());
    assert!(read_model(folder.path().join("missing.d6")).is_err());
    Ok(())
}
