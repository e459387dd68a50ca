//! Allocation and the write barrier.
//!
//! One check makes room for a block's objects and for those of the blocks that follow it without a call. Each block
//! then moves the heap pointer once.

use super::state::{INT, Lowering, TRUSTED, Values, block_args};
use crate::error::{Error, Result};
use crate::layout::Shapes;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_entity::SecondaryMap;
use std::mem::offset_of;
use tertium_cps::ir::{Atom, Block, Cont, Function, Graph, Layout, Op, Stmt, Var};
use tertium_runtime::abi::{self, Entry, Shared, WORD};

/// The most bytes that a check asks for on behalf of later blocks, which may not be reached.
const MOST_AHEAD: usize = 1024;
/// A run of objects ends once it has this many bytes. The largest record still fits after them.
const LONG_RUN: usize = abi::MAX_INLINE_ALLOCATION / 4;
/// The most bytes of elements in an array that is made without a call.
const SMALL_ARRAY: usize = 256;

fn object_sizes<'a>(body: &'a [Stmt], shapes: &'a Shapes) -> impl Iterator<Item = usize> + 'a {
    body.iter().filter_map(|stmt| if let Op::Alloc { layout, .. } = stmt.op { Some(shapes[layout].size) } else { None })
}

pub fn demand(function: &Function, graph: &Graph, shapes: &Shapes) -> SecondaryMap<Block, usize> {
    let (mut after, mut from) = (SecondaryMap::new(), SecondaryMap::<Block, usize>::new());
    for &block in graph.order.iter().rev() {
        let definition = &function.blocks[block];
        let next = definition.exit.jumps().iter().filter_map(|jump| jump.to.as_block());
        after[block] = next.map(|next| from[next]).max().unwrap_or(0);
        let total = object_sizes(&definition.body, shapes).sum::<usize>() + after[block];
        if total <= MOST_AHEAD && !graph.is_loop_header(block) {
            from[block] = total;
        }
    }
    after
}

