//! Entering, calling and leaving functions. Nothing is passed on the stack: what the registers cannot hold goes
//! through `Shared::overflow`.

use super::referent::Referent;
use super::state::{INT, Lowering, TRUSTED, Values, machine_type};
use crate::error::{Error, Result};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self as clif, AbiParam, BlockArg, ExceptionTableData, ExceptionTableItem, Inst, InstBuilder, SigRef, Signature,
    Type, Value,
};
use cranelift_codegen::isa::CallConv;
use smallvec::SmallVec;
use std::mem::offset_of;
use tertium_cps::ir::{Atom, Call, Callee, Cont, Control, Ty};
use tertium_runtime::abi::{self, Entry, Shared, WORD};

type Types = SmallVec<[Type; 8]>;

#[derive(Clone, Copy)]
enum Destination {
    Known(Referent),
    Computed(Value),
}

fn machine_types(tys: &[Ty]) -> Types {
    tys.iter().map(|&ty| machine_type(ty)).collect()
}

/// Says, of each argument or result in turn, whether a register holds it.
fn register_dealer() -> impl FnMut(Type) -> bool {
    let (mut integers, mut reals) = (0..abi::INTEGER_REGISTERS, 0..abi::REAL_REGISTERS);
    move |ty| if ty == INT { integers.next() } else { reals.next() }.is_some()
}

fn signature(call_conv: CallConv, params: &[Type], results: &[Type]) -> Signature {
    let in_registers = |types: &[Type]| {
        let mut has_register = register_dealer();
        types.iter().filter(|&&ty| has_register(ty)).map(|&ty| AbiParam::new(ty)).collect()
    };
    Signature { params: in_registers(params), returns: in_registers(results), call_conv }
}

/// `Shared`, which begins where the nursery ends. The value is the address of the byte before it.
#[derive(Clone, Copy)]
pub struct SharedBase(Value);

