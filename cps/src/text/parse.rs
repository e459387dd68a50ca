//! Reading the blocks of a function. Variables and blocks may have any names, and are numbered as they are defined.

use super::cursor::{Cursor, Parsed};
use super::mnemonics::Mnemonic;
use super::symbols::{PARENTHESES, Symbols, mnemonic};
use crate::ir::{
    Atom, Atoms, Binary, Block, BlockDef, Call, Callee, Cont, Element, ElementCopy, Exit, Failure, Field, Function,
    Jump, Op, Partial, Position, Stmt, Ty, Unary, Var,
};
use rustc_hash::FxHashMap;

/// A line with its number.
pub type Line<'a> = (usize, Cursor<'a>);

/// Reads the line to its end, and says where an error is.
pub fn whole_line<'a>((number, mut cursor): Line<'a>, read: impl FnOnce(&mut Cursor<'a>) -> Parsed) -> Parsed {
    read(&mut cursor).and_then(|()| cursor.expect("")).map_err(|error| format!("line {number}: {error}"))
}

struct Body<'a, 's> {
    symbols: &'s Symbols<'a>,
    function: &'s mut Function,
    vars: FxHashMap<&'a str, Var>,
    blocks: FxHashMap<&'a str, Block>,
}

/// A heading is the only line that ends with a colon.
fn is_heading(mut cursor: Cursor) -> bool {
    std::iter::repeat_with(|| cursor.take()).take_while(|token| !token.is_empty()).last() == Some(":")
}

fn defines_variable(mut cursor: Cursor) -> bool {
    cursor.take();
    cursor.peek() == ":"
}

pub fn blocks<'a>(symbols: &Symbols<'a>, function: &mut Function, lines: &[Line<'a>]) -> Parsed {
    function.blocks.clear();
    let mut body = Body { symbols, function, vars: FxHashMap::default(), blocks: FxHashMap::default() };
    let blocks: Vec<&[Line]> = lines.chunk_by(|_, &(_, next)| !is_heading(next)).collect();
    // First all that is defined, since it may be used above its definition.
    for block in &blocks {
        whole_line(block[0], |cursor| body.heading(cursor))?;
        for &(number, mut cursor) in block[1..].iter().filter(|&&(_, cursor)| defines_variable(cursor)) {
            body.define(&mut cursor).map_err(|error| format!("line {number}: {error}"))?;
        }
    }
    for (id, block) in body.function.blocks.keys().zip(blocks) {
        let (&last, stmts) = block[1..].split_last().ok_or(format!("line {}: a block needs an exit", block[0].0))?;
        for &line in stmts {
            whole_line(line, |cursor| body.stmt(cursor).map(|stmt| body.function.blocks[id].body.push(stmt)))?;
        }
        whole_line(last, |cursor| body.exit(cursor).map(|exit| body.function.blocks[id].exit = exit))?;
    }
    Ok(())
}

