//! Tests, jumps, branches and switches.

use super::state::{INT, Lowering, Test};
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value, types};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use tertium_cps::ir::{
    Arithmetic, Atom, Binary, Block, BlockDef, Comparison, Cont, Exit, Function, Graph, Jump, Op, Step, Stmt, Unary,
};
use tertium_runtime::abi;

/// A switch with fewer keys than this compares, which is also easier to predict.
const LEAST_FOR_A_TABLE: usize = 5;
const MOST_IN_A_ROW: usize = 3;
const MOST_SELECTED: usize = 2;

pub fn doomed(function: &Function, graph: &Graph) -> SecondaryMap<Block, bool> {
    let mut doomed = SecondaryMap::with_capacity(function.blocks.len());
    for &block in graph.order.iter().rev() {
        doomed[block] = function.blocks[block].exit.conts().all(|cont| is_doomed(&doomed, cont));
    }
    doomed
}

fn is_doomed(doomed: &SecondaryMap<Block, bool>, cont: Cont) -> bool {
    cont == Cont::Raise || cont.as_block().is_some_and(|block| doomed[block])
}

/// Which jump of a branch on this test is seldom taken. The least integer is a mark more often than it is a number.
fn rare_outcome(test: &Stmt) -> Option<usize> {
    let Op::Binary { op: Binary::Compare(comparison), right: Atom::Int(i64::MIN), .. } = test.op else { return None };
    [Comparison::Equal, Comparison::NotEqual].iter().position(|&other| other == comparison)
}

