//! Compares compiled matches with trying each arm in turn, on every value of a small lazy type.

use super::*;
use crate::{Constructor, DatatypeDef, Dec, ExprKind, Label, Prim, TopDec, Type, TypeKind, Unit, Var, Verifier};
use fastrand::Rng;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Int(i64),
    Tuple(Vec<Value>),
    Data(u32, Option<Box<Value>>),
    /// With a number that identifies it.
    Thunk(usize, Box<Value>),
}

/// `(lazy t, lazy bool, lazy t)`, where `t` is `A | B | C of (lazy bool, bool)`.
fn matched_type(cx: &mut Context) -> Type {
    let flag = cx.types.intern(TypeKind::Lazy(Type::BOOL));
    let pair = cx.types.tuple(vec![flag, Type::BOOL]);
    let constructors = [("A", None), ("B", None), ("C", Some(pair))];
    let constructors = constructors.map(|(name, payload)| Constructor { name: name.into(), payload }).into();
    let datatype = cx.types.datatypes.push(DatatypeDef { name: "t".into(), params: Vec::new(), constructors });
    let t = cx.types.intern(TypeKind::Data(datatype, Vec::new()));
    let t = cx.types.intern(TypeKind::Lazy(t));
    cx.types.tuple(vec![t, flag, t])
}

fn all_values(cx: &mut Context, ty: Type, thunks: &mut usize) -> Vec<Value> {
    match cx.types[ty].clone() {
        TypeKind::Lazy(inner) => {
            *thunks += 1;
            let number = *thunks;
            all_values(cx, inner, thunks).into_iter().map(|value| Value::Thunk(number, Box::new(value))).collect()
        }
        TypeKind::Tuple(fields) => {
            let rows = fields.into_iter().fold(vec![Vec::new()], |rows, field| {
                let values = all_values(cx, field, thunks);
                rows.iter().flat_map(|row| values.iter().map(|it| [row, std::slice::from_ref(it)].concat())).collect()
            });
            rows.into_iter().map(Value::Tuple).collect()
        }
        _ => (0..cx.types.constructors(ty).len() as u32)
            .flat_map(|index| match cx.types.payload(ty, index) {
                Some(ty) => {
                    all_values(cx, ty, thunks).into_iter().map(|it| Value::Data(index, Some(it.into()))).collect()
                }
                None => vec![Value::Data(index, None)],
            })
            .collect(),
    }
}

fn random_pattern(cx: &mut Context, rng: &mut Rng, ty: Type) -> Pattern {
    match cx.types[ty].clone() {
        TypeKind::Tuple(fields) => Pattern::Tuple(fields.iter().map(|&it| random_pattern(cx, rng, it)).collect()),
        _ if rng.u8(..5) == 0 => Pattern::var(cx.fresh_var("x", ty)),
        TypeKind::Lazy(inner) => Pattern::Force(Box::new(random_pattern(cx, rng, inner)), None),
        _ => {
            let index = rng.u32(..cx.types.constructors(ty).len() as u32);
            Pattern::Construct(index, cx.types.payload(ty, index).map(|ty| Box::new(random_pattern(cx, rng, ty))))
        }
    }
}

/// The thunks that were forced, in the order of their first forcing, and the variables.
#[derive(Default)]
struct State {
    forced: Vec<usize>,
    vars: FxHashMap<Var, Value>,
}

impl State {
    fn force(&mut self, thunk: &Value) -> Value {
        let Value::Thunk(number, value) = thunk else { panic!("{thunk:?} is no thunk") };
        self.forced.extend(Some(*number).filter(|number| !self.forced.contains(number)));
        (**value).clone()
    }

    fn matches(&mut self, pattern: &Pattern, value: &Value) -> bool {
        match (pattern, value) {
            (Pattern::Bind(var, _), _) => self.vars.insert(*var, value.clone()).is_none(),
            (Pattern::Tuple(fields), Value::Tuple(values)) => {
                fields.iter().zip(values).all(|(p, v)| self.matches(p, v))
            }
            (Pattern::Construct(wanted, inner), Value::Data(index, payload)) => {
                wanted == index && inner.iter().zip(payload).all(|(inner, payload)| self.matches(inner, payload))
            }
            (Pattern::Force(inner, _), _) => {
                let value = self.force(value);
                self.matches(inner, &value)
            }
            _ => panic!("{pattern:?} does not fit {value:?}"),
        }
    }

