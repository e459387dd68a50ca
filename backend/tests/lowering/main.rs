//! Runs CPS programs that are built here, in shapes that source programs reach only by luck.

mod graphs;
mod operations;

use tertium_backend::{Jit, Options};
use tertium_cps::ir::{
    Atom, Builder, Cont, DatatypeDef, Foreign, ForeignDef, ForeignEffect, LayoutDef, Op, Program, Stage, Ty,
};
use tertium_cps::verify;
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
        program.stage = Stage::Expanded;
        let mut foreign = |name: &str, params: &[Ty]| {
            program.foreigns.push(ForeignDef {
                name: name.into(),
                params: params.into(),
                result: None,
                effect: ForeignEffect::Any,
            })
        };
        let (put_int, end_line) = (foreign("put_int", &[Ty::Int]), foreign("end_line", &[]));
        Script { program, main: Builder::new("main", &[], &[]), put_int, end_line }
    }

    fn print(&mut self, number: Atom) {
        self.main.effect(Op::Foreign { function: self.put_int, args: [number][..].into() });
        self.main.effect(Op::Foreign { function: self.end_line, args: Default::default() });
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
    script.program.types.layouts.push(LayoutDef::record("wide", &[Ty::BYTES; 4096]));
    let error = Jit::new(Options::default()).unwrap().load(&script.finish()).unwrap_err().to_string();
    assert!(error.contains("`wide`") && error.contains("limit") && error.contains("4095"), "{error}");
}

#[test]
fn a_long_run_of_objects_is_split() {
    let mut script = Script::new();
    let types = &mut script.program.types;
    let list = Ty::Data(types.datatypes.push(DatatypeDef { name: "list".into(), immediates: vec![0] }));
    let link = LayoutDef::record("link", &[&[Ty::Int; 99][..], &[list]].concat());
    let link = types.layouts.push(LayoutDef { member_of: Some(list), ..link });
    let mut chain = Atom::Immediate(0);
    for number in 0..200 {
        chain = script.main.alloc(&script.program.types, link, &[&[Atom::Int(number); 99][..], &[chain]].concat());
    }
    for _ in 0..200 {
        let number = script.main.load(&script.program.types, link, 98, chain);
        script.print(number);
        chain = script.main.load(&script.program.types, link, 99, chain);
    }
    assert_eq!(run(&script.finish(), Options::default(), true), (0..200).rev().collect::<Vec<_>>());
}
