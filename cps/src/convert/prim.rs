//! Primitives. Each check that one makes becomes an ordinary branch to the handler.

use super::*;

impl Conversion<'_> {
    pub fn foreign(&mut self, name: &Name, pure: bool, arguments: &[Expr], ty: Type) -> Atoms {
        let args = self.values(arguments);
        let result = self.flat(ty).first().copied();
        let definition = ForeignDef { name: name.clone(), params: self.code.function.types_of(&args), result, pure };
        let foreigns = &mut self.program.foreigns;
        let op = Op::Foreign(*self.foreigns.entry(definition).or_insert_with_key(|new| foreigns.push(new.clone())));
        match result {
            Some(ty) => smallvec![self.code.op(op, &args, ty)],
            None => self.effect(op, &args),
        }
    }

    fn effect(&mut self, op: Op, args: &[Atom]) -> Atoms {
        self.code.effect(op, args);
        Atoms::new()
    }

    pub fn prim(&mut self, prim: Prim, arguments: &[Expr], span: Option<Span>, ty: Type) -> Atoms {
        let args = self.values(arguments);
        if let Some(op) = self.operation(prim, ty) {
            let result = self.flat(ty)[0];
            return smallvec![self.code.op(op, &args, result)];
        }
        let operands: SmallVec<[Type; 5]> = arguments.iter().map(|argument| argument.ty).collect();
        // What the first operand, a reference, sequence or thunk, holds.
        let held = operands.first().and_then(|&first| self.cx.types[first].children().next()).unwrap_or(Type::UNIT);
        let result = match prim {
            Prim::Checked(operation) => self.checked(operation, [args[0], args[1]], span),
            Prim::Divide(division) => self.divide(division, [args[0], args[1]], span),
            Prim::Freeze | Prim::MakePacket => args[0],
            Prim::NewRef => {
                let layout = self.layout(Role::Ref, operands[0]);
                self.construct(Op::Alloc(layout), &args)
            }
            Prim::Get => {
                let layout = self.layout(Role::Ref, held);
                return self.load_fields(layout, args[0]);
            }
            Prim::Set => {
                let layout = self.layout(Role::Ref, held);
                self.store_fields(layout, args[0], &args[1..]);
                return Atoms::new();
            }
            Prim::NewArray | Prim::VectorOf => self.new_sequence(prim, args, arguments.len(), span, ty),
            Prim::Index | Prim::IndexUnchecked | Prim::Update | Prim::UpdateUnchecked | Prim::CopyElements => {
                return self.access(prim, args, held, span);
            }
            Prim::Force => return self.force(args[0], ty, span),
            Prim::Ready => self.ready(operands[0], args),
            Prim::IsReady => self.is_ready(args[0], held),
            Prim::Substitute => return self.substitute(args, ty),
            Prim::Equal => unreachable!("specialisation replaces equality"),
            _ => return self.exception_prim(prim, args, &operands, ty),
        };
        smallvec![result]
    }

    /// The one operation that the primitive is, if it is one.
    fn operation(&self, prim: Prim, ty: Type) -> Option<Op> {
        Some(match prim {
            Prim::Int(op) => Op::Int(op),
            Prim::Compare(comparison) => Op::Compare(comparison),
            Prim::CompareUnsigned(comparison) => Op::CompareUnsigned(comparison),
            Prim::Same => Op::Compare(Comparison::Equal),
            Prim::LeadingZeros => Op::LeadingZeros,
            Prim::CommonBytes => Op::CommonBytes,
            Prim::Wrap => Op::Wrap(if let TypeKind::Int(width) = self.cx.types[ty] { width } else { Width::I64 }),
            Prim::RealBinary(op) => Op::RealBinary(op),
            Prim::RealUnary(op) => Op::RealUnary(op),
            Prim::CompareReals(comparison) => Op::CompareReals(comparison),
            Prim::ToReal => Op::ToReal,
            Prim::RealToInt => Op::RealToInt,
            Prim::RealToBits => Op::RealToBits,
            Prim::RealFromBits => Op::RealFromBits,
            Prim::Length => Op::Length,
            _ => return None,
        })
    }

    fn checked(&mut self, operation: Arithmetic, args: [Atom; 2], span: Option<Span>) -> Atom {
        let overflows = self.code.op(Op::Overflows(operation), &args, Ty::Int);
        self.check(overflows, Builtin::Overflow, span);
        self.code.op(Op::Exact(operation), &args, Ty::Int)
    }

    fn divide(&mut self, division: Division, args @ [dividend, divisor]: [Atom; 2], span: Option<Span>) -> Atom {
        if matches!(divisor, Atom::Int(1..)) {
            return self.code.op(Op::Divide(division), &args, Ty::Int);
        }
        let is_zero = self.code.op(Op::Compare(Comparison::Equal), &[divisor, Atom::Int(0)], Ty::Int);
        self.check(is_zero, Builtin::Div, span);
        if matches!(division, Division::UnsignedDiv | Division::UnsignedMod) {
            return self.code.op(Op::Divide(division), &args, Ty::Int);
        }
        let (negation, done) = (self.code.block(&[]), self.code.block(&[Ty::Int]));
        let is_minus_one = self.code.op(Op::Compare(Comparison::Equal), &[divisor, Atom::Int(-1)], Ty::Int);
        self.code.leave_if(is_minus_one, Jump::new(Cont::Block(negation), []), true);
        let result = self.code.op(Op::Divide(division), &args, Ty::Int);
        self.code.jump(Cont::Block(done), &[result]);
        self.code.enter(negation);
        let result = match division {
            Division::Quot | Division::Div => self.checked(Arithmetic::Sub, [Atom::Int(0), dividend], span),
            _ => Atom::Int(0),
        };
        self.code.jump(Cont::Block(done), &[result]);
        self.code.enter(done)[0]
    }

    fn new_sequence(&mut self, prim: Prim, args: Atoms, count: usize, span: Option<Span>, ty: Type) -> Atom {
        let layout = self.layout(Role::Elements, self.parts(ty)[0]);
        if prim == Prim::NewArray {
            let limit = Atom::Int(core::MAX_LENGTH);
            let too_long = self.code.op(Op::CompareUnsigned(Comparison::Greater), &[args[0], limit], Ty::Int);
            self.check(too_long, Builtin::Size, span);
            return self.code.call_for(Callee::NewArray(layout), args, &[Ty::Ptr], Cont::Raise)[0];
        }
        // The length of static data is that of its contents, which elements of no size would not show.
        if args.iter().all(|arg| arg.is_constant()) && (count == 0 || !args.is_empty()) {
            return self.program.constant(Contents::Sequence(layout, args.to_vec()));
        }
        let length = smallvec![Atom::Int(count as i64)];
        let vector = self.code.call_for(Callee::NewArray(layout), length, &[Ty::Ptr], Cont::Raise)[0];
        for (index, element) in (0..).zip(args.chunks((args.len() / count).max(1))) {
            self.store_element(layout, vector, Atom::Int(index), element);
        }
        vector
    }

    fn store_element(&mut self, layout: Layout, sequence: Atom, index: Atom, element: &[Atom]) {
        for (field, &value) in (0..).zip(element) {
            self.code.effect(Op::StoreElement(layout, field), &[sequence, index, value]);
        }
    }

    fn access(&mut self, prim: Prim, args: Atoms, element: Type, span: Option<Span>) -> Atoms {
        let layout = self.layout(Role::Elements, element);
        if matches!(prim, Prim::Index | Prim::Update) {
            let length = self.code.op(Op::Length, &args[..1], Ty::Int);
            let outside = self.code.op(Op::CompareUnsigned(Comparison::GreaterOrEqual), &[args[1], length], Ty::Int);
            self.check(outside, Builtin::Subscript, span);
        }
        match prim {
            Prim::CopyElements => self.effect(Op::CopyElements(layout), &args),
            Prim::Update | Prim::UpdateUnchecked => {
                self.store_element(layout, args[0], args[1], &args[2..]);
                Atoms::new()
            }
            _ => {
                let fields = (0..).zip(self.flat(element));
                fields.map(|(field, ty)| self.code.op(Op::LoadElement(layout, field), &args, ty)).collect()
            }
        }
    }

    fn substitute(&mut self, args: Atoms, ty: Type) -> Atoms {
        let (value, references) = args.split_at(args.len() - 2);
        let layout = self.layout(Role::Box, ty);
        let args = smallvec![self.construct(Op::Alloc(layout), value), references[0], references[1]];
        let copy = self.code.call_for(Callee::Substitute, args, &[Ty::Ptr], Cont::Raise)[0];
        self.load_fields(layout, copy)
    }
}
