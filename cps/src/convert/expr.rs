//! Expressions, by the equations of Pilière's section 3.
//!
//! Her continuation `c` comes in two forms, so that no administrative redex arises. For `pass` it is a continuation
//! of the program. For `value` it is whatever the caller goes on to write in the current block.

use super::*;
use tertium_core::{Handler, Join, Try};

impl Conversion<'_> {
    pub fn value(&mut self, expr: &Expr) -> Atoms {
        match &expr.kind {
            // ⟦*⟧ c = c(*), and likewise the other constants.
            ExprKind::Int(value) => smallvec![Atom::Int(*value)],
            ExprKind::Real(value) if expr.ty == Type::REAL32 => smallvec![Atom::Real32((*value as f32).to_bits())],
            ExprKind::Real(value) => smallvec![Atom::Real(value.to_bits())],
            ExprKind::Bytes(bytes) => smallvec![self.program.constant(Contents::Bytes(bytes.clone()))],
            // ⟦x⟧ ρ η c = c(ρ(x)) and ⟦y⟧ ρ η c = c(η(y))
            ExprKind::Var(var, _) => {
                let binding = self.binding(*var);
                self.read(binding)
            }
            // ⟦λx. M⟧ c = c(λd. ⟦M⟧ ρ[d/x])
            ExprKind::Lambda(..) => {
                let function = self.anonymous(Source::curried(None, expr));
                self.read(function)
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
            // ⟦ℛ M⟧ c = ⟦M⟧ (λx. x): the packet is an answer, held as a closure that computes it.
            ExprKind::Prim(Prim::RaisePacket, arguments, _) => {
                let packet = self.values(arguments);
                self.code.call(Callee::Closure, packet, None, self.handler);
            }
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
                let arguments = self.values(arguments);
                self.transfer(*prim, arguments, *span, c);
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
            Binding::Function(stages, captured) => smallvec![self.construct(Op::Closure(stages[0]), &captured)],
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
        let Binding::Function(stages, captured) = &handler else { unreachable!("a source defines a function") };
        let y = self.packet_maker(stages[0]);
        // The body is given the continuation as `y`, and joins it to what the handler captured.
        let held = self.cx.fresh_var("held", Type::UNIT);
        self.bind(held, captured.clone());
        let mut body = Source::new("handled".into(), vec![it.y], &it.body);
        body.prologue = Some(Box::new(move |this: &mut Conversion| {
            let captured = [this.binding(it.y), this.binding(held)].iter().flat_map(Binding::atoms).copied().collect();
            this.bindings.insert(it.y, Binding::Function(Rc::new([y]), captured));
        }));
        body.also_uses = Some(held);
        let body = self.anonymous(body);
        let body = self.read(body);
        self.code.call(Callee::Capture, body, Some(c), self.handler);
    }

    /// The function from a continuation and the handler's arguments to a packet.
    fn packet_maker(&mut self, handler: Func) -> Func {
        let mut resume = Builder::new("packet", &[Ty::Ptr, Ty::Ptr], Tys::new());
        resume.call(Callee::Resume, resume.params(), None, Cont::Raise);
        let resume = self.program.functions.push(resume.function);

        let mut params = self.program.functions[handler].param_types();
        params.insert(0, Ty::Ptr);
        let mut maker = Builder::new("make_packet", &params, smallvec![Ty::Ptr]);
        let params = maker.params();
        let run = maker.op(Op::Closure(handler), &params[1..], Ty::Ptr);
        let packet = maker.op(Op::Closure(resume), &[params[0], run], Ty::Ptr);
        maker.jump(Cont::Return, &[packet]);
        self.program.functions.push(maker.function)
    }

    fn join(&mut self, join: &Join, c: Cont) {
        let params = self.flat_of(&join.params);
        let block = self.code.block(&params);
        self.joins.insert(join.label, block);
        self.pass(&join.scope, c);
        let arguments = self.code.enter(block);
        self.bind_all(&join.params, &arguments);
        self.pass(&join.body, c);
    }

    fn pass_try(&mut self, it: &Try, c: Cont) {
        let catch = self.code.block(&[Ty::Ptr, Ty::Ptr]);
        let outer = std::mem::replace(&mut self.handler, Cont::Block(catch));
        self.pass(&it.body, c);
        self.handler = outer;
        let caught = self.code.enter(catch);
        self.bind_all(&[it.exception, it.site], &caught);
        self.pass(&it.handler, c);
    }

    fn transfer(&mut self, prim: Prim, arguments: Atoms, span: Option<Span>, c: Cont) {
        match prim {
            Prim::Raise => {
                let site = self.site(span);
                self.code.jump(self.handler, &[arguments[0], site]);
            }
            Prim::Reraise => self.code.jump(self.handler, &arguments),
            Prim::CallCc => self.code.call(Callee::Capture, arguments, Some(c), self.handler),
            Prim::Throw => self.code.call(Callee::Resume, arguments, None, Cont::Raise),
            _ => self.code.exit(Exit::Unreachable),
        }
    }
}

fn transfers_control(prim: Prim) -> bool {
    matches!(prim, Prim::Raise | Prim::Reraise | Prim::RaisePacket | Prim::CallCc | Prim::Throw | Prim::Unreachable)
}
