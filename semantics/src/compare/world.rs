//! What contexts for two terms are built from: the types that their type is made of, and the numbers in them.

use std::sync::Arc;
use tertium_terms::syntax::{Calculus, DataDeclaration, Name, Pattern, PatternKind, Term, TermKind, TypeExpr};

/// A datatype that is not regular is made of endlessly many types.
const MOST_TYPES: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Bool,
    Unit,
    Exn,
    Function(Arc<Type>, Arc<Type>),
    Pair(Arc<Type>, Arc<Type>),
    Lazy(Arc<Type>),
    M(Arc<Type>),
    R(Arc<Type>),
    K(Arc<Type>),
    /// By its place among the declarations.
    Data(usize, Arc<[Type]>),
}

pub struct World {
    pub calculus: Calculus,
    pub datatypes: Vec<DataDeclaration>,
    /// The type of the two terms.
    pub subject: Type,
    /// `int`, and the types that occur in that one.
    pub components: Vec<Type>,
    /// Those at which the terms can give a context something to print. `int` is always one.
    pub results: Vec<Type>,
    /// The literals of the terms, and their neighbours.
    pub numbers: Vec<i64>,
}

impl World {
    pub fn new(calculus: Calculus, datatypes: Vec<DataDeclaration>, subject: &TypeExpr, terms: [&Term; 2]) -> World {
        let (components, results, numbers) = (Vec::new(), Vec::new(), numbers(terms));
        let mut world = World { calculus, datatypes, subject: Type::Unit, components, results, numbers };
        world.subject = world.meaning(subject, &[]);
        world.components = world.reachable(&world.subject, true);
        world.results = world.reachable(&world.subject, false).into_iter().filter(|ty| world.may_print(ty)).collect();
        world
    }

    /// The constructors of a datatype, with their fields at these arguments.
    pub fn constructors(&self, datatype: usize, arguments: &[Type]) -> Vec<(Name, Vec<Type>)> {
        let DataDeclaration { params, constructors, .. } = &self.datatypes[datatype];
        let assignment: Vec<_> = params.iter().map(|param| &*param.name).zip(arguments).collect();
        let fields = |fields: &[TypeExpr]| fields.iter().map(|field| self.meaning(field, &assignment)).collect();
        constructors.iter().map(|constructor| (constructor.name.name.clone(), fields(&constructor.fields))).collect()
    }

    pub fn is_constructor(&self, name: &str) -> bool {
        self.datatypes.iter().flat_map(|datatype| &datatype.constructors).any(|it| *it.name.name == *name)
    }

    fn meaning(&self, written: &TypeExpr, assignment: &[(&str, &Type)]) -> Type {
        let part = |part| Arc::new(self.meaning(part, assignment));
        let (name, arguments) = match written {
            TypeExpr::Function(from, to) => return Type::Function(part(from), part(to)),
            TypeExpr::Pair(first, second) => return Type::Pair(part(first), part(second)),
            TypeExpr::Named(name, arguments) => (&*name.name, arguments),
        };
        let declared =
            self.datatypes.iter().position(|it| *it.name.name == *name && it.params.len() == arguments.len());
        if let Some(index) = declared {
            return Type::Data(index, arguments.iter().map(|argument| self.meaning(argument, assignment)).collect());
        }
        match (name, &arguments[..]) {
            ("int" | "nat", []) => Type::Int,
            ("bool", []) => Type::Bool,
            ("unit" | "ι", []) => Type::Unit,
            ("exn", []) => Type::Exn,
            ("Lazy", [result]) => Type::Lazy(part(result)),
            ("M", [result]) => Type::M(part(result)),
            ("R", [content]) => Type::R(part(content)),
            ("K", [taken]) => Type::K(part(taken)),
            _ => assignment.iter().find(|(param, _)| *param == name).map_or(Type::Int, |&(_, ty)| ty.clone()),
        }
    }

    /// Moggi and Sabry observe a computation only by running it. Printing would also tell whether it is defined, and
    /// refute even the laws of a monad.
    fn may_print(&self, ty: &Type) -> bool {
        let is_data = |ty: &Type| matches!(ty, Type::Int | Type::Bool | Type::Unit | Type::Pair(..) | Type::Data(..));
        self.calculus != Calculus::Monadic || self.reachable(ty, true).iter().all(is_data)
    }

    fn reachable(&self, start: &Type, with_arguments: bool) -> Vec<Type> {
        let mut found = vec![start.clone()];
        for index in 0..MOST_TYPES {
            let parts: Vec<Type> = match found.get(index) {
                None => break,
                Some(Type::Int | Type::Bool | Type::Unit | Type::Exn) => Vec::new(),
                Some(Type::Function(_, to)) if !with_arguments => vec![Type::clone(to)],
                Some(Type::Function(a, b) | Type::Pair(a, b)) => vec![Type::clone(a), Type::clone(b)],
                Some(Type::Lazy(a) | Type::M(a) | Type::R(a) | Type::K(a)) => vec![Type::clone(a)],
                // Arguments that double each time would soon be too large to compare.
                Some(Type::Data(datatype, _))
                    if found[..index].iter().filter(|ty| ty.is_data(*datatype)).count() > 3 =>
                {
                    Vec::new()
                }
                Some(Type::Data(datatype, arguments)) => {
                    self.constructors(*datatype, arguments).into_iter().flat_map(|(_, fields)| fields).collect()
                }
            };
            parts.into_iter().for_each(|part| add_new(&mut found, part));
        }
        add_new(&mut found, Type::Int);
        found
    }
}

impl Type {
    fn is_data(&self, datatype: usize) -> bool {
        matches!(self, Type::Data(own, _) if *own == datatype)
    }

    pub fn computation(self) -> Type {
        Type::M(self.into())
    }

    /// What a function gives once it has all its arguments.
    pub fn last_result(&self) -> &Type {
        if let Type::Function(_, to) = self { to.last_result() } else { self }
    }
}

fn add_new(types: &mut Vec<Type>, ty: Type) {
    if !types.contains(&ty) {
        types.push(ty);
    }
}

fn numbers(terms: [&Term; 2]) -> Vec<i64> {
    let (mut literals, mut pending, mut patterns) = (Vec::new(), terms.to_vec(), Vec::<&Pattern>::new());
    while let Some(term) = pending.pop() {
        match &*term.kind {
            TermKind::Int(literal) => literals.push(*literal),
            TermKind::Case(_, arms) => patterns.extend(arms.iter().map(|(pattern, _)| pattern)),
            _ => {}
        }
        term.for_each_child(|child| pending.push(child));
    }
    while let Some(pattern) = patterns.pop() {
        match &pattern.kind {
            PatternKind::Int(literal) => literals.push(*literal),
            PatternKind::Pair(first, second) => patterns.extend([&**first, &**second]),
            PatternKind::Constructor(_, fields) => patterns.extend(fields),
            _ => {}
        }
    }
    let mut numbers: Vec<_> = literals.iter().flat_map(|n| [-1, 0, 1].map(|step| n.saturating_add(step))).collect();
    numbers.sort_by_key(|&n| (n.unsigned_abs(), n < 0));
    numbers.dedup();
    numbers
}
