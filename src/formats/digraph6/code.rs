//! One graph in digraph6: `&`, the size, and the adjacency matrix with senders as rows.
//!
//! Size and matrix are written as "sixes": groups of six bits, the highest first, each added to 63 to make it a
//! printable character.

use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::{Graph, Set, check_size};
use crate::vocabulary::limits;

/// The character of six zeros.
const BIAS: u8 = 63;
const SIX_ONES: u8 = 0b11_1111;
/// The character that announces a size of 63 or more, which then takes three sixes.
const LONG_SIZE: u8 = BIAS + SIX_ONES;

/// A code, split after its size.
struct SizedCode<'a> {
    n: usize,
    matrix: &'a [u8],
}

/// Appends one line, without the loops.
pub fn write(rows: &[Set], out: &mut Vec<u8>) {
    let n = rows.len();
    if n < usize::from(SIX_ONES) {
        out.extend_from_slice(&[b'&', character(n as u8)]);
    } else {
        let high = character((n >> 6) as u8);
        let low = character(n as u8);
        out.extend_from_slice(&[b'&', LONG_SIZE, character(0), high, low]);
    }

    // The lowest `pending_bits` bits of `pending` are still to be written.
    let mut pending: u128 = 0;
    let mut pending_bits = 0;
    for sender in 0..n {
        pending = pending << n | u128::from(matrix_row(rows, sender));
        pending_bits += n;
        while pending_bits >= 6 {
            pending_bits -= 6;
            out.push(character((pending >> pending_bits) as u8));
        }
    }

    if pending_bits > 0 {
        let padded = pending << (6 - pending_bits);
        out.push(character(padded as u8));
    }
    out.push(b'\n');
}

/// The character for the lowest six of these bits.
#[inline]
fn character(bits: u8) -> u8 {
    BIAS + (bits & SIX_ONES)
}

/// The others who hear `sender`, with process 0 as the highest of n bits.
#[inline]
fn matrix_row(rows: &[Set], sender: usize) -> u64 {
    let mut bits = 0;
    for row in rows {
        let hears_sender = (row >> sender) & 1;
        bits = (bits << 1) | hears_sender;
    }

    let own_bit = 1 << (rows.len() - 1 - sender);
    bits & !own_bit
}

/// The graph of one line. `scratch` is lent because it is too large to clear for each line.
pub fn decode(line: &str, scratch: &mut [Set; limits::PROCESSES]) -> Result<Graph> {
    let SizedCode { n, matrix } = checked_code(line)?;

    let rows = &mut scratch[..n];
    rows.fill(0);
    for sender in 0..n {
        for (hearer, row) in rows.iter_mut().enumerate() {
            *row |= matrix_bit(matrix, sender * n + hearer) << sender;
        }
    }
    Ok(Graph::of_rows(rows))
}

#[inline]
fn matrix_bit(matrix: &[u8], index: usize) -> u64 {
    let six = matrix[index / 6] - BIAS;
    u64::from((six >> (5 - index % 6)) & 1)
}

/// The size and the matrix of a line, if they fit each other.
#[inline]
fn checked_code(line: &str) -> Result<SizedCode<'_>> {
    let Some(sixes) = line.strip_prefix('&') else {
        let why = related_format(line).unwrap_or("it does not start with `&`");
        return Err(not_digraph6(line, why));
    };
    let Some(SizedCode { n, matrix }) = split_size(sixes) else {
        let why = "a size and a matrix, in the characters `?` to `~`, follow the `&`";
        return Err(not_digraph6(line, why));
    };
    check_size(n)?;

    let length = (n * n).div_ceil(6);
    if matrix.len() != length {
        let found = matrix.len();
        let why = format!("{n} processes need a matrix of {length} characters, not {found}");
        return Err(not_digraph6(line, &why));
    }

    let padding_bits = 6 * length - n * n;
    let padding = (matrix[length - 1] - BIAS) & ((1 << padding_bits) - 1);
    if padding != 0 {
        let why = "the padding of its last character is not zero";
        return Err(not_digraph6(line, why));
    }
    Ok(SizedCode { n, matrix })
}

fn not_digraph6(line: &str, why: &str) -> Error {
    Error::input(format!("{} is not nauty's digraph6: {why}", quoted(line)))
}

/// Whether every character stands for six bits.
pub fn is_sixes(code: &str) -> bool {
    code.bytes().all(|byte| (BIAS..=LONG_SIZE).contains(&byte))
}

pub fn is_sparse6(code: &str) -> bool {
    code.starts_with(">>sparse6<<") || code.strip_prefix(':').is_some_and(is_sixes)
}

fn split_size(code: &str) -> Option<SizedCode<'_>> {
    if !is_sixes(code) {
        return None;
    }
    let (size, matrix) = match code.as_bytes() {
        [LONG_SIZE, rest @ ..] => rest.split_at_checked(3)?,
        bytes => bytes.split_at_checked(1)?,
    };

    let mut n = 0;
    for byte in size {
        n = (n << 6) | usize::from(byte - BIAS);
    }
    Some(SizedCode { n, matrix })
}

/// Why a line in a related format is refused, if it is in one.
pub fn related_format(code: &str) -> Option<&'static str> {
    let is_square = has_matrix_of(code, |n| n * n);
    let is_triangle = has_matrix_of(code, |n| n * (n - 1) / 2);

    let why = if is_sparse6(code) {
        "it is sparse6, which has no directions; orient the graphs with `nauty-directg`"
    } else if is_square && is_triangle {
        "it is either graph6, which has no directions, or SageMath's dig6, which reverses the edges; \
        write edge lists instead"
    } else if is_triangle || code.starts_with(">>graph6<<") {
        "it looks like graph6, which has no directions; orient the graphs with `nauty-directg`"
    } else if is_square {
        "it looks like SageMath's dig6, which lacks the `&` and reverses the edges; \
        write edge lists or node-link JSON from SageMath instead"
    } else {
        return None;
    };
    Some(why)
}

/// Whether `code` is a size n, and then just enough characters for `bits(n)` bits.
fn has_matrix_of(code: &str, bits: fn(u64) -> u64) -> bool {
    let Some(SizedCode { n, matrix }) = split_size(code) else {
        return false;
    };
    n > 0 && bits(n as u64).div_ceil(6) == matrix.len() as u64
}
