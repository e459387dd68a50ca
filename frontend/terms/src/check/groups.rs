//! Splits a `let rec` into strongly connected groups, by Tarjan's algorithm.

/// The groups of a graph, each after those that it refers to.
pub fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search = Search { edges, lowest: vec![UNSEEN; edges.len()], open: Vec::new(), groups: Vec::new() };
    (0..edges.len()).for_each(|vertex| search.visit(vertex));
    search.groups
}

const UNSEEN: usize = usize::MAX - 1;
const GROUPED: usize = usize::MAX;

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// The lowest position in `open` that each vertex is known to reach.
    lowest: Vec<usize>,
    open: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, vertex: usize) {
        if self.lowest[vertex] != UNSEEN {
            return;
        }
        let position = self.open.len();
        self.lowest[vertex] = position;
        self.open.push(vertex);
        for &next in &self.edges[vertex] {
            self.visit(next);
            self.lowest[vertex] = self.lowest[vertex].min(self.lowest[next]);
        }
        if self.lowest[vertex] == position {
            let mut group = self.open.split_off(position);
            group.iter().for_each(|&member| self.lowest[member] = GROUPED);
            group.sort_unstable();
            self.groups.push(group);
        }
    }
}
