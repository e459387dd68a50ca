//! Random graphs, irreducible ones too, in which numbers and pointers live across calls, handlers and collections.
//! Each program folds what it sees into a sum, which an interpreter also computes.

use crate::{Script, run};
use fastrand::Rng;
use tertium_backend::Options;
use tertium_cps::ir::Ty::{Int, Real};
use tertium_cps::ir::{
    Atom, Binary, Block, Builder, Call, Callee, Comparison, Cont, Contents, Exit, Func, Function, Graph, IntOp, Jump,
    Layout, LayoutDef, Op, Position, Program, Static, Ty, Unary, Vars,
};

/// So that any node can be raised, a node is an exception.
const NODE: Ty = Ty::EXN;
/// The arguments and the results of every function: more than the registers hold.
const WIDE: &[Ty] = &[Int, NODE, Int, Real, Int, Int, NODE, Int, NODE];
const RAISED: &[Ty] = &Ty::RAISED;
const BLOCKS: usize = 14;
const FUEL: i64 = 150;

/// Every pointer is to a node: a number and another node. Two static ones hold the sum and the fuel.
struct Generator {
    random: Rng,
    node: Layout,
    sum: Atom,
    fuel: Atom,
}

impl Generator {
    fn function(&mut self, callee: Option<Func>) -> Function {
        let mut builder = Builder::new("random", WIDE, WIDE);
        for _ in 1..BLOCKS {
            builder.block([&[][..], &[], &[NODE], RAISED, WIDE][self.random.usize(..5)]);
        }
        // The shape comes first, since it decides what is in scope.
        for at in 0..BLOCKS {
            builder.enter(Block::from_u32(at as u32));
            let exit = self.exit(&builder.function, at, callee);
            builder.exit(exit);
        }
        let graph = Graph::of(&builder.function);
        let mut scopes = vec![Vec::new(); BLOCKS];
        for &block in &graph.order {
            let mut scope = scopes[graph.immediate_dominator(block).as_u32() as usize].clone();
            scope.extend(builder.enter(block));
            self.fill(&mut builder, &mut scope);
            scopes[block.as_u32() as usize] = scope;
        }
        builder.function
    }

    /// Only the first jump of a branch goes backwards.
    fn exit(&mut self, function: &Function, at: usize, callee: Option<Func>) -> Exit {
        let mut target = |first: usize, takes: Option<&[Ty]>, otherwise: Cont| {
            let conts = (first..BLOCKS).map(|at| Cont::Block(Block::from_u32(at as u32)));
            let fitting: Vec<Cont> = conts.filter(|&to| takes.is_none_or(|tys| *function.takes(to) == *tys)).collect();
            self.random
                .choice(&fitting[..fitting.len().min(if first > at { 2 } else { BLOCKS })])
                .map_or(otherwise, |&to| to)
        };
        let (returns, raises) = (target(at + 1, Some(WIDE), Cont::Return), target(at + 1, Some(RAISED), Cont::Raise));
        let (onwards, anywhere) = (target(at + 1, None, Cont::Return), target(1, None, Cont::Return));
        let jump = |to| Jump::new(to, function.takes(to).into_iter().map(Atom::blank));
        let branch = |to, check| Exit::Branch { on: Atom::Int(0), jumps: Box::new([jump(to), jump(onwards)]), check };
        match (self.random.usize(..12), callee) {
            (0..4, Some(callee)) => Exit::Call(Call {
                callee: Callee::Direct { function: callee, args: WIDE.iter().copied().map(Atom::blank).collect() },
                position: Position::default(),
                returns: Some(returns),
                raises: if self.random.bool() { raises } else { Cont::Raise },
            }),
            (4, _) => Exit::Jump(jump(onwards)),
            (5, _) => branch(Cont::Raise, self.random.bool()),
            _ => branch(anywhere, self.random.usize(..5) == 0),
        }
    }

    fn pick(&mut self, function: &Function, scope: &[Atom], ty: Ty) -> Atom {
        let fitting: Vars =
            scope.iter().filter_map(|atom| atom.as_var()).filter(|&var| function.vars[var] == ty).collect();
        self.random.choice(&fitting).map_or(Atom::Immediate(0), |&var| Atom::Var(var))
    }