impl Lowering<'_> {
    /// Makes the object of the block's statement at `at`.
    pub(super) fn allocate(
        &mut self,
        at: usize,
        layout: Layout,
        fields: &[Atom],
        result: Option<Var>,
    ) -> Result<Value> {
        if self.unit.program.types.layouts[layout].bare {
            return Ok(self.value(fields[0]));
        }
        let shape = &self.unit.shapes[layout];
        let (base, offsets) = match self.heap.run.take() {
            Some(run) => run,
            None => self.start_run(at)?,
        };
        self.heap.run = Some((base, offsets.start + shape.size..offsets.end)).filter(|(_, rest)| !rest.is_empty());
        let header = self.int(shape.header.0 as i64);
        self.ins().store(TRUSTED, header, base, offsets.start as i32);
        for (&field, &arg) in shape.fields.iter().zip(fields) {
            let value = self.value(arg);
            self.store_field(field, base, offsets.start, value);
        }
        self.heap.young.extend(result);
        Ok(if offsets.start == 0 { base } else { self.ins().iadd_imm_s(base, offsets.start as i64) })
    }

    fn start_run(&mut self, at: usize) -> Result<(Value, std::ops::Range<usize>)> {
        let mut bytes = 0;
        for size in object_sizes(&self.function.blocks[self.block].body[at..], &self.unit.shapes) {
            bytes += size;
            if bytes >= LONG_RUN {
                break;
            }
        }
        let (base, end) = if self.heap.room < bytes {
            self.heap.room = bytes + self.demand[self.block];
            let (base, end) = self.check_heap(at, self.heap.room)?;
            (base, Some(end).filter(|_| self.heap.room == bytes))
        } else {
            (self.ins().get_pinned_reg(INT), None)
        };
        let end = end.unwrap_or_else(|| self.ins().iadd_imm_s(base, bytes as i64));
        self.ins().set_pinned_reg(end);
        self.heap.room -= bytes;
        Ok((base, 0..bytes))
    }

    /// The heap pointer, and that plus `bytes`.
    fn heap_span(&mut self, bytes: usize) -> [Value; 2] {
        let base = self.ins().get_pinned_reg(INT);
        [base, self.ins().iadd_imm_s(base, bytes as i64)]
    }

    /// Collects unless `bytes` fit, and gives their two ends. Every pointer in a register is a new value afterwards.
    fn check_heap(&mut self, at: usize, bytes: usize) -> Result<(Value, Value)> {
        let pointers = self.pointers_before(at);
        let (saved, roots): (Vec<Var>, Vec<Var>) = pointers.iter().partition(|&&var| self.places[var].saved);
        if roots.len() > abi::SCRATCH_WORDS {
            let (name, limit) = (&self.function.name, abi::SCRATCH_WORDS);
            return Err(Error::Limit(format!("`{name}` passes the limit of {limit} values in use at once")));
        }
        let reloaded: Vec<Var> = saved.iter().copied().filter(|&var| self.places[var].register.is_some()).collect();
        let next = self.new_block(false);
        let collect = self.aside(true, |this| {
            let moved = this.collect(bytes, &roots, &saved);
            let mut args = Values::from_slice(&this.heap_span(bytes));
            args.extend(moved);
            args.extend(reloaded.iter().map(|&var| this.reload(var)));
            this.goto(next, &args);
        });
        let mut args = Values::from_slice(&self.heap_span(bytes));
        let full = self.ins().band_imm_u(args[1], abi::NURSERY_END as i64);
        let span = (self.add_param(next, INT), self.add_param(next, INT));
        for &var in roots.iter().chain(&reloaded) {
            args.push(self.peek(Atom::Var(var)));
            self.places[var].register = Some(self.add_param(next, INT));
        }
        self.ins().brif(full, collect, &[], next, &block_args(&args));
        self.cursor.goto_bottom(next);
        self.heap.young.clear();
        Ok(span)
    }

    /// The pointers that are live before the statement at `at`. Outside loops, a saved one that the block has done
    /// with gives up its register.
    fn pointers_before(&mut self, at: usize) -> Vec<Var> {
        let block = &self.function.blocks[self.block];
        let is_pointer = |var: &Var| self.function.vars[*var].is_pointer();
        let rest = &block.body[at..];
        let mut live: Vec<Var> = Vec::new();
        rest.iter().for_each(|stmt| stmt.op.for_each_operand(|operand| live.extend(operand.as_var())));
        block.exit.for_each_atom(|atom| live.extend(atom.as_var()));
        live.retain(is_pointer);
        live.sort_unstable();
        let mut later = self.liveness.live_out(&block.exit);
        later.retain(|var| is_pointer(var) && live.binary_search(var).is_err());
        let mut undefined: Vec<Var> = rest.iter().filter_map(|stmt| stmt.result).collect();
        undefined.sort_unstable();
        for &var in &later {
            if self.places[var].saved && self.loops.depth[self.block] == 0 {
                self.places[var].register = None;
            }
        }
        live.dedup();
        live.extend(later);
        live.retain(|var| undefined.binary_search(var).is_err());
        live
    }

    /// Calls the collector, and gives the roots as it leaves them.
    fn collect(&mut self, bytes: usize, roots: &[Var], saved: &[Var]) -> Values {
        let place = |at: usize| offset_of!(Shared, roots) + at * WORD;
        let shared = self.shared();
        for (at, &root) in roots.iter().enumerate() {
            let value = self.peek(Atom::Var(root));
            self.store_shared(shared, place(at), value);
        }
        let args = [self.int(bytes as i64), self.int(roots.len() as i64)];
        let call = self.call_preserving(Entry::Collect, &args);
        self.map_frame(call, saved);
        (0..roots.len()).map(|at| self.load_shared(shared, place(at), INT)).collect()
    }

    /// Makes a short array that fits and goes to `returns`. The cursor is left where any other is to be made.
    pub(super) fn try_small_array(&mut self, layout: Layout, length: Value, returns: Cont) {
        let shape = &self.unit.shapes[layout];
        let otherwise = self.new_block(true);
        let long = self.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, length, (SMALL_ARRAY / shape.size.max(1)) as i64);
        self.leave_if(long, otherwise);
        let array = self.ins().get_pinned_reg(INT);
        let bytes = self.multiply_by(length, shape.size as i64);
        let bytes = self.ins().iadd_imm_s(bytes, (abi::ELEMENTS_OFFSET + WORD - 1) as i64);
        let bytes = self.ins().band_imm_s(bytes, -(WORD as i64));
        let end = self.ins().iadd(array, bytes);
        let full = self.ins().band_imm_u(end, abi::NURSERY_END as i64);
        self.leave_if(full, otherwise);
        self.ins().set_pinned_reg(end);
        self.heap.room = 0;
        if shape.header.pointers() > 0 {
            self.clear_words(array, end);
        }
        let header = self.int(shape.header.0 as i64);
        self.ins().store(TRUSTED, header, array, 0);
        self.ins().store(TRUSTED, length, array, abi::LENGTH_OFFSET as i32);
        self.continue_at(returns, Values::from_slice(&[array]));
        self.cursor.goto_bottom(otherwise);
        self.cold = true;
    }

    /// Clears all but the first word of an object of at least two.
    fn clear_words(&mut self, object: Value, end: Value) {
        let (step, first) = (self.new_block(false), self.ins().iadd_imm_s(object, WORD as i64));
        self.goto(step, &[first]);
        self.cursor.goto_bottom(step);
        let (word, zero) = (self.add_param(step, INT), self.int(0));
        self.ins().store(TRUSTED, zero, word, 0);
        let next = self.ins().iadd_imm_s(word, WORD as i64);
        let more = self.ins().icmp(IntCC::UnsignedLessThan, next, end);
        let done = self.new_block(false);
        self.ins().brif(more, step, &[next.into()], done, &[]);
        self.cursor.goto_bottom(done);
    }

    /// Stores a pointer into `object`, at `offset` from `base`. `replaces` says that a pointer was there before.
    pub(super) fn store_pointer(&mut self, object: Atom, (base, offset): (Value, usize), new: Atom, replaces: bool) {
        let is_young = |atom: Atom| atom.as_var().is_some_and(|var| self.heap.young.contains(&var));
        let (object_is_young, new_is_young) = (is_young(object), is_young(new));
        let value = self.value(new);
        let needs_barrier = !new.is_constant() && !object_is_young;
        let old = (needs_barrier && replaces).then(|| self.ins().load(INT, TRUSTED, base, offset as i32));
        self.ins().store(TRUSTED, value, base, offset as i32);
        if !needs_barrier {
            return;
        }
        let done = self.new_block(false);
        let (young, not_young) = (IntCC::UnsignedLessThan, IntCC::UnsignedGreaterThanOrEqual);
        let reasons_to_skip = [
            (!object.is_constant()).then_some((base, young)),
            (!new_is_young).then_some((value, not_young)),
            old.map(|old| (old, young)),
        ];
        let remember = self.aside(true, |this| {
            let slot = this.ins().iadd_imm_s(base, offset as i64);
            this.call_preserving(Entry::Remember, &[slot]);
            this.goto(done, &[]);
        });
        for (pointer, age) in reasons_to_skip.into_iter().flatten() {
            let heap = self.ins().get_pinned_reg(INT);
            let difference = self.ins().bxor(heap, pointer);
            let skip = self.ins().icmp_imm_u(age, difference, 1 << abi::REGION_SHIFT);
            self.leave_if(skip, done);
        }
        self.goto(remember, &[]);
        self.cursor.goto_bottom(done);
    }
}
