//! Compares untyped terms up to the names of their bound variables. It shares no code with the compiler.

#[derive(PartialEq)]
pub enum Term {
    Free(String),
    /// By the number of binders outside its own.
    Bound(usize),
    Lambda(Box<Term>),
    Apply(Box<Term>, Box<Term>),
}

/// The term, or the text itself if it is none.
pub fn nameless(text: &str) -> Result<Term, &str> {
    let spaced =
        ["λ", "\\", ".", "(", ")"].iter().fold(text.to_owned(), |it, mark| it.replace(mark, &format!(" {mark} ")));
    let mut tokens: Vec<&str> = spaced.split_whitespace().rev().collect();
    term(&mut tokens, &[]).filter(|_| tokens.is_empty()).ok_or(text)
}

fn term<'a>(tokens: &mut Vec<&'a str>, scope: &[&'a str]) -> Option<Term> {
    let mut result = atom(tokens, scope)?;
    while tokens.last().is_some_and(|&token| token != ")") {
        result = Term::Apply(Box::new(result), Box::new(atom(tokens, scope)?));
    }
    Some(result)
}

fn atom<'a>(tokens: &mut Vec<&'a str>, scope: &[&'a str]) -> Option<Term> {
    match tokens.pop()? {
        "λ" | "\\" => {
            let names: Vec<&str> = std::iter::from_fn(|| tokens.pop().filter(|&token| token != ".")).collect();
            let body = term(tokens, &[scope, &names].concat())?;
            Some(names.iter().fold(body, |body, _| Term::Lambda(Box::new(body))))
        }
        "(" => term(tokens, scope).filter(|_| tokens.pop().is_some()),
        name => Some(scope.iter().rposition(|&bound| bound == name).map_or(Term::Free(name.into()), Term::Bound)),
    }
}
