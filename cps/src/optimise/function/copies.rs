//! Replaces copies, and the parameters that only ever get one value (the redundant φs of Braun and others, "Simple and
//! Efficient Construction of Static Single Assignment Form").
//!
//! In the graph of what is passed to what, with a root above all that is computed, those are the variables that
//! something besides the root dominates. In `k0(x): k1(x)  k1(y): … k1(y)`, `x` dominates `y`.

use crate::ir::{Atom, Block, Function, Graph, Op, Var};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::view::View;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// `Graph` numbers its nodes as blocks.
type Node = Block;

const ROOT: Node = Block::ENTRY;

struct Flows {
    /// By variable. One that takes no part has the root.
    nodes: Vec<Node>,
    constants: FxHashMap<Atom, Node>,
    /// By node.
    atoms: Vec<Atom>,
    edges: Vec<SmallVec<[Node; 4]>>,
}

impl Flows {
    /// A new node hangs from the root if it is `computed`.
    fn node(&mut self, atom: Atom, computed: bool) -> Node {
        let node = match atom {
            Atom::Var(var) => &mut self.nodes[var.index()],
            constant => self.constants.entry(constant).or_insert(ROOT),
        };
        if *node == ROOT {
            *node = Node::new(self.atoms.len());
            self.atoms.push(atom);
            self.edges.push(SmallVec::new());
            self.edges[ROOT.index()].extend(computed.then_some(*node));
        }
        *node
    }
}

/// Each value that is copied or passed, with the variable that gets it.
fn moves(function: &Function) -> Vec<(Atom, Var)> {
    let mut moves = Vec::new();
    for block in function.blocks.values() {
        for stmt in &block.body {
            if let (&Op::Copy { value }, Some(result)) = (&stmt.op, stmt.result) {
                moves.push((value, result));
            }
        }
        for jump in block.exit.jumps() {
            let Some(to) = jump.to.as_block() else { continue };
            let params = &function.blocks[to].params;
            assert_eq!(jump.args.len(), params.len(), "a jump gives its target's parameters");
            moves.extend(jump.args.iter().copied().zip(params.iter().copied()));
        }
    }
    moves
}

/// No call's continuation is also the target of a jump.
pub fn propagate(view: &View, function: &mut Function) {
    let moves = moves(function);
    if moves.is_empty() {
        return;
    }
    let mut flows = Flows {
        nodes: vec![ROOT; function.vars.len()],
        constants: FxHashMap::default(),
        atoms: vec![Atom::Blank],
        edges: vec![SmallVec::new()],
    };
    let targets: Vec<Node> = moves.iter().map(|&(_, to)| flows.node(Atom::Var(to), false)).collect();
    for (&(from, _), to) in moves.iter().zip(targets) {
        let from = flows.node(from, true);
        flows.edges[from.index()].push(to);
    }
    let Flows { nodes, mut atoms, edges, .. } = flows;
    let graph = Graph::new(edges.len(), |from| edges[from.index()].iter().copied());
    let mut replaced = 0;
    for &node in graph.order.iter().filter(|&&node| graph.immediate_dominator(node) != ROOT) {
        atoms[node.index()] = atoms[graph.immediate_dominator(node).index()];
        replaced += 1;
    }
    if replaced > 0 {
        view.fired_times(Rewrite::PropagateCopy, replaced);
        function.for_each_atom_mut(|atom| {
            if let Some(node) = atom.as_var().map(|var| nodes[var.index()]).filter(|&node| node != ROOT) {
                *atom = atoms[node.index()];
            }
        });
    }
}
