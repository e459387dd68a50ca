//! What is known of a value from the operation that made it.

use super::*;

/// The statement that defines each variable, if one does.
pub struct Definitions(Vec<Option<(Op, Atoms)>>);

/// How an immutable object is made: `Alloc`, `Closure` or `Ready`, of values of these types.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    pub op: Op,
    pub fields: Tys,
}

impl Definitions {
    pub fn none(function: &Function) -> Definitions {
        Definitions(vec![None; function.vars.len()])
    }

    pub fn of(function: &Function) -> Definitions {
        let mut definitions = Definitions::none(function);
        function.stmts().for_each(|stmt| definitions.record(stmt));
        definitions
    }

    pub fn record(&mut self, stmt: &Stmt) {
        if let Some(var) = stmt.result {
            self.0[var.index()] = Some((stmt.op, stmt.args.clone()));
        }
    }

    pub fn get(&self, atom: Atom) -> Option<(Op, &[Atom])> {
        self.0.get(atom.as_var()?.index())?.as_ref().map(|(op, args)| (*op, &args[..]))
    }

    /// The operation that makes the object, with its arguments, whether that is a statement or static data.
    pub fn maker<'a>(&'a self, program: &'a Program, atom: Atom) -> Option<(Op, &'a [Atom])> {
        let Atom::Static(id) = atom else {
            return self.get(atom).filter(|(op, _)| matches!(op, Op::Alloc(_) | Op::Closure(_) | Op::Ready));
        };
        match &program.statics[id].contents {
            Contents::Record(layout, fields) => Some((Op::Alloc(*layout), fields)),
            Contents::Closure(function, held) => Some((Op::Closure(*function), held)),
            _ => None,
        }
    }

    /// As `maker`, for an object that an equal one can stand for.
    pub fn parts<'a>(&'a self, program: &'a Program, atom: Atom) -> Option<(Op, &'a [Atom])> {
        self.maker(program, atom).filter(|&(op, _)| program.effect(op) == Effect::Constructs)
    }

    pub fn shape(&self, program: &Program, function: &Function, atom: Atom) -> Option<Shape> {
        self.parts(program, atom).map(|(op, fields)| Shape { op, fields: function.types_of(fields) })
    }

    /// The fields of an object that is known to be made in this shape.
    pub fn fields(&self, program: &Program, function: &Function, atom: Atom, shape: &Shape) -> Option<Atoms> {
        let (op, fields) = self.parts(program, atom)?;
        let static_ready = shape.op == Op::Ready && atom.is_constant() && shape.fields[0] != Ty::Ptr;
        ((op == shape.op || static_ready) && function.types_of(fields) == shape.fields).then(|| fields.into())
    }
}

impl Shape {
    /// The layout, if every value of the type can be taken apart in this shape.
    pub fn product(&self, program: &Program) -> Option<Layout> {
        if let Op::Alloc(layout) = self.op {
            Some(layout).filter(|&layout| program.layouts[layout].product)
        } else {
            None
        }
    }

    /// Makes the block take the fields in place of the parameter at this position, and put the object together again.
    pub fn spread_parameter(&self, function: &mut Function, block: Block, position: usize) {
        let fields: Vars = self.fields.iter().map(|&ty| function.vars.push(ty)).collect();
        let block = &mut function.blocks[block];
        let whole = block.params.remove(position);
        block.params.insert_from_slice(position, &fields);
        block.body.insert(0, Stmt { result: Some(whole), op: self.op, args: atoms_of(&fields) });
    }
}

/// For each variable, whether some use needs the object itself, and would not do with its parts. Being passed where
/// `harmless` says so, given the exit and the position among the arguments of a call, is no such use.
pub fn escaping(function: &Function, harmless: impl Fn(Var, &Call, usize) -> bool) -> EntitySet<Var> {
    let mut escapes = EntitySet::new();
    for block in function.blocks.values() {
        let inspects = |stmt: &&Stmt| matches!(stmt.op, Op::Load(..) | Op::Tag | Op::IsImmediate | Op::IsReady);
        let stored = block.body.iter().filter(|stmt| !inspects(stmt)).flat_map(|stmt| &stmt.args);
        let passed = block.exit.jumps().iter().flat_map(|jump| &jump.args);
        escapes.extend(stored.chain(passed).filter_map(|atom| atom.as_var()));
        let Some(call) = block.exit.as_call() else { continue };
        let first = usize::from(matches!(call.callee, Callee::Closure | Callee::Force));
        let given = call.args.iter().enumerate().skip(first).filter_map(|(at, atom)| Some((at, atom.as_var()?)));
        escapes.extend(given.filter(|&(at, var)| !harmless(var, call, at)).map(|(_, var)| var));
    }
    escapes
}
