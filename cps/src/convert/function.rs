//! Functions and calls. A function takes what it captured as its first parameters, and its curried arguments at once.

use super::*;

/// A named function that captures more values than this takes one record of them, so that its callers need not hold
/// and pass them all.
const MOST_PASSED_CAPTURES: usize = 5;
/// The stages of a curried function take space with the square of their number.
const MOST_CURRIED: usize = 8;

type Prologue<'e> = Box<dyn Fn(&mut Conversion) + 'e>;
type Epilogue = fn(&mut Conversion, Type, Atoms) -> Atom;

/// What becomes a function.
pub struct Source<'e> {
    name: Name,
    params: Vec<core::Var>,
    body: &'e Expr,
    /// Runs before the body is converted.
    pub prologue: Option<Prologue<'e>>,
    /// A variable that the prologue reads.
    pub also_uses: Option<core::Var>,
    /// Turns the body's value into the one result, of this type.
    pub epilogue: Option<(Ty, Epilogue)>,
}

impl<'e> Source<'e> {
    pub fn new(name: Name, params: Vec<core::Var>, body: &'e Expr) -> Self {
        Source { name, params, body, prologue: None, also_uses: None, epilogue: None }
    }

    pub fn curried(name: Option<Name>, mut body: &'e Expr) -> Self {
        let mut params = Vec::new();
        while let ExprKind::Lambda(param, inner) = &body.kind
            && params.len() < MOST_CURRIED
        {
            params.push(*param);
            body = inner;
        }
        Source::new(name.unwrap_or_else(|| "fn".into()), params, body)
    }
}

/// What a group of functions takes from the function around it.
struct Captures {
    /// The variables whose bindings mention what is captured.
    variables: Vec<core::Var>,
    values: Atoms,
    record: Option<Layout>,
    /// The values, or the record of them.
    passed: Atoms,
}

