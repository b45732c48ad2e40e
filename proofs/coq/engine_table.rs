//! Prints the engine's `rooted`, `nonsplit` and `product` on three processes, for `check.sh`.

use nonsplit::{Error, Graph};

/// Bit `i` of a graph's code stands for `EDGES[i]`, as in `Table.v`.
const EDGES: [(usize, usize); 6] = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];

const N: usize = 3;

fn has_bit(code: usize, bit: usize) -> bool {
    (code >> bit) & 1 == 1
}

fn decode(code: usize) -> Result<Graph, Error> {
    let bits = (0..EDGES.len()).filter(|&bit| has_bit(code, bit));
    let edges: Vec<_> = bits.map(|bit| EDGES[bit]).collect();
    Graph::from_edges(N, &edges)
}

/// The adjacency matrix row by row, so that the loops are compared too.
fn matrix(graph: &Graph) -> String {
    let mut digits = String::new();
    for p in 0..N {
        for q in 0..N {
            digits.push(if graph.has_edge(p, q) { '1' } else { '0' });
        }
    }
    digits
}

fn main() -> Result<(), Error> {
    let codes = 0..1 << EDGES.len();
    let graphs = codes.map(decode).collect::<Result<Vec<_>, _>>()?;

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
