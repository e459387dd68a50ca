//! Tail recursion modulo constructors (Leijen and Lorenzen, "Tail Recursion Modulo Context"): a function that only
//! wraps the result of calling itself becomes a loop. It makes the wrapping first, with a hole, which the next time
//! round fills.
//!
//! ```text
//! call map(rest) to k1 or raise          c: list = alloc cons(y, _)
//! k1(r: list):                     =>    fill cons[1](previous, c)
//!   c: list = alloc cons(y, r)           again(rest, whole, c)
//!   return(c)
//! ```
//!
//! This writes to objects that every other pass takes to be immutable, so it comes after them all.

use super::tidy::tidy;
use crate::ir::{Atom, Atoms, Block, Cont, Exit, Field, Func, Function, Jump, Op, Position, Stmt, Var, atoms_of};
use crate::optimise::rewrite::Rewrite;
use crate::optimise::splice::{Site, splice};
use crate::optimise::summary::{Summary, function_size};
use crate::optimise::view::View;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

/// The body is copied for each kind of hole, and this is how much the copies may add.
const MOST_GROWTH: usize = 300;
/// The most blocks between a call and the return.
const MOST_STEPS: usize = 4;

/// What a function does between a call and its own return, without the result of the call.
struct Wrapping {
    body: Vec<Stmt>,
    result: Atom,
    /// The object with the hole.
    open: Atom,
    hole: Field,
}

/// Where the calls with one kind of hole now jump. It takes their arguments, the result so far, and the open object.
#[derive(Clone, Copy)]
struct Stub {
    hole: Field,
    block: Block,
}

pub fn loop_constructions(view: &View, id: Func, function: &mut Function) {
    // A continuation that returned twice would fill one hole twice.
    let is_safe = !view.knowledge.may_reenter || function.calls().all(|call| call.calls(id));
    let gives_pointer = matches!(function.results[..], [result] if result.is_pointer());
    if is_safe
        && gives_pointer
        && function.calls().any(|call| call.calls(id))
        && let Some(looped) = as_loop(view, id, function.clone())
    {
        *function = looped;
        view.fired(Rewrite::TailConstruct);
    }
}

fn as_loop(view: &View, id: Func, mut function: Function) -> Option<Function> {
    let size = function_size(&function);
    let stubs = wrap_before_calls(view, id, &mut function);
    if stubs.is_empty() || stubs.len() * size > MOST_GROWTH {
        return None;
    }
    // The body itself has no hole to fill, so its tail calls stay proper. Each copy fills one kind when it returns.
    let body = function.clone();
    let fills: Vec<Block> = stubs.iter().map(|_| function.new_block(&body.results)).collect();
    let copy = |&fill: &Block| splice(&mut function, &body, Site::returning_to(Cont::Block(fill)));
    let copies: Vec<Block> = fills.iter().map(copy).collect();
    for (stub, &copy) in stubs.iter().zip(&copies) {
        let args = atoms_of(&function.blocks[stub.block].params);
        function.blocks[stub.block].exit = Exit::Jump(Jump { to: Cont::Block(copy), args });
    }
    for ((own, &copy), fill) in stubs.iter().zip(&copies).zip(fills) {
        let whole = function.vars.push(body.results[0]);
        let open = function.vars.push(view.program.types.of_layout(own.hole.layout));
        function.blocks[copy].params.extend([whole, open]);
        let fill_with = |value: Var| {
            let op = Op::Fill { field: own.hole, object: Atom::Var(open), value: Atom::Var(value) };
            Stmt { result: None, op, position: Position::default() }
        };

        let fill = &mut function.blocks[fill];
        fill.body.push(fill_with(fill.params[0]));
        fill.exit = Exit::Jump(Jump::new(Cont::Return, [Atom::Var(whole)]));
        for (stub, &next) in stubs.iter().zip(&copies) {
            let stub = &mut function.blocks[Block::new(copy.index() + stub.block.index())];
            let mut args = stub.params.clone();
            stub.body.push(fill_with(std::mem::replace(&mut args[body.params().len()], whole)));
            stub.exit = Exit::Jump(Jump { to: Cont::Block(next), args: atoms_of(&args) });
        }
    }
    tidy(view, &mut function);
    // A loop with no way out would keep nothing, and so run for ever where the recursion runs out of memory.
    (!Summary::of(id, &function).never_returns).then_some(function)
}