impl<'a> Body<'a, '_> {
    fn heading(&mut self, cursor: &mut Cursor<'a>) -> Parsed {
        let name = cursor.take();
        let params = cursor.list(PARENTHESES, |cursor| self.define(cursor))?.into();
        let block = self.function.blocks.push(BlockDef { params, ..BlockDef::default() });
        match self.blocks.insert(name, block) {
            None => cursor.expect(":"),
            Some(_) => Err(format!("`{name}` is declared twice")),
        }
    }

    /// A name that is defined twice is one variable, which is for the verifier to refuse.
    fn define(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Var> {
        let (name, ty) = self.typed_name(cursor)?;
        Ok(*self.vars.entry(name).or_insert_with(|| self.function.vars.push(ty)))
    }

    fn typed_name(&self, cursor: &mut Cursor<'a>) -> Parsed<(&'a str, Ty)> {
        let name = cursor.take();
        cursor.expect(":")?;
        Ok((name, self.symbols.ty(cursor)?))
    }

    fn atom(&self, cursor: &mut Cursor<'a>) -> Parsed<Atom> {
        match self.vars.get(cursor.peek()) {
            Some(&var) => cursor.expect(cursor.peek()).and(Ok(Atom::Var(var))),
            None => self.symbols.constant(cursor),
        }
    }

    fn atoms(&self, cursor: &mut Cursor<'a>) -> Parsed<Atoms> {
        Ok(cursor.list(PARENTHESES, |cursor| self.atom(cursor))?.into())
    }

    fn operands<const N: usize>(&self, cursor: &mut Cursor<'a>) -> Parsed<[Atom; N]> {
        self.atoms(cursor)?[..].try_into().map_err(|_| format!("expected {N} operands"))
    }

    fn field(&self, cursor: &mut Cursor<'a>) -> Parsed<Field> {
        let layout = self.symbols.layout(cursor)?;
        cursor.expect("[")?;
        let index = cursor.number()?;
        cursor.expect("]").and(Ok(layout.field(index)))
    }

    fn stmt(&self, cursor: &mut Cursor<'a>) -> Parsed<Stmt> {
        let mut result = None;
        if defines_variable(*cursor) {
            result = Some(self.vars[self.typed_name(cursor)?.0]);
            cursor.expect("=")?;
        }
        Ok(Stmt { result, op: self.op(cursor)?, position: Position::default() })
    }

    fn op(&self, cursor: &mut Cursor<'a>) -> Parsed<Op> {
        let symbols = self.symbols;
        let element = |sequence, index| Element { sequence, index };
        match cursor.take() {
            "copy" => self.operands(cursor).map(|[value]| Op::Copy { value }),
            "alloc" => Ok(Op::Alloc { layout: symbols.layout(cursor)?, fields: self.atoms(cursor)? }),
            word @ ("load" | "store" | "release" | "fill" | "load_element" | "store_element") => {
                let field = self.field(cursor)?;
                match (word, &self.atoms(cursor)?[..]) {
                    ("load", &[object]) => Ok(Op::Load { field, object }),
                    ("store", &[object, value]) => Ok(Op::Store { field, object, value }),
                    ("release", &[object]) => Ok(Op::Release { field, object }),
                    ("fill", &[object, value]) => Ok(Op::Fill { field, object, value }),
                    ("load_element", &[sequence, at]) => Ok(Op::LoadElement { field, element: element(sequence, at) }),
                    ("store_element", &[sequence, at, value]) => {
                        Ok(Op::StoreElement { field, element: element(sequence, at), value })
                    }
                    _ => Err(format!("`{word}` has the wrong number of operands")),
                }
            }
            "copy_elements" => {
                let layout = symbols.layout(cursor)?;
                let [source, from, target, to, count] = self.operands(cursor)?;
                let (source, target) = (element(source, from), element(target, to));
                Ok(Op::CopyElements(Box::new(ElementCopy { layout, source, target, count })))
            }
            "common_bytes" => {
                let [left, left_at, right, right_at] = self.operands(cursor)?;
                Ok(Op::CommonBytes { left: element(left, left_at), right: element(right, right_at) })
            }
            "foreign" => Ok(Op::Foreign { function: symbols.foreign(cursor)?, args: self.atoms(cursor)? }),
            "closure" => {
                let (signature, function) = (symbols.signature(cursor)?, symbols.function(cursor)?);
                Ok(Op::Closure { signature, function, held: self.atoms(cursor)? })
            }
            "captured" => self.captured(cursor),
            "thunk" => {
                let (lazy, origin) = (symbols.lazy(cursor)?, symbols.object(cursor)?);
                Ok(Op::Thunk { lazy, origin, function: symbols.function(cursor)?, held: self.atoms(cursor)? })
            }
            "ready" => Ok(Op::Ready { lazy: symbols.lazy(cursor)?, value: self.operands::<1>(cursor)?[0] }),
            "is_ready" => Ok(Op::IsReady { lazy: symbols.lazy(cursor)?, thunk: self.operands::<1>(cursor)?[0] }),
            "start" => self.operands(cursor).map(|[thunk, origin]| Op::Start { thunk, origin }),
            "complete" => self.operands(cursor).map(|[thunk, value]| Op::Complete { thunk, value }),
            "inspect" => Ok(Op::Inspect { step: mnemonic(cursor)?, thunk: self.operands::<1>(cursor)?[0] }),
            word => match (Unary::from_word(word), Binary::from_word(word)) {
                (Some(op), _) => self.operands(cursor).map(|[operand]| Op::Unary { op, operand }),
                (_, Some(op)) => self.operands(cursor).map(|[left, right]| Op::Binary { op, left, right }),
                (None, None) => Err(format!("`{word}` is no operation")),
            },
        }
    }

    fn captured(&self, cursor: &mut Cursor<'a>) -> Parsed<Op> {
        let (signature, function) = (self.symbols.signature(cursor)?, self.symbols.function(cursor)?);
        cursor.expect("[")?;
        let index = cursor.number()?;
        cursor.expect("of")?;
        let partial = Partial { signature, function, held: cursor.number()? };
        cursor.expect("]")?;
        self.operands(cursor).map(|[closure]| Op::Captured { partial, index, closure })
    }

    fn cont(&self, cursor: &mut Cursor<'a>) -> Parsed<Cont> {
        match cursor.take() {
            "return" => Ok(Cont::Return),
            "raise" => Ok(Cont::Raise),
            name => {
                self.blocks.get(name).map(|&block| Cont::Block(block)).ok_or(format!("no block is called `{name}`"))
            }
        }
    }

    fn jump(&self, cursor: &mut Cursor<'a>) -> Parsed<Jump> {
        Ok(Jump { to: self.cont(cursor)?, args: self.atoms(cursor)? })
    }

    fn exit(&self, cursor: &mut Cursor<'a>) -> Parsed<Exit> {
        if self.cont(&mut cursor.clone()).is_ok() {
            return self.jump(cursor).map(Exit::Jump);
        }
        match cursor.take() {
            "unreachable" => Ok(Exit::Unreachable),
            word @ ("if" | "if_rarely") => {
                let on = self.atom(cursor)?;
                let mut arm = |word| cursor.expect(word).and_then(|()| self.jump(cursor));
                Ok(Exit::Branch { on, jumps: Box::new([arm("then")?, arm("else")?]), check: word == "if_rarely" })
            }
            "switch" => {
                let (on, mut keys) = (self.atom(cursor)?, Vec::new());
                let jumps = cursor.list(["[", "]"], |cursor| {
                    if !cursor.eat("_") {
                        keys.push(cursor.number()?);
                    }
                    cursor.expect("=>").and_then(|()| self.jump(cursor))
                })?;
                Ok(Exit::Switch { on, keys, jumps })
            }
            word => {
                let callee = self.callee(word, cursor)?;
                cursor.expect("to")?;
                let returns = if cursor.eat("never") { None } else { Some(self.cont(cursor)?) };
                cursor.expect("or")?;
                Ok(Exit::Call(Call { callee, returns, raises: self.cont(cursor)?, position: Position::default() }))
            }
        }
    }

    fn callee(&self, word: &str, cursor: &mut Cursor<'a>) -> Parsed<Callee> {
        let symbols = self.symbols;
        let failure = |[thunk, exception, site, origin]: [Atom; 4]| Failure { thunk, exception, site, origin };
        match word {
            "call" => Ok(Callee::Direct { function: symbols.function(cursor)?, args: self.atoms(cursor)? }),
            "apply" | "capture" | "resume" => {
                let signature = symbols.signature(cursor)?;
                match (word, &self.atoms(cursor)?[..]) {
                    ("apply", &[closure, ref args @ ..]) => {
                        Ok(Callee::Closure { signature, closure, args: args.into() })
                    }
                    ("capture", &[body]) => Ok(Callee::Capture { signature, body }),
                    ("resume", &[continuation, body]) => Ok(Callee::Resume { signature, continuation, body }),
                    _ => Err(format!("`{word}` has the wrong number of operands")),
                }
            }
            "new_array" => {
                let layout = symbols.layout(cursor)?;
                self.operands(cursor).map(|[length]| Callee::NewArray { layout, length })
            }
            "substitute" => {
                let layout = symbols.layout(cursor)?;
                self.operands(cursor).map(|[value, old, new]| Callee::Substitute { layout, value, old, new })
            }
            "force" => {
                let lazy = symbols.lazy(cursor)?;
                self.operands(cursor).map(|[thunk, site]| Callee::Force { lazy, thunk, site })
            }
            "finish" => {
                let lazy = symbols.lazy(cursor)?;
                self.operands(cursor).map(|[thunk, value]| Callee::Finish { lazy, thunk, value })
            }
            "fail" => Ok(Callee::Fail { lazy: symbols.lazy(cursor)?, failure: failure(self.operands(cursor)?) }),
            "enter" => self.operands(cursor).map(|[thunk]| Callee::Enter { thunk }),
            "record_failure" => self.operands(cursor).map(failure).map(Callee::RecordFailure),
            "black_hole_site" => self.operands(cursor).map(|[thunk, site]| Callee::BlackHoleSite { thunk, site }),
            _ => Err(format!("`{word}` cannot end a block")),
        }
    }
}
