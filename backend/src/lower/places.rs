//! Where each live variable is: in a register, in its stack slot, or in both.
//!
//! A variable is stored once, before the first call that it must outlive, and is loaded again at its first use after
//! a call. Numbers are treated like pointers, so a way through a function that makes no call saves no register. No
//! value stays in a register across a call, which `peephole` and the runtime's continuations rely on.

use super::loops::Loop;
use super::referent::Referent;
use super::state::{Edge, INT, Join, Lowering, Place, Register, Values, Want, machine_type};
use crate::layout::as_held;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::{self as clif, Inst, InstBuilder, UserStackMapEntry, Value};
use tertium_cps::ir::{Atom, Block, Cont, Var};
use tertium_runtime::abi::WORD;

/// At a join, how many variables the ways that made a call load again for the sake of the ways that made none.
const MOST_RELOADED: usize = 6;

impl Lowering<'_> {
    pub(super) fn define(&mut self, var: Var, value: Value) {
        self.places[var] = Place { register: Some(value), saved: false };
    }

    pub(super) fn value(&mut self, atom: Atom) -> Value {
        let value = self.peek(atom);
        if let Atom::Var(var) = atom {
            self.places[var].register = Some(value);
        }
        value
    }

    pub(super) fn values(&mut self, atoms: &[Atom]) -> Values {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    /// The value, for code that is not on the way to all that follows. Constants are made anew at each use.
    pub(super) fn peek(&mut self, atom: Atom) -> Value {
        match as_held(self.unit.program, atom) {
            Atom::Var(var) => self.fetch(var, self.places[var]),
            Atom::Int(number) => self.int(number),
            Atom::Immediate(number) => self.int(number.into()),
            Atom::Blank => self.int(0),
            Atom::Site(position) => self.int(self.unit.sites.value(position)),
            Atom::Real(bits) => self.ins().f64const(clif::immediates::Ieee64::with_bits(bits)),
            Atom::Real32(bits) => self.ins().f32const(clif::immediates::Ieee32::with_bits(bits)),
            Atom::Static(object) => self.address(Referent::Static(object)),
            Atom::Code(function) => self.address(Referent::Function(function)),
        }
    }

    fn fetch(&mut self, var: Var, place: Place) -> Value {
        place.register.unwrap_or_else(|| {
            assert!(place.saved, "{var} is used where it is not defined, in {}", self.function.name);
            self.reload(var)
        })
    }

    fn slot_offset(&self, var: Var) -> u32 {
        self.liveness.slots[var].expect("only a variable with a slot is saved") * WORD as u32
    }

    pub(super) fn reload(&mut self, var: Var) -> Value {
        let (ty, frame, offset) = (machine_type(self.function.vars[var]), self.frame, self.slot_offset(var));
        self.ins().stack_load(INT, ty, frame, offset as i32)
    }

    fn save(&mut self, var: Var, value: Value) {
        let (frame, offset) = (self.frame, self.slot_offset(var));
        self.ins().stack_store(INT, value, frame, offset as i32);
    }

    /// Moves the variables to their slots, for a call.
    pub(super) fn save_all(&mut self, vars: &[Var]) {
        for &var in vars {
            let place = std::mem::replace(&mut self.places[var], Place { register: None, saved: true });
            if !place.saved {
                let value = self.fetch(var, place);
                self.save(var, value);
            }
        }
    }

    /// Tells the collector of the pointers among these saved variables.
    pub(super) fn map_frame(&mut self, call: Inst, saved: &[Var]) {
        for &var in saved.iter().filter(|&&var| self.function.vars[var].is_pointer()) {
            let entry = UserStackMapEntry { ty: INT, slot: self.frame, offset: self.slot_offset(var) };
            self.cursor.func.dfg.append_user_stack_map_entry(call, entry);
        }
    }

    /// Ends the Cranelift block at the cursor by going to a continuation. The places stay as they are.
    pub(super) fn continue_at(&mut self, to: Cont, args: Values) {
        let target = match to {
            Cont::Return => return self.return_values(&args),
            Cont::Raise => return self.raise(&args),
            Cont::Block(target) => target,
        };
        let places = self.liveness.live_in(target).iter().map(|&var| self.places[var]).collect();
        let edge = Edge { from: self.current_block(), cold: self.cold, args, places, room: self.heap.room };
        match self.headers.get(&target).cloned() {
            Some(header) => self.close_edge(edge, target, &header),
            None => self.waiting[target].push(edge),
        }
    }

    pub(super) fn enter_block(&mut self) {
        let block = self.block;
        let edges = std::mem::take(&mut self.waiting[block]);
        let (params, live) = (&self.function.blocks[block].params, self.liveness.live_in(block));
        let heads = self.loops.headed_by(block);
        self.cold = edges.iter().all(|edge| edge.cold);
        let room = edges.iter().map(|edge| edge.room).min().filter(|_| heads.is_none());
        self.heap.enter_block(room.unwrap_or(0));
        if let ([edge], None) = (&edges[..], heads) {
            self.cursor.goto_bottom(edge.from);
            live.iter().zip(&edge.places).for_each(|(&var, &place)| self.places[var] = place);
            return params.iter().zip(&edge.args).for_each(|(&param, &value)| self.define(param, value));
        }

        let wants = heads.map_or_else(|| self.wants_of_join(&edges), |found| self.wants_of_loop(found, &edges));
        let join = Join { block: self.new_block(false), wants };
        for &param in params {
            let value = self.add_param(join.block, machine_type(self.function.vars[param]));
            self.define(param, value);
        }
        for (&var, want) in live.iter().zip(&join.wants) {
            let register = match want.register {
                Register::None => None,
                Register::Same(value) => Some(value),
                Register::Parameter => Some(self.add_param(join.block, machine_type(self.function.vars[var]))),
            };
            self.places[var] = Place { register, saved: want.saved };
        }
        edges.into_iter().for_each(|edge| self.close_edge(edge, block, &join));
        self.cursor.goto_bottom(join.block);
        if heads.is_some() {
            self.headers.insert(block, join);
        }
    }

    fn close_edge(&mut self, edge: Edge, target: Block, join: &Join) {
        self.cursor.goto_bottom(edge.from);
        let mut args = edge.args;
        for ((&var, place), want) in self.liveness.live_in(target).iter().zip(edge.places).zip(&join.wants) {
            if want.register == Register::Parameter {
                args.push(self.fetch(var, place));
            }
            if want.saved && !place.saved {
                let value = self.fetch(var, place);
                self.save(var, value);
            }
        }
        self.goto(join.block, &args);
    }

    /// Suits the ways in that are likely, and among them those that made no call.
    fn wants_of_join(&self, edges: &[Edge]) -> Vec<Want> {
        let exit = &self.function.blocks[self.block].exit;
        let soon_saved = if exit.as_call().is_some() { self.liveness.live_out(exit) } else { Vec::new() };
        let mut reloads = 0..MOST_RELOADED;
        let want = |(at, var): (usize, &Var)| {
            let all = || edges.iter().map(|edge| edge.places[at]);
            let likely = || edges.iter().filter(|edge| self.cold || !edge.cold).map(|edge| edge.places[at]);
            let first = edges[0].places[at].register;
            if let Some(value) = first.filter(|_| all().all(|place| place.register == first)) {
                return Want { register: Register::Same(value), saved: all().all(|place| place.saved) };
            }
            let saved = likely().all(|place| place.saved)
                || likely().any(|place| place.saved) && soon_saved.binary_search(var).is_ok();
            let in_register = all().all(|place| place.register.is_some())
                || (!saved || likely().all(|place| place.register.is_some())) && reloads.next().is_some();
            let register = if in_register { Register::Parameter } else { Register::None };
            Want { register, saved: saved || !in_register }
        };
        // The latest variables are the likeliest to be used next.
        let mut wants: Vec<Want> = self.liveness.live_in(self.block).iter().enumerate().rev().map(want).collect();
        wants.reverse();
        wants
    }

    /// What does not change in a loop is saved before it if the loop calls, and is loaded before it if that lasts.
    /// Every register is a parameter, since the back edges are yet to come; Cranelift drops the needless ones.
    fn wants_of_loop(&self, found: &Loop, edges: &[Edge]) -> Vec<Want> {
        let want = |(at, &var): (usize, &Var)| {
            let has_slot = self.liveness.slots[var].is_some();
            let in_register = !has_slot || found.used_between_calls.contains(&var);
            let saved = !in_register || has_slot && found.has_call || edges.iter().all(|edge| edge.places[at].saved);
            Want { register: if in_register { Register::Parameter } else { Register::None }, saved }
        };
        self.liveness.live_in(self.block).iter().enumerate().map(want).collect()
    }
}
