//! The operations that take more than one instruction, at the edges of their operands, against Rust's.

use crate::{Script, run};
use tertium_backend::{Options, Target};
use tertium_cps::ir::{
    Arithmetic, Atom, Atoms, Binary, Builder, Callee, Cont, Division, Exit, ForeignDef, ForeignEffect, IntOp, Jump, Op,
    RealUnary, Ty, Unary,
};

const EDGES: [i64; 16] =
    [0, 1, -1, 2, 7, -7, 20, -21, 1 << 31, (1 << 32) - 1, 1 << 32, 0x1234_5678_9abc_def1, MAX - 1, MAX, MIN + 1, MIN];
const MIN: i64 = i64::MIN;
const MAX: i64 = i64::MAX;

/// Applies functions of one `Int` to inputs, and compares the results with those expected.
struct Table {
    script: Script,
    expected: Vec<(String, i64)>,
}

impl Table {
    fn new() -> Table {
        Table { script: Script::new(), expected: Vec::new() }
    }

    /// `write` gives the result for the parameter.
    fn add(&mut self, name: &str, cases: &[(i64, i64)], write: impl FnOnce(&mut Builder, Atom) -> Atom) {
        let mut builder = Builder::new(name, &[Ty::Int], &[Ty::Int]);
        let param = builder.params()[0];
        let result = write(&mut builder, param);
        builder.jump(Cont::Return, &[result]);
        let function = self.script.program.functions.push(builder.function);
        for &(input, output) in cases {
            let args = Atoms::from_slice(&[Atom::Int(input)]);
            let result = self.script.main.call_for(Callee::Direct { function, args }, &[Ty::Int], Cont::Raise)[0];
            self.script.print(result);
            self.expected.push((format!("{name} at {input}"), output));
        }
    }

    fn check(self) {
        let program = self.script.finish();
        for native in [true, false] {
            let found =
                run(&program, Options { target: Target::new(None, native).unwrap(), ..Default::default() }, false);
            assert_eq!(found.len(), self.expected.len());
            found
                .iter()
                .zip(&self.expected)
                .for_each(|(found, (case, expected))| assert_eq!(found, expected, "{case}"));
        }
    }
}

/// The number as a constant, and in a variable.
fn operand(builder: &mut Builder, number: i64, constant: bool) -> Atom {
    if constant {
        Atom::Int(number)
    } else {
        builder.binary(Binary::Int(IntOp::Or), Atom::Int(number), Atom::Int(number))
    }
}

fn divided(division: Division, a: i64, b: i64) -> Option<i64> {
    let (quotient, remainder) = (a.checked_div(b)?, a % b);
    let rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
    Some(match division {
        Division::Quot => quotient,
        Division::Rem => remainder,
        Division::Div => quotient - i64::from(rounded_up),
        Division::Mod => remainder + if rounded_up { b } else { 0 },
        Division::UnsignedDiv => (a as u64 / b as u64) as i64,
        Division::UnsignedMod => (a as u64 % b as u64) as i64,
    })
}

#[test]
fn division() {
    use Division::*;
    let mut table = Table::new();
    for division in [Quot, Rem, Div, Mod, UnsignedDiv, UnsignedMod] {
        for divisor in [1, 2, 3, 7, 10, 1 << 32, 1_000_000_007, (1 << 62) + 1, 1 << 62, MAX, -1, -7, MIN] {
            let near_a_multiple = [MAX - MAX % divisor, (MAX - MAX % divisor).wrapping_sub(1)];
            let inputs = EDGES.into_iter().chain(near_a_multiple);
            let cases: Vec<_> = inputs.filter_map(|input| Some((input, divided(division, input, divisor)?))).collect();
            for constant in [true, false] {
                table.add(&format!("{division:?} by {divisor}"), &cases, |builder, input| {
                    let divisor = operand(builder, divisor, constant);
                    builder.binary(Binary::Divide(division), input, divisor)
                });
            }
        }
    }
    table.check();
}