    fn fill(&mut self, builder: &mut Builder, scope: &mut Vec<Atom>) {
        for _ in 0..self.random.usize(..5) {
            let [number, node, other, real] = [Int, NODE, NODE, Real].map(|ty| self.pick(&builder.function, scope, ty));
            match self.random.usize(..8) {
                0 | 1 => {
                    scope.push(builder.op(Op::Alloc { layout: self.node, fields: [number, node][..].into() }, NODE))
                }
                2 => scope.push(builder.op(Op::Load { field: self.node.field(1), object: node }, NODE)),
                3 => builder.effect(Op::Store { field: self.node.field(1), object: node, value: other }),
                4 => scope.push(builder.op(Op::Unary { op: Unary::ToReal, operand: number }, Real)),
                5 => scope.push(builder.op(Op::Unary { op: Unary::RealToInt, operand: real }, Int)),
                _ => scope.push(self.observe(builder, number, node)),
            }
        }
        let mut exit = std::mem::take(&mut builder.function.blocks[builder.current].exit);
        let mut types = match &exit {
            Exit::Call(_) => WIDE.to_vec(),
            _ => exit.tested().map(|_| Int).into_iter().collect(),
        };
        types.extend(exit.jumps().iter().flat_map(|jump| builder.function.takes(jump.to)));
        let mut types = types.into_iter();
        exit.for_each_atom_mut(|atom| *atom = self.pick(&builder.function, scope, types.next().unwrap()));
        if let Exit::Branch { on, .. } = &mut exit {
            let node = self.pick(&builder.function, scope, NODE);
            let sum = self.observe(builder, *on, node);
            let fuel = builder.op(Op::Load { field: self.node.field(0), object: self.fuel }, Int);
            let fuel = builder.binary(Binary::Int(IntOp::Add), fuel, Atom::Int(-1));
            builder.effect(Op::Store { field: self.node.field(0), object: self.fuel, value: fuel });
            let toss = builder.binary(Binary::Int(IntOp::ShiftRight), sum, Atom::Int(56));
            *on = builder.binary(Binary::Compare(Comparison::Less), toss, fuel);
        }
        builder.exit(exit);
    }

    fn observe(&self, builder: &mut Builder, number: Atom, node: Atom) -> Atom {
        let mut sum = builder.op(Op::Load { field: self.node.field(0), object: self.sum }, Int);
        for seen in [number, builder.op(Op::Load { field: self.node.field(0), object: node }, Int)] {
            sum = builder.binary(Binary::Int(IntOp::Add), sum, seen);
            sum = builder.binary(Binary::Int(IntOp::Mul), sum, Atom::Int(0x5851_f42d_4c95_7f2d));
        }
        builder.effect(Op::Store { field: self.node.field(0), object: self.sum, value: sum });
        sum
    }
}

fn random_program(seed: u64) -> Program {
    let mut script = Script::new();
    let node = script.program.types.layouts.push(LayoutDef {
        mutable: true,
        member_of: Some(NODE),
        ..LayoutDef::record("node", &[Int, NODE])
    });
    let [sum, fuel] = [1, FUEL].map(|number| {
        let contents = Contents::Record(node, vec![Atom::Int(number), Atom::Static(Static::from_u32(0))]);
        Atom::Static(script.program.new_static(contents))
    });
    let mut generator = Generator { random: Rng::with_seed(seed), node, sum, fuel };
    let outermost = (0..3).fold(None, |callee, _| Some(script.program.functions.push(generator.function(callee))));
    let main = &mut script.main;
    let args = (1..).zip(WIDE).map(|(number, &ty)| match ty {
        NODE => main.op(Op::Alloc { layout: node, fields: [Atom::Int(number), sum][..].into() }, NODE),
        Real => Atom::Real(8f64.to_bits()),
        _ => Atom::Int(number),
    });
    let (args, raised) = (args.collect(), main.block(RAISED));
    let results = main.call_for(Callee::Direct { function: outermost.unwrap(), args }, WIDE, Cont::Block(raised));
    generator.observe(main, results[7], results[8]);
    main.jump(Cont::Block(raised), &[results[6], Atom::Immediate(0)]);
    let last = main.enter(raised)[0];
    let sum = generator.observe(main, Atom::Int(0), last);
    script.print(sum);
    script.finish()
}

