//! The typing rule of each form.

use super::infer::Inference;
use crate::tree::Form;
use crate::types::{Head, Ty};

impl Inference<'_> {
    /// The types of a form's operands and of its result, with fresh unknowns.
    pub(super) fn signature(&mut self, form: &Form, arity: usize) -> (Vec<Ty>, Ty) {
        let types = &mut self.tables.types;
        match *form {
            Form::Bool(_) => (vec![], Ty::BOOL),
            Form::Unit => (vec![], Ty::UNIT),
            Form::Text(_) => (vec![], Ty::BYTES),
            Form::Binary(operator) => (vec![Ty::INT; 2], if operator.is_comparison() { Ty::BOOL } else { Ty::INT }),
            Form::BlackHole | Form::Invalid => ((0..arity).map(|_| types.unknown()).collect(), types.unknown()),
            Form::Construct(constructor) => {
                let datatypes = &self.tables.datatypes;
                let params = &datatypes.all[constructor.datatype].params;
                let (arguments, fields) = types.instantiate(params, &datatypes[constructor].fields);
                (fields, types.apply(Head::Data(constructor.datatype), &arguments))
            }
            Form::Primitive(index) => {
                let (primitive, outer) = (&self.primitives[index], std::mem::take(&mut self.written_variables));
                let operands = primitive.operands.iter().map(|operand| self.meaning(operand)).collect();
                let result = self.meaning(&primitive.result);
                self.written_variables = outer;
                (operands, result)
            }
            _ => self.polymorphic_signature(form),
        }
    }

    fn polymorphic_signature(&mut self, form: &Form) -> (Vec<Ty>, Ty) {
        let types = std::cell::RefCell::new(&mut self.tables.types);
        let [a, b] = [(); 2].map(|()| types.borrow_mut().unknown());
        let of = |head, argument| types.borrow_mut().apply(head, &[argument]);
        let m = |result| of(Head::Computation, result);
        let function = |from, to| types.borrow_mut().function(from, to);
        let pair = || types.borrow_mut().apply(Head::Pair, &[a, b]);
        match form {
            Form::Pair => (vec![a, b], pair()),
            Form::Select(index) => (vec![pair()], if *index == 0 { a } else { b }),
            Form::If => (vec![Ty::BOOL, a, a], a),
            Form::Handler => (vec![function(function(a, Ty::PACKET), b), function(a, b)], b),
            Form::Raise => (vec![Ty::PACKET], a),
            Form::Lazy => (vec![a], of(Head::Lazy, a)),
            Form::Force => (vec![of(Head::Lazy, a)], a),
            Form::Try(_) => (vec![a, a], a),
            Form::Ret => (vec![a], m(a)),
            Form::Do => (vec![m(a), function(a, m(b))], m(b)),
            Form::New => (vec![a], m(of(Head::Location, a))),
            Form::Get => (vec![of(Head::Location, a)], m(a)),
            Form::Set => (vec![of(Head::Location, a), a], m(of(Head::Location, a))),
            Form::Fix | Form::Mfix => (vec![function(m(a), m(a))], m(a)),
            Form::Fail => (vec![], m(a)),
            Form::Handle | Form::Or => (vec![m(a), m(a)], m(a)),
            Form::Spawn => (vec![m(b), m(a)], m(a)),
            Form::CallCc => (vec![function(of(Head::Continuation, a), m(a))], m(a)),
            Form::Throw => (vec![of(Head::Continuation, a), m(a)], m(b)),
            _ => unreachable!("the other forms have signatures of their own"),
        }
    }
}
