//! Checks, in all that the program reaches, that:
//!
//! - every variable is defined once, and its definition dominates its uses;
//! - nothing jumps to an entry block;
//! - every operation, jump and call is given the types that it takes, and gives the type of its result;
//! - only mutable objects are written;
//! - a switch has distinct keys and a default;
//! - static objects hold constants of their layouts' types.

use super::*;
use cranelift_entity::{EntityRef, EntitySet};

type Checked = Result<(), String>;

fn expect(found: &[Ty], wanted: &[Ty], what: &dyn std::fmt::Debug) -> Checked {
    if found == wanted { Ok(()) } else { Err(format!("{what:?} has {found:?} where {wanted:?} belongs")) }
}

fn ensure(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}

pub fn verify(program: &Program) -> Checked {
    let live = program.reachable();
    for (id, function) in program.functions.iter().filter(|(id, _)| live.functions.contains(*id)) {
        Verifier { program, function }.all().map_err(|fault| format!("{fault}, in {}", program.function_text(id)))?;
    }
    let empty = Function::new("".into(), &[], Tys::new());
    for (id, object) in program.statics.iter().filter(|(id, _)| live.statics.contains(*id)) {
        Verifier { program, function: &empty }
            .contents(&object.contents)
            .map_err(|fault| format!("{fault}, in {id}"))?;
    }
    Ok(())
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Verifier<'_> {
    fn contents(&self, contents: &Contents) -> Checked {
        ensure(contents.atoms().iter().all(|atom| atom.is_constant()), "a variable in static data")?;
        let found = self.function.types_of(contents.atoms());
        match contents {
            Contents::Record(layout, _) => expect(&found, &self.program.layouts[*layout].fields, layout),
            Contents::Sequence(layout, _) => {
                let fields = &self.program.layouts[*layout].fields;
                found.chunks(fields.len().max(1)).try_for_each(|element| expect(element, fields, layout))
            }
            Contents::Closure(function, _) => self.partial_call(*function, &found),
            Contents::Bytes(_) | Contents::Imported => Ok(()),
        }
    }

    fn all(&self) -> Checked {
        let graph = Graph::of(self.function);
        ensure(graph.predecessors(Block::ENTRY).is_empty(), "a jump to the entry")?;
        self.scopes(&graph)?;
        for &id in &graph.order {
            let block = &self.function.blocks[id];
            let stmts = block.body.iter().try_for_each(|stmt| self.stmt(stmt));
            stmts.and_then(|()| self.exit(&block.exit)).map_err(|fault| format!("{id}: {fault}"))?;
        }
        Ok(())
    }

    fn scopes(&self, graph: &Graph) -> Checked {
        let mut defined = EntitySet::new();
        let mut in_scope = vec![false; self.function.vars.len()];
        let mut path: Vec<Block> = Vec::new();
        for (id, depth) in graph.dominator_preorder() {
            for left in path.drain(depth as usize..) {
                self.function.blocks[left].defined().for_each(|var| in_scope[var.index()] = false);
            }
            path.push(id);
            let block = &self.function.blocks[id];
            if let Some(var) = block.defined().find(|&var| !defined.insert(var)) {
                return Err(format!("{var} is defined twice"));
            }
            let mut stray = None;
            let mut check = |atom: Atom, in_scope: &[bool]| {
                stray = stray.or(atom.as_var().filter(|var| in_scope.get(var.index()) != Some(&true)));
            };
            block.params.iter().for_each(|param| in_scope[param.index()] = true);
            for stmt in &block.body {
                stmt.args.iter().for_each(|&arg| check(arg, &in_scope));
                stmt.result.inspect(|result| in_scope[result.index()] = true);
            }
            block.exit.for_each_atom(|atom| check(atom, &in_scope));
            if let Some(var) = stray {
                return Err(format!("{var} is out of scope in {id}"));
            }
        }
        Ok(())
    }

    fn partial_call(&self, function: Func, given: &[Ty]) -> Checked {
        let params = self.program.functions[function].param_types();
        expect(given, &params[..given.len().min(params.len())], &function)
    }

    fn field(&self, layout: Layout, field: u32) -> Result<Ty, String> {
        self.program.layouts[layout].fields.get(field as usize).copied().ok_or(format!("{layout} has no field {field}"))
    }

    fn stmt(&self, stmt: &Stmt) -> Checked {
        use Ty::*;
        let found = self.function.types_of(&stmt.args);
        let result = stmt.result.map(|var| self.function.vars[var]);
        let typed = |args: &[Ty], gives: Option<Ty>| {
            expect(&found, args, &stmt.op).and_then(|()| expect(result.as_slice(), gives.as_slice(), &stmt.op))
        };
        let first = found.first().copied().unwrap_or(Int);
        let real = |ty: Option<Ty>| if ty == Some(Real32) { Real32 } else { Real };
        let operand = real(Some(first));
        if let Op::Store(layout, _) | Op::StoreElement(layout, _) | Op::CopyElements(layout) = stmt.op {
            ensure(self.program.layouts[layout].mutable, "a write to an immutable object")?;
        }
        match stmt.op {
            Op::Copy => typed(&[first], Some(first)),
            Op::Compare(Comparison::Equal | Comparison::NotEqual) if first == Ptr => typed(&[Ptr, Ptr], Some(Int)),
            Op::Int(_) | Op::Exact(_) | Op::Overflows(_) | Op::Divide(_) | Op::Compare(_) | Op::CompareUnsigned(_) => {
                typed(&[Int, Int], Some(Int))
            }
            Op::LeadingZeros | Op::Wrap(_) => typed(&[Int], Some(Int)),
            Op::RealBinary(_) => typed(&[operand, operand], Some(operand)),
            Op::RealUnary(_) => typed(&[operand], Some(operand)),
            Op::CompareReals(_) => typed(&[operand, operand], Some(Int)),
            Op::ToReal => typed(&[if first == Int { Int } else { operand }], Some(real(result))),
            Op::RealToInt | Op::RealToBits => typed(&[operand], Some(Int)),
            Op::RealFromBits => typed(&[Int], Some(real(result))),
            Op::Alloc(layout) => typed(&self.program.layouts[layout].fields, Some(Ptr)),
            Op::Load(layout, field) => typed(&[Ptr], Some(self.field(layout, field)?)),
            Op::Store(layout, field) => typed(&[Ptr, self.field(layout, field)?], None),
            Op::Become(layout) => typed(&[Ptr, self.field(layout, 0)?], None),
            Op::IsImmediate | Op::ImmediateValue | Op::Tag | Op::Length | Op::HasKind(_) | Op::IsThunk => {
                typed(&[Ptr], Some(Int))
            }
            Op::LoadElement(layout, field) => typed(&[Ptr, Int], Some(self.field(layout, field)?)),
            Op::StoreElement(layout, field) => typed(&[Ptr, Int, self.field(layout, field)?], None),
            Op::CopyElements(_) => typed(&[Ptr, Int, Ptr, Int, Int], None),
            Op::CommonBytes => typed(&[Ptr, Int, Ptr, Int], Some(Int)),
            Op::Foreign(foreign) => {
                typed(&self.program.foreigns[foreign].params, self.program.foreigns[foreign].result)
            }
            Op::Closure(function) => self.partial_call(function, &found).and_then(|()| typed(&found, Some(Ptr))),
            Op::Captured { function, index, .. } => {
                typed(&[Ptr], self.program.functions[function].param_types().get(index as usize).copied())
            }
            Op::Thunk(function) => {
                let mut params = self.program.functions[function].param_types();
                params.insert(0, Ptr);
                typed(&params, Some(Ptr))
            }
            Op::Ready => typed(&[first], Some(Ptr)),
            Op::IsReady => typed(&[Ptr, Int], Some(Int)),
        }
    }

    fn exit(&self, exit: &Exit) -> Checked {
        for jump in exit.jumps() {
            expect(&self.function.types_of(&jump.args), &self.function.takes(jump.to), &jump.to)?;
        }
        match exit {
            Exit::Branch { on, .. } => expect(&[self.function.type_of(*on)], &[Ty::Int], on),
            Exit::Switch { on, keys, jumps } => {
                ensure(jumps.len() == keys.len() + 1, "a switch without one default")?;
                ensure(keys.iter().collect::<rustc_hash::FxHashSet<_>>().len() == keys.len(), "a repeated key")?;
                expect(&[self.function.type_of(*on)], &[Ty::Int], on)
            }
            Exit::Call(call) => self.call(call),
            Exit::Jump(_) | Exit::Unreachable => Ok(()),
        }
    }

    fn call(&self, call: &Call) -> Checked {
        use Ty::*;
        expect(&self.function.takes(call.raises), &[Ptr, Ptr], &call.raises)?;
        let found = self.function.types_of(&call.args);
        let takes = call.returns.map(|cont| self.function.takes(cont));
        let typed = |params: &[Ty], results: &[Ty]| {
            expect(&found, params, &call.callee)?;
            takes.as_ref().map_or(Ok(()), |takes| expect(takes, results, &call.returns))
        };
        let any = takes.as_deref().unwrap_or_default();
        match call.callee {
            Callee::Direct(function) => {
                let function = &self.program.functions[function];
                typed(&function.param_types(), &function.results)
            }
            Callee::Closure => ensure(found.first() == Some(&Ptr), "a call of something that is no closure"),
            Callee::Force => typed(&[Ptr, Int, Ptr], &[any.first().copied().unwrap_or(Ptr)]),
            Callee::Capture => typed(&[Ptr], any),
            Callee::Resume => {
                ensure(takes.is_none(), "a resumption that returns").and_then(|()| typed(&[Ptr, Ptr], any))
            }
            Callee::NewArray(_) => typed(&[Int], &[Ptr]),
            Callee::Substitute => typed(&[Ptr; 3], &[Ptr]),
            Callee::ThunkFailed => typed(&[Ptr; 4], &[Ptr]),
            Callee::BlackHoleSite => typed(&[Ptr; 2], &[Ptr]),
        }
    }
}