/// A pointer is the position of a node, with the static ones first.
struct Interpreter<'a> {
    program: &'a Program,
    nodes: Vec<[i64; 2]>,
    printed: Vec<i64>,
}

impl Interpreter<'_> {
    /// Gives the way out, and its values.
    fn call(&mut self, function: Func, mut values: Vec<i64>) -> (Cont, Vec<i64>) {
        let function = &self.program.functions[function];
        let (mut vars, mut next) = (vec![0; function.vars.len()], Cont::Block(Block::ENTRY));
        while let Cont::Block(block) = next {
            let block = &function.blocks[block];
            block.params.iter().zip(values).for_each(|(param, value)| vars[param.as_u32() as usize] = value);
            for stmt in &block.body {
                let value = self.operate(&stmt.op, &evaluate(&vars, &stmt.op.operands()));
                stmt.result.into_iter().for_each(|result| vars[result.as_u32() as usize] = value);
            }
            (next, values) =
                if let Exit::Call(Call { callee: Callee::Direct { function: callee, args }, returns, raises, .. }) =
                    &block.exit
                {
                    let (way, values) = self.call(*callee, evaluate(&vars, args));
                    (if way == Cont::Raise { *raises } else { returns.unwrap() }, values)
                } else {
                    let jump = &block.exit.jumps()[usize::from(evaluate(&vars, block.exit.tested().as_slice()) == [0])];
                    (jump.to, evaluate(&vars, &jump.args))
                };
        }
        (next, values)
    }

    fn operate(&mut self, op: &Op, args: &[i64]) -> i64 {
        match *op {
            Op::Load { field, .. } => return self.nodes[args[0] as usize][field.index as usize],
            Op::Binary { op: Binary::Int(IntOp::Add), .. } => return args[0].wrapping_add(args[1]),
            Op::Binary { op: Binary::Int(IntOp::Mul), .. } => return args[0].wrapping_mul(args[1]),
            Op::Binary { op: Binary::Int(IntOp::ShiftRight), .. } => return (args[0] as u64 >> args[1]) as i64,
            Op::Binary { op: Binary::Compare(comparison), .. } => return comparison.holds(args[0], args[1]).into(),
            Op::Unary { op: Unary::ToReal, .. } => return (args[0] as f64).to_bits() as i64,
            Op::Unary { op: Unary::RealToInt, .. } => return f64::from_bits(args[0] as u64) as i64,
            Op::Alloc { .. } => self.nodes.push([args[0], args[1]]),
            Op::Store { field, .. } => self.nodes[args[0] as usize][field.index as usize] = args[1],
            _ => self.printed.extend(args),
        }
        self.nodes.len() as i64 - 1
    }
}

fn evaluate(vars: &[i64], atoms: &[Atom]) -> Vec<i64> {
    let value = |atom: &Atom| match *atom {
        Atom::Var(var) => vars[var.as_u32() as usize],
        Atom::Int(number) => number,
        Atom::Real(bits) => bits as i64,
        Atom::Immediate(site) => site.into(),
        Atom::Static(object) => object.as_u32().into(),
        other => unreachable!("{other:?} is never generated"),
    };
    atoms.iter().map(value).collect()
}

#[test]
fn random_graphs_agree_with_an_interpreter() {
    let count = std::env::var("TERTIUM_GRAPHS").map_or(300, |count| count.parse().unwrap());
    for seed in 0..count {
        let program = random_program(seed);
        let mut interpreter = Interpreter { program: &program, nodes: vec![[1, 0], [FUEL, 0]], printed: Vec::new() };
        interpreter.call(program.main.unwrap(), Vec::new());
        let options = Options { optimize: seed % 4 != 0, interruptible: seed % 3 == 0, ..Options::default() };
        assert_eq!(run(&program, options, true), interpreter.printed, "seed {seed}");
    }
}
