//! ML's exceptions. One is a record of its tag and a box of its payload; a tag holds a name and perhaps a printer.

use super::state::{Conversion, ExceptionTypes, HISTORY_TAG, Purpose};
use crate::ir::{Atom, Atoms, Binary, Callee, Comparison, Cont, Contents, Jump, Ty, Unary, World};
use smallvec::smallvec;
use tertium_core::{Builtin, Prim, Type};

/// No payload or no printer.
const NOTHING: Atom = Atom::Immediate(0);

/// The fields of an exception, and those of its tag.
const TAG: u32 = 0;
const PAYLOAD: u32 = 1;
const HISTORY: u32 = 2;
const NAME: u32 = 0;
const PRINTER: u32 = 1;

impl Conversion<'_> {
    /// For an exception that is raised at the current position.
    pub fn site(&self) -> Atom {
        Atom::Site(self.code.position)
    }

    fn builtin_tag(&mut self, builtin: Builtin) -> Atom {
        if let Some(&known) = self.builtin_tags.get(&builtin) {
            return known;
        }
        let tag = match self.session.builtin_tags.get(&builtin) {
            Some(&symbol) => self.import_static(symbol, self.exceptions.tag),
            None => {
                let name = self.bytes(format!("{builtin:?}").as_bytes());
                let tag = self.program.new_static(Contents::Record(self.exceptions.tag, vec![name, NOTHING]));
                if self.program.world == World::Open {
                    let symbol = self.export_static(tag);
                    self.session.builtin_tags.insert(builtin, symbol);
                }
                tag
            }
        };
        self.builtin_tags.insert(builtin, Atom::Static(tag));
        Atom::Static(tag)
    }

    pub fn builtin_exception(&mut self, builtin: Builtin) -> Atom {
        let tag = self.builtin_tag(builtin);
        self.alloc(self.exceptions.exception, &[tag, NOTHING])
    }

    /// Raises the exception if the condition holds.
    pub fn check(&mut self, fails: Atom, builtin: Builtin) {
        let raised = [self.builtin_exception(builtin), self.site()];
        self.code.leave_if(fails, Jump::new(self.handler, raised), true);
    }

    /// `operands` are the types of the primitive's arguments, and `ty` that of its result.
    pub fn exception_prim(&mut self, prim: Prim, args: Atoms, operands: &[Type], ty: Type) -> Atoms {
        let ExceptionTypes { tag, exception, jump, with_history, printer, .. } = self.exceptions;
        let result = match prim {
            Prim::NewTag => {
                let printer = args.get(1).map_or(NOTHING, |&describe| self.alloc(printer, &[describe]));
                self.alloc(tag, &[args[0], printer])
            }
            Prim::BuiltinTag(builtin) => self.builtin_tag(builtin),
            Prim::MakeExn | Prim::MakeJump => {
                let payload = operands.get(1).map_or(NOTHING, |&payload| {
                    let layout = self.layout(Purpose::Payload, payload);
                    self.alloc(layout, &args[1..])
                });
                self.alloc(if prim == Prim::MakeJump { jump } else { exception }, &[args[0], payload])
            }
            // A jump has the same fields.
            Prim::TagOf => self.load(exception, TAG, args[0]),
            Prim::PayloadOf => {
                let (layout, payload) = (self.layout(Purpose::Payload, ty), self.load(exception, PAYLOAD, args[0]));
                return self.load_fields(layout, payload);
            }
            Prim::ExnName => self.tag_field(args[0], NAME),
            Prim::DescribeExn => self.describe(args[0]),
            Prim::WithHistory => {
                let [tag, payload] = [TAG, PAYLOAD].map(|field| self.load(exception, field, args[0]));
                self.alloc(with_history, &[tag, payload, args[1]])
            }
            Prim::HistoryOf => self.history(args[0]),
            other => unreachable!("{other:?} has nothing to do with exceptions"),
        };
        smallvec![result]
    }

    fn tag_field(&mut self, exception: Atom, field: u32) -> Atom {
        let tag = self.load(self.exceptions.exception, TAG, exception);
        self.load(self.exceptions.tag, field, tag)
    }

    fn history(&mut self, exception: Atom) -> Atom {
        let (done, nothing) = (self.code.block(&[Ty::BYTES]), self.bytes(b""));
        let tag = self.code.unary(Unary::Tag, exception);
        let absent = self.code.binary(Binary::Compare(Comparison::NotEqual), tag, Atom::Int(HISTORY_TAG.into()));
        self.code.leave_if(absent, Jump::new(Cont::Block(done), [nothing]), false);
        let history = self.load(self.exceptions.with_history, HISTORY, exception);
        self.code.jump(Cont::Block(done), &[history]);
        self.code.enter(done)[0]
    }

    fn describe(&mut self, exception: Atom) -> Atom {
        let printer = self.tag_field(exception, PRINTER);
        let done = self.code.block(&[Ty::BYTES]);
        let (absent, no_words) = (self.code.unary(Unary::IsImmediate, printer), self.bytes(b""));
        self.code.leave_if(absent, Jump::new(Cont::Block(done), [no_words]), false);
        let closure = self.load(self.exceptions.printer, 0, printer);
        let describe = Callee::Closure { signature: self.exceptions.describe, closure, args: smallvec![exception] };
        self.code.call(describe, Some(Cont::Block(done)), self.handler);
        self.code.enter(done)[0]
    }
}
