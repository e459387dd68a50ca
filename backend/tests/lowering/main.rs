//! Runs CPS programs that are built here, in shapes that source programs reach only by luck.

mod graphs;
mod operations;

use tertium_backend::{Jit, Options};
use tertium_cps::ir::*;
use tertium_runtime::{Config, Limits, Machine, Outcome};

/// A program whose main function is being written.
struct Script {
    program: Program,
    main: Builder,
    put_int: Foreign,
    end_line: Foreign,
}

impl Script {
    fn new() -> Script {
        let mut program = Program::default();
        let mut foreign = |name: &str, params: &[Ty]| {
            program.foreigns.push(ForeignDef { name: name.into(), params: params.into(), result: None, pure: false })
        };
        let (put_int, end_line) = (foreign("put_int", &[Ty::Int]), foreign("end_line", &[]));
        Script { program, main: Builder::new("main", &[], Tys::new()), put_int, end_line }
    }

    fn print(&mut self, number: Atom) {
        self.main.effect(Op::Foreign(self.put_int), &[number]);
        self.main.effect(Op::Foreign(self.end_line), &[]);
    }

    fn finish(mut self) -> Program {
        self.main.jump(Cont::Return, &[]);
        self.program.main = Some(self.program.functions.push(self.main.function));
        assert_eq!(verify(&self.program), Ok(()));
        self.program
    }
}

/// The numbers that the program prints.
#[allow(unsafe_code, reason = "the JIT's boundary")]
fn run(program: &Program, options: Options, gc_stress: bool) -> Vec<i64> {
    let mut jit = Jit::new(Options { verify: true, ..options }).unwrap();
    let image = jit.load(program).unwrap_or_else(|error| panic!("{error}"));
    let limits = Limits { gc_stress, ..Limits::default() };
    let mut machine = Machine::new(Config { limits, capture_output: true, ..Config::default() }).unwrap();
    // SAFETY: the image is new, and the machine is dropped before the JIT.
    let run = unsafe { machine.run(&*image) };
    assert_eq!(run.outcome, Outcome::Returned(0));
    String::from_utf8(run.stdout).unwrap().lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn a_record_that_is_too_wide_is_refused_by_name() {
    let mut script = Script::new();
    script.program.layouts.push(LayoutDef::record("wide", vec![Ty::Ptr; 4096].into()));
    let error = Jit::new(Options::default()).unwrap().load(&script.finish()).unwrap_err().to_string();
    assert!(error.contains("`wide`") && error.contains("limit") && error.contains("4095"), "{error}");
}

#[test]
fn a_long_run_of_objects_is_split() {
    let mut script = Script::new();
    let link = script.program.layouts.push(LayoutDef::record("link", [&[Ty::Int; 99][..], &[Ty::Ptr]].concat().into()));
    let mut chain = Atom::Immediate(0);
    for number in 0..200 {
        chain = script.main.op(Op::Alloc(link), &[&[Atom::Int(number); 99][..], &[chain]].concat(), Ty::Ptr);
    }
    for _ in 0..200 {
        let number = script.main.op(Op::Load(link, 98), &[chain], Ty::Int);
        script.print(number);
        chain = script.main.op(Op::Load(link, 99), &[chain], Ty::Ptr);
    }
    assert_eq!(run(&script.finish(), Options::default(), true), (0..200).rev().collect::<Vec<_>>());
}
