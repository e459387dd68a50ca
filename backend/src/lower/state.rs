//! The state of one function's lowering, and the small steps that all its parts take.

use super::liveness::Liveness;
use super::locations::{Locations, marked};
use super::loops::Loops;
use super::referent::Referent;
use crate::unit::Unit;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{
    self as clif, FuncRef, GlobalValue, InsertBuilder, InstBuilder, MemFlagsData, SigRef, Signature, Type, Value, types,
};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tertium_cps::ir::{Arithmetic, Atom, Block, Function, Graph, Position, Ty, Var};

pub type Values = SmallVec<[Value; 8]>;

pub const INT: Type = types::I64;
pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

pub fn machine_type(ty: Ty) -> Type {
    match ty {
        Ty::Real => types::F64,
        Ty::Real32 => types::F32,
        _ => INT,
    }
}

pub struct Lowering<'a> {
    pub unit: &'a Unit<'a>,
    pub function: &'a Function,
    pub graph: &'a Graph,
    pub liveness: &'a Liveness,
    pub loops: &'a Loops,
    /// By block, the bytes that the blocks after it can allocate under its heap check.
    pub demand: SecondaryMap<Block, usize>,
    /// The blocks from which every way ends in an exception.
    pub doomed: SecondaryMap<Block, bool>,
    pub cursor: FuncCursor<'a>,
    pub frame: clif::StackSlot,
    pub imports: Imports,
    pub locations: Locations,

    /// The block that is being lowered.
    pub block: Block,
    /// Whether the code at the cursor is rarely run.
    pub cold: bool,
    pub places: SecondaryMap<Var, Place>,
    pub heap: Reservation,

    /// The edges that wait for their block to be lowered.
    pub waiting: SecondaryMap<Block, Vec<Edge>>,
    /// The loop headers that have been lowered, with what their back edges must bring.
    pub headers: FxHashMap<Block, Join>,
    /// By the block for no overflow, the operation that was checked and its result.
    pub checked: FxHashMap<Block, (Arithmetic, [Atom; 2], Value)>,
    /// The blocks that raise a constant exception.
    pub failures: FxHashMap<&'a [Atom], clif::Block>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub register: Option<Value>,
    pub saved: bool,
}

/// A way into a block. Its Cranelift block is left open until the target knows what it wants.
#[derive(Clone)]
pub struct Edge {
    pub from: clif::Block,
    pub cold: bool,
    pub args: Values,
    /// For each variable that is live into the target.
    pub places: Vec<Place>,
    pub room: usize,
}

/// A block with several ways in.
#[derive(Clone)]
pub struct Join {
    pub block: clif::Block,
    /// For each variable that is live into it.
    pub wants: Vec<Want>,
}

#[derive(Clone, Copy)]
pub struct Want {
    pub register: Register,
    pub saved: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Register {
    None,
    /// Every edge has it as this value.
    Same(Value),
    Parameter,
}

#[derive(Default)]
pub struct Reservation {
    /// The bytes that are known to fit above the heap pointer.
    pub room: usize,
    /// The objects of the current run that are yet to be filled in: a base, and their offsets from it.
    pub run: Option<(Value, std::ops::Range<usize>)>,
    /// The objects that this block has made since it could last have collected.
    pub young: Vec<Var>,
}

impl Reservation {
    pub fn enter_block(&mut self, room: usize) {
        self.room = room;
        self.young.clear();
    }
}

/// A condition that is yet to be computed, so that it can still be turned round.
#[derive(Clone, Copy)]
pub enum Test {
    Ints(IntCC, Value, Value),
    Reals(FloatCC, Value, Value),
    NotZero(Value),
    /// The result and the flag.
    Overflow(Value, Value),
}

#[derive(Default)]
pub struct Imports {
    pub signatures: FxHashMap<Signature, SigRef>,
    pub functions: FxHashMap<(Referent, SigRef), FuncRef>,
    pub addresses: FxHashMap<Referent, GlobalValue>,
}

impl<'a> Lowering<'a> {
    /// Gives the instructions from here on this position.
    pub fn locate(&mut self, position: Position) {
        self.cursor.set_srcloc(self.locations.of(position));
    }

    /// Lets `peephole` find the instruction's code.
    pub fn mark(&mut self, instruction: clif::Inst) {
        let location = marked(self.cursor.srcloc());
        self.cursor.func.set_srcloc(instruction, location);
    }

    pub fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    pub fn int(&mut self, number: i64) -> Value {
        self.ins().iconst(INT, number)
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    pub fn new_block(&mut self, cold: bool) -> clif::Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if cold || self.cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub fn add_param(&mut self, block: clif::Block, ty: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    pub fn current_block(&self) -> clif::Block {
        self.cursor.current_block().expect("the cursor is in a block")
    }

    /// Fills a new block, and comes back.
    pub fn aside(&mut self, cold: bool, fill: impl FnOnce(&mut Self)) -> clif::Block {
        let (from, was_cold, block) = (self.current_block(), self.cold, self.new_block(cold));
        self.cursor.goto_bottom(block);
        self.cold |= cold;
        fill(self);
        self.cursor.goto_bottom(from);
        self.cold = was_cold;
        block
    }

    /// Leaves for `exit` if the value is not 0, and otherwise goes on in a new block.
    pub fn leave_if(&mut self, condition: Value, exit: clif::Block) {
        let next = self.new_block(false);
        self.ins().brif(condition, exit, &[], next, &[]);
        self.cursor.goto_bottom(next);
    }

    pub fn goto(&mut self, block: clif::Block, args: &[Value]) {
        self.ins().jump(block, &block_args(args));
    }

    pub fn unreachable(&mut self) {
        self.ins().trap(clif::TrapCode::unwrap_user(1));
    }
}

pub fn block_args(values: &[Value]) -> SmallVec<[clif::BlockArg; 8]> {
    values.iter().map(|&value| value.into()).collect()
}
