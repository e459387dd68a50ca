//! ML's exceptions. One is a record of its tag and a box of its payload; a tag holds a name and a printer.

use super::*;

const NOTHING: Atom = Atom::Immediate(0);
/// The runtime knows an exception that stands for a jump by this tag in its header.
const JUMP_TAG: u32 = 1;

pub struct Exceptions {
    tag: Layout,
    exception: Layout,
    jump: Layout,
    builtin_tags: FxHashMap<Builtin, Atom>,
}

impl Exceptions {
    pub fn new(program: &mut Program) -> Exceptions {
        let pair = |name| LayoutDef::record(name, smallvec![Ty::Ptr, Ty::Ptr]);
        Exceptions {
            tag: program.layouts.push(LayoutDef { kind: ObjectKind::Cell, ..pair("tag") }),
            exception: program.layouts.push(pair("exception")),
            jump: program.layouts.push(LayoutDef { tag: JUMP_TAG, ..pair("jump") }),
            builtin_tags: FxHashMap::default(),
        }
    }
}

impl Conversion<'_> {
    pub fn site(&mut self, span: Option<Span>) -> Atom {
        span.map_or(NOTHING, |span| self.program.bytes(self.sources.position(span).as_bytes()))
    }

    fn builtin_tag(&mut self, builtin: Builtin) -> Atom {
        if let Some(&known) = self.exceptions.builtin_tags.get(&builtin) {
            return known;
        }
        let tag = match self.session.builtin_tags.get(&builtin) {
            Some(&symbol) => self.import_static(symbol),
            None => {
                let name = self.program.bytes(format!("{builtin:?}").as_bytes());
                let tag = self.program.new_static(Contents::Record(self.exceptions.tag, vec![name, NOTHING]));
                if self.program.world == World::Open {
                    let symbol = self.export_static(tag);
                    self.session.builtin_tags.insert(builtin, symbol);
                }
                tag
            }
        };
        self.exceptions.builtin_tags.insert(builtin, Atom::Static(tag));
        Atom::Static(tag)
    }

    pub fn builtin_exception(&mut self, builtin: Builtin) -> Atom {
        let tag = self.builtin_tag(builtin);
        self.construct(Op::Alloc(self.exceptions.exception), &[tag, NOTHING])
    }

    /// Raises the exception if the condition holds.
    pub fn check(&mut self, fails: Atom, builtin: Builtin, span: Option<Span>) {
        let raised = [self.builtin_exception(builtin), self.site(span)];
        self.code.leave_if(fails, Jump::new(self.handler, raised), true);
    }

    /// `operands` are the types of the primitive's arguments, and `ty` that of its result.
    pub fn exception_prim(&mut self, prim: Prim, args: Atoms, operands: &[Type], ty: Type) -> Atoms {
        let Exceptions { tag, exception, jump, .. } = self.exceptions;
        let result = match prim {
            Prim::NewTag => self.construct(Op::Alloc(tag), &[args[0], args.get(1).copied().unwrap_or(NOTHING)]),
            Prim::BuiltinTag(builtin) => self.builtin_tag(builtin),
            Prim::MakeExn | Prim::MakeJump => {
                let payload = operands.get(1).map_or(NOTHING, |&payload| {
                    let layout = self.layout(Role::Box, payload);
                    self.construct(Op::Alloc(layout), &args[1..])
                });
                self.construct(Op::Alloc(if prim == Prim::MakeJump { jump } else { exception }), &[args[0], payload])
            }
            Prim::TagOf => self.code.op(Op::Load(exception, 0), &args, Ty::Ptr),
            Prim::PayloadOf => {
                let (layout, payload) =
                    (self.layout(Role::Box, ty), self.code.op(Op::Load(exception, 1), &args, Ty::Ptr));
                return self.load_fields(layout, payload);
            }
            Prim::ExnName => self.tag_field(args[0], 0),
            _ => self.describe(args[0]),
        };
        smallvec![result]
    }

    fn tag_field(&mut self, exception: Atom, field: u32) -> Atom {
        let tag = self.code.op(Op::Load(self.exceptions.exception, 0), &[exception], Ty::Ptr);
        self.code.op(Op::Load(self.exceptions.tag, field), &[tag], Ty::Ptr)
    }

    fn describe(&mut self, exception: Atom) -> Atom {
        let printer = self.tag_field(exception, 1);
        let done = self.code.block(&[Ty::Ptr]);
        let absent = self.code.op(Op::IsImmediate, &[printer], Ty::Int);
        self.code.leave_if(absent, Jump::new(Cont::Block(done), [self.program.bytes(b"")]), false);
        self.code.call(Callee::Closure, smallvec![printer, exception], Some(Cont::Block(done)), self.handler);
        self.code.enter(done)[0]
    }
}
