//! The types of primitives and foreign functions.

use super::{Checked, Walk, require};
use crate::print::type_name;
use crate::{Expr, Prim, Type, TypeKind, Types, Width};

impl Walk<'_> {
    pub(super) fn prim(&self, prim: Prim, arguments: &[Expr], result: Type) -> Checked {
        require(prim != Prim::Equal || !self.verifier.monomorphic, || "polymorphic equality remains".into())?;
        let operands: Vec<Type> = arguments.iter().map(|argument| argument.ty).collect();
        let types = &self.cx.types;
        require(Signature { types, result }.admits(prim, &operands), || {
            let operands: Vec<String> = operands.iter().map(|&ty| type_name(types, ty)).collect();
            format!("{prim:?} cannot take ({}) to {}", operands.join(", "), type_name(types, result))
        })
    }

    pub(super) fn foreign(&self, arguments: &[Expr], result: Type) -> Checked {
        let types = &self.cx.types;
        let is_scalar = |ty: Type| match types[ty] {
            // A variable's instances are checked after specialisation.
            TypeKind::Int(_) | TypeKind::Real | TypeKind::Real32 | TypeKind::Var(_) => true,
            _ => ty == Type::BOOL || ty == Type::UNIT,
        };
        let is_argument =
            |ty| matches!(types[ty], TypeKind::Array(_) | TypeKind::Vector(_) | TypeKind::Site) || is_scalar(ty);
        let wrong_argument = arguments.iter().map(|it| it.ty).find(|&ty| !is_argument(ty));
        let is_result = is_scalar(result) || matches!(types[result], TypeKind::Array(element) if is_scalar(element));
        match wrong_argument.or((!is_result).then_some(result)) {
            Some(ty) => Err(format!("a foreign function cannot take or give {}", type_name(types, ty))),
            None => Ok(()),
        }
    }
}

struct Signature<'a> {
    types: &'a Types,
    result: Type,
}