fn condition(comparison: Comparison) -> (IntCC, FloatCC) {
    match comparison {
        Comparison::Equal => (IntCC::Equal, FloatCC::Equal),
        Comparison::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
        Comparison::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
        Comparison::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Comparison::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Comparison::GreaterOrEqual => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}

impl<'a> Lowering<'a> {
    /// The block's last statement, if it is a test that only the branch reads.
    pub(super) fn fused_test(&self, block: &'a BlockDef) -> Option<&'a Stmt> {
        let Exit::Branch { on: Atom::Var(on), .. } = block.exit else { return None };
        block.body.last().filter(|last| last.result == Some(on) && self.liveness.uses[on] == 1 && last.op.is_test())
    }

    fn test(&mut self, op: &Op) -> Test {
        match *op {
            Op::Binary { op, left, right } => self.binary_test(op, left, right),
            Op::Unary { op: Unary::IsImmediate, operand } => self.is_immediate(operand),
            Op::Unary { op: Unary::Exceeds(width), operand } => {
                Test::Ints(IntCC::NotEqual, self.wrap(width, operand), self.value(operand))
            }
            Op::Inspect { step: Step::Is(test), thunk } => self.thunk_test(test, thunk),
            _ => unreachable!("{op:?} is no test"),
        }
    }

    pub(super) fn is_immediate(&mut self, pointer: Atom) -> Test {
        Test::Ints(IntCC::UnsignedLessThan, self.value(pointer), self.int(abi::IMMEDIATE_LIMIT as i64))
    }

    fn binary_test(&mut self, op: Binary, first: Atom, second: Atom) -> Test {
        let (left, right) = (self.value(first), self.value(second));
        match op {
            Binary::Compare(comparison) => Test::Ints(condition(comparison).0, left, right),
            Binary::CompareUnsigned(comparison) => Test::Ints(condition(comparison).0.unsigned(), left, right),
            Binary::CompareReals(comparison) => Test::Reals(condition(comparison).1, left, right),
            Binary::Overflows(op) => {
                let (left, right) =
                    if first.is_constant() && op != Arithmetic::Sub { (right, left) } else { (left, right) };
                let (result, flag) = match op {
                    Arithmetic::Add => self.ins().sadd_overflow(left, right),
                    Arithmetic::Sub => self.ins().ssub_overflow(left, right),
                    Arithmetic::Mul => self.ins().smul_overflow(left, right),
                };
                Test::Overflow(result, flag)
            }
            _ => unreachable!("{op:?} is no test"),
        }
    }

    /// A value that is not 0 when the test holds.
    fn compute(&mut self, test: Test) -> Value {
        match test {
            Test::Ints(condition, left, right) => self.ins().icmp(condition, left, right),
            Test::Reals(condition, left, right) => self.ins().fcmp(condition, left, right),
            Test::NotZero(value) | Test::Overflow(_, value) => value,
        }
    }

    pub(super) fn truth_value(&mut self, op: &Op) -> Value {
        let flag = match self.test(op) {
            Test::NotZero(value) => self.ins().icmp_imm_s(IntCC::NotEqual, value, 0),
            test => self.compute(test),
        };
        self.ins().uextend(INT, flag)
    }

    pub(super) fn jump(&mut self, jump: &Jump) {
        let args = jump.args.iter().map(|&arg| self.peek(arg)).collect();
        self.continue_at(jump.to, args);
    }

    fn is_unlikely(&self, jump: &Jump) -> bool {
        is_doomed(&self.doomed, jump.to) && !self.doomed[self.block]
    }

    /// A block that makes the jump.
    fn jump_aside(&mut self, jump: &'a Jump, rare: bool) -> clif::Block {
        if !(rare && jump.to == Cont::Raise && jump.args.iter().all(|arg| arg.is_constant())) {
            return self.aside(rare || self.is_unlikely(jump), |this| this.jump(jump));
        }
        if let Some(&block) = self.failures.get(&jump.args[..]) {
            return block;
        }
        let block = self.aside(true, |this| this.fail(&jump.args));
        self.failures.insert(&jump.args, block);
        block
    }

    /// Whether the branch only chooses among a few integers that are at hand, as `max` does.
    fn is_selection(&self, [first, second]: &[Jump; 2]) -> bool {
        let is_at_hand = |atom: &Atom| match *atom {
            Atom::Var(var) => self.function.vars[var].is_integer() && self.places[var].register.is_some(),
            _ => matches!(atom, Atom::Int(_)),
        };
        let differing = || first.args.iter().zip(&second.args).filter(|(a, b)| a != b);
        first.to == second.to
            && differing().count() <= MOST_SELECTED
            && differing().all(|(a, b)| is_at_hand(a) && is_at_hand(b))
    }

    /// Chooses without a branch, which such data would often mispredict.
    fn select(&mut self, test: Test, [first, second]: &[Jump; 2]) {
        let condition = self.compute(test);
        let choose = |(&a, &b): (&Atom, &Atom)| {
            let value = self.peek(a);
            let other = (a != b).then(|| self.peek(b));
            other.map_or(value, |other| self.ins().select(condition, value, other))
        };
        let args = first.args.iter().zip(&second.args).map(choose).collect();
        self.continue_at(first.to, args);
    }

    pub(super) fn branch(&mut self, on: Atom, fused: Option<&'a Stmt>, jumps: &'a [Jump; 2], check: bool) {
        let mut test = match fused {
            Some(stmt) => {
                self.locate(stmt.position);
                self.test(&stmt.op)
            }
            None => Test::NotZero(self.value(on)),
        };
        let rare = if check { Some(0) } else { fused.and_then(rare_outcome) };
        if rare.is_none() && matches!(test, Test::Ints(..)) && self.is_selection(jumps) {
            return self.select(test, jumps);
        }
        let mut blocks = [0, 1].map(|at| self.jump_aside(&jumps[at], rare == Some(at)));
        // Cranelift lays the second block out next, so that should be the likely one, or the one that stays in a loop.
        let depth = |jump: &Jump| jump.to.as_block().map_or(0, |block| self.loops.depth[block]);
        let rank = |jump: &Jump| (!self.is_unlikely(jump), depth(jump));
        if let Test::Ints(condition, ..) = &mut test
            && rare.map_or_else(|| rank(&jumps[0]) > rank(&jumps[1]), |at| at == 1)
        {
            *condition = condition.complement();
            blocks.reverse();
        }
        let condition = self.compute(test);
        let branch = self.ins().brif(condition, blocks[0], &[], blocks[1], &[]);
        if let (Test::Overflow(result, _), Some(&Op::Binary { op: Binary::Overflows(op), left, right })) =
            (test, fused.map(|stmt| &stmt.op))
        {
            self.mark(branch);
            if let Some(next) = jumps[1].to.as_block().filter(|&next| self.graph.predecessors(next).len() == 1) {
                self.checked.insert(next, (op, [left, right], result));
            }
        }
    }

    pub(super) fn switch(&mut self, on: Atom, keys: &[i64], jumps: &'a [Jump]) {
        let small = self.function.blocks[self.block].body.last().is_some_and(|last| {
            matches!(last.op, Op::Unary { op: Unary::Tag | Unary::ImmediateValue, .. })
                && last.result.map(Atom::Var) == Some(on)
        });
        let on = self.value(on);
        let mut made: FxHashMap<(Cont, &[Atom]), clif::Block> = FxHashMap::default();
        let mut block_for =
            |jump: &'a Jump| *made.entry((jump.to, &jump.args)).or_insert_with(|| self.jump_aside(jump, false));
        let mut cases: Vec<_> = keys.iter().zip(jumps).map(|(&key, jump)| (key, block_for(jump))).collect();
        let otherwise = block_for(&jumps[keys.len()]);
        cases.sort_unstable();
        self.search(on, small, &cases, otherwise);
    }

    /// `small` says that the value is known to fit in 32 bits.
    fn search(&mut self, on: Value, small: bool, cases: &[(i64, clif::Block)], otherwise: clif::Block) {
        if cases.len() <= MOST_IN_A_ROW {
            for &(key, block) in cases {
                let equal = self.ins().icmp_imm_s(IntCC::Equal, on, key);
                self.leave_if(equal, block);
            }
            return self.goto(otherwise, &[]);
        }
        let (least, greatest) = (cases[0].0, cases[cases.len() - 1].0);
        if cases.len() >= LEAST_FOR_A_TABLE && greatest.abs_diff(least) < 4 * cases.len() as u64 {
            return self.jump_table(on, small, cases, otherwise);
        }
        let (low, high) = cases.split_at(cases.len() / 2);
        let upper = self.aside(false, |this| this.search(on, small, high, otherwise));
        let is_high = self.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, on, high[0].0);
        self.leave_if(is_high, upper);
        self.search(on, small, low, otherwise);
    }

    fn jump_table(&mut self, on: Value, small: bool, cases: &[(i64, clif::Block)], otherwise: clif::Block) {
        let (least, greatest) = (cases[0].0, cases[cases.len() - 1].0);
        let first = if (0..8).contains(&least) { 0 } else { least };
        let index = if first == 0 { on } else { self.ins().iadd_imm_s(on, first.wrapping_neg()) };
        // The table checks only the low half of its index.
        if !(small && first == 0) {
            let outside = self.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, index, greatest - first);
            self.leave_if(outside, otherwise);
        }
        let index = self.ins().ireduce(types::I32, index);
        let mut blocks = vec![otherwise; (greatest - first) as usize + 1];
        cases.iter().for_each(|&(key, block)| blocks[(key - first) as usize] = block);
        let mut call = |block| self.cursor.func.dfg.block_call(block, &[]);
        let table = clif::JumpTableData::new(call(otherwise), &blocks.into_iter().map(call).collect::<Vec<_>>());
        let table = self.cursor.func.create_jump_table(table);
        self.ins().br_table(index, table);
    }
}