    fn eval(&mut self, expr: &Expr) -> Result<Value, (Label, Vec<Value>)> {
        Ok(match &expr.kind {
            ExprKind::Var(var, _) => self.vars[var].clone(),
            ExprKind::Int(value) => Value::Int(*value),
            ExprKind::Select(tuple, index) => match self.eval(tuple)? {
                Value::Tuple(fields) => fields[*index as usize].clone(),
                other => panic!("{other:?} is no tuple"),
            },
            ExprKind::Prim(Prim::Force, operands, _) => self.eval(&operands[0]).map(|thunk| self.force(&thunk))?,
            ExprKind::Let(decs, body) => {
                for (var, value) in decs.iter().flat_map(Dec::bindings) {
                    self.eval(value).map(|value| self.vars.insert(var, value))?;
                }
                self.eval(body)?
            }
            ExprKind::Case(case) => {
                let Value::Data(index, payload) = self.eval(&case.scrutinee)? else { panic!("no constructor") };
                let arm = case.arms.iter().find(|arm| arm.constructor == index);
                self.vars.extend(arm.and_then(|arm| arm.payload).zip(payload.map(|payload| *payload)));
                self.eval(arm.map(|arm| &arm.body).or(case.default.as_ref()).unwrap())?
            }
            ExprKind::Jump(label, arguments) => {
                return Err((*label, arguments.iter().map(|argument| self.eval(argument).unwrap()).collect()));
            }
            ExprKind::Join(join) => match self.eval(&join.scope) {
                Err((label, values)) if label == join.label => {
                    self.vars.extend(join.params.iter().copied().zip(values));
                    self.eval(&join.body)?
                }
                other => other?,
            },
            other => panic!("a match should not compile to {other:?}"),
        })
    }
}

fn describes(witness: &Witness, value: &Value) -> bool {
    match (witness, value) {
        (Witness::Any, _) => true,
        (_, Value::Thunk(_, value)) => describes(witness, value),
        (Witness::Tuple(_, fields), Value::Tuple(values)) => fields.iter().zip(values).all(|(w, v)| describes(w, v)),
        (Witness::Construct { constructor, payload: inner, .. }, Value::Data(index, payload)) => {
            constructor == index && inner.iter().zip(payload).all(|(inner, payload)| describes(inner, payload))
        }
        _ => false,
    }
}

fn numbered(patterns: &[Pattern]) -> Vec<(Pattern, Expr)> {
    patterns.iter().cloned().zip((0..).map(Expr::int)).collect()
}

#[test]
fn a_match_chooses_forces_binds_and_warns_as_trying_each_arm_does() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let mut cx = Context::default();
        let ty = matched_type(&mut cx);
        let patterns: Vec<_> = (0..rng.usize(1..12)).map(|_| random_pattern(&mut cx, &mut rng, ty)).collect();
        let subject = cx.fresh_var("subject", ty);
        let (scrutinee, budget) = (cx.use_var(subject), [0, 40, 10_000][round % 3]);
        let compiled = compile_within(budget, &mut cx, scrutinee, numbered(&patterns), Expr::int(-1));

        let mut unreached: Vec<usize> = (0..patterns.len()).collect();
        for value in all_values(&mut cx, ty, &mut 0) {
            let mut expected = State::default();
            let chosen = patterns.iter().position(|pattern| {
                expected.vars.clear();
                expected.matches(pattern, &value)
            });
            let mut actual = State { vars: [(subject, value.clone())].into_iter().collect(), ..State::default() };
            assert_eq!(actual.eval(&compiled.expr), Ok(Value::Int(chosen.map_or(-1, |arm| arm as i64))));
            assert_eq!(actual.forced, expected.forced, "{patterns:?} on {value:?}");
            assert!(chosen.is_none() || expected.vars.iter().all(|(var, value)| actual.vars[var] == *value));
            assert!(chosen.is_some() || compiled.missing.is_some());
            assert!(chosen.is_none() || !compiled.missing.as_ref().is_some_and(|it| describes(it, &value)));
            unreached.retain(|&arm| Some(arm) != chosen);
        }
        assert_eq!(compiled.redundant, unreached);

        let function = cx.lambda(subject, compiled.expr);
        let dec = Dec::val(cx.fresh_var("f", function.ty), function);
        let unit = Unit { decs: vec![TopDec { dec, on_demand: false }], on_uncaught: None };
        assert_eq!(Verifier::monomorphic().verify(&mut cx, &unit), Ok(()));
    }
}

#[test]
fn a_match_whose_tree_is_exponential_stays_small() {
    fn size(expr: &Expr) -> usize {
        let mut total = 1;
        expr.for_each_child(|child| total += size(child));
        total
    }
    const PAIRS: usize = 40;
    let mut cx = Context::default();
    let ty = cx.types.tuple(vec![Type::BOOL; 2 * PAIRS]);
    let field = |arm: usize, column: usize| if column / 2 == arm { Pattern::bool(true) } else { Pattern::Wildcard };
    let row = |arm| Pattern::Tuple((0..2 * PAIRS).map(|column| field(arm, column)).collect());
    let patterns: Vec<_> = (0..PAIRS).map(row).collect();
    let subject = cx.fresh_var("subject", ty);
    let scrutinee = cx.use_var(subject);
    let compiled = compile(&mut cx, scrutinee, numbered(&patterns), Expr::int(-1));
    assert!(size(&compiled.expr) < 20 * PAIRS * PAIRS);
    assert_eq!(compiled.redundant, []);
}
