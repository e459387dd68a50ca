//! The shape of a graph of blocks: order, predecessors and dominators.

use super::function::Function;
use super::ids::Block;
use cranelift_entity::EntityRef;
use smallvec::SmallVec;

const UNREACHED: u32 = u32::MAX;

/// The nodes that the first node reaches. A node is a block, or whatever else a pass numbers as one.
pub struct Graph {
    /// Reverse postorder: a node stands before its successors, except along the back edges of loops.
    pub order: Vec<Block>,
    position: Vec<u32>,
    predecessors: Vec<SmallVec<[Block; 4]>>,
    /// By position, the position of the immediate dominator.
    dominator: Vec<u32>,
}

pub(crate) fn reverse_postorder<I: Iterator<Item = Block>>(size: usize, successors: impl Fn(Block) -> I) -> Vec<Block> {
    let mut seen = vec![false; size];
    let mut order = Vec::with_capacity(size);
    let mut path = vec![(Block::ENTRY, successors(Block::ENTRY))];
    seen[0] = true;
    while let Some((node, rest)) = path.last_mut() {
        match rest.find(|next| !std::mem::replace(&mut seen[next.index()], true)) {
            Some(next) => path.push((next, successors(next))),
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Graph {
    pub fn of(function: &Function) -> Graph {
        Graph::new(function.blocks.len(), |block| function.blocks[block].exit.successors().rev())
    }

    pub fn new<I: Iterator<Item = Block>>(size: usize, successors: impl Fn(Block) -> I) -> Graph {
        let order = reverse_postorder(size, &successors);
        let mut position = vec![UNREACHED; size];
        let mut predecessors = vec![SmallVec::new(); size];
        for (at, &node) in order.iter().enumerate() {
            position[node.index()] = at as u32;
            successors(node).for_each(|next| predecessors[next.index()].push(node));
        }
        let mut graph = Graph { dominator: vec![UNREACHED; order.len()], order, position, predecessors };
        graph.find_dominators();
        graph
    }

    /// Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
    fn find_dominators(&mut self) {
        self.dominator[0] = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for at in 1..self.order.len() {
                let known = self.predecessors(self.order[at]).iter().map(|node| self.position[node.index()]);
                let mut known: SmallVec<[u32; 8]> =
                    known.filter(|&p| self.dominator[p as usize] != UNREACHED).collect();
                // Deepest first, so that a long chain of predecessors is climbed once.
                known.sort_unstable_by(|a, b| b.cmp(a));
                let common = known.into_iter().reduce(|a, b| self.common_dominator(a, b)).unwrap_or(0);
                changed |= std::mem::replace(&mut self.dominator[at], common) != common;
            }
        }
    }

    fn common_dominator(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            if a > b { a = self.dominator[a as usize] } else { b = self.dominator[b as usize] }
        }
        a
    }

    pub fn reaches(&self, node: Block) -> bool {
        self.position[node.index()] != UNREACHED
    }

    pub fn position(&self, node: Block) -> usize {
        self.position[node.index()] as usize
    }

    /// One for each edge.
    pub fn predecessors(&self, node: Block) -> &[Block] {
        &self.predecessors[node.index()]
    }

    /// The first node is its own.
    pub fn immediate_dominator(&self, node: Block) -> Block {
        self.order[self.dominator[self.position(node)] as usize]
    }

    /// The node itself, then those that dominate it, without end: the first node repeats.
    pub fn dominators(&self, node: Block) -> impl Iterator<Item = Block> + '_ {
        std::iter::successors(Some(node), |&below| Some(self.immediate_dominator(below)))
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.position(from) >= self.position(to)
    }

    pub fn is_loop_header(&self, node: Block) -> bool {
        self.predecessors(node).iter().any(|&from| self.is_back_edge(from, node))
    }

    /// The nodes with their depths, in a preorder of the dominator tree that keeps the order of forward edges.
    pub fn dominator_preorder(&self) -> Vec<(Block, u32)> {
        let mut size = vec![1u32; self.order.len()];
        for at in (1..self.order.len()).rev() {
            size[self.dominator[at] as usize] += size[at];
        }
        let mut preorder = vec![(Block::ENTRY, 0); self.order.len()];
        // By position: the node's depth, and the next free place for a child's subtree.
        let mut placed = vec![(0, 1); self.order.len()];
        for at in 1..self.order.len() {
            let (depth, place) = placed[self.dominator[at] as usize];
            placed[self.dominator[at] as usize].1 += size[at];
            preorder[place as usize] = (self.order[at], depth + 1);
            placed[at] = (depth + 1, place + 1);
        }
        preorder
    }
}