impl Conversion<'_> {
    pub fn anonymous(&mut self, source: Source) -> Binding {
        let captures = self.captures(std::slice::from_ref(&source), &[], usize::MAX);
        let stages = self.stages(&source, &captures);
        self.write_function(&source, &stages, &captures, &[]);
        Binding::Function(stages, captures.passed)
    }

    /// Binds functions that may refer to each other.
    pub fn named(&mut self, group: &[(core::Var, &Expr)]) {
        let name = |var: core::Var| Some(self.cx.vars[var].name.clone());
        let sources: Vec<Source> = group.iter().map(|&(var, lambda)| Source::curried(name(var), lambda)).collect();
        let vars: Vec<core::Var> = group.iter().map(|&(var, _)| var).collect();
        let captures = self.captures(&sources, &vars, MOST_PASSED_CAPTURES);
        let all_stages: Vec<Rc<[Func]>> = sources.iter().map(|source| self.stages(source, &captures)).collect();
        for (&var, stages) in vars.iter().zip(&all_stages) {
            self.bindings.insert(var, Binding::Function(stages.clone(), captures.passed.clone()));
        }
        let siblings = if captures.passed.is_empty() { &[][..] } else { &vars };
        for (source, stages) in sources.iter().zip(&all_stages) {
            self.write_function(source, stages, &captures, siblings);
        }
    }

    fn captures(&mut self, sources: &[Source], own: &[core::Var], most_passed: usize) -> Captures {
        let (bindings, exports) = (&self.bindings, &self.session.exports);
        let constant = |var| bindings.get(&var).map_or_else(|| exports.contains_key(&var), Binding::is_constant);
        let mut seen: rustc_hash::FxHashSet<core::Var> = own.iter().copied().collect();
        let mut variables = Vec::new();
        for source in sources {
            seen.extend(&source.params);
            let free = self.free.of(source.body, &constant);
            variables
                .extend(free.iter().copied().chain(source.also_uses).filter(|&var| seen.insert(var) && !constant(var)));
        }
        let mut values: Vec<Var> =
            variables.iter().flat_map(|var| bindings[var].atoms()).filter_map(|atom| atom.as_var()).collect();
        values.sort_unstable();
        values.dedup();
        let values = atoms_of(&values);
        if values.len() <= most_passed {
            return Captures { variables, passed: values.clone(), values, record: None };
        }
        let layout = self.program.layouts.push(LayoutDef::record("captures", self.code.function.types_of(&values)));
        let passed = smallvec![self.code.op(Op::Alloc(layout), &values, Ty::Ptr)];
        Captures { variables, values, record: Some(layout), passed }
    }

    /// Writes the stages that return closures, and declares the last.
    fn stages(&mut self, source: &Source, captures: &Captures) -> Rc<[Func]> {
        let results = source.epilogue.map_or_else(|| self.flat(source.body.ty), |(ty, _)| smallvec![ty]);
        let captured = self.code.function.types_of(&captures.passed);
        let mut params =
            |count: usize| captured.iter().copied().chain(self.flat_of(&source.params[..count])).collect::<Tys>();
        let worker = Function::new(source.name.clone(), &params(source.params.len()), results);
        let earlier: Vec<Tys> = (1..source.params.len()).map(params).collect();
        let mut stages = vec![self.program.functions.push(worker)];
        for params in earlier.iter().rev() {
            let mut stage = Builder::new(source.name.clone(), params, smallvec![Ty::Ptr]);
            let closure = stage.op(Op::Closure(stages[0]), &stage.params(), Ty::Ptr);
            stage.jump(Cont::Return, &[closure]);
            stages.insert(0, self.program.functions.push(stage.function));
        }
        stages.into()
    }

    fn write_function(&mut self, source: &Source, stages: &[Func], captures: &Captures, siblings: &[core::Var]) {
        let worker = stages[stages.len() - 1];
        let code = Builder { function: self.program.functions[worker].clone(), current: Block::ENTRY };
        let outer_code = std::mem::replace(&mut self.code, code);
        let outer_handler = std::mem::replace(&mut self.handler, Cont::Raise);
        let rebound = captures.variables.iter().chain(siblings);
        let outer_bindings: Vec<(core::Var, Binding)> = rebound.map(|var| (*var, self.bindings[var].clone())).collect();

        let params = self.code.params();
        let (passed, arguments) = params.split_at(captures.passed.len());
        // Loading every field now, and not at each use, lets the record die: that is what keeps it safe for space.
        let values = captures.record.map_or_else(|| passed.into(), |layout| self.load_fields(layout, passed[0]));
        let pairs = captures.values.iter().zip(&values).chain(captures.passed.iter().zip(passed));
        let inner: FxHashMap<Atom, Atom> = pairs.map(|(&outer, &inner)| (outer, inner)).collect();
        for (var, binding) in &outer_bindings {
            let mut binding = binding.clone();
            binding.atoms_mut().iter_mut().filter(|atom| !atom.is_constant()).for_each(|atom| *atom = inner[atom]);
            self.bindings.insert(*var, binding);
        }
        self.bind_all(&source.params, arguments);
        if let Some(prologue) = &source.prologue {
            prologue(self);
        }
        if let Some((_, epilogue)) = source.epilogue {
            let value = self.value(source.body);
            let result = epilogue(self, source.body.ty, value);
            self.code.jump(Cont::Return, &[result]);
        } else {
            self.pass(source.body, Cont::Return);
        }

        self.bindings.extend(outer_bindings);
        self.handler = outer_handler;
        self.program.functions[worker] = std::mem::replace(&mut self.code, outer_code).function;
    }

    pub fn apply(&mut self, expr: &Expr, c: Cont) {
        // Each argument with the type of the application that it ends, the first last.
        let (mut head, mut spine) = (expr, Vec::new());
        while let ExprKind::Apply(function, argument) = &head.kind {
            spine.push((&**argument, head.ty));
            head = function;
        }
        let mut function = match &head.kind {
            ExprKind::Var(var, _) => self.binding(*var),
            ExprKind::Lambda(..) => self.anonymous(Source::curried(None, head)),
            _ => Binding::Value(self.value(head)),
        };
        loop {
            let (callee, mut args, count) = match function {
                Binding::Function(stages, captured) => {
                    let count = stages.len().min(spine.len());
                    (Callee::Direct(stages[count - 1]), captured, count)
                }
                unknown => (Callee::Closure, self.read(unknown), 1),
            };
            let given = spine.split_off(spine.len() - count);
            args.extend(self.values(given.iter().rev().map(|&(argument, _)| argument)));
            if spine.is_empty() {
                return self.code.call(callee, args, Some(c), self.handler);
            }
            let results = self.flat(given[0].1);
            function = Binding::Value(self.code.call_for(callee, args, &results, self.handler));
        }
    }
}
