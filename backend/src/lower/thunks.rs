//! The steps of forcing a thunk, and the changes of its state.

use super::state::{INT, Lowering, TRUSTED, Test};
use crate::layout::Field;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use tertium_cps::ir::{Atom, ThunkTest, Ty};
use tertium_runtime::abi::{Header, Kind, WORD};

/// What a thunk holds once it has started.
fn only_field(ty: Ty) -> Field {
    Field { ty: ty.widened(), offset: WORD }
}

impl Lowering<'_> {
    pub(super) fn thunk_test(&mut self, test: ThunkTest, thunk: Atom) -> Test {
        let kind = match test {
            ThunkTest::Immediate => return self.is_immediate(thunk),
            ThunkTest::Thunk => {
                return Test::NotZero(self.header_bits(thunk, u64::from(Kind::THUNK_BIT) << Header::KIND_SHIFT));
            }
            ThunkTest::Waiting => Kind::Thunk,
            ThunkTest::Running => Kind::BlackHole,
            ThunkTest::Evaluated => Kind::Evaluated,
            ThunkTest::Failed => Kind::Failed,
        };
        let bits = self.header_bits(thunk, Header::KIND_MASK);
        Test::Ints(IntCC::Equal, bits, self.int((kind as i64) << Header::KIND_SHIFT))
    }

    fn header_bits(&mut self, object: Atom, mask: u64) -> Value {
        let object = self.value(object);
        let header = self.ins().load(INT, TRUSTED, object, 0);
        self.ins().band_imm_u(header, mask as i64)
    }

    /// The value or the failure that a finished thunk holds.
    pub(super) fn outcome(&mut self, thunk: Atom, ty: Ty) -> Value {
        let thunk = self.value(thunk);
        self.load_field(only_field(ty), thunk, 0)
    }

    pub(super) fn start(&mut self, thunk: Atom, origin: Atom) {
        self.turn_into(thunk, Header::new(Kind::BlackHole, 0, 1, 0), Ty::BYTES, origin);
    }

    /// A thunk that returns a number becomes a plain record of it.
    pub(super) fn complete(&mut self, thunk: Atom, value: Atom) {
        let Some(Ty::Lazy(lazy)) = thunk.as_var().map(|var| self.function.vars[var]) else {
            unreachable!("only a thunk is completed")
        };
        let ty = self.unit.program.types.lazies[lazy].value;
        let header = ty.ready_layout().map_or(Header::new(Kind::Evaluated, 0, 1, 0), |it| self.unit.shapes[it].header);
        self.turn_into(thunk, header, ty, value);
    }

    /// In place, with the write barrier. The object may be smaller than the thunk was.
    fn turn_into(&mut self, thunk: Atom, header: Header, ty: Ty, held: Atom) {
        let (object, header) = (self.value(thunk), self.int(header.0 as i64));
        self.ins().store(TRUSTED, header, object, 0);
        self.update(thunk, only_field(ty), (object, 0), held, false);
    }
}
