//! Builds the decision tree of a match.

use super::pattern::Pattern;
use crate::{Builtin, Expr, ExprKind, Prim, Span, Type, TypeKind, Types, Var, Width};
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

/// A part of the matched value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place(u32);
entity_impl!(Place, "place");

impl Place {
    pub const ROOT: Place = Place(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    Field(u32),
    Payload(u32),
    Length,
    Element(u32),
    Contents,
    Forced,
    ExceptionPayload(Tag),
}

/// What is known of an exception tag's identity. Equal values stand for the same tag, but not the other way round.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tag {
    Var(Var),
    Builtin(Builtin),
    Other(*const Expr),
}

/// What a pattern asks of the outside of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head<'a> {
    Constructor(u32),
    Int(i64),
    Constant(&'a str),
    Exception(Tag),
}

impl<'a> Head<'a> {
    pub fn of(pattern: &'a Pattern) -> Head<'a> {
        match pattern {
            Pattern::Construct(constructor, _) => Head::Constructor(*constructor),
            Pattern::Int(value) => Head::Int(*value),
            Pattern::Constant { key, .. } => Head::Constant(key),
            Pattern::Exception { tag, .. } => Head::Exception(match tag.kind {
                ExprKind::Var(var, _) => Tag::Var(var),
                ExprKind::Prim(Prim::BuiltinTag(builtin), ..) => Tag::Builtin(builtin),
                _ => Tag::Other(&**tag),
            }),
            _ => unreachable!("only a pattern that can fail has a head"),
        }
    }
}

pub enum Tree<'a> {
    Fail,
    Leaf(usize, Vec<(Var, Place)>),
    Force(Place, Option<Span>, Box<Tree<'a>>),
    /// One branch for each head, and one for the values that have none of them if there are any.
    Test(Place, Vec<(&'a Pattern, Tree<'a>)>, Option<Box<Tree<'a>>>),
    /// A failure of the first tree goes on to the second.
    Backtrack(Box<Tree<'a>>, Box<Tree<'a>>),
}

#[derive(Default)]
pub struct Places {
    pub types: PrimaryMap<Place, Type>,
    pub origins: PrimaryMap<Place, Option<(Place, Step)>>,
    pub parts: FxHashMap<(Place, Step), Place>,
}

pub struct Decision<'a> {
    pub tree: Tree<'a>,
    pub places: Places,
    /// How many leaves choose each arm.
    pub leaves: Vec<usize>,
    pub failures: usize,
    pub backtracks: bool,
}

impl<'a> Decision<'a> {
    pub fn new(types: &mut Types, ty: Type, patterns: &'a [Pattern], budget: usize) -> Self {
        let mut places = Places::default();
        places.types.push(ty);
        places.origins.push(None);
        let leaves = vec![0; patterns.len()];
        let mut builder = Builder { types, places, budget, leaves, failures: 0, backtracks: false };
        let rows = patterns.iter().enumerate().map(|(arm, pattern)| {
            let mut row = Row { arm: Some(arm), tests: Vec::new(), bindings: Vec::new(), size: pattern.size() };
            builder.require(&mut row, Place::ROOT, pattern);
            row
        });
        let rows = rows.collect();
        let tree = builder.tree(rows);
        let Builder { places, leaves, failures, backtracks, .. } = builder;
        Decision { tree, places, leaves, failures, backtracks }
    }
}

/// What remains to be tested for one arm, from left to right.
#[derive(Clone)]
struct Row<'a> {
    /// None if the row is known to fail, and is kept for the thunks that it forces first.
    arm: Option<usize>,
    tests: Vec<(Place, &'a Pattern)>,
    bindings: Vec<(Var, Place)>,
    size: usize,
}

impl<'a> Row<'a> {
    fn position(&self, place: Place) -> Option<usize> {
        self.tests.iter().position(|test| test.0 == place)
    }

    fn forces_before(&self, position: usize) -> bool {
        self.tests[..position].iter().any(|test| test.1.forces())
    }

    fn failing_at(&self, position: usize) -> Row<'a> {
        Row { arm: None, tests: self.tests[..position].to_vec(), bindings: Vec::new(), size: self.size }
    }
}