impl Signature<'_> {
    fn is_int(&self, ty: Type) -> bool {
        matches!(self.types[ty], TypeKind::Int(_))
    }

    fn ints(&self, types: &[Type]) -> bool {
        types.iter().all(|&ty| self.is_int(ty))
    }

    fn element(&self, sequence: Type) -> Option<Type> {
        match self.types[sequence] {
            TypeKind::Array(element) | TypeKind::Vector(element) => Some(element),
            _ => None,
        }
    }

    fn has_identity(&self, ty: Type) -> bool {
        match self.types[ty] {
            TypeKind::Ref(_) | TypeKind::Array(_) | TypeKind::Vector(_) | TypeKind::ExnTag => true,
            TypeKind::Data(..) => self.types.constructors(ty).len() > 1,
            _ => false,
        }
    }

    fn are_bits_of(&self, bits: Type, real: Type) -> bool {
        let width = if real == Type::REAL { Width::I64 } else { Width::U32 };
        is_real(real) && self.types[bits] == TypeKind::Int(width)
    }

    fn admits(&self, prim: Prim, operands: &[Type]) -> bool {
        use Prim::*;
        let (types, result) = (self.types, self.result);
        match (prim, operands) {
            (Int(_) | Checked(_) | Divide(_), &[a, b]) => self.ints(&[a, b, result]),
            (Compare(_) | CompareUnsigned(_), &[a, b]) => self.ints(&[a, b]) && result == Type::BOOL,
            (LeadingZeros | Wrap | Fit, &[a]) => self.ints(&[a, result]),
            (RealBinary(_), &[a, b]) => is_real(a) && a == b && a == result,
            (RealUnary(_), &[a]) => is_real(a) && a == result,
            (CompareReals(_), &[a, b]) => is_real(a) && a == b && result == Type::BOOL,
            (ToReal, &[a]) => (is_real(a) || self.is_int(a)) && is_real(result),
            (RealToInt, &[a]) => is_real(a) && result == Type::INT,
            (RealToBits, &[a]) => self.are_bits_of(result, a),
            (RealFromBits, &[a]) => self.are_bits_of(a, result),
            (Equal, &[a, b]) => a == b && result == Type::BOOL,
            (Same, &[a, b]) => a == b && self.has_identity(a) && result == Type::BOOL,
            (NewRef, &[value]) => types[result] == TypeKind::Ref(value),
            (Get, &[reference]) => types[reference] == TypeKind::Ref(result),
            (Set, &[reference, value]) => types[reference] == TypeKind::Ref(value) && result == Type::UNIT,
            (Force, &[thunk]) => types[thunk] == TypeKind::Lazy(result),
            (Ready, &[value]) => types[result] == TypeKind::Lazy(value),
            (IsReady, &[thunk]) => matches!(types[thunk], TypeKind::Lazy(_)) && result == Type::BOOL,
            (Substitute, &[value, old, new]) => value == result && old == new && matches!(types[old], TypeKind::Ref(_)),
            _ => self.admits_sequence(prim, operands) || self.admits_control(prim, operands),
        }
    }

    fn admits_sequence(&self, prim: Prim, operands: &[Type]) -> bool {
        use Prim::*;
        let (types, result) = (self.types, self.result);
        match (prim, operands) {
            (NewArray, &[length]) => self.is_int(length) && matches!(types[result], TypeKind::Array(_)),
            (VectorOf, _) => matches!(types[result], TypeKind::Vector(it) if operands.iter().all(|&ty| ty == it)),
            (Freeze, &[array]) => matches!(types[array], TypeKind::Array(it) if types[result] == TypeKind::Vector(it)),
            (Length, &[sequence]) => self.element(sequence).is_some() && result == Type::INT,
            (Index | IndexUnchecked, &[sequence, index]) => {
                self.element(sequence) == Some(result) && self.is_int(index)
            }
            (Update | UpdateUnchecked, &[sequence, index, value]) => {
                self.element(sequence) == Some(value) && self.is_int(index) && result == Type::UNIT
            }
            (CommonBytes, &[Type::BYTES, left, Type::BYTES, right]) => self.ints(&[left, right, result]),
            (CopyElements, &[source, from, target, to, count]) => {
                let same_elements = self.element(source).is_some() && self.element(source) == self.element(target);
                same_elements && self.ints(&[from, to, count]) && result == Type::UNIT
            }
            _ => false,
        }
    }

    fn admits_control(&self, prim: Prim, operands: &[Type]) -> bool {
        use Prim::*;
        let (types, result) = (self.types, self.result);
        let is_function = |ty: Type, from: Type, to: Type| types[ty] == TypeKind::Function(from, to);
        match (prim, operands) {
            (NewTag, [Type::BYTES]) | (BuiltinTag(_), []) | (TagOf, [Type::EXN]) => result == Type::EXN_TAG,
            (NewTag, &[Type::BYTES, describe]) => {
                is_function(describe, Type::EXN, Type::BYTES) && result == Type::EXN_TAG
            }
            (MakeExn | MakeJump, [Type::EXN_TAG] | [Type::EXN_TAG, _]) => result == Type::EXN,
            (ExnName | DescribeExn | HistoryOf, [Type::EXN]) => result == Type::BYTES,
            (WithHistory, [Type::EXN, Type::BYTES]) => result == Type::EXN,
            (PayloadOf | Raise, [Type::EXN]) | (Reraise, [Type::EXN, Type::SITE]) => true,
            (MayReturnTwice, []) => result == Type::BOOL,
            (RaisePacket, [Type::PACKET]) | (Unreachable, []) => true,
            (MakePacket, &[run]) => is_function(run, Type::UNIT, Type::UNIT) && result == Type::PACKET,
            (CallCc, &[body]) => {
                matches!(types[body], TypeKind::Function(k, to) if to == result && types[k] == TypeKind::Cont(result))
            }
            (Throw, &[k, run]) => matches!(types[k], TypeKind::Cont(value) if is_function(run, Type::UNIT, value)),
            _ => false,
        }
    }
}

fn is_real(ty: Type) -> bool {
    ty == Type::REAL || ty == Type::REAL32
}
