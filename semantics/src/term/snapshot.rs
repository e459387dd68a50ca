//! Fingerprints of states, up to the names of variables and addresses, and without garbage.

use super::{Form, Name, Term, Unary};
use rustc_hash::FxHashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// What a term refers to outside itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link<'a> {
    Variable(Name<'a>),
    Location(usize),
    Continuation(usize),
}

/// An evaluator adds its roots, and then what each [link](Self::next_link) leads to. Links are known by the order
/// in which they are met.
#[derive(Default)]
pub struct Snapshot<'a> {
    hasher: DefaultHasher,
    numbers: FxHashMap<Link<'a>, usize>,
    unfollowed: Vec<Link<'a>>,
    /// Of the nodes with addresses, whose shapes hold only for this snapshot.
    shapes: FxHashMap<usize, u64>,
    /// How many nodes and links have been visited.
    pub cost: u64,
}

impl<'a> Snapshot<'a> {
    pub fn add(&mut self, value: impl Hash) {
        self.cost += 1;
        value.hash(&mut self.hasher);
    }

    pub fn link(&mut self, link: Link<'a>) {
        let number = self.number(link);
        self.add(number);
    }

    pub fn term(&mut self, term: Term<'a>) {
        self.term_renaming(term, Some);
    }

    /// `x. term`
    pub fn scope(&mut self, x: Name<'a>, term: Term<'a>) {
        self.term_renaming(term, |free| (free != x).then_some(free));
    }

    /// `rename` says what each free variable stands for, if it is not bound.
    pub fn term_renaming(&mut self, term: Term<'a>, mut rename: impl FnMut(Name<'a>) -> Option<Name<'a>>) {
        let shape = self.shape(term);
        self.add(shape);
        for &x in term.free {
            let number = rename(x).map(|x| self.number(Link::Variable(x)));
            self.add(number);
        }
    }

    pub fn next_link(&mut self) -> Option<Link<'a>> {
        self.unfollowed.pop()
    }

    pub fn fingerprint(&self) -> u64 {
        self.hasher.finish()
    }

    fn number(&mut self, link: Link<'a>) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(link).or_insert_with(|| {
            self.unfollowed.push(link);
            next
        })
    }

    /// A hash in which a variable counts by its place among the binders, or among the free ones of the term.
    fn shape(&mut self, term: Term<'a>) -> u64 {
        if !term.has_addresses {
            return *term.shape.get_or_init(|| self.new_shape(term));
        }
        let address = std::ptr::from_ref(term).addr();
        let shape = self.shapes.get(&address).copied().unwrap_or_else(|| self.new_shape(term));
        self.shapes.insert(address, shape);
        shape
    }

    fn new_shape(&mut self, term: Term<'a>) -> u64 {
        let hasher = &mut DefaultHasher::new();
        std::mem::discriminant(&term.form).hash(hasher);
        match term.form {
            Form::Constant(constant) => constant.hash(hasher),
            Form::Defined(name, _) | Form::Data(name, _) => name.hash(hasher),
            Form::Unary(Unary::Update(l), _) => (Unary::Update(self.number(Link::Location(l)))).hash(hasher),
            Form::Unary(kind, _) => kind.hash(hasher),
            Form::Binary(kind, ..) => kind.hash(hasher),
            Form::Binder(kind, ..) => kind.hash(hasher),
            Form::Case(_, arms) => arms.iter().for_each(|arm| std::ptr::from_ref(arm.pattern).hash(hasher)),
            Form::Fault(fault) => fault.hash(hasher),
            Form::Location(l) => self.number(Link::Location(l)).hash(hasher),
            Form::Continuation(k) => self.number(Link::Continuation(k)).hash(hasher),
            Form::Var(_) | Form::Fail => {}
            Form::If(..) | Form::Let(..) | Form::LetRec(..) | Form::Handler(..) | Form::Do(..) => {}
        }
        self.cost += 1;
        term.form.for_each_part(|bound, part| {
            self.shape(part).hash(hasher);
            self.cost += part.free.len() as u64 / 4;
            for x in part.free {
                bound.iter().chain(term.free).position(|other| other == x).hash(hasher);
            }
            bound.len().hash(hasher);
        });
        hasher.finish()
    }
}
