//! Cuts a huge function into pieces that tail-call each other, since several passes, and register allocation most of
//! all, take more than linear time in the size of a function. It runs before any loop has been made. Each
//! piece takes the variables that are live into it, as in lambda lifting (Johnsson, "Lambda Lifting").
//!
//! ```text
//! k0(x: int):  …  k900(y)           function f:    k0(x: int):  …  call f.2(y, x) to return or raise
//! k900(z: int):  … x …        =>    function f.2:  k0(z: int, x: int):  … x …
//! ```

use super::optimiser::Optimiser;
use crate::ir::{Atom, Block, BlockDef, Call, Callee, Cont, Exit, Func, Function, Graph, Position, Var};
use crate::optimise::rewrite::Rewrite;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

const HUGE: usize = 6000;
const PIECE: usize = 1000;
/// How many arguments the calls between the pieces may have in all, for each unit of the function's size.
const MOST_PASSED: usize = 20;

/// Blocks that are entered only through the first.
#[derive(Default)]
struct Piece {
    blocks: Vec<Block>,
    size: usize,
    /// The variables of earlier pieces that it, or a piece after it, uses.
    free: Vec<Var>,
}

fn size(block: &BlockDef) -> usize {
    1 + block.body.len()
}

pub fn split_huge_functions(optimiser: &mut Optimiser) {
    for id in optimiser.program.functions.keys() {
        let program = &mut *optimiser.program;
        let function = &program.functions[id];
        let total: usize = function.blocks.values().map(size).sum();
        if total > HUGE
            && let Some((mut pieces, homes)) = partition(function)
            && find_free_variables(function, &mut pieces, &homes, total * MOST_PASSED).is_some()
        {
            let first_new = program.functions.len();
            let name = |piece: usize| if piece == 0 { id } else { Func::new(first_new + piece - 1) };
            let extract = |at: usize| extract(function, &pieces, &homes, at, name);
            let mut functions: Vec<Function> = (0..pieces.len()).map(extract).collect();
            program.functions[id] = Function { linkage: function.linkage, ..functions.remove(0) };
            functions.into_iter().for_each(|piece| _ = program.functions.push(piece));
            optimiser.fired(Rewrite::Split, 1);
        }
    }
}

/// The pieces, each before those that it calls, and the piece of each block.
fn partition(function: &Function) -> Option<(Vec<Piece>, SecondaryMap<Block, usize>)> {
    let graph = Graph::of(function);
    let (mut pieces, mut homes) = (Vec::<Piece>::new(), SecondaryMap::new());
    for &block in &graph.order {
        if graph.is_loop_header(block) {
            return None;
        }
        let mut sources = graph.predecessors(block).iter().map(|&from| homes[from]);
        let only = sources.next().filter(|&first| sources.all(|other| other == first));
        let is_last = function.blocks[block].exit.successors().next().is_none();
        let home = only.filter(|&piece: &usize| pieces[piece].size < PIECE || is_last).unwrap_or_else(|| {
            pieces.push(Piece::default());
            pieces.len() - 1
        });
        homes[block] = home;
        pieces[home].blocks.push(block);
        pieces[home].size += size(&function.blocks[block]);
    }
    Some((pieces, homes))
}

fn find_free_variables(
    function: &Function,
    pieces: &mut [Piece],
    homes: &SecondaryMap<Block, usize>,
    mut allowance: usize,
) -> Option<()> {
    for at in (0..pieces.len()).rev() {
        let blocks = || pieces[at].blocks.iter().map(|&block| &function.blocks[block]);
        let mut free = Vec::new();
        blocks().for_each(|block| block.for_each_atom(|atom| free.extend(atom.as_var())));
        let called = blocks().flat_map(|block| block.exit.successors()).map(|next| homes[next]);
        for next in called.filter(|&next| next != at).collect::<FxHashSet<_>>() {
            allowance = allowance.checked_sub(pieces[next].free.len())?;
            free.extend(&pieces[next].free);
        }
        let defined: FxHashSet<Var> = blocks().flat_map(BlockDef::defined).collect();
        free.retain(|var| !defined.contains(var));
        free.sort_unstable();
        free.dedup();
        pieces[at].free = free;
    }
    Some(())
}

fn extract(
    whole: &Function,
    pieces: &[Piece],
    homes: &SecondaryMap<Block, usize>,
    at: usize,
    name: impl Fn(usize) -> Func,
) -> Function {
    let piece = &pieces[at];
    let mut blocks: Vec<BlockDef> = piece.blocks.iter().map(|&block| whole.blocks[block].clone()).collect();
    blocks[0].params.extend(piece.free.iter().copied());
    let mut places: FxHashMap<Block, Block> =
        piece.blocks.iter().zip(0..).map(|(&old, new)| (old, Block::new(new))).collect();
    for own in 0..piece.blocks.len() {
        let mut exit = std::mem::take(&mut blocks[own].exit);
        exit.for_each_cont_mut(|cont| {
            let Cont::Block(target) = cont else { return };
            *target = *places.entry(*target).or_insert_with(|| {
                let (params, next) = (whole.blocks[*target].params.clone(), homes[*target]);
                let args = params.iter().chain(&pieces[next].free).map(|&var| Atom::Var(var)).collect();
                let callee = Callee::Direct { function: name(next), args };
                let call =
                    Call { callee, returns: Some(Cont::Return), raises: Cont::Raise, position: Position::default() };
                blocks.push(BlockDef { params, body: Vec::new(), exit: Exit::Call(call) });
                Block::new(blocks.len() - 1)
            });
        });
        blocks[own].exit = exit;
    }
    function_of(whole, blocks)
}

/// A function like the whole, of these blocks, with only their variables.
fn function_of(whole: &Function, mut blocks: Vec<BlockDef>) -> Function {
    let mut function = Function::new(whole.name.clone(), &[], &whole.results);
    function.role = whole.role;
    let mut renamed = FxHashMap::default();
    for var in blocks.iter_mut().flat_map(BlockDef::defined_mut) {
        *var = *renamed.entry(*var).or_insert_with(|| function.vars.push(whole.vars[*var]));
    }
    function.blocks = blocks.into_iter().collect();
    function.for_each_atom_mut(|atom| *atom = atom.as_var().map_or(*atom, |var| Atom::Var(renamed[&var])));
    function
}
