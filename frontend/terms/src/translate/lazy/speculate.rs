//! Cheap eagerness: a little arithmetic on operands that are already evaluated costs less than its thunk.
//! If an operand is not ready or an operation would raise, the thunk is made after all, so no outcome changes.
//!
//! A *tentative* integer is a number and a thunk. The number is its value unless it is `ABSENT`, and then the thunk's
//! is. So an accumulator goes round a loop with no allocation, and without anything being forced out of turn.

use super::demand::is_total;
use super::needs::Trials;
use super::{Delayed, Lazy};
use crate::syntax::Operator;
use crate::translate::builder::operation;
use crate::tree::{Form, Kind, Local, Node};
use crate::types::Head;
use tertium_core::{Expr, Label, Prim, Type, Var};

const ABSENT: i64 = i64::MIN;
/// The most nodes of a term that is computed ahead.
const CHEAP: usize = 24;

/// Where an attempt goes when it is given up.
struct Retreat {
    label: Label,
    is_used: bool,
}

impl Retreat {
    fn jump(&mut self, ty: Type) -> Expr {
        self.is_used = true;
        Expr::jump(self.label, Vec::new(), ty)
    }
}

fn fits(node: &Node, trials: Option<&Trials>, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    match &node.kind {
        Kind::Int(_) => true,
        Kind::Var(_, type_arguments) => type_arguments.is_empty(),
        Kind::Form(Form::Bool(_) | Form::Binary(_) | Form::If | Form::Select(_), operands) => {
            operands.iter().all(|operand| fits(operand, trials, budget))
        }
        _ => {
            let trial = trials.and_then(|trials| trials.of_call(node));
            trial.is_some_and(|(_, arguments)| arguments.iter().all(|argument| fits(argument, trials, budget)))
        }
    }
}

impl Lazy<'_> {
    pub(super) fn is_scalar(&self, node: &Node) -> bool {
        matches!(self.core.tables.types.head(node.ty), Some(Head::Int | Head::Bool))
    }

    /// A term that the program goes on to need may also run trials.
    pub(super) fn is_cheap(&self, node: &Node, is_needed: bool) -> bool {
        let trials = is_needed.then_some(&self.trials);
        self.optimise
            && self.is_scalar(node)
            && !matches!(node.kind, Kind::Var(..))
            && fits(node, trials, &mut { CHEAP })
    }

    pub(super) fn speculated_thunk(&mut self, node: &Node, binder: Option<Local>) -> Expr {
        if self.is_cheap(node, false) {
            self.attempt(node, binder, Self::ready, |_, thunk| thunk)
        } else {
            self.delay(node, binder)
        }
    }

    /// An integer term as a tentative integer. The expression has no effect.
    pub(super) fn tentative(&mut self, node: &Node, binder: Option<Local>, is_needed: bool) -> Expr {
        match node.kind {
            _ if self.is_known(node) => {
                let value = self.value(node);
                self.tentative_of_value(value)
            }
            Kind::Var(local, _) if let Delayed::Tentative(var) = self.delayed[local] => self.core.cx.use_var(var),
            _ if self.is_cheap(node, is_needed) => {
                self.attempt(node, binder, Self::tentative_of_value, Self::tentative_of_thunk)
            }
            _ => {
                let thunk = self.thunk(node, binder);
                self.tentative_of_thunk(thunk)
            }
        }
    }

    fn attempt(
        &mut self,
        node: &Node,
        binder: Option<Local>,
        of_value: fn(&mut Self, Expr) -> Expr,
        of_thunk: fn(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let mut retreat = Retreat { label: self.core.cx.fresh_label(), is_used: false };
        let value = self.ahead(node, &mut retreat);
        let success = of_value(self, value);
        if !retreat.is_used {
            return success;
        }
        let thunk = self.delay(node, binder);
        Expr::join(retreat.label, Vec::new(), of_thunk(self, thunk), success)
    }

    fn ahead(&mut self, node: &Node, retreat: &mut Retreat) -> Expr {
        if let Some((trial, arguments)) = self.trials.of_call(node) {
            let arguments: Vec<Expr> = arguments.iter().map(|argument| self.ahead(argument, retreat)).collect();
            let run = self.run_trial(trial, arguments);
            return self.unless_raising(run, retreat);
        }
        let (form, operands) = match &node.kind {
            Kind::Form(form, operands) => (form, operands),
            &Kind::Var(local, _) => match (self.values[local], self.delayed[local]) {
                (None, Delayed::Thunk(var)) => return self.if_ready(self.core.cx.use_var(var), retreat),
                (None, Delayed::Tentative(var)) => {
                    return self.settled(var, |this, thunk| this.if_ready(thunk, retreat));
                }
                _ => return self.value(node),
            },
            _ => return self.value(node),
        };
        let mut values = operands.iter().map(|operand| self.ahead(operand, retreat)).collect::<Vec<_>>().into_iter();
        let mut next = || values.next().expect("a form has all its operands");
        match form {
            Form::If => Expr::if_then_else(next(), next(), next()),
            Form::Select(index) => self.if_ready(self.core.cx.select(next(), *index), retreat),
            Form::Binary(operator) if is_total(*operator, &operands[1]) => operation(*operator, next(), next(), None),
            Form::Binary(operator) => self.unless_raising(operation(*operator, next(), next(), None), retreat),
            _ => self.value(node),
        }
    }

    fn unless_raising(&mut self, value: Expr, retreat: &mut Retreat) -> Expr {
        let (cx, give_up) = (&mut *self.core.cx, retreat.jump(value.ty));
        Expr::try_catch(value, cx.fresh_var("_", Type::EXN), cx.fresh_var("_", Type::SITE), give_up)
    }

    fn if_ready(&mut self, thunk: Expr, retreat: &mut Retreat) -> Expr {
        let cx = &mut *self.core.cx;
        let var = cx.fresh_var("operand", thunk.ty);
        let (ready, value) =
            (Expr::prim(Prim::IsReady, vec![cx.use_var(var)], Type::BOOL), cx.force(cx.use_var(var), None));
        let give_up = retreat.jump(value.ty);
        Expr::let_val(var, thunk, Expr::if_then_else(ready, value, give_up))
    }

    pub(super) fn tentative_type(&mut self) -> Type {
        self.tentative_of_value(Expr::int(0)).ty
    }

    fn tentative_of_value(&mut self, value: Expr) -> Expr {
        let absent = self.core.ready(Expr::int(ABSENT));
        self.core.cx.tuple(vec![value, absent])
    }

    pub(super) fn tentative_of_thunk(&mut self, thunk: Expr) -> Expr {
        self.core.cx.tuple(vec![Expr::int(ABSENT), thunk])
    }

    /// Whether the number is there, the number, and the thunk.
    fn tentative_parts(&self, tentative: Var) -> [Expr; 3] {
        let [number, thunk] = [0, 1].map(|index| self.core.cx.select(self.core.cx.use_var(tentative), index));
        [operation(Operator::NotEqual, number.clone(), Expr::int(ABSENT), None), number, thunk]
    }

    /// The value of a tentative integer, by `of_thunk` if need be.
    pub(super) fn settled(&mut self, tentative: Var, of_thunk: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let [is_present, number, thunk] = self.tentative_parts(tentative);
        Expr::if_then_else(is_present, number, of_thunk(self, thunk))
    }

    pub(super) fn thunk_of_tentative(&mut self, tentative: Var) -> Expr {
        let [is_present, number, thunk] = self.tentative_parts(tentative);
        Expr::if_then_else(is_present, self.core.ready(number), thunk)
    }
}
