//! Gathers the graphs of a file whose nodes have labels. Which process a label means is known only at the end.

use hashbrown::HashMap;

use super::ReadOptions;
use super::messages::{bad_line, check_count, check_same_n, empty_file, on_line};
use super::numbering::{self, Convention, Label, Node, Outline};
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::{Graph, Set, check_size, members};
use crate::vocabulary::limits::PROCESSES;

/// Nodes are known by their slot, the order in which the file first mentions them. Sets are sets of slots.
pub struct Collector {
    nodes: Vec<Node>,
    slot_of_number: [Option<usize>; PROCESSES + 1],
    slot_of_name: HashMap<String, usize>,
    /// The file's own n, and its line.
    own_n: Option<(usize, usize)>,
    outlines: Vec<Outline>,
    /// The rows of the finished graphs, one for each node that a graph mentions.
    finished_rows: Vec<Set>,
    open_rows: [Set; PROCESSES],
    open_nodes: Set,
}

/// The value of a whole number, which a spreadsheet may have saved as `2.0`.
#[inline]
pub fn whole_number(text: &str) -> Option<usize> {
    match *text.as_bytes() {
        [digit @ b'0'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => long_whole_number(text),
    }
}

fn long_whole_number(text: &str) -> Option<usize> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let is_whole = rest.is_empty()
        || rest
            .strip_prefix('.')
            .is_some_and(|zeros| zeros.bytes().all(|b| b == b'0'));
    let append = |number: usize, digit: u8| {
        number
            .saturating_mul(10)
            .saturating_add(usize::from(digit - b'0'))
    };
    (is_whole && !digits.is_empty()).then(|| digits.bytes().fold(0, append))
}

impl Collector {
    pub fn new() -> Self {
        Self {
            nodes: Vec::new(),
            slot_of_number: [None; PROCESSES + 1],
            slot_of_name: HashMap::new(),
            own_n: None,
            outlines: Vec::new(),
            finished_rows: Vec::new(),
            open_rows: [0; PROCESSES],
            open_nodes: 0,
        }
    }

    /// Adds a node to the open graph, and returns the set of just that node.
    pub fn node(&mut self, label: &str, line: usize) -> Result<Set> {
        let slot = match whole_number(label) {
            Some(number) => self.numbered(number, label, line)?,
            None => self.named(label, line)?,
        };
        self.open_nodes |= 1 << slot;
        Ok(1 << slot)
    }

    /// As [`Self::node`], for a format in which `1`, `01` and `1.0` are three nodes.
    pub fn literal_node(&mut self, label: &str, line: usize) -> Result<Set> {
        if label.len() < 2 || !(label.starts_with('0') || label.contains('.')) {
            return self.node(label, line);
        }
        let slot = self.named(label, line)?;
        self.open_nodes |= 1 << slot;
        Ok(1 << slot)
    }

    /// Adds every edge from `senders` to `hearers`. As sets, groups cost at most 64 steps however many edges they mean.
    pub fn connect(&mut self, senders: Set, hearers: Set) {
        for hearer in members(hearers) {
            self.open_rows[hearer] |= senders;
        }
    }

    /// Adds the reverse of each edge of the open graph.
    pub fn make_symmetric(&mut self) {
        for hearer in members(self.open_nodes) {
            self.connect(1 << hearer, self.open_rows[hearer]);
        }
    }

    /// Whether `node` is the one with this number.
    pub fn is_number(&self, node: Set, number: usize) -> bool {
        self.slot_of_number[number].is_some_and(|slot| node == 1 << slot)
    }

    /// A node of the open graph that is not in `set`.
    pub fn node_outside(&self, set: Set) -> Option<&Node> {
        members(self.open_nodes & !set)
            .next()
            .map(|slot| &self.nodes[slot])
    }

    /// Closes the open graph, which began on `line`.
    pub fn end_graph(&mut self, line: usize) -> Result<()> {
        check_count(self.outlines.len() + 1, self.nodes.len()).map_err(on_line(line))?;
        let nodes = std::mem::take(&mut self.open_nodes);
        self.finished_rows
            .extend(members(nodes).map(|slot| std::mem::take(&mut self.open_rows[slot])));
        self.outlines.push(Outline { line, nodes });
        Ok(())
    }