/// Replaces each call whose result is only wrapped by the wrapping, and a jump to the stub for its kind of hole.
fn wrap_before_calls(view: &View, id: Func, function: &mut Function) -> Vec<Stub> {
    let mut stubs: Vec<Stub> = Vec::new();
    for site in function.blocks.keys() {
        let Some(call) = function.blocks[site].exit.as_call() else { continue };
        let (true, Some(Cont::Block(after)), Cont::Raise) = (call.calls(id), call.returns, call.raises) else {
            continue;
        };
        let args = call.callee.operands();
        let Some(Wrapping { body, result, open, hole }) = wrapping(view, function, after) else { continue };
        let stub = stubs.iter().copied().find(|stub| stub.hole == hole).unwrap_or_else(|| {
            let mut params = function.param_types();
            params.extend([function.results[0], view.program.types.of_layout(hole.layout)]);
            stubs.push(Stub { hole, block: function.new_block(&params) });
            stubs[stubs.len() - 1]
        });
        function.blocks[site].body.extend(body);
        function.blocks[site].exit =
            Exit::Jump(Jump::new(Cont::Block(stub.block), args.into_iter().chain([result, open])));
    }
    stubs
}

/// A copy of the straight code from a call's continuation to the return, if it only puts the result into one field.
fn wrapping(view: &View, function: &mut Function, mut at: Block) -> Option<Wrapping> {
    let awaited = Atom::Var(function.blocks[at].params[0]);
    let mut renamed: FxHashMap<Var, Atom> = FxHashMap::default();
    let rename = |renamed: &FxHashMap<Var, Atom>, atom: Atom| atom.as_var().and_then(|var| renamed.get(&var).copied());
    // What holds the hole, directly or not, may only be put into other objects.
    let (mut body, mut found, mut incomplete) = (Vec::new(), None, vec![awaited]);
    for _ in 0..MOST_STEPS {
        let block = &function.blocks[at];
        let Exit::Jump(jump) = &block.exit else { return None };
        for stmt in &block.body {
            let original = stmt.result.filter(|_| view.effect(&stmt.op).is_movable())?;
            let (mut op, copy) = (stmt.op.clone(), function.vars.push(function.vars[original]));
            op.for_each_operand_mut(|operand| *operand = rename(&renamed, *operand).unwrap_or(*operand));
            if op.operands().iter().any(|operand| incomplete.contains(operand)) {
                let Op::Alloc { layout, fields } = &mut op else { return None };
                incomplete.push(Atom::Var(copy));
                if let Some(index) = fields.iter().position(|&field| field == awaited).filter(|_| found.is_none()) {
                    found = Some((Atom::Var(copy), layout.field(index as u32)));
                    fields[index] = Atom::Blank;
                }
                if fields.contains(&awaited) {
                    return None;
                }
            }
            renamed.insert(original, Atom::Var(copy));
            body.push(Stmt { result: Some(copy), op, position: stmt.position });
        }
        let args: Atoms = jump.args.iter().map(|&arg| rename(&renamed, arg).unwrap_or(arg)).collect();
        if jump.to == Cont::Return {
            let (open, hole) =
                found.filter(|(_, hole)| args[0] != awaited && !view.program.types.layouts[hole.layout].bare)?;
            return Some(Wrapping { body, result: args[0], open, hole });
        }
        at = jump.to.as_block()?;
        renamed.extend(function.blocks[at].params.iter().copied().zip(args));
    }
    None
}
