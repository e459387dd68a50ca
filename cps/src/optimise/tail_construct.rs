//! Tail recursion modulo constructors: a function that only wraps the result of calling itself
//! becomes a loop. It makes the wrapping first, with a hole, which the next time round fills.
//!
//! This writes to objects that every other pass takes to be immutable, so it comes after them all.

use super::splice::{direct_calls, splice};
use super::*;

/// The body is copied for each kind of hole, and this is how much the copies may add.
const MOST_GROWTH: usize = 300;
/// The most blocks between a call and the return.
const MOST_STEPS: usize = 4;

/// A field that is yet to be written.
type Hole = (Layout, u32);

/// What a function does between a call and its own return, without the result of the call.
struct Wrapping {
    body: Vec<Stmt>,
    result: Atom,
    /// The object with the hole.
    open: Atom,
    hole: Hole,
}

pub fn loop_constructions(optimiser: &mut Optimiser) {
    for id in Census::take(optimiser).order {
        let function = &optimiser.program.functions[id];
        // A continuation that returned twice would fill one hole twice.
        let is_safe = !optimiser.may_reenter || function.calls().all(|call| call.callee == Callee::Direct(id));
        if is_safe && function.results[..] == [Ty::Ptr] && direct_calls(function).any(|(_, callee, _)| callee == id) {
            let function = function.clone();
            if let Some(looped) = as_loop(optimiser.program, id, function) {
                optimiser.take(id);
                optimiser.program.functions[id] = looped;
            }
        }
    }
}

fn as_loop(program: &mut Program, id: Func, mut function: Function) -> Option<Function> {
    let size: usize = function.blocks.values().map(block_size).sum();
    let stubs = wrap_before_calls(program, id, &mut function);
    if stubs.is_empty() || stubs.len() * size > MOST_GROWTH {
        return None;
    }
    // The body itself has no hole to fill, so its tail calls stay proper.
    let body = function.clone();
    let fills: Vec<Block> = stubs.iter().map(|_| function.new_block(&[Ty::Ptr])).collect();
    let copies: Vec<Block> =
        fills.iter().map(|&fill| splice(&mut function, &body, Some(Cont::Block(fill)), Cont::Raise)).collect();
    for (&(_, stub), &copy) in stubs.iter().zip(&copies) {
        function.blocks[stub].exit = Exit::Jump(Jump::new(Cont::Block(copy), atoms_of(&function.blocks[stub].params)));
    }
    for ((&((layout, field), _), &copy), fill) in stubs.iter().zip(&copies).zip(fills) {
        let [whole, open] = [Ty::Ptr; 2].map(|ty| function.vars.push(ty));
        function.blocks[copy].params.extend([whole, open]);
        let writable = program.layouts.push(LayoutDef { mutable: true, ..program.layouts[layout].clone() });
        let store = |value| Stmt { result: None, op: Op::Store(writable, field), args: atoms_of(&[open, value]) };

        let fill = &mut function.blocks[fill];
        fill.body.push(store(fill.params[0]));
        fill.exit = Exit::Jump(Jump::new(Cont::Return, [Atom::Var(whole)]));
        for (&(_, stub), &next) in stubs.iter().zip(&copies) {
            let stub = &mut function.blocks[Block::new(copy.index() + stub.index())];
            let mut args = stub.params.clone();
            let result_at = args.len() - 2;
            stub.body.push(store(std::mem::replace(&mut args[result_at], whole)));
            stub.exit = Exit::Jump(Jump::new(Cont::Block(next), atoms_of(&args)));
        }
    }
    simplify::tidy(program, &mut function);
    // A loop with no way out would keep nothing, and so run for ever where the recursion runs out of memory.
    (!Summary::of(id, &function).never_returns).then_some(function)
}

/// Replaces each call whose result is only wrapped by the wrapping, and a jump to the stub for its kind of hole. A stub
/// takes the call's arguments, the function's result and the object with the hole.
fn wrap_before_calls(program: &Program, id: Func, function: &mut Function) -> Vec<(Hole, Block)> {
    let sites: Vec<(Block, Call)> = direct_calls(function)
        .filter(|&(_, callee, call)| callee == id && call.raises == Cont::Raise)
        .map(|(site, _, call)| (site, call.clone()))
        .collect();
    let mut stubs: Vec<(Hole, Block)> = Vec::new();
    let mut stub_params = function.param_types();
    stub_params.extend([Ty::Ptr; 2]);
    for (site, call) in sites {
        let after = call.returns.and_then(Cont::as_block);
        let Some(wrapping) = after.and_then(|after| wrapping(program, function, after)) else { continue };
        let at = stubs.iter().position(|&(hole, _)| hole == wrapping.hole).unwrap_or_else(|| {
            stubs.push((wrapping.hole, function.new_block(&stub_params)));
            stubs.len() - 1
        });
        let args = call.args.into_iter().chain([wrapping.result, wrapping.open]);
        function.blocks[site].body.extend(wrapping.body);
        function.blocks[site].exit = Exit::Jump(Jump::new(Cont::Block(stubs[at].1), args));
    }
    stubs
}

/// A copy of the straight code from a call's continuation to the return, if it only puts the result into one field.
fn wrapping(program: &Program, function: &mut Function, mut at: Block) -> Option<Wrapping> {
    let awaited = Atom::Var(function.blocks[at].params[0]);
    let mut renamed: FxHashMap<Var, Atom> = FxHashMap::default();
    let rename = |renamed: &FxHashMap<Var, Atom>, atoms: &[Atom]| -> Atoms {
        atoms.iter().map(|&atom| atom.as_var().and_then(|var| renamed.get(&var).copied()).unwrap_or(atom)).collect()
    };
    let (mut body, mut found, mut incomplete) = (Vec::new(), None, vec![awaited]);
    for _ in 0..MOST_STEPS {
        let block = &function.blocks[at];
        let Exit::Jump(jump) = &block.exit else { return None };
        for stmt in &block.body {
            let (mut args, original) = (rename(&renamed, &stmt.args), stmt.result?);
            let copy = function.vars.push(function.vars[original]);
            match (stmt.op, program.effect(stmt.op), args.iter().any(|arg| incomplete.contains(arg))) {
                (_, Effect::Pure | Effect::Constructs, false) => {}
                (Op::Alloc(layout), Effect::Constructs, true) => {
                    incomplete.push(Atom::Var(copy));
                    if let Some(field) = args.iter().position(|&arg| arg == awaited).filter(|_| found.is_none()) {
                        found = Some((Atom::Var(copy), (layout, field as u32)));
                        args[field] = Atom::zero(Ty::Ptr);
                    }
                }
                _ => return None,
            }
            if args.contains(&awaited) {
                return None;
            }
            renamed.insert(original, Atom::Var(copy));
            body.push(Stmt { result: Some(copy), op: stmt.op, args });
        }
        let args = rename(&renamed, &jump.args);
        if jump.to == Cont::Return {
            let (open, hole) = found.filter(|_| args[0] != awaited)?;
            return Some(Wrapping { body, result: args[0], open, hole });
        }
        at = jump.to.as_block()?;
        renamed.extend(function.blocks[at].params.iter().copied().zip(args));
    }
    None
}
