//! Expressions, by the equations of Pilière's section 3.
//!
//! Her continuation `c` comes in two forms, so that no administrative redex arises. For `pass` it is a continuation
//! of the program. For `value` it is whatever the caller goes on to write in the current block.

use super::function::{Handles, Source};
use super::state::{Binding, Conversion};
use crate::ir::{Atom, Atoms, Builder, Callee, Cont, Contents, Exit, Func, Op, Ty};
use smallvec::smallvec;
use tertium_core::{Dec, Expr, ExprKind, Handler, Join, Prim, Span, Try, Type, TypeKind};

impl Conversion<'_> {
    pub fn value(&mut self, expr: &Expr) -> Atoms {
        match &expr.kind {
            // ⟦*⟧ c = c(*), and likewise the other constants.
            ExprKind::Int(value) => smallvec![Atom::Int(*value)],
            ExprKind::Real(value) if expr.ty == Type::REAL32 => smallvec![Atom::Real32((*value as f32).to_bits())],
            ExprKind::Real(value) => smallvec![Atom::Real(value.to_bits())],
            ExprKind::Bytes(bytes) => smallvec![self.constant(Contents::Bytes(bytes.clone()))],
            // ⟦x⟧ ρ η c = c(ρ(x)) and ⟦y⟧ ρ η c = c(η(y))
            ExprKind::Var(var, _) => {
                let binding = self.binding(*var);
                self.read(binding)
            }
            // ⟦λx. M⟧ c = c(λd. ⟦M⟧ ρ[d/x])
            ExprKind::Lambda(..) => {
                let function = self.anonymous(Source::curried(None, expr));
                smallvec![self.closure(function)]
            }
            ExprKind::Tuple(parts) => self.tuple(parts, expr.ty),
            ExprKind::Select(tuple, index) => self.select(tuple, *index),
            ExprKind::Construct(constructor, payload) => self.constructor(*constructor, payload.as_deref(), expr.ty),
            ExprKind::Delay(delay) => smallvec![self.delay(delay)],
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.declare(dec));
                self.value(body)
            }
            ExprKind::Foreign { name, pure, arguments } => self.foreign(name, *pure, arguments, expr.ty),
            ExprKind::Prim(prim, arguments, span) if !transfers_control(*prim) => {
                self.prim(*prim, arguments, *span, expr.ty)
            }
            _ => {
                let params = self.flat(expr.ty);
                let rest = self.code.block(&params);
                self.pass(expr, Cont::Block(rest));
                self.code.enter(rest)
            }
        }
    }

    /// From left to right.
    pub fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Atoms {
        exprs.into_iter().flat_map(|expr| self.value(expr)).collect()
    }

    /// Ends the current block.
    pub fn pass(&mut self, expr: &Expr, c: Cont) {
        match &expr.kind {
            // ⟦M N⟧ c = ⟦M⟧ (λm. ⟦N⟧ (λn. m(n)(c)))
            ExprKind::Apply(..) => self.apply(expr, c),
            // ⟦⟨y. M | x. N⟩⟧ η c = ⟦M⟧ η[(λd. λk. k(⟦N⟧ ρ[d/x] η c)) / y] c
            ExprKind::Handler(handler) => self.pass_handler(handler, c),
            ExprKind::Let(decs, body) => {
                decs.iter().for_each(|dec| self.declare(dec));
                self.pass(body, c);
            }
            ExprKind::Case(case) => self.case(case, c),
            ExprKind::Switch(switch) => self.switch(switch, c),
            ExprKind::Join(join) => self.join(join, c),
            ExprKind::Jump(label, arguments) => {
                let arguments = self.values(arguments);
                self.code.jump(Cont::Block(self.joins[label]), &arguments);
            }
            ExprKind::Try(it) => self.pass_try(it, c),
            ExprKind::Prim(prim, arguments, span) if transfers_control(*prim) => {
                self.transfer(*prim, arguments, *span, c)
            }
            _ => {
                let value = self.value(expr);
                self.code.jump(c, &value);
            }
        }
    }

    pub fn read(&mut self, binding: Binding) -> Atoms {
        match binding {
            Binding::Value(atoms) => atoms,
            Binding::Function(known) => smallvec![self.closure(known)],
            Binding::Assigned(layout, record) => self.load_fields(layout, record),
        }
    }

    pub fn declare(&mut self, dec: &Dec) {
        match dec {
            Dec::Val { var, value, .. } => match &value.kind {
                ExprKind::Lambda(..) => self.named(&[(*var, value)]),
                ExprKind::Var(other, _) if matches!(self.binding(*other), Binding::Function(..)) => {
                    let function = self.binding(*other);
                    self.bindings.insert(*var, function);
                }
                _ => {
                    let value = self.value(value);
                    self.bind(*var, value);
                }
            },
            // ⟦μf. λx. M⟧ c = c(⊔ Fᵢ): the code refers to itself.
            Dec::Rec { bindings, .. } => self.recursive(bindings, Conversion::knot),
        }
    }

    /// `c` becomes a value by a capture, and `y` the function that pairs it with a closure of `N`.
    fn pass_handler(&mut self, it: &Handler, c: Cont) {
        let handler = self.anonymous(Source::new("handler".into(), vec![it.x], &it.handler));
        let make_packet = self.packet_maker(handler.stages[0], it.body.ty);
        let held = self.cx.fresh_var("held", Type::UNIT);
        self.bind(held, handler.captured);
        let continuation = self.cx.types.intern(TypeKind::Cont(it.body.ty));
        let mut body = Source::new("handled".into(), vec![self.cx.fresh_var("c", continuation)], &it.body);
        body.handles = Some(Handles { y: it.y, make_packet, held });
        let body = self.anonymous(body);
        let (ty, body) = (body.ty, self.closure(body));
        self.capture(ty, body, c);
    }

    /// The function from a continuation and the handler's arguments to a packet.
    fn packet_maker(&mut self, handler: Func, awaited: Type) -> Func {
        let (signature, of_packet) = (self.nullary_signature(awaited), self.nullary_signature(Type::UNIT));
        let mut resume = Builder::new("packet", &[Ty::Continuation(signature), Ty::Closure(signature)], &[]);
        let params = resume.params();
        resume.call(Callee::Resume { signature, continuation: params[0], body: params[1] }, None, Cont::Raise);
        let resume = self.program.functions.push(resume.function);

        let mut params = self.program.functions[handler].param_types();
        params.insert(0, Ty::Continuation(signature));
        let mut maker = Builder::new("make_packet", &params, &[Ty::Closure(of_packet)]);
        let params = maker.params();
        let run =
            maker.op(Op::Closure { signature, function: handler, held: params[1..].into() }, Ty::Closure(signature));
        let packet = Op::Closure { signature: of_packet, function: resume, held: smallvec![params[0], run] };
        let packet = maker.op(packet, Ty::Closure(of_packet));
        maker.jump(Cont::Return, &[packet]);
        self.program.functions.push(maker.function)
    }

    /// Calls a function of this type with `c`.
    fn capture(&mut self, ty: Type, body: Atom, c: Cont) {
        self.nullary_signature(self.parts(ty)[1]);
        let signature = self.signature(ty);
        self.code.call(Callee::Capture { signature, body }, Some(c), self.handler);
    }

    fn join(&mut self, join: &Join, c: Cont) {
        let params = self.flat_of(&join.params);
        let block = self.code.block(&params);
        self.joins.insert(join.label, block);
        self.pass(&join.scope, c);
        let arguments = self.enter_arm(block);
        self.bind_all(&join.params, &arguments);
        self.pass(&join.body, c);
    }

    fn pass_try(&mut self, it: &Try, c: Cont) {
        let catch = self.code.block(&Ty::RAISED);
        let outer = std::mem::replace(&mut self.handler, Cont::Block(catch));
        self.pass(&it.body, c);
        self.handler = outer;
        let caught = self.enter_arm(catch);
        self.bind_all(&[it.exception, it.site], &caught);
        self.pass(&it.handler, c);
    }

    fn transfer(&mut self, prim: Prim, arguments: &[Expr], span: Option<Span>, c: Cont) {
        let args = self.values(arguments);
        self.locate(span);
        match prim {
            Prim::Raise => self.code.jump(self.handler, &[args[0], self.site()]),
            Prim::Reraise => self.code.jump(self.handler, &args),
            // ⟦ℛ M⟧ c = ⟦M⟧ (λx. x): the packet is an answer, held as a closure that computes it.
            Prim::RaisePacket => {
                let signature = self.nullary_signature(Type::UNIT);
                self.code.call(Callee::Closure { signature, closure: args[0], args: Atoms::new() }, None, self.handler);
            }
            Prim::CallCc => self.capture(arguments[0].ty, args[0], c),
            Prim::Throw => {
                let signature = self.signature(arguments[1].ty);
                self.code.call(Callee::Resume { signature, continuation: args[0], body: args[1] }, None, Cont::Raise);
            }
            _ => self.code.exit(Exit::Unreachable),
        }
    }
}

fn transfers_control(prim: Prim) -> bool {
    matches!(prim, Prim::Raise | Prim::Reraise | Prim::RaisePacket | Prim::CallCc | Prim::Throw | Prim::Unreachable)
}
