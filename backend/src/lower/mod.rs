//! From a CPS function to Cranelift IR.
//!
//! Blocks are lowered in reverse postorder. Cranelift's values are for registers only: what lives across a call waits
//! in a stack slot that we manage (`places`), where the collector can find and change the pointers.

mod arithmetic;
mod branches;
mod calls;
mod division;
mod heap;
mod liveness;
mod loops;
mod objects;
mod places;
mod referent;

pub use referent::{Referent, name_referents};

use crate::compile::Unit;
use crate::{Error, Result};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{self as clif, InsertBuilder, InstBuilder, MemFlagsData, SourceLoc, Type, Value, types};
use cranelift_entity::SecondaryMap;
use liveness::Liveness;
use loops::Loops;
use places::{Edge, Place};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tertium_cps::ir::*;
use tertium_runtime::abi::WORD;

type Values = SmallVec<[Value; 8]>;

const INT: Type = types::I64;
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// Marks a branch that is the only reader of an overflow flag.
pub fn overflow_branch() -> SourceLoc {
    SourceLoc::new(1)
}

fn machine_type(ty: Ty) -> Type {
    match ty {
        Ty::Int | Ty::Ptr => INT,
        Ty::Real => types::F64,
        Ty::Real32 => types::F32,
    }
}

struct Lowering<'a> {
    unit: &'a Unit<'a>,
    function: &'a Function,
    graph: &'a Graph,
    liveness: &'a Liveness,
    loops: &'a Loops,
    /// By block, the bytes that the blocks after it can allocate under its heap check.
    demand: SecondaryMap<Block, usize>,
    /// The blocks from which every way ends in an exception.
    doomed: SecondaryMap<Block, bool>,
    cursor: FuncCursor<'a>,
    frame: clif::StackSlot,
    imports: referent::Imports,

    /// The block that is being lowered.
    block: Block,
    /// Whether the code at the cursor is rarely run.
    cold: bool,
    places: SecondaryMap<Var, Place>,
    heap: heap::Reservation,

    /// The edges that wait for their block to be lowered.
    waiting: SecondaryMap<Block, Vec<Edge>>,
    /// The loop headers that have been lowered, with what their back edges must bring.
    headers: FxHashMap<Block, places::Join>,
    /// By the block for no overflow, the operation that was checked and its result.
    checked: FxHashMap<Block, (Arithmetic, &'a [Atom], Value)>,
    /// The blocks that raise a constant exception.
    failures: FxHashMap<&'a [Atom], clif::Block>,
}

pub fn function(unit: &Unit, id: Func, target: &mut clif::Function) -> Result<()> {
    let function = &unit.program.functions[id];
    let graph = Graph::of(function);
    let liveness = Liveness::of(function, &graph);
    let frame_bytes = liveness.slot_count * WORD as u32;
    let frame = clif::StackSlotData::new(clif::StackSlotKind::ExplicitSlot, frame_bytes, WORD.ilog2() as u8);
    let mut lowering = Lowering {
        unit,
        function,
        graph: &graph,
        liveness: &liveness,
        loops: &Loops::of(function, &graph),
        demand: heap::demand(function, &graph, &unit.shapes),
        doomed: branches::doomed(function, &graph),
        frame: target.create_sized_stack_slot(frame),
        cursor: FuncCursor::new(target),
        imports: Default::default(),
        block: Block::ENTRY,
        cold: false,
        places: SecondaryMap::with_capacity(function.vars.len()),
        heap: Default::default(),
        waiting: SecondaryMap::new(),
        headers: Default::default(),
        checked: Default::default(),
        failures: Default::default(),
    };
    graph.order.iter().try_for_each(|&block| lowering.lower_block(block))
}

impl<'a> Lowering<'a> {
    fn lower_block(&mut self, block: Block) -> Result<()> {
        self.block = block;
        if block == Block::ENTRY {
            self.enter_function();
        } else {
            self.enter_block();
        }
        if self.unit.options.interruptible && (block == Block::ENTRY || self.loops.headed_by(block).is_some()) {
            self.spend_fuel();
        }
        let definition = &self.function.blocks[block];
        let test = self.fused_test(definition);
        for (at, stmt) in definition.body[..definition.body.len() - usize::from(test.is_some())].iter().enumerate() {
            let value = self.statement(at, stmt)?;
            if let (Some(result), Some(value)) = (stmt.result, value) {
                self.define(result, value);
            }
        }
        match &definition.exit {
            Exit::Jump(jump) => self.jump(jump),
            Exit::Branch { on, jumps, check } => self.branch(*on, test, jumps, *check),
            Exit::Switch { on, keys, jumps } => self.switch(*on, keys, jumps),
            Exit::Call(call) => self.call(call)?,
            Exit::Unreachable => self.unreachable(),
        }
        Ok(())
    }

