//! The types of the values that go into the store, which has a constructor for each.
//!
//! A `lazy` needs the `memo` function of its type. A polymorphic definition takes those that it needs as arguments, as
//! it would take the dictionaries of a type class.

use super::types::{ground, parameter, rewrite};
use crate::check::Tables;
use crate::limits::{THUNK_TYPES, TYPE_SIZE};
use crate::syntax::TypeExpr;
use crate::tree::{Definition, Form, Kind, Local, Node};
use crate::types::Ty;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct ThunkTypes {
    /// Those of the whole program, which have no variables.
    pub stored: Vec<TypeExpr>,
    /// The type parameters of each polymorphic variable, and the types that it needs.
    needs: FxHashMap<Local, (Vec<Ty>, Vec<TypeExpr>)>,
    /// For a `lazy` or a variable, what it needs, as places among the needs of the nearest polymorphic definition.
    uses: FxHashMap<*const Node, Vec<usize>>,
    total: usize,
}

/// The needs of a definition so far, with the place of each by its text.
#[derive(Default)]
struct Needs {
    types: Vec<TypeExpr>,
    places: FxHashMap<String, usize>,
}

impl ThunkTypes {
    /// Nothing if they are past the limits.
    pub fn of(tables: &Tables, root: &Node) -> Option<ThunkTypes> {
        let (mut all, mut needs) = (ThunkTypes::default(), Needs::default());
        all.visit(tables, root, &mut needs)?;
        Some(ThunkTypes { stored: needs.types, ..all })
    }

    /// How many `memo` functions a definition takes.
    pub fn arity(&self, definition: &Definition) -> usize {
        self.needs.get(&definition.bindings[0].0).map_or(0, |(_, types)| types.len())
    }

    pub fn used_by(&self, node: &Node) -> &[usize] {
        self.uses.get(&std::ptr::from_ref(node)).map_or(&[], Vec::as_slice)
    }

    fn visit(&mut self, tables: &Tables, node: &Node, needs: &mut Needs) -> Option<()> {
        match &node.kind {
            Kind::Form(Form::Lazy, body) => self.demand(node, ground(tables, body[0].ty)?, needs)?,
            Kind::Var(local, arguments) => {
                for ty in self.instances(tables, *local, arguments)? {
                    self.demand(node, ty, needs)?;
                }
            }
            Kind::Let(definitions, body) => {
                definitions.iter().try_for_each(|definition| self.define(tables, definition, needs))?;
                return self.visit(tables, body, needs);
            }
            _ => {}
        }
        let mut visited = Some(());
        node.for_each_child(|child| visited = visited.and_then(|()| self.visit(tables, child, needs)));
        visited
    }

    fn define(&mut self, tables: &Tables, definition: &Definition, outer: &mut Needs) -> Option<()> {
        let Definition { type_params, bindings, .. } = definition;
        let mut own = Needs::default();
        let needs = if type_params.is_empty() { outer } else { &mut own };
        bindings.iter().try_for_each(|(_, value)| self.visit(tables, value, needs))?;
        if !own.types.is_empty() {
            self.needs.extend(bindings.iter().map(|&(local, _)| (local, (type_params.clone(), own.types.clone()))));
        }
        Some(())
    }

    /// What a variable needs at these types.
    fn instances(&self, tables: &Tables, local: Local, arguments: &[Ty]) -> Option<Vec<TypeExpr>> {
        let Some((params, types)) = self.needs.get(&local) else { return Some(Vec::new()) };
        let assign = |(&param, &argument)| Some((parameter(tables, param), ground(tables, argument)?));
        let assignment = params.iter().zip(arguments).map(assign).collect::<Option<FxHashMap<_, _>>>()?;
        let mut replace = |node: TypeExpr| match &node {
            TypeExpr::Named(name, _) => assignment.get(&name.name).cloned().unwrap_or(node),
            _ => node,
        };
        Some(types.iter().map(|ty| rewrite(ty, &mut replace)).collect())
    }

    fn demand(&mut self, user: &Node, ty: TypeExpr, needs: &mut Needs) -> Option<()> {
        let text = Some(ty.to_string()).filter(|text| text.len() <= TYPE_SIZE as usize)?;
        let place = *needs.places.entry(text).or_insert_with(|| {
            self.total += 1;
            needs.types.push(ty);
            needs.types.len() - 1
        });
        self.uses.entry(user).or_default().push(place);
        (self.total <= THUNK_TYPES).then_some(())
    }
}
