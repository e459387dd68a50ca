//! A functor over an abstract type, applied to structures that each choose their own.

use super::{Binding, Generator};
use crate::code::{Code, code, joined, text};
use crate::types::Type::{self, *};

impl Generator {
    /// Brings into scope the function `run` of each application.
    pub(super) fn functor_and_applications(&mut self) -> Code {
        let (signature, functor) = (self.name("S"), self.name("F"));
        let run = Type::function(&self.any_type(), &self.any_type());
        let specifications = "type t val seed : t val step : t * int -> t val observe : t -> unit";
        let mut parts = vec![
            text(format!("signature {signature} = sig {specifications} end\n")),
            code(format!("functor {functor} (X : {signature}) = struct\n$end\n"), [self.functor_body(&run)]),
        ];
        let instances: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.name("M")).collect();
        for instance in &instances {
            let ascription = self.pick(&[String::new(), format!(" : {signature}"), format!(" :> {signature}")]);
            let template = format!("structure {instance} = {functor} (struct $ end{ascription})\n");
            parts.push(code(template, [self.inert(Generator::functor_argument)]).shrinking_to(""));
        }
        for instance in instances {
            let function = Binding { text: format!("{instance}.run"), ty: run.clone() };
            let call = self.noted_call(&function, 4);
            parts.push(code("val () = $ handle e => noteExn e\n", [call]).shrinking_to(""));
            self.scope.push(function);
        }
        joined("", parts, "", "").shrinking_to("")
    }

    /// Each application has its own references, exceptions and datatypes.
    fn functor_body(&mut self, run: &Type) -> Code {
        let outer_types = self.favourite_types.len();
        self.favourite_types.extend([Abstract, Abstract, Abstract]);
        let body = self.scoped(|g| {
            g.bind("X.seed", &Abstract);
            g.bind("X.step", &Type::function(&Tuple(vec![Abstract, Int]), &Abstract));
            let mut parts = Vec::new();
            g.add_favourite_type(&mut parts);
            if g.chance(30) {
                parts.push(code("$\n", [g.exception_declaration()]).shrinking_to(""));
            }
            parts.extend((0..g.rng.usize(..3)).map(|_| g.guarded_declaration(8)).collect::<Vec<_>>());
            parts.push(code(format!("val run : {run} = $\n"), [g.construct(run, 12)]));
            joined("", parts, "", "")
        });
        self.favourite_types.truncate(outer_types);
        body
    }

    fn functor_argument(&mut self) -> Code {
        let t = self.any_type();
        let step = Type::function(&Tuple(vec![t.clone(), Int]), &t);
        let template = format!(
            "type t = {t} val seed : t = $ handle e => (noteExn e; {}) val step = $ val observe : t -> unit = $",
            t.simplest()
        );
        code(template, [self.expr(&t, 3), self.construct(&step, 5), self.observer(&t)])
    }
}
