//! The words for operators and attributes. Each is its name in Rust, so `Exact(Add)` is `exact.add`.

use crate::ir::{
    Arithmetic, Binary, Comparison, Division, ForeignEffect, IntOp, ObjectKind, RealBinary, RealUnary, Stage, Step,
    ThunkTest, Unary, Width,
};
use std::fmt::Debug;

pub trait Mnemonic: Copy + Debug {
    fn all() -> Vec<Self>;

    fn word(self) -> String {
        let mut word = String::new();
        for letter in format!("{self:?}").chars() {
            match letter {
                '(' => word.push('.'),
                ')' => {}
                _ if letter.is_uppercase() && word.ends_with(char::is_alphanumeric) => {
                    word.extend(['_', letter.to_ascii_lowercase()]);
                }
                _ => word.push(letter.to_ascii_lowercase()),
            }
        }
        word
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::all().into_iter().find(|candidate| candidate.word() == word)
    }
}

/// Lists the plain variants of a type, and then those that wrap another such type.
macro_rules! mnemonics {
    ($type:ident: $($plain:ident)* $(; $($wrapper:ident($inner:ident))*)?) => {
        impl Mnemonic for $type {
            fn all() -> Vec<Self> {
                let plain = [$($type::$plain),*].into_iter();
                plain $($(.chain($inner::all().into_iter().map($type::$wrapper)))*)? .collect()
            }
        }
    };
}

mnemonics!(Width: I8 U8 I16 U16 I32 U32 I64);
mnemonics!(IntOp: Add Sub Mul MulHigh And Or Xor ShiftLeft ShiftRight ShiftRightSigned);
mnemonics!(Arithmetic: Add Sub Mul);
mnemonics!(Division: Quot Rem Div Mod UnsignedDiv UnsignedMod);
mnemonics!(Comparison: Equal NotEqual Less LessOrEqual Greater GreaterOrEqual);
mnemonics!(RealBinary: Add Sub Mul Div CopySign);
mnemonics!(RealUnary: Negate Abs Sqrt Floor Ceiling Truncate Nearest);
mnemonics!(
    Unary: LeadingZeros ToReal ToReal32 RealToInt RealToBits RealFromBits Real32FromBits IsImmediate ImmediateValue Tag
        Length; Wrap(Width) Exceeds(Width) Real(RealUnary)
);
mnemonics!(
    Binary: ; Int(IntOp) Exact(Arithmetic) Overflows(Arithmetic) Divide(Division) Compare(Comparison)
        CompareUnsigned(Comparison) Real(RealBinary) CompareReals(Comparison)
);
mnemonics!(ThunkTest: Immediate Thunk Waiting Running Evaluated Failed);
mnemonics!(Step: InPlace Value Failure; Is(ThunkTest));
mnemonics!(ObjectKind: Record Cell Sequence Thunk);
mnemonics!(ForeignEffect: Pure Rounds Any);
mnemonics!(Stage: Converted Closed Expanded);