    fn statement(&mut self, at: usize, stmt: &'a Stmt) -> Result<Option<Value>> {
        let args = &stmt.args[..];
        let result_type = stmt.result.map_or(INT, |result| machine_type(self.function.vars[result]));
        let value = match stmt.op {
            Op::Int(op) => self.integer(op, args),
            Op::Exact(op) => self.exact(op, args),
            Op::Divide(division) => self.divide(division, args),
            Op::LeadingZeros => self.leading_zeros(args[0]),
            Op::Wrap(width) => self.wrap(width, args[0]),
            Op::RealBinary(op) => self.real_binary(op, args),
            Op::RealUnary(op) => self.real_unary(op, args[0]),
            Op::ToReal | Op::RealToInt | Op::RealToBits | Op::RealFromBits => {
                return Ok(stmt.result.map(|_| self.convert(stmt.op, args[0], result_type)));
            }
            Op::Overflows(_)
            | Op::Compare(_)
            | Op::CompareUnsigned(_)
            | Op::CompareReals(_)
            | Op::IsImmediate
            | Op::HasKind(_)
            | Op::IsThunk => self.truth_value(stmt),
            Op::Alloc(layout) => self.allocate(at, layout, stmt)?,
            Op::Load(layout, field) => self.load(layout, field, args[0]),
            Op::LoadElement(layout, field) => self.load_element(layout, field, args),
            Op::CommonBytes => self.common_bytes(args),
            Op::ImmediateValue => self.value(args[0]),
            Op::Tag => self.tag(args[0]),
            Op::Length => self.length(args[0]),
            _ => return self.effect(stmt),
        };
        Ok(Some(value))
    }

    fn effect(&mut self, stmt: &Stmt) -> Result<Option<Value>> {
        let args = &stmt.args[..];
        match stmt.op {
            Op::Store(layout, field) => self.store(layout, field, args),
            Op::StoreElement(layout, field) => self.store_element(layout, field, args),
            Op::Become(layout) => self.become_in_place(layout, args),
            Op::CopyElements(layout) => self.copy_elements(layout, args)?,
            Op::Foreign(id) => {
                return self.call_foreign(Referent::Foreign(id), args, self.unit.program.foreigns[id].result);
            }
            op => return Err(Error::Internal(format!("{op:?} remains after closure conversion"))),
        }
        Ok(None)
    }

    fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    fn int(&mut self, number: i64) -> Value {
        self.ins().iconst(INT, number)
    }

    fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    fn new_block(&mut self, cold: bool) -> clif::Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if cold || self.cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    fn add_param(&mut self, block: clif::Block, ty: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    fn current_block(&self) -> clif::Block {
        self.cursor.current_block().expect("the cursor is in a block")
    }

    /// Fills a new block, and comes back.
    fn aside(&mut self, cold: bool, fill: impl FnOnce(&mut Self)) -> clif::Block {
        let (from, was_cold, block) = (self.current_block(), self.cold, self.new_block(cold));
        self.cursor.goto_bottom(block);
        self.cold |= cold;
        fill(self);
        self.cursor.goto_bottom(from);
        self.cold = was_cold;
        block
    }

    /// Leaves for `exit` if the value is not 0, and otherwise goes on in a new block.
    fn leave_if(&mut self, condition: Value, exit: clif::Block) {
        let next = self.new_block(false);
        self.ins().brif(condition, exit, &[], next, &[]);
        self.cursor.goto_bottom(next);
    }

    fn goto(&mut self, block: clif::Block, args: &[Value]) {
        self.ins().jump(block, &block_args(args));
    }

    fn unreachable(&mut self) {
        self.ins().trap(clif::TrapCode::unwrap_user(1));
    }
}

fn block_args(values: &[Value]) -> SmallVec<[clif::BlockArg; 8]> {
    values.iter().map(|&value| value.into()).collect()
}
