//! Type functions (section 4.4 of the Definition).

use super::{Class, Head, List, Rank, TyCon, TyFun, Types};
use crate::symbol::Symbol;

impl Types {
    /// A type name as a type function.
    pub fn function_of(&mut self, name: TyCon) -> TyFun {
        self.function_with(name, std::iter::repeat_n(false, self.names[name].arity))
    }

    /// The same, given which of its parameters are equality type variables.
    pub fn function_with(&mut self, name: TyCon, equalities: impl Iterator<Item = bool>) -> TyFun {
        self.tick();
        let head = |equality| Head::Param { name: Symbol::EMPTY, equality, class: Class::ANY, bound: true };
        let params: Vec<_> = equalities.map(|equality| self.make(head(equality), &[])).collect();
        let params = self.list(&params);
        TyFun { params, body: self.node(Head::Con(name), params) }
    }

    /// The type name that a type function is, up to eta-conversion.
    pub fn name_of(&mut self, function: TyFun) -> Option<TyCon> {
        let (Head::Con(name), arguments) = self.view(function.body) else { return None };
        let same = arguments.len() == function.params.len()
            && (0..arguments.len()).all(|index| self.resolve(self[arguments][index]) == self[function.params][index]);
        same.then_some(name)
    }

    /// The rank from which the variables of a type function's body are its parameters.
    pub fn floor_of(&self, params: List) -> Rank {
        self[params].first().map_or(Rank::MAX, |&first| self.nodes[first].rank)
    }

    /// The same function under a name. One that ignores a parameter stays as it is, since the arguments of an
    /// abbreviation must not reach anything that its expansion does not.
    pub fn abbreviated(&mut self, name: TyCon, function: TyFun) -> TyFun {
        let mut used = 0;
        self.walk([function.body], self.floor_of(function.params), &mut |types, ty| {
            used += usize::from(matches!(types.nodes[ty].head, Head::Param { .. }));
        });
        if used < function.params.len() {
            return function;
        }
        let parts = [&self[function.params], &[function.body]].concat();
        TyFun { body: self.make(Head::Alias(name), &parts), ..function }
    }

    /// Whether a type function admits equality (section 4.4).
    pub fn admits_equality(&mut self, TyFun { params, body }: TyFun) -> bool {
        let stamp = self.next_stamp();
        (0..params.len()).for_each(|index| _ = self.first_visit(self[params][index], stamp));
        self.require_equality(body, stamp).is_ok()
    }
}