    /// Notes the number of processes that the file states.
    pub fn state_n(&mut self, text: &str, line: usize) -> Result<()> {
        let n = whole_number(text)
            .ok_or_else(|| bad_line(line, format!("n is {}, no whole number", quoted(text))))?;
        check_size(n).map_err(on_line(line))?;
        match self.own_n.replace((n, line)) {
            Some((earlier, earlier_line)) if earlier != n => Err(bad_line(
                line,
                format!(
                    "graphs of different sizes: n is {n}, but {earlier} on line {earlier_line}; keep one size"
                ),
            )),
            _ => Ok(()),
        }
    }

    /// The n that the file states, or else the one asked for.
    pub fn known_n(&self, options: &ReadOptions) -> Option<usize> {
        self.own_n.map(|(n, _)| n).or(options.n)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn finish(self, convention: Convention, options: &ReadOptions) -> Result<Vec<Graph>> {
        if self.outlines.is_empty() {
            return Err(empty_file());
        }
        if let Some((n, line)) = self.own_n {
            check_same_n(n, options.n).map_err(on_line(line))?;
        }
        let options = ReadOptions {
            n: self.known_n(options),
            ..*options
        };
        let numbering = numbering::decide(&self.nodes, &self.outlines, convention, &options)?;
        check_count(self.outlines.len(), numbering.n)?;
        let process = &numbering.process_of_slot;
        let mut finished_rows = self.finished_rows.iter();
        let mut rows = vec![0; numbering.n];
        let numbered = |outline: &Outline| {
            for (hearer, &senders) in members(outline.nodes).zip(&mut finished_rows) {
                rows[process[hearer]] =
                    members(senders).fold(0, |row, sender| row | 1 << process[sender]);
            }
            Graph::from_rows(rows.iter_mut().map(std::mem::take))
        };
        Ok(self.outlines.iter().map(numbered).collect())
    }

    fn numbered(&mut self, number: usize, label: &str, line: usize) -> Result<usize> {
        match self.slot_of_number.get(number) {
            Some(&Some(slot)) => Ok(slot),
            Some(None) => {
                let slot = self.new_slot(Label::Number(number), line)?;
                self.slot_of_number[number] = Some(slot);
                Ok(slot)
            }
            None => Err(Error::limit(format!(
                "line {line}: the node {} is past the limit of {PROCESSES} processes; \
                number the nodes from 0, or give them names",
                quoted(label)
            ))),
        }
    }

    fn named(&mut self, name: &str, line: usize) -> Result<usize> {
        if let Some(&slot) = self.slot_of_name.get(name) {
            return Ok(slot);
        }
        let slot = self.new_slot(Label::Name(name.to_owned()), line)?;
        self.slot_of_name.insert(name.to_owned(), slot);
        Ok(slot)
    }

    fn new_slot(&mut self, label: Label, line: usize) -> Result<usize> {
        if self.nodes.len() == PROCESSES {
            return Err(Error::limit(format!(
                "line {line}: the node {label} is past the limit of {PROCESSES} nodes"
            )));
        }
        self.nodes.push(Node { label, line });
        Ok(self.nodes.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{UNTOLD, assert_refused, with_n};

    #[test]
    fn whole_numbers_are_read_as_spreadsheets_save_them() {
        assert_eq!(["7", "07", "7.00"].map(whole_number), [Some(7); 3]);
        assert_eq!(["", "7.5", "-7", "7e1", ".0"].map(whole_number), [None; 5]);
    }

    #[test]
    fn nodes_and_graphs_are_limited() {
        assert_refused(
            "0 1\n1 99999999999999999999999",
            UNTOLD,
            "line 2: the node `99999999999999999999999` is past",
        );
        let path: String = (0..64).map(|p| format!("p{p} p{}\n", p + 1)).collect();
        assert_refused(
            &path,
            UNTOLD,
            "line 64: the node `p64` is past the limit of 64",
        );
        assert_refused(
            &"[] ".repeat(500_001),
            &with_n(64),
            "graphs is 500001, past the limit of 500000",
        );
    }
}