impl Lowering<'_> {
    pub(super) fn shared(&mut self) -> SharedBase {
        let heap = self.ins().get_pinned_reg(INT);
        SharedBase(self.ins().bor_imm_u(heap, abi::NURSERY_END as i64 - 1))
    }

    pub(super) fn load_shared(&mut self, base: SharedBase, offset: usize, ty: Type) -> Value {
        self.ins().load(ty, TRUSTED, base.0, offset as i32 + 1)
    }

    pub(super) fn store_shared(&mut self, base: SharedBase, offset: usize, value: Value) {
        self.ins().store(TRUSTED, value, base.0, offset as i32 + 1);
    }

    /// Stores the values that get no register, and gives the others.
    fn send(&mut self, values: &[Value]) -> Values {
        let mut has_register = register_dealer();
        let (in_registers, rest): (Values, Values) =
            values.iter().copied().partition(|&it| has_register(self.type_of(it)));
        if !rest.is_empty() {
            let shared = self.shared();
            for (at, value) in rest.into_iter().enumerate() {
                self.store_shared(shared, offset_of!(Shared, overflow) + at * WORD, value);
            }
        }
        in_registers
    }

    /// The converse of `send`.
    fn receive(&mut self, types: &[Type], in_registers: &[Value]) -> Values {
        if types.len() == in_registers.len() {
            return in_registers.into();
        }
        let (shared, mut has_register, mut taken) = (self.shared(), register_dealer(), 0);
        let mut value = |(at, &ty): (usize, &Type)| {
            if has_register(ty) {
                taken += 1;
                return in_registers[taken - 1];
            }
            self.load_shared(shared, offset_of!(Shared, overflow) + (at - taken) * WORD, ty)
        };
        types.iter().enumerate().map(&mut value).collect()
    }

    fn add_params(&mut self, block: clif::Block, params: &[AbiParam]) -> Values {
        params.iter().map(|param| self.add_param(block, param.value_type)).collect()
    }

    pub(super) fn enter_function(&mut self) {
        let types = machine_types(&self.function.param_types());
        let signature = signature(CallConv::Tail, &types, &machine_types(&self.function.results));
        let entry = self.new_block(false);
        self.cursor.goto_bottom(entry);
        let in_registers = self.add_params(entry, &signature.params);
        self.cursor.func.signature = signature;
        for (&param, value) in self.function.params().iter().zip(self.receive(&types, &in_registers)) {
            self.define(param, value);
        }
    }

    pub(super) fn return_values(&mut self, values: &[Value]) {
        let in_registers = self.send(values);
        let leaving = self.ins().return_(&in_registers);
        self.mark(leaving);
    }

    pub(super) fn raise(&mut self, args: &[Value]) {
        self.tail_call(Destination::Known(Referent::Entry(Entry::Raise)), args);
    }

    /// Raises by a call, which is shorter than leaving the frame first.
    pub(super) fn fail(&mut self, args: &[Atom]) {
        let args = self.values(args);
        self.call_routine(CallConv::Tail, Entry::Raise, &args, &[]);
        self.unreachable();
    }

    fn signature_for(&mut self, call_conv: CallConv, args: &[Value], results: &[Type]) -> SigRef {
        let params: Types = args.iter().map(|&arg| self.type_of(arg)).collect();
        self.import_signature(signature(call_conv, &params, results))
    }

    fn call_routine(&mut self, call_conv: CallConv, entry: Entry, args: &[Value], results: &[Type]) -> Inst {
        let signature = self.signature_for(call_conv, args, results);
        let routine = self.import_function(Referent::Entry(entry), signature);
        self.ins().call(routine, args)
    }

    pub(super) fn call_preserving(&mut self, entry: Entry, args: &[Value]) -> Inst {
        self.call_routine(CallConv::PreserveAll, entry, args, &[])
    }

    pub(super) fn call_foreign(
        &mut self,
        callee: Referent,
        args: &[Atom],
        result: Option<Ty>,
    ) -> Result<Option<Value>> {
        let (shared, address) = (self.shared(), self.address(callee));
        self.store_shared(shared, offset_of!(Shared, foreign), address);
        let mut values = self.values(args);
        values.insert(0, self.ins().iadd_imm_s(shared.0, 1));
        let mut has_register = register_dealer();
        if !values.iter().all(|&value| has_register(self.type_of(value))) {
            return Err(Error::Internal(format!("`{}` takes too many arguments", callee.name(self.unit.program))));
        }
        let results = machine_types(result.as_slice());
        let call = self.call_routine(self.unit.isa.default_call_conv(), Entry::Foreign, &values, &results);
        Ok(self.cursor.func.dfg.inst_results(call).first().copied())
    }

    pub(super) fn spend_fuel(&mut self) {
        let shared = self.shared();
        let fuel = self.load_shared(shared, offset_of!(Shared, fuel), INT);
        let fuel = self.ins().iadd_imm_s(fuel, -1);
        self.store_shared(shared, offset_of!(Shared, fuel), fuel);
        let next = self.new_block(false);
        let poll = self.aside(true, |this| {
            this.call_preserving(Entry::Poll, &[]);
            this.goto(next, &[]);
        });
        let empty = self.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        self.ins().brif(empty, poll, &[], next, &[]);
        self.cursor.goto_bottom(next);
    }

    pub(super) fn call(&mut self, call: &Call) -> Result<()> {
        self.locate(call.position);
        let mut args = self.values(&call.callee.operands());
        let entry = |entry| Destination::Known(Referent::Entry(entry));
        let destination = match call.callee {
            Callee::Direct { function, .. } => Destination::Known(Referent::Function(function)),
            Callee::Closure { .. } | Callee::Enter { .. } => {
                Destination::Computed(self.ins().load(INT, TRUSTED, args[0], abi::CODE_OFFSET as i32))
            }
            Callee::Capture { .. } => entry(Entry::Capture),
            Callee::Resume { .. } => entry(Entry::Resume),
            Callee::Substitute { .. } => entry(Entry::Substitute),
            Callee::RecordFailure(_) => entry(Entry::ThunkFailed),
            Callee::BlackHoleSite { .. } => entry(Entry::BlackHoleSite),
            Callee::NewArray { layout, .. } => {
                if let Some(returns) = call.returns {
                    self.try_small_array(layout, args[0], returns);
                }
                args.insert(0, self.int(self.unit.shapes[layout].header.0 as i64));
                entry(Entry::NewSequence)
            }
            Callee::Force { .. } | Callee::Finish { .. } | Callee::Fail { .. } => {
                return Err(Error::Internal(format!("{:?} has reached the back end", call.callee)));
            }
        };
        if call.callee.control() == Control::Runs
            && call.is_tail()
            && !self.unit.kept_frames.includes(self.function, call)
        {
            self.tail_call(destination, &args);
        } else {
            self.call_and_continue(destination, &args, call);
        }
        Ok(())
    }

    /// A callee that never returns is declared with our own results.
    fn tail_call(&mut self, destination: Destination, args: &[Value]) {
        let signature = self.signature_for(CallConv::Tail, args, &machine_types(&self.function.results));
        let args = self.send(args);
        let leaving = match destination {
            Destination::Known(referent) => {
                let callee = self.import_function(referent, signature);
                self.ins().return_call(callee, &args)
            }
            Destination::Computed(code) => self.ins().return_call_indirect(signature, code, &args),
        };
        self.mark(leaving);
    }

    fn call_and_continue(&mut self, destination: Destination, args: &[Value], call: &Call) {
        let live = self.liveness.live_out(&self.function.blocks[self.block].exit);
        self.save_all(&live);
        self.heap.room = 0;
        let types = call.returns.map(|cont| machine_types(&self.function.takes(cont))).unwrap_or_default();
        let signature = self.signature_for(CallConv::Tail, args, &types);
        let args = self.send(args);
        let (inst, in_registers) = match call.raises {
            Cont::Raise => self.plain_call(destination, signature, &args),
            handler => self.catching_call(destination, signature, &args, handler),
        };
        self.map_frame(inst, &live);
        let results = self.receive(&types, &in_registers);
        match call.returns {
            Some(returns) => self.continue_at(returns, results),
            None => self.unreachable(),
        }
    }

    fn plain_call(&mut self, destination: Destination, signature: SigRef, args: &[Value]) -> (Inst, Values) {
        let inst = match destination {
            Destination::Known(referent) => {
                let callee = self.import_function(referent, signature);
                self.ins().call(callee, args)
            }
            Destination::Computed(code) => self.ins().call_indirect(signature, code, args),
        };
        (inst, self.cursor.func.dfg.inst_results(inst).into())
    }

    fn catching_call(&mut self, to: Destination, signature: SigRef, args: &[Value], handler: Cont) -> (Inst, Values) {
        let landing_pad = self.aside(true, |this| {
            let payload = this.add_params(this.current_block(), &[AbiParam::new(INT); 2]);
            this.continue_at(handler, payload);
        });
        let next = self.new_block(false);
        let results = self.add_params(next, &self.cursor.func.dfg.signatures[signature].returns.clone());
        let dfg = &mut self.cursor.func.dfg;
        let returned: Vec<_> = (0..results.len() as u32).map(BlockArg::TryCallRet).collect();
        let raised = dfg.block_call(landing_pad, &[BlockArg::TryCallExn(0), BlockArg::TryCallExn(1)]);
        let table =
            ExceptionTableData::new(signature, dfg.block_call(next, &returned), [ExceptionTableItem::Default(raised)]);
        let table = dfg.exception_tables.push(table);
        let inst = match to {
            Destination::Known(referent) => {
                let callee = self.import_function(referent, signature);
                self.ins().try_call(callee, args, table)
            }
            Destination::Computed(code) => self.ins().try_call_indirect(code, args, table),
        };
        self.cursor.goto_bottom(next);
        (inst, results)
    }
}
