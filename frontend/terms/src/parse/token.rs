//! Tokens, and which words each calculus reserves.

use crate::syntax::{Calculus, Name, Operator};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(Name),
    /// Saturated, since only the parser knows whether a sign precedes it.
    Number(u64),
    Operator(Operator),
    /// `∗`, or a `*` that does not multiply.
    Unit,
    Lambda,
    Mu,
    Dot,
    Comma,
    Colon,
    Semicolon,
    Bar,
    Open,
    Close,
    OpenAngle,
    CloseAngle,
    Arrow,
    FatArrow,
    LeftArrow,
    Let,
    Rec,
    And,
    Be,
    In,
    If,
    Then,
    Else,
    Case,
    Of,
    End,
    Data,
    Bool(bool),
    BlackHole,
    Exception,
    Handle,
    Raise,
    Lazy,
    Force,
    Try,
    Catch,
    Ret,
    Do,
    New,
    Get,
    Set,
    Fix,
    Mfix,
    Fail,
    Or,
    Spawn,
    CallCc,
    Throw,
    /// Text that is no token.
    Invalid,
    EndOfText,
}

/// The words that `keyword` knows, in their usual spellings.
const WORDS: &str = "let in mu rec and be if then else case of end data true false blackhole handle exception raise \
    lazy force try catch ret do new get set fix Mfix fail or spawn callcc throw";

pub fn keywords(calculus: Calculus) -> impl Iterator<Item = &'static str> {
    WORDS.split(' ').filter(move |word| keyword(word, calculus).is_some())
}

pub fn keyword(word: &str, calculus: Calculus) -> Option<Token> {
    use Calculus::{Exn, Monadic, Need, Pure};
    Some(match (word, calculus) {
        ("let", _) => Token::Let,
        ("in", _) => Token::In,
        (_, Pure(_)) => return None,
        ("mu", _) => Token::Mu,
        ("rec", _) => Token::Rec,
        ("and", _) => Token::And,
        ("be", _) => Token::Be,
        ("if", _) => Token::If,
        ("then", _) => Token::Then,
        ("else", _) => Token::Else,
        ("case", _) => Token::Case,
        ("of", _) => Token::Of,
        ("end", _) => Token::End,
        ("data", _) => Token::Data,
        ("true", _) => Token::Bool(true),
        ("false", _) => Token::Bool(false),
        ("blackhole", Exn | Need) => Token::BlackHole,
        ("handle", Exn | Monadic) => Token::Handle,
        ("exception", Exn) => Token::Exception,
        ("raise" | "ℛ", Exn) => Token::Raise,
        ("lazy", Exn) => Token::Lazy,
        ("force", Exn) => Token::Force,
        ("try", Exn) => Token::Try,
        ("catch", Exn) => Token::Catch,
        ("ret" | "return", Monadic) => Token::Ret,
        ("do", Monadic) => Token::Do,
        ("new", Monadic) => Token::New,
        ("get", Monadic) => Token::Get,
        ("set", Monadic) => Token::Set,
        ("fix", Monadic) => Token::Fix,
        ("Mfix", Monadic) => Token::Mfix,
        ("fail", Monadic) => Token::Fail,
        ("or", Monadic) => Token::Or,
        ("spawn", Monadic) => Token::Spawn,
        ("callcc", Monadic) => Token::CallCc,
        ("throw", Monadic) => Token::Throw,
        _ => return None,
    })
}

/// Advice for a word that is an ordinary name here, and a keyword in another calculus or in a paper.
pub fn keyword_elsewhere(word: &str, calculus: Calculus) -> Option<String> {
    let in_papers = match word {
        "mfix" => Some("write `Mfix x. M`, in which `x` is a computation: `do v ← x; …` gives its result"),
        "letrec" => Some("write `let rec x = M in N`"),
        "where" => Some("write the definition first: `let f x = M in N`"),
        "Raise" | "aise" => Some("write `raise M`, or `ℛ M`"),
        _ => None,
    };
    if let Some(advice) = in_papers {
        return Some(advice.into());
    }
    let other = Calculus::ALL.into_iter().find(|&other| keyword(word, other).is_some())?;
    keyword(word, calculus)
        .is_none()
        .then(|| format!("`{word}` is a keyword under `calculus {other}`, but this program is in `{calculus}`"))
}

impl Token {
    pub fn starts_atom(&self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Number(_) | Unit | Open | OpenAngle | Case | Bool(_) | BlackHole | Fail)
    }

    pub fn ends_atom(&self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Number(_) | Unit | Close | CloseAngle | End | Bool(_) | BlackHole | Fail)
    }

    /// Starts a form that extends as far as it can.
    pub fn starts_open_form(&self) -> bool {
        use Token::*;
        matches!(self, Lambda | Mu | Let | If | Try | Do | Fix | Mfix | CallCc)
    }

    /// Starts a form that takes a fixed number of operands.
    pub fn starts_prefix_form(&self, calculus: Calculus) -> bool {
        use Token::*;
        matches!(self, Raise | Lazy | Force | Ret | New | Get | Set | Spawn | Throw)
            || (*self == Handle && calculus == Calculus::Monadic)
    }
}