#[test]
fn overflow() {
    const OVERFLOW: i64 = 12345;
    let checked = |op, a: i64, b: i64| match op {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Sub => a.checked_sub(b),
        Arithmetic::Mul => a.checked_mul(b),
    };
    let mut table = Table::new();
    for op in [Arithmetic::Add, Arithmetic::Sub, Arithmetic::Mul] {
        for other in [0, 1, -1, 2, 9, 1 << 32, MAX, MIN] {
            for (constant, first) in [(true, true), (true, false), (false, false)] {
                let result = |input| if first { checked(op, other, input) } else { checked(op, input, other) };
                let cases = EDGES.map(|input| (input, result(input).unwrap_or(OVERFLOW)));
                table.add(&format!("{op:?} with {other}"), &cases, |builder, input| {
                    let other = operand(builder, other, constant);
                    let [left, right] = if first { [other, input] } else { [input, other] };
                    let overflows = builder.binary(Binary::Overflows(op), left, right);
                    builder.leave_if(overflows, Jump::new(Cont::Return, [Atom::Int(OVERFLOW)]), true);
                    builder.binary(Binary::Exact(op), left, right)
                });
            }
        }
    }
    table.check();
}

#[test]
fn rounding_to_an_integer_does_not_depend_on_the_mode() {
    for mode in 0..4 {
        let mut table = Table::new();
        let (name, params) = ("set_rounding_mode".into(), [Ty::Int][..].into());
        let function =
            table.script.program.foreigns.push(ForeignDef { name, params, result: None, effect: ForeignEffect::Any });
        table.script.main.effect(Op::Foreign { function, args: Atoms::from_slice(&[Atom::Int(mode)]) });
        add_roundings(&mut table);
        table.check();
    }
}

fn add_roundings(table: &mut Table) {
    let sizes =
        [0.0, 1e-30, 0.3, 0.49999999999999994, 0.5, 1.5, 2.5, 2.7, 8388607.5, 4503599627370495.5, 9e15, f64::INFINITY];
    let inputs = || sizes.into_iter().flat_map(|size| [size, -size]);
    for (op, round) in [
        (RealUnary::Floor, f64::floor as fn(f64) -> f64),
        (RealUnary::Ceiling, f64::ceil),
        (RealUnary::Truncate, f64::trunc),
        (RealUnary::Nearest, f64::round_ties_even),
    ] {
        let double = |x: f64| (x.to_bits() as i64, round(x).to_bits() as i64);
        let single = |x: f64| ((x as f32).to_bits().into(), (round((x as f32).into()) as f32).to_bits().into());
        for (ty, cases) in
            [(Ty::Real, inputs().map(double).collect::<Vec<_>>()), (Ty::Real32, inputs().map(single).collect())]
        {
            table.add(&format!("{op:?} of {ty:?}"), &cases, |builder, bits| {
                let from_bits = if ty == Ty::Real { Unary::RealFromBits } else { Unary::Real32FromBits };
                let real = builder.op(Op::Unary { op: from_bits, operand: bits }, ty);
                let rounded = builder.op(Op::Unary { op: Unary::Real(op), operand: real }, ty);
                builder.unary(Unary::RealToBits, rounded)
            });
        }
    }
}

#[test]
fn switches() {
    let dense_from = |first: i64| (0..7).map(|step| first + step * 2).collect::<Vec<_>>();
    let mut table = Table::new();
    for keys in [vec![], vec![7], EDGES.to_vec(), dense_from(1), dense_from(-5), dense_from(MIN), dense_from(MAX - 12)]
    {
        let near = keys.iter().flat_map(|key| [-1, 0, 1, 1 << 32].map(|step| key.wrapping_add(step)));
        let position = |input| keys.iter().position(|&key| key == input).unwrap_or(keys.len()) as i64;
        let cases: Vec<_> = near.chain(EDGES).map(|input| (input, position(input))).collect();
        table.add(&format!("switch on {keys:?}"), &cases, |builder, on| {
            let join = builder.block(&[Ty::Int]);
            let jumps = (0..=keys.len() as i64).map(|at| Jump::new(Cont::Block(join), [Atom::Int(at)])).collect();
            builder.exit(Exit::Switch { on, keys: keys.clone(), jumps });
            builder.enter(join)[0]
        });
    }
    table.check();
}
