//! A study of a family of models: how much does a small diameter help midpoint?
//!
//! The adversary picks any graph on four processes in which some process reaches all within `hops` edges.
//! petgraph measures the distances, directly on our graphs.

use nonsplit::petgraph::algo::dijkstra;
use nonsplit::{
    Budget, Graph, Model, Result, Selection, count_graphs, decision_time, nonsplit_index,
};

fn has_center(graph: &Graph, hops: usize) -> bool {
    (0..graph.n()).any(|center| {
        let distances = dijkstra(graph, center, None, |_| 1);
        distances.len() == graph.n() && distances.values().all(|&distance| distance <= hops)
    })
}

fn or_never(rounds: Option<usize>) -> String {
    rounds.map_or("never".to_owned(), |rounds| rounds.to_string())
}

fn main() -> Result<()> {
    let budget = Budget::default();
    let midpoint = "midpoint".parse()?;
    let epsilon = "1/100".parse()?;

    println!("hops  graphs  nonsplit index  rounds to {epsilon}");
    for hops in 1..=3 {
        let model = Model::named("all", 4)?.filter(|graph| has_center(graph, hops))?;
        let graphs = count_graphs(&model, Selection::default(), &budget)?;
        let index = or_never(nonsplit_index(&model, &budget)?.rounds);
        let rounds = or_never(decision_time(&model, &midpoint, &epsilon, &budget)?.rounds);
        println!("{hops:<4}  {graphs:<6}  {index:<14}  {rounds}");
    }
    Ok(())
}
