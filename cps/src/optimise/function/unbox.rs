//! Passes the parts of an object to a block in place of the object, where that saves making it, as MLton's
//! `localFlatten` pass does.
//!
//! ```text
//! p: pair = alloc pair(a, b)           k1(a, b)
//! k1(p)                          =>    k1(x: int, y: int):
//! k1(q: pair):                           q: pair = alloc pair(x, y)    ; which loads from `q` then make dead
//! ```

use crate::ir::{Atom, Atoms, Block, Builder, Cont, Effect, Exit, Function, Jump, Layout, Var};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::shape::{Definitions, Shape, escaping};
use crate::optimise::view::View;
use cranelift_entity::{EntityRef, EntitySet};
use smallvec::SmallVec;

const MOST_PARTS: usize = 8;

/// A jump, as its block and its position among that block's jumps.
#[derive(Clone, Copy)]
struct Edge {
    from: Block,
    at: usize,
}

type Edges = SmallVec<[Edge; 2]>;

struct Analysis<'a> {
    view: &'a View<'a>,
    function: &'a Function,
    definitions: &'a Definitions,
    uses: Vec<u32>,
    escapes: EntitySet<Var>,
}

pub fn unbox_parameters(view: &View, function: &mut Function) -> bool {
    if !passes_new_object(view, function) {
        return false;
    }
    let mut incoming = vec![Edges::new(); function.blocks.len()];
    for (from, block) in function.blocks.iter() {
        for (at, jump) in block.exit.jumps().iter().enumerate() {
            jump.to.as_block().inspect(|to| incoming[to.index()].push(Edge { from, at }));
        }
    }
    let definitions = &Definitions::of(function);
    let (uses, escapes) = (function.use_counts(), escaping(function, |_, _, _| false));
    let analysis = Analysis { view, function, definitions, uses, escapes };
    let mut chosen = Vec::new();
    for (id, block) in function.blocks.iter() {
        // The last first, so that spreading one leaves the positions of the rest.
        for position in (0..block.params.len()).rev() {
            chosen.extend(analysis.shape_for(id, position, &incoming[id.index()]).map(|shape| (id, position, shape)));
        }
    }
    // All the arguments first, while the variables still have the types that the choice was made by.
    for &(id, position, shape) in &chosen {
        for edge in &mut incoming[id.index()] {
            spread_argument(view, function, definitions, edge, position, shape);
        }
    }
    for &(id, position, shape) in &chosen {
        shape.spread_parameter(view.program, function, id, position);
        view.fired(match shape {
            Shape::Record(_) => Rewrite::UnboxRecord,
            Shape::Closure(_) => Rewrite::UnboxClosure,
            Shape::Ready(_) => Rewrite::UnboxReady,
        });
    }
    !chosen.is_empty()
}

fn passes_new_object(view: &View, function: &Function) -> bool {
    let mut new = EntitySet::new();
    new.extend(function.stmts().filter(|stmt| view.effect(&stmt.op) == Effect::Constructs).filter_map(|it| it.result));
    let jumps = function.blocks.values().flat_map(|block| block.exit.jumps());
    let mut passed = jumps.filter(|jump| jump.to.as_block().is_some()).flat_map(|jump| &jump.args);
    passed.any(|arg| arg.as_var().is_some_and(|var| new.contains(var)))
}

fn jump(function: &Function, edge: Edge) -> &Jump {
    &function.blocks[edge.from].exit.jumps()[edge.at]
}

impl Analysis<'_> {
    /// The shape in which the block's parameter at this position should be spread, if any.
    fn shape_for(&self, block: Block, position: usize, edges: &[Edge]) -> Option<Shape> {
        let &Analysis { view, function, definitions, .. } = self;
        let param = function.blocks[block].params[position];
        let given = || edges.iter().map(|&edge| (edge.from, jump(function, edge).args[position]));
        let mut variables = given().map(|(_, arg)| arg).filter(|arg| !arg.is_constant());
        let shape = variables.find_map(|arg| definitions.constructed(view, arg))?.shape;

        let known = |arg: Atom| definitions.parts(view, function, arg, shape).is_some();
        // Only the type can say that an object which was not seen being made has the shape.
        let possible =
            shape.tuple_for(view.program, function.vars[param]).is_some() || given().all(|(_, arg)| known(arg));

        let is_made_for_jump = |arg: Atom| known(arg) && arg.as_var().is_some_and(|var| self.uses[var.index()] == 1);
        let is_loop = given().any(|(from, _)| from >= block);
        // If the object is needed whole, it is made here in place of before the jump: at worst once more for a loop.
        let costs_nothing = |(from, arg): (Block, Atom)| is_made_for_jump(arg) || is_loop && from < block;
        let gains = !self.escapes.contains(param) || given().all(costs_nothing);
        (possible && gains && shape.part_types(view.program).len() <= MOST_PARTS).then_some(shape)
    }
}

fn spread_argument(
    view: &View,
    function: &mut Function,
    definitions: &Definitions,
    edge: &mut Edge,
    position: usize,
    shape: Shape,
) {
    let whole = jump(function, *edge).args[position];
    let parts = definitions.parts(view, function, whole, shape).unwrap_or_else(|| {
        let Shape::Record(layout) = shape else { unreachable!("only a tuple is taken apart unseen") };
        load_on_edge(view, function, edge, layout, whole)
    });
    let args = &mut function.blocks[edge.from].exit.jumps_mut()[edge.at].args;
    args.remove(position);
    args.insert_from_slice(position, &parts);
}

/// Loads the fields in a new block, which the edge then starts from.
fn load_on_edge(view: &View, function: &mut Function, edge: &mut Edge, layout: Layout, tuple: Atom) -> Atoms {
    let mut code = Builder::resume(std::mem::replace(function, Function::new("", &[], &[])));
    let between = code.block(&[]);
    let detour = Jump::new(Cont::Block(between), []);
    let onwards = std::mem::replace(&mut code.function.blocks[edge.from].exit.jumps_mut()[edge.at], detour);
    code.enter(between);
    let fields = code.load_fields(&view.program.types, layout, tuple);
    code.exit(Exit::Jump(onwards));
    (*function, *edge) = (code.function, Edge { from: between, at: 0 });
    fields
}
