//! Tests, jumps, branches and switches.

use super::*;
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use tertium_runtime::abi::{self, Header, Kind};

/// A switch with fewer keys than this compares, which is also easier to predict.
const LEAST_FOR_A_TABLE: usize = 5;
const MOST_IN_A_ROW: usize = 3;

/// A condition that is yet to be computed, so that it can still be turned round.
#[derive(Clone, Copy)]
enum Test {
    Ints(IntCC, Value, Value),
    Reals(FloatCC, Value, Value),
    NotZero(Value),
    /// The result and the flag.
    Overflow(Value, Value),
}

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
    match (test.op, &test.args[..]) {
        (Op::Compare(Comparison::Equal), [_, Atom::Int(i64::MIN)]) => Some(0),
        (Op::Compare(Comparison::NotEqual), [_, Atom::Int(i64::MIN)]) => Some(1),
        _ => None,
    }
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
        use Op::*;
        let Exit::Branch { on: Atom::Var(on), .. } = block.exit else { return None };
        block.body.last().filter(|last| last.result == Some(on) && self.liveness.uses[on] == 1).filter(|last| {
            matches!(
                last.op,
                Overflows(_) | Compare(_) | CompareUnsigned(_) | CompareReals(_) | IsImmediate | HasKind(_) | IsThunk
            )
        })
    }

    fn test(&mut self, stmt: &Stmt) -> Test {
        let args = self.values(&stmt.args);
        match stmt.op {
            Op::Compare(comparison) => Test::Ints(condition(comparison).0, args[0], args[1]),
            Op::CompareUnsigned(comparison) => Test::Ints(condition(comparison).0.unsigned(), args[0], args[1]),
            Op::CompareReals(comparison) => Test::Reals(condition(comparison).1, args[0], args[1]),
            Op::IsImmediate => Test::Ints(IntCC::UnsignedLessThan, args[0], self.int(abi::IMMEDIATE_LIMIT as i64)),
            Op::HasKind(kind) => {
                let bits = self.header_bits(args[0], Header::KIND_MASK);
                Test::Ints(IntCC::Equal, bits, self.int((crate::layout::kind(kind) as i64) << Header::KIND_SHIFT))
            }
            Op::IsThunk => Test::NotZero(self.header_bits(args[0], u64::from(Kind::THUNK_BIT) << Header::KIND_SHIFT)),
            Op::Overflows(op) => {
                let constant_first = stmt.args[0].is_constant() && op != Arithmetic::Sub;
                let (left, right) = if constant_first { (args[1], args[0]) } else { (args[0], args[1]) };
                let (result, flag) = match op {
                    Arithmetic::Add => self.ins().sadd_overflow(left, right),
                    Arithmetic::Sub => self.ins().ssub_overflow(left, right),
                    Arithmetic::Mul => self.ins().smul_overflow(left, right),
                };
                Test::Overflow(result, flag)
            }
            op => unreachable!("{op:?} is no test"),
        }
    }

    fn header_bits(&mut self, object: Value, mask: u64) -> Value {
        let header = self.ins().load(INT, TRUSTED, object, 0);
        self.ins().band_imm_u(header, mask as i64)
    }

    /// A value that is not 0 when the test holds.
    fn compute(&mut self, test: Test) -> Value {
        match test {
            Test::Ints(condition, left, right) => self.ins().icmp(condition, left, right),
            Test::Reals(condition, left, right) => self.ins().fcmp(condition, left, right),
            Test::NotZero(value) | Test::Overflow(_, value) => value,
        }
    }

    pub(super) fn truth_value(&mut self, stmt: &Stmt) -> Value {
        let flag = match self.test(stmt) {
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

    pub(super) fn branch(&mut self, on: Atom, fused: Option<&'a Stmt>, jumps: &'a [Jump; 2], check: bool) {
        let mut test = match fused {
            Some(stmt) => self.test(stmt),
            None => Test::NotZero(self.value(on)),
        };
        let rare = if check { Some(0) } else { fused.and_then(rare_outcome) };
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
        if let (Test::Overflow(result, _), Some(Stmt { op: Op::Overflows(op), args, .. })) = (test, fused) {
            self.cursor.func.set_srcloc(branch, overflow_branch());
            if let Some(next) = jumps[1].to.as_block().filter(|&next| self.graph.predecessors(next).len() == 1) {
                self.checked.insert(next, (*op, args, result));
            }
        }
    }

    pub(super) fn switch(&mut self, on: Atom, keys: &[i64], jumps: &'a [Jump]) {
        let small = self.function.blocks[self.block].body.last().is_some_and(|last| {
            matches!(last.op, Op::Tag | Op::ImmediateValue) && last.result.map(Atom::Var) == Some(on)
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
