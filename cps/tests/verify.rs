//! The verifier refuses each kind of fault, in a program that is otherwise right.

use smallvec::smallvec;
use tertium_cps::ir::*;

/// Verifies a `main` that branches on its parameter, where `write` fills one arm and is given a value of the other.
fn verified(write: impl FnOnce(&mut Builder, Layout, Atom)) -> Result<(), String> {
    let mut program = Program::default();
    let pair = program.layouts.push(LayoutDef::record("pair", smallvec![Ty::Int, Ty::Ptr]));
    let mut code = Builder::new("main", &[Ty::Int], smallvec![Ty::Int]);
    let (then, _) = code.branch(code.params()[0]);
    let elsewhere = code.op(Op::Copy, &[Atom::Int(1)], Ty::Int);
    code.jump(Cont::Return, &[elsewhere]);
    code.enter(then);
    write(&mut code, pair, elsewhere);
    program.main = Some(program.functions.push(code.function));
    verify(&program)
}

#[track_caller]
fn assert_fault(words: &str, write: impl FnOnce(&mut Builder, Layout, Atom)) {
    let fault = verified(write).unwrap_err();
    assert!(fault.contains(words), "{fault}");
}

fn new_pair(code: &mut Builder, pair: Layout) -> Atom {
    code.op(Op::Alloc(pair), &[Atom::Int(1), Atom::Immediate(0)], Ty::Ptr)
}

#[test]
fn a_right_program_passes() {
    let result = verified(|code, pair, _| {
        let object = new_pair(code, pair);
        let first = code.op(Op::Load(pair, 0), &[object], Ty::Int);
        code.jump(Cont::Return, &[first]);
    });
    assert_eq!(result, Ok(()));
}

#[test]
fn faults_of_scope_and_control_are_found() {
    assert_fault("out of scope", |code, _, elsewhere| code.jump(Cont::Return, &[elsewhere]));
    assert_fault("a jump to the entry", |code, _, _| code.jump(Cont::Block(Block::ENTRY), &[Atom::Int(0)]));
    assert_fault("a repeated key", |code, _, _| {
        let jumps = vec![Jump::new(Cont::Return, [Atom::Int(0)]); 3];
        code.exit(Exit::Switch { on: Atom::Int(0), keys: vec![1, 1], jumps });
    });
}

#[test]
fn faults_of_type_are_found() {
    assert_fault("[Ptr] where [Int] belongs", |code, _, _| code.jump(Cont::Return, &[Atom::Immediate(0)]));
    assert_fault("[Int] where [Ptr] belongs", |code, pair, _| {
        let object = new_pair(code, pair);
        code.op(Op::Load(pair, 1), &[object], Ty::Int);
    });
    assert_fault("a write to an immutable object", |code, pair, _| {
        let object = new_pair(code, pair);
        code.effect(Op::Store(pair, 0), &[object, Atom::Int(2)]);
    });
}
