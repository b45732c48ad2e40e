//! Prints the engine's `rooted`, `nonsplit` and `product` on three processes, for `check.sh`.

use nonsplit::{Error, Graph};

/// Bit `i` of a graph's code stands for `EDGES[i]`, as in `Table.v`.
const EDGES: [(usize, usize); 6] = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];

fn decode(code: usize) -> Result<Graph, Error> {
    let edges: Vec<_> = (0..EDGES.len())
        .filter(|i| (code >> i) & 1 == 1)
        .map(|i| EDGES[i])
        .collect();
    Graph::from_edges(3, &edges)
}

/// The adjacency matrix row by row, so that the loops are compared too.
fn matrix(g: &Graph) -> String {
    (0..9)
        .map(|i| if g.has_edge(i / 3, i % 3) { '1' } else { '0' })
        .collect()
}

fn main() -> Result<(), Error> {
    let graphs = (0..1 << EDGES.len())
        .map(decode)
        .collect::<Result<Vec<_>, _>>()?;
    for g in &graphs {
        println!("rooted {} {}", matrix(g), u8::from(g.is_rooted()));
        println!("nonsplit {} {}", matrix(g), u8::from(g.is_nonsplit()));
        for h in &graphs {
            let product = g.product(h)?;
            println!("product {} {} {}", matrix(g), matrix(h), matrix(&product));
        }
    }
    Ok(())
}
