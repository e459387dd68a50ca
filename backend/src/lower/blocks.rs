//! Lowers a function block by block, and each statement by the part that knows it.

use super::liveness::Liveness;
use super::locations::{Locations, positions};
use super::loops::Loops;
use super::referent::Referent;
use super::state::{Lowering, machine_type};
use super::{branches, heap};
use crate::error::{Error, Result};
use crate::unit::Unit;
use cranelift_codegen::cursor::FuncCursor;
use cranelift_codegen::ir::{self as clif, Value};
use cranelift_entity::SecondaryMap;
use tertium_cps::ir::{Atom, Binary, Block, Exit, Func, Graph, Op, Position, Step, Stmt, Ty, Unary};
use tertium_runtime::abi::WORD;

/// Gives the positions that the source locations in `target` stand for.
pub fn function(unit: &Unit, id: Func, target: &mut clif::Function) -> Result<Locations> {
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
        locations: Locations::default(),
        block: Block::ENTRY,
        cold: false,
        places: SecondaryMap::with_capacity(function.vars.len()),
        heap: Default::default(),
        waiting: SecondaryMap::new(),
        headers: Default::default(),
        checked: Default::default(),
        failures: Default::default(),
    };
    // An instruction with no location could not be marked.
    lowering.locate(Position::default());
    graph.order.iter().try_for_each(|&block| lowering.lower_block(block))?;
    Ok(lowering.locations)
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
        let (test, positions) = (self.fused_test(definition), positions(definition));
        for (at, stmt) in definition.body[..definition.body.len() - usize::from(test.is_some())].iter().enumerate() {
            self.locate(positions[at]);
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
        let result = stmt.result.map_or(Ty::Int, |result| self.function.vars[result]);
        let value = match stmt.op {
            _ if stmt.op.is_test() => self.truth_value(&stmt.op),
            Op::Unary { op, operand } => self.unary(op, operand, result),
            Op::Binary { op, left, right } => self.binary(op, left, right),
            Op::Alloc { layout, ref fields } => self.allocate(at, layout, fields, stmt.result)?,
            Op::Load { field, object } => self.load(field, object),
            Op::LoadElement { field, element } => self.load_element(field, element),
            Op::CommonBytes { left, right } => self.common_bytes(left, right),
            Op::Inspect { step: Step::InPlace, thunk } => self.value(thunk),
            Op::Inspect { step: Step::Value | Step::Failure, thunk } => self.outcome(thunk, result),
            Op::Foreign { function, ref args } => {
                return self.call_foreign(
                    Referent::Foreign(function),
                    args,
                    self.unit.program.foreigns[function].result,
                );
            }
            _ => return self.write(&stmt.op).and(Ok(None)),
        };
        Ok(Some(value))
    }

    fn write(&mut self, op: &Op) -> Result<()> {
        match *op {
            Op::Store { field, object, value } | Op::Fill { field, object, value } => self.store(field, object, value),
            Op::Release { field, object } => self.store(field, object, Atom::Blank),
            Op::StoreElement { field, element, value } => self.store_element(field, element, value),
            Op::CopyElements(ref copy) => self.copy_elements(copy)?,
            Op::Start { thunk, origin } => self.start(thunk, origin),
            Op::Complete { thunk, value } => self.complete(thunk, value),
            _ => return Err(Error::Internal(format!("{op:?} has reached the back end"))),
        }
        Ok(())
    }

    fn unary(&mut self, op: Unary, operand: Atom, result: Ty) -> Value {
        match op {
            Unary::LeadingZeros => self.leading_zeros(operand),
            Unary::Wrap(width) => self.wrap(width, operand),
            Unary::Real(op) => self.real_unary(op, operand),
            Unary::ToReal | Unary::ToReal32 | Unary::RealToInt => self.convert(operand, machine_type(result)),
            Unary::RealToBits | Unary::RealFromBits | Unary::Real32FromBits => {
                self.reinterpret(operand, machine_type(result))
            }
            Unary::ImmediateValue => self.value(operand),
            Unary::Tag => self.tag(operand),
            Unary::Length => self.length(operand),
            Unary::IsImmediate | Unary::Exceeds(_) => unreachable!("it is a test"),
        }
    }

    fn binary(&mut self, op: Binary, left: Atom, right: Atom) -> Value {
        match op {
            Binary::Int(op) => self.integer(op, left, right),
            Binary::Exact(op) => self.exact(op, left, right),
            Binary::Divide(division) => self.divide(division, left, right),
            Binary::Real(op) => self.real_binary(op, left, right),
            Binary::Overflows(_) | Binary::Compare(_) | Binary::CompareUnsigned(_) | Binary::CompareReals(_) => {
                unreachable!("it is a test")
            }
        }
    }
}