/// The rows that reach one branch of a test.
#[derive(Default)]
struct Branch<'a>(Vec<Row<'a>>);

impl<'a> Branch<'a> {
    fn add(&mut self, row: impl FnOnce() -> Row<'a>) {
        if !self.0.last().is_some_and(|last| last.arm.is_some() && last.tests.is_empty()) {
            self.0.push(row());
        }
    }
}

struct Builder<'t> {
    types: &'t mut Types,
    places: Places,
    budget: usize,
    leaves: Vec<usize>,
    failures: usize,
    backtracks: bool,
}

impl Builder<'_> {
    fn part(&mut self, whole: Place, step: Step, ty: Type) -> Place {
        let Places { types, origins, parts } = &mut self.places;
        *parts.entry((whole, step)).or_insert_with(|| {
            types.push(ty);
            origins.push(Some((whole, step)))
        })
    }

    fn inner_type(&self, place: Place, index: usize) -> Type {
        let kind = &self.types[self.places.types[place]];
        kind.children().nth(index).expect("a pattern has the type of what it matches")
    }

    /// Adds the tests of a pattern to the end of a row.
    fn require<'a>(&mut self, row: &mut Row<'a>, place: Place, pattern: &'a Pattern) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(var, inner) => {
                row.bindings.push((*var, place));
                self.require(row, place, inner);
            }
            Pattern::Tuple(fields) => {
                for (index, field) in fields.iter().enumerate() {
                    let part = self.part(place, Step::Field(index as u32), self.inner_type(place, index));
                    self.require(row, part, field);
                }
            }
            // An element is read only for a row's first test or for its bindings, and so once the length is known.
            Pattern::Vector(parts) => {
                let length = self.part(place, Step::Length, Type::INT);
                self.require(row, length, &parts[0]);
                for (index, element) in (0..).zip(&parts[1..]) {
                    let part = self.part(place, Step::Element(index), self.inner_type(place, 0));
                    self.require(row, part, element);
                }
            }
            Pattern::Ref(inner) => {
                let part = self.part(place, Step::Contents, self.inner_type(place, 0));
                self.require(row, part, inner);
            }
            _ => row.tests.push((place, pattern)),
        }
    }

    /// Replaces a test that has succeeded by the tests of its argument.
    fn pass<'a>(&mut self, mut row: Row<'a>, position: usize) -> Row<'a> {
        let (place, pattern) = row.tests.remove(position);
        let (step, ty, inner) = match pattern {
            Pattern::Construct(constructor, Some(inner)) => {
                let ty = self.types.payload(self.places.types[place], *constructor);
                (Step::Payload(*constructor), ty.expect("a pattern's constructor takes an argument"), inner)
            }
            Pattern::Force(inner, _) => (Step::Forced, self.inner_type(place, 0), inner),
            Pattern::Exception { payload: Some((ty, inner)), .. } => match Head::of(pattern) {
                Head::Exception(tag) => (Step::ExceptionPayload(tag), *ty, inner),
                _ => unreachable!("an exception's head is its tag"),
            },
            _ => return row,
        };
        let later = row.tests.split_off(position);
        let part = self.part(place, step, ty);
        self.require(&mut row, part, inner);
        row.tests.extend(later);
        row
    }

    fn tree<'a>(&mut self, mut rows: Vec<Row<'a>>) -> Tree<'a> {
        rows.retain(|row| row.arm.is_some() || !row.tests.is_empty());
        let Some(first) = rows.first_mut() else {
            self.failures += 1;
            return Tree::Fail;
        };
        match (first.tests.first(), first.arm) {
            (Some(&(place, Pattern::Force(_, span))), _) => {
                let rows = rows.into_iter().map(|row| match row.position(place) {
                    Some(position) => self.pass(row, position),
                    None => row,
                });
                let rows = rows.collect();
                Tree::Force(place, *span, Box::new(self.tree(rows)))
            }
            (Some(&(place, _)), _) => self.test_or_backtrack(place, rows),
            (None, arm) => {
                let arm = arm.expect("failed rows were dropped");
                self.leaves[arm] += 1;
                Tree::Leaf(arm, std::mem::take(&mut first.bindings))
            }
        }
    }

    fn test_or_backtrack<'a>(&mut self, place: Place, mut rows: Vec<Row<'a>>) -> Tree<'a> {
        let affordable = self.affordable_rows(place, &rows);
        if affordable == rows.len() {
            return self.test(place, rows);
        }
        let later = rows.split_off(affordable);
        let failures = self.failures;
        let first = self.test(place, rows);
        if std::mem::replace(&mut self.failures, failures) == failures {
            return first;
        }
        self.backtracks = true;
        Tree::Backtrack(Box::new(first), Box::new(self.tree(later)))
    }

    /// Pays for copying the rows that go to every branch, as far as the budget lasts.
    fn affordable_rows(&mut self, place: Place, rows: &[Row]) -> usize {
        let branches = heads(place, rows).len();
        let first = Head::of(rows[0].tests[0].1);
        for (index, row) in rows.iter().enumerate().skip(1) {
            let copied = match row.position(place).map(|position| (position, Head::of(row.tests[position].1))) {
                // After a first row that asks nothing more, another tag is tried on one side only.
                Some((_, head @ Head::Exception(_))) => head != first && !is_last_test(&rows[0]),
                Some((position, _)) => row.forces_before(position),
                None => true,
            };
            if copied {
                let Some(left) = self.budget.checked_sub(branches * row.size) else { return index };
                self.budget = left;
            }
        }
        rows.len()
    }

    fn test<'a>(&mut self, place: Place, rows: Vec<Row<'a>>) -> Tree<'a> {
        let heads = heads(place, &rows);
        let index: FxHashMap<Head, usize> = heads.iter().enumerate().map(|(at, head)| (Head::of(head), at)).collect();
        let is_constant = matches!(heads[0], Pattern::Constant { .. });
        let complete = !is_constant && heads.len() == self.possible_heads(self.places.types[place]);
        let mut branches: Vec<Branch> = Vec::new();
        branches.resize_with(heads.len() + usize::from(!complete), Branch::default);
        for row in rows {
            let tested = row.position(place).and_then(|at| Some((at, *index.get(&Head::of(row.tests[at].1))?)));
            let Some((position, chosen)) = tested else {
                branches.iter_mut().for_each(|branch| branch.add(|| row.clone()));
                continue;
            };
            if row.forces_before(position) {
                let others = branches.iter_mut().enumerate().filter(|(at, _)| *at != chosen);
                others.for_each(|(_, branch)| branch.add(|| row.failing_at(position)));
            }
            branches[chosen].add(|| self.pass(row, position));
        }
        let mut trees = branches.into_iter().map(|branch| self.tree(branch.0));
        let cases = heads.into_iter().zip(&mut trees).collect();
        Tree::Test(place, cases, trees.next().map(Box::new))
    }

    fn possible_heads(&self, ty: Type) -> usize {
        match self.types[ty] {
            TypeKind::Data(..) => self.types.constructors(ty).len(),
            TypeKind::Int(Width::I8 | Width::U8) => 1 << 8,
            _ => usize::MAX,
        }
    }
}

/// Whether the row matches once its first test has succeeded.
fn is_last_test(row: &Row) -> bool {
    fn always_matches(pattern: &Pattern) -> bool {
        use Pattern::*;
        matches!(pattern, Wildcard | Bind(..) | Tuple(_) | Ref(_)) && pattern.parts().iter().all(always_matches)
    }
    row.arm.is_some() && matches!(row.tests[..], [(_, only)] if only.parts().iter().all(always_matches))
}

/// One pattern for each head that a single test of the place tells apart: of exceptions, only the first.
fn heads<'a>(place: Place, rows: &[Row<'a>]) -> Vec<&'a Pattern> {
    let mut seen = rustc_hash::FxHashSet::default();
    let patterns = rows.iter().filter_map(|row| Some(row.tests[row.position(place)?].1));
    let limit = if matches!(rows[0].tests[0].1, Pattern::Exception { .. }) { 1 } else { usize::MAX };
    patterns.filter(|pattern| seen.insert(Head::of(pattern))).take(limit).collect()
}
