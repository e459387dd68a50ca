//! Primitives. Each check that one makes becomes an ordinary branch to the handler.

use super::state::{Conversion, Purpose};
use crate::ir::{
    Arithmetic, Atom, Atoms, Binary, Callee, Comparison, Cont, Contents, Division, Element, ElementCopy, ForeignDef,
    ForeignEffect, Jump, Layout, Name, Op, Ty, Tys, Unary, Width,
};
use smallvec::{SmallVec, smallvec};
use tertium_core::{Builtin, Expr, Prim, Span, Type, TypeKind};

const EQUAL: Binary = Binary::Compare(Comparison::Equal);

/// A name that starts with `&` gives the address of a symbol of C, and C can set the mode too.
fn may_change_rounding(foreign: &str) -> bool {
    foreign == "set_rounding_mode" || foreign.starts_with('&')
}

fn element(operands: &[Atom]) -> Element {
    Element { sequence: operands[0], index: operands[1] }
}

impl Conversion<'_> {
    pub fn foreign(&mut self, name: &Name, pure: bool, arguments: &[Expr], ty: Type) -> Atoms {
        let args = self.values(arguments);
        let params: Tys = arguments.iter().flat_map(|argument| self.flat(argument.ty)).map(Ty::widened).collect();
        let result = self.flat(ty).first().copied().map(Ty::widened);
        let has_reals = params.iter().chain(&result).any(|ty| matches!(ty, Ty::Real | Ty::Real32));
        let effect = match (pure, has_reals) {
            (false, _) => ForeignEffect::Any,
            (true, true) => ForeignEffect::Rounds,
            (true, false) => ForeignEffect::Pure,
        };
        self.program.rounding_varies |= may_change_rounding(name);
        let definition = self.foreigns.entry(ForeignDef { name: name.clone(), params, result, effect });
        let function = *definition.or_insert_with_key(|new| self.program.foreigns.push(new.clone()));
        let op = Op::Foreign { function, args };
        match result {
            Some(ty) => smallvec![self.code.op(op, ty)],
            None => {
                self.code.effect(op);
                Atoms::new()
            }
        }
    }

    pub fn prim(&mut self, prim: Prim, arguments: &[Expr], span: Option<Span>, ty: Type) -> Atoms {
        let args = self.values(arguments);
        self.locate(span);
        if matches!(prim, Prim::Wrap | Prim::Fit) && self.width(ty).includes(self.width(arguments[0].ty)) {
            return args;
        }
        if let Some(op) = self.operation(prim, &args, ty) {
            let result = self.flat(ty)[0].widened();
            return smallvec![self.code.op(op, result)];
        }
        let operands: SmallVec<[Type; 5]> = arguments.iter().map(|argument| argument.ty).collect();
        // What the first operand, a reference, sequence or thunk, holds.
        let held = operands.first().and_then(|&first| self.cx.types[first].children().next()).unwrap_or(Type::UNIT);
        let result = match prim {
            Prim::Checked(operation) => {
                // No operation on two signed integers of 32 bits overflows 64.
                let is_short = operands.iter().all(|&operand| Width::I32.includes(self.width(operand)));
                let result = match is_short {
                    true => self.code.binary(Binary::Exact(operation), args[0], args[1]),
                    false => self.checked(operation, args[0], args[1]),
                };
                self.fit(result, ty)
            }
            Prim::Fit => self.fit(args[0], ty),
            Prim::Divide(division) => self.divide(division, args[0], args[1], ty),
            Prim::Freeze | Prim::MakePacket => args[0],
            Prim::NewRef => {
                let layout = self.layout(Purpose::Ref, operands[0]);
                self.alloc(layout, &args)
            }
            Prim::Get => {
                let layout = self.layout(Purpose::Ref, held);
                return self.load_fields(layout, args[0]);
            }
            Prim::Set => {
                let layout = self.layout(Purpose::Ref, held);
                self.store_fields(layout, args[0], &args[1..]);
                return Atoms::new();
            }
            Prim::NewArray => self.new_array(args[0], ty),
            Prim::VectorOf => self.vector(args, arguments.len(), ty),
            Prim::Index | Prim::IndexUnchecked | Prim::Update | Prim::UpdateUnchecked | Prim::CopyElements => {
                return self.access(prim, args, held);
            }
            Prim::Force => return self.force(args[0], ty),
            Prim::Ready => self.ready(operands[0], args),
            Prim::IsReady => self.is_ready(args[0], held),
            Prim::Substitute => return self.substitute(args, ty),
            Prim::Equal => unreachable!("specialisation replaces equality"),
            _ => return self.exception_prim(prim, args, &operands, ty),
        };
        smallvec![result]
    }

    /// The one operation that the primitive is, if it is one.
    fn operation(&self, prim: Prim, args: &[Atom], ty: Type) -> Option<Op> {
        let unary = |op| Op::Unary { op, operand: args[0] };
        let binary = |op| Op::Binary { op, left: args[0], right: args[1] };
        let is_single = ty == Type::REAL32;
        Some(match prim {
            Prim::Int(op) => binary(Binary::Int(op)),
            Prim::Compare(comparison) => binary(Binary::Compare(comparison)),
            Prim::CompareUnsigned(comparison) => binary(Binary::CompareUnsigned(comparison)),
            Prim::Same => binary(EQUAL),
            Prim::RealBinary(op) => binary(Binary::Real(op)),
            Prim::CompareReals(comparison) => binary(Binary::CompareReals(comparison)),
            Prim::LeadingZeros => unary(Unary::LeadingZeros),
            Prim::Wrap => unary(Unary::Wrap(self.width(ty))),
            Prim::RealUnary(op) => unary(Unary::Real(op)),
            Prim::ToReal => unary(if is_single { Unary::ToReal32 } else { Unary::ToReal }),
            Prim::RealToInt => unary(Unary::RealToInt),
            Prim::RealToBits => unary(Unary::RealToBits),
            Prim::RealFromBits => unary(if is_single { Unary::Real32FromBits } else { Unary::RealFromBits }),
            Prim::Length => unary(Unary::Length),
            Prim::CommonBytes => Op::CommonBytes { left: element(args), right: element(&args[2..]) },
            _ => return None,
        })
    }

    fn width(&self, integer: Type) -> Width {
        if let TypeKind::Int(width) = self.cx.types[integer] { width } else { Width::I64 }
    }

    /// Gives the integer back, once it is known to be one of the type.
    fn fit(&mut self, integer: Atom, ty: Type) -> Atom {
        if self.width(ty) != Width::I64 {
            let exceeds = self.code.unary(Unary::Exceeds(self.width(ty)), integer);
            self.check(exceeds, Builtin::Overflow);
        }
        integer
    }

    fn checked(&mut self, operation: Arithmetic, left: Atom, right: Atom) -> Atom {
        let overflows = self.code.binary(Binary::Overflows(operation), left, right);
        self.check(overflows, Builtin::Overflow);
        self.code.binary(Binary::Exact(operation), left, right)
    }

    fn divide(&mut self, division: Division, dividend: Atom, divisor: Atom, ty: Type) -> Atom {
        let divide = Binary::Divide(division);
        if matches!(divisor, Atom::Int(1..)) {
            return self.code.binary(divide, dividend, divisor);
        }
        let is_zero = self.code.binary(EQUAL, divisor, Atom::Int(0));
        self.check(is_zero, Builtin::Div);
        if matches!(division, Division::UnsignedDiv | Division::UnsignedMod) {
            return self.code.binary(divide, dividend, divisor);
        }
        let result = Ty::integer(self.width(ty));
        let (negation, done) = (self.code.block(&[]), self.code.block(&[result]));
        let is_minus_one = self.code.binary(EQUAL, divisor, Atom::Int(-1));
        self.code.leave_if(is_minus_one, Jump::to_block(negation), true);
        let result = self.code.binary(divide, dividend, divisor);
        self.code.jump(Cont::Block(done), &[result]);
        self.code.enter(negation);
        let result = match division {
            Division::Quot | Division::Div => {
                let negated = self.checked(Arithmetic::Sub, Atom::Int(0), dividend);
                self.fit(negated, ty)
            }
            _ => Atom::Int(0),
        };
        self.code.jump(Cont::Block(done), &[result]);
        self.code.enter(done)[0]
    }

    fn new_sequence(&mut self, layout: Layout, length: Atom) -> Atom {
        self.code.call_for(Callee::NewArray { layout, length }, &[Ty::Object(layout)], Cont::Raise)[0]
    }

    fn new_array(&mut self, length: Atom, ty: Type) -> Atom {
        let too_long =
            self.code.binary(Binary::CompareUnsigned(Comparison::Greater), length, Atom::Int(self.cx.max_length()));
        self.check(too_long, Builtin::Size);
        let layout = self.layout(Purpose::Elements, self.parts(ty)[0]);
        self.new_sequence(layout, length)
    }

    fn vector(&mut self, fields: Atoms, length: usize, ty: Type) -> Atom {
        let layout = self.layout(Purpose::Elements, self.parts(ty)[0]);
        // The length of static data is that of its contents, which elements of no size would not show.
        if fields.iter().all(|field| field.is_constant()) && (length == 0 || !fields.is_empty()) {
            return self.constant(Contents::Sequence(layout, fields.to_vec()));
        }
        let sequence = self.new_sequence(layout, Atom::Int(length as i64));
        for (index, values) in (0..).zip(fields.chunks((fields.len() / length).max(1))) {
            self.store_element(layout, Element { sequence, index: Atom::Int(index) }, values);
        }
        sequence
    }

    fn store_element(&mut self, layout: Layout, element: Element, values: &[Atom]) {
        for (index, &value) in (0..).zip(values) {
            self.code.effect(Op::StoreElement { field: layout.field(index), element, value });
        }
    }

    fn access(&mut self, prim: Prim, args: Atoms, held: Type) -> Atoms {
        let (layout, first) = (self.layout(Purpose::Elements, held), element(&args));
        if matches!(prim, Prim::Index | Prim::Update) {
            let length = self.code.unary(Unary::Length, first.sequence);
            let outside = self.code.binary(Binary::CompareUnsigned(Comparison::GreaterOrEqual), first.index, length);
            self.check(outside, Builtin::Subscript);
        }
        match prim {
            Prim::CopyElements => {
                let copy = ElementCopy { layout, source: first, target: element(&args[2..]), count: args[4] };
                self.code.effect(Op::CopyElements(Box::new(copy)));
            }
            Prim::Update | Prim::UpdateUnchecked => self.store_element(layout, first, &args[2..]),
            _ => {
                let load = |index| Op::LoadElement { field: layout.field(index), element: first };
                return (0..).zip(self.flat(held)).map(|(index, ty)| self.code.op(load(index), ty)).collect();
            }
        }
        Atoms::new()
    }

    fn substitute(&mut self, args: Atoms, ty: Type) -> Atoms {
        let [ref fields @ .., old, new] = args[..] else { unreachable!("`Substitute` takes two references") };
        let layout = self.layout(Purpose::Box, ty);
        let substitute = Callee::Substitute { layout, value: self.alloc(layout, fields), old, new };
        let copy = self.code.call_for(substitute, &[Ty::Object(layout)], Cont::Raise)[0];
        self.load_fields(layout, copy)
    }
}
