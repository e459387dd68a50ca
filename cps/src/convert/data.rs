//! Making tuples and constructors, and taking them apart.

use super::state::{Bare, Conversion, DataShape, LAST_IMMEDIATE, Purpose};
use crate::ir::{Atom, Atoms, Binary, Block, Builder, Comparison, Cont, Exit, Jump, Unary};
use smallvec::smallvec;
use tertium_core::{Arm, Case, Expr, ExprKind, Switch, Type};

impl Conversion<'_> {
    pub fn tuple(&mut self, parts: &[Expr], ty: Type) -> Atoms {
        let values = self.values(parts);
        match self.tuple_layout(ty) {
            Some(layout) => smallvec![self.alloc(layout, &values)],
            None => values,
        }
    }

    pub fn select(&mut self, tuple: &Expr, index: u32) -> Atoms {
        let value = self.value(tuple);
        let parts = self.parts(tuple.ty);
        let start: usize = parts[..index as usize].iter().map(|&part| self.flat(part).len()).sum();
        let fields = start..start + self.flat(parts[index as usize]).len();
        match self.tuple_layout(tuple.ty) {
            Some(layout) => fields.map(|field| self.load(layout, field as u32, value[0])).collect(),
            None => value[fields].into(),
        }
    }

    pub fn constructor(&mut self, index: u32, payload: Option<&Expr>, ty: Type) -> Atoms {
        match self.shape(ty) {
            DataShape::Enumeration => smallvec![Atom::Int(index.into())],
            DataShape::Transparent => self.values(payload),
            DataShape::Boxed { .. } if self.is_immediate(ty, index) => {
                smallvec![Atom::Immediate(if self.bare(ty) == Some(Bare::Data) { LAST_IMMEDIATE } else { index })]
            }
            DataShape::Boxed { .. } => {
                let fields = match (self.absorbed_tuple(ty, index), payload) {
                    (Some(_), Some(Expr { kind: ExprKind::Tuple(parts), .. })) => self.values(parts),
                    (Some(tuple), Some(payload)) => {
                        let record = self.value(payload)[0];
                        self.load_fields(tuple, record)
                    }
                    _ => self.values(payload),
                };
                let layout = self.layout(Purpose::Constructor(index), ty);
                smallvec![self.alloc(layout, &fields)]
            }
        }
    }

    pub fn case(&mut self, case: &Case, c: Cont) {
        let ty = case.scrutinee.ty;
        let value = self.value(&case.scrutinee);
        let arms: Vec<(&Arm, Block)> = case.arms.iter().map(|arm| (arm, self.code.block(&[]))).collect();
        let default = case.default.as_ref().map(|_| self.code.block(&[]));
        let targets: Vec<(i64, Block)> = arms.iter().map(|&(arm, block)| (arm.constructor.into(), block)).collect();
        let shape = self.shape(ty);
        match shape {
            DataShape::Transparent => self.choose(targets, 1, default, |_| Atom::Int(0)),
            DataShape::Enumeration => self.choose(targets, self.cx.types.constructors(ty).len(), default, |_| value[0]),
            DataShape::Boxed { immediates, objects } => {
                let (immediate, boxed) = targets.iter().partition(|&&(index, _)| self.is_immediate(ty, index as u32));
                if immediates > 0 {
                    let test = match self.bare(ty) {
                        Some(Bare::Data) => self.code.binary(
                            Binary::Compare(Comparison::Equal),
                            value[0],
                            Atom::Immediate(LAST_IMMEDIATE),
                        ),
                        _ => self.code.unary(Unary::IsImmediate, value[0]),
                    };
                    let (then, otherwise) = self.code.branch(test);
                    self.code.enter(then);
                    self.choose(immediate, immediates, default, |code| code.unary(Unary::ImmediateValue, value[0]));
                    self.code.enter(otherwise);
                }
                self.choose(boxed, objects, default, |code| code.unary(Unary::Tag, value[0]));
            }
        }
        for (arm, block) in arms {
            self.enter_arm(block);
            if let Some(var) = arm.payload {
                let transparent = shape == DataShape::Transparent;
                let payload = if transparent { value.clone() } else { self.payload(value[0], arm.constructor, ty) };
                self.bind(var, payload);
            }
            self.pass(&arm.body, c);
        }
        if let Some((block, body)) = default.zip(case.default.as_ref()) {
            self.enter_arm(block);
            self.pass(body, c);
        }
    }

    fn payload(&mut self, object: Atom, constructor: u32, ty: Type) -> Atoms {
        let layout = self.layout(Purpose::Constructor(constructor), ty);
        let fields = self.load_fields(layout, object);
        match self.absorbed_tuple(ty, constructor) {
            Some(tuple) => smallvec![self.alloc(tuple, &fields)],
            None => fields,
        }
    }

    pub fn switch(&mut self, switch: &Switch, c: Cont) {
        let value = self.value(&switch.scrutinee)[0];
        let targets: Vec<(i64, Block)> = switch.arms.iter().map(|&(key, _)| (key, self.code.block(&[]))).collect();
        let default = self.code.block(&[]);
        self.choose(targets.clone(), usize::MAX, Some(default), |_| value);
        let arms = targets.iter().zip(&switch.arms).map(|(&(_, block), (_, body))| (block, body));
        for (block, body) in arms.chain([(default, &switch.default)]) {
            self.enter_arm(block);
            self.pass(body, c);
        }
    }

    /// Ends the block with a choice by a key that has `possible` values.
    fn choose(
        &mut self,
        mut targets: Vec<(i64, Block)>,
        possible: usize,
        default: Option<Block>,
        key: impl FnOnce(&mut Builder) -> Atom,
    ) {
        let to = Jump::to_block;
        let default = default.filter(|_| targets.len() < possible).or_else(|| targets.pop().map(|(_, block)| block));
        let exit = match (default, &targets[..]) {
            (None, _) => Exit::Unreachable,
            (Some(default), []) => Exit::Jump(to(default)),
            (Some(default), &[(only, block)]) => {
                let key = key(&mut self.code);
                let on = self.code.binary(Binary::Compare(Comparison::Equal), key, Atom::Int(only));
                Exit::Branch { on, jumps: Box::new([to(block), to(default)]), check: false }
            }
            (Some(default), _) => Exit::Switch {
                on: key(&mut self.code),
                keys: targets.iter().map(|&(key, _)| key).collect(),
                jumps: targets.iter().map(|&(_, block)| block).chain([default]).map(to).collect(),
            },
        };
        self.code.exit(exit);
    }
}
