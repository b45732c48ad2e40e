//! nauty's digraph6: `&`, the size, and the adjacency matrix with senders as rows, six bits to a byte.

use super::ReadOptions;
use super::messages::{bad_line, check_count, check_same_n, empty_file, on_line};
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::{Graph, Set, check_size};
use crate::vocabulary::limits;

const HEADER: &str = ">>digraph6<<";
const BIAS: u8 = 63;
/// The byte that announces a size of 63 or more.
const LONG_SIZE: u8 = 126;

/// Whether `text` is digraph6, or one of its relatives, which [`parse`] refuses by name.
pub fn recognises(text: &str) -> bool {
    let is_marked =
        |line: &str| line.starts_with('&') || line.starts_with(">>") || is_sparse6(line);
    let mut lines = content_lines(text).map(|(_, line)| line);
    let Some(first) = lines.next() else {
        return false;
    };
    if is_marked(first) {
        return true;
    }
    let mut rest = lines.peekable();
    // Some names, such as Bob, are valid codes; but an edge list has lines that are not.
    rest.peek().is_some_and(|second| is_marked(second))
        || (relative(first).is_some() && rest.all(is_sixes))
}

pub fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Graph>> {
    let mut graphs: Vec<Graph> = Vec::new();
    let mut rows = [0; limits::PROCESSES];
    for (index, (line, code)) in content_lines(text).enumerate() {
        let code = code.strip_prefix(HEADER).unwrap_or(code);
        if code.is_empty() || (index == 0 && is_title(code)) {
            continue;
        }
        let graph = decode(code, &mut rows).map_err(on_line(line))?;
        match graphs.first().map(Graph::n) {
            None => check_same_n(graph.n(), options.n).map_err(on_line(line))?,
            Some(n) if n != graph.n() => {
                let sizes = format!("this one has {} processes and the first has {n}", graph.n());
                return Err(bad_line(
                    line,
                    format!("graphs of different sizes: {sizes}; keep one size to a file"),
                ));
            }
            Some(n) => check_count(graphs.len() + 1, n).map_err(on_line(line))?,
        }
        graphs.push(graph);
    }
    if graphs.is_empty() {
        Err(empty_file())
    } else {
        Ok(graphs)
    }
}

/// Appends one line, without the loops.
pub fn write(rows: &[Set], out: &mut Vec<u8>) {
    let n = rows.len();
    if n < 63 {
        out.extend_from_slice(&[b'&', BIAS + n as u8]);
    } else {
        out.extend_from_slice(&[
            b'&',
            LONG_SIZE,
            BIAS,
            BIAS + (n / 64) as u8,
            BIAS + (n % 64) as u8,
        ]);
    }
    let (mut pending, mut pending_bits) = (0u128, 0);
    for p in 0..n {
        let hearers =
            rows.iter().fold(0, |bits, row| bits << 1 | row >> p & 1) & !(1 << (n - 1 - p));
        pending = pending << n | u128::from(hearers);
        pending_bits += n;
        while pending_bits >= 6 {
            pending_bits -= 6;
            out.push(BIAS + ((pending >> pending_bits) as u8 & 63));
        }
    }
    if pending_bits > 0 {
        out.push(BIAS + ((pending << (6 - pending_bits)) as u8 & 63));
    }
    out.push(b'\n');
}

/// The numbered lines, without comments, nauty's progress notes and what a spreadsheet puts round a cell.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_padding =
        |character: char| character.is_whitespace() || matches!(character, '"' | ',' | ';');
    (1..).zip(text.lines()).filter_map(move |(number, line)| {
        let end = line
            .bytes()
            .position(|byte| byte == b'#')
            .unwrap_or(line.len());
        let line = line[..end].trim_matches(is_padding);
        let is_note = || {
            ["%", "//", ">A ", ">Z "]
                .iter()
                .any(|start| line.starts_with(start))
        };
        (line.starts_with('&') || !(line.is_empty() || is_note())).then_some((number, line))
    })
}

/// Words, as opposed to a code that has lost its `&`.
fn is_title(line: &str) -> bool {
    let is_word = line.bytes().all(|byte| byte.is_ascii_alphabetic()) && relative(line).is_none();
    line.starts_with(char::is_alphabetic) && !line.contains('&') && (is_word || !is_sixes(line))
}

fn is_sixes(code: &str) -> bool {
    code.bytes().all(|byte| (BIAS..=LONG_SIZE).contains(&byte))
}

fn is_sparse6(code: &str) -> bool {
    code.starts_with(">>sparse6<<") || code.strip_prefix(':').is_some_and(is_sixes)
}

/// The size and the bytes of the matrix.
fn split_size(code: &str) -> Option<(usize, &[u8])> {
    let (size, matrix) = match code.as_bytes() {
        _ if !is_sixes(code) => return None,
        [LONG_SIZE, rest @ ..] => rest.split_at_checked(3)?,
        bytes => bytes.split_at_checked(1)?,
    };
    Some((
        size.iter()
            .fold(0, |n, byte| n << 6 | usize::from(byte - BIAS)),
        matrix,
    ))
}

/// Why a line in a related format is refused, if it is in one.
fn relative(code: &str) -> Option<&'static str> {
    let fills = |bits: fn(u64) -> u64| {
        split_size(code)
            .is_some_and(|(n, matrix)| n > 0 && bits(n as u64).div_ceil(6) == matrix.len() as u64)
    };
    let (is_square, is_triangle) = (fills(|n| n * n), fills(|n| n * (n - 1) / 2));
    if is_sparse6(code) {
        Some("it is sparse6, which has no directions; orient the graphs with `nauty-directg`")
    } else if is_square && is_triangle {
        Some(
            "it is either graph6, which has no directions, or SageMath's dig6, which reverses the edges; \
            write edge lists instead",
        )
    } else if is_triangle || code.starts_with(">>graph6<<") {
        Some(
            "it looks like graph6, which has no directions; orient the graphs with `nauty-directg`",
        )
    } else if is_square {
        Some(
            "it looks like SageMath's dig6, which lacks the `&` and reverses the edges; \
            write edge lists or node-link JSON from SageMath instead",
        )
    } else {
        None
    }
}

/// `rows` is scratch space, which is too large to clear for each line.
fn decode(line: &str, rows: &mut [Set; limits::PROCESSES]) -> Result<Graph> {
    let refusal =
        |why: &str| Error::input(format!("{} is not nauty's digraph6: {why}", quoted(line)));
    let Some(code) = line.strip_prefix('&') else {
        return Err(refusal(
            relative(line).unwrap_or("it does not start with `&`"),
        ));
    };
    let (n, matrix) = split_size(code).ok_or_else(|| {
        refusal("a size and a matrix, in the characters `?` to `~`, follow the `&`")
    })?;
    check_size(n)?;
    let length = (n * n).div_ceil(6);
    if matrix.len() != length {
        return Err(refusal(&format!(
            "{n} processes need a matrix of {length} characters, not {}",
            matrix.len()
        )));
    }
    if (matrix[length - 1] - BIAS) & ((1 << (6 * length - n * n)) - 1) != 0 {
        return Err(refusal("the padding of its last character is not zero"));
    }
    let rows = &mut rows[..n];
    rows.fill(0);
    for p in 0..n {
        for (q, row) in rows.iter_mut().enumerate() {
            let bit = p * n + q;
            *row |= Set::from((matrix[bit / 6] - BIAS) >> (5 - bit % 6) & 1) << p;
        }
    }
    Ok(Graph::from_rows(rows.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, with_n};

    fn written(n: usize, edges: &[(usize, usize)]) -> String {
        let mut out = Vec::new();
        write(Graph::from_edges(n, edges).unwrap().rows(), &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn the_example_of_nautys_manual_goes_both_ways() {
        assert_eq!(written(5, &[(0, 2), (0, 4), (3, 1), (3, 4)]), "&DI?AO?\n");
        for text in [
            "&DI?AO?",
            ">>digraph6<<&DI?AO?\n",
            "My model\n# one\n\n\"&DI?AO?\", # two\n>Z 1 graphs\n",
        ] {
            assert_reads(text, UNTOLD, "5: 0→2 0→4 3→1 3→4");
        }
    }

    #[test]
    fn loops_are_accepted_and_repeats_kept() {
        assert_reads("&A{\n&AO\n&AO\n", UNTOLD, "2: 0→1 1→0 | 0→1 | 0→1");
    }

    #[test]
    fn sizes_from_63_take_the_long_form() {
        assert!(written(62, &[]).starts_with("&}?"));
        assert!(written(63, &[]).starts_with("&~??~?"));
        assert!(written(64, &[]).starts_with("&~?@??"));
        assert_reads(&written(64, &[(0, 63), (63, 62)]), UNTOLD, "64: 0→63 63→62");
        assert_refused("&~?@@", UNTOLD, "n is 65, past the limit");
    }

    #[test]
    fn relatives_are_refused_by_name() {
        assert_refused("DI?AO?\n", UNTOLD, "reverses the edges");
        assert_refused(
            "DI?AO?\n&DI?AO?\n",
            UNTOLD,
            "line 1: `DI?AO?` is not nauty's digraph6: it looks like SageMath",
        );
        assert_refused("&DI?AO?\nDI?AO?\n", UNTOLD, "line 2: ");
        assert_refused("DQc\nDQc\n", UNTOLD, "graph6, which has no directions");
        assert_refused(">>graph6<<DQc\n", UNTOLD, "graph6, which has no directions");
        assert_refused(":Fa@x^\n", UNTOLD, "sparse6");
        assert_reads("Bob\nAnn Bob\n", UNTOLD, "2: 0→1");
    }

    #[test]
    fn broken_lines_are_refused() {
        assert_refused("&DI?AO", UNTOLD, "5 characters, not 4");
        assert_refused("&DI?AO@", UNTOLD, "padding");
        assert_refused("&AO &AO", UNTOLD, "in the characters");
        assert_refused("&?", UNTOLD, "n is 0");
        assert_refused("&AO\n\n&B??", UNTOLD, "line 3: graphs of different sizes");
        assert_refused(
            "&AO",
            &with_n(3),
            "the file has n = 2, but n = 3 was asked for",
        );
    }
}
