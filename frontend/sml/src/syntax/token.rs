//! The tokens of Standard ML (sections 2.1 to 2.5 and 3.1 of the Definition).

use crate::symbol::Symbol;

macro_rules! tokens {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            Id(Symbol),
            LongId,
            TyVar(Symbol),
            /// An index into the file's constants.
            Constant(u32),
            /// Text that is no token.
            Invalid,
            Eof,
            $($name,)*
        }

        pub const RESERVED: &[&str] = &[$($text,)*];

        impl Token {
            pub fn reserved(text: &str) -> Option<Token> {
                match text {
                    $($text => Some(Token::$name),)*
                    _ => None,
                }
            }

            pub fn reserved_text(self) -> Option<&'static str> {
                match self {
                    $(Token::$name => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

impl Token {
    pub fn starts_declaration(self) -> bool {
        use Token::*;
        matches!(
            self,
            Val | Fun
                | Do
                | Type
                | Datatype
                | Abstype
                | Exception
                | Local
                | Open
                | Infix
                | Infixr
                | Nonfix
                | Structure
                | Signature
                | Functor
        )
    }
}

tokens! {
    Abstype = "abstype", And = "and", Andalso = "andalso", As = "as", Case = "case", Datatype = "datatype",
    Do = "do", Else = "else", End = "end", Eqtype = "eqtype", Exception = "exception", Fn = "fn", Fun = "fun",
    Functor = "functor", Handle = "handle", If = "if", In = "in", Include = "include", Infix = "infix",
    Infixr = "infixr", Let = "let", Local = "local", Nonfix = "nonfix", Of = "of", Op = "op", Open = "open",
    Orelse = "orelse", Raise = "raise", Rec = "rec", Sharing = "sharing", Sig = "sig", Signature = "signature",
    Struct = "struct", Structure = "structure", Then = "then", Type = "type", Val = "val", Where = "where",
    While = "while", With = "with", Withtype = "withtype",
    LeftParen = "(", RightParen = ")", LeftBracket = "[", RightBracket = "]", LeftBrace = "{", RightBrace = "}",
    Comma = ",", Colon = ":", Seal = ":>", Semicolon = ";", Ellipsis = "...", Underscore = "_", Bar = "|",
    Equals = "=", DoubleArrow = "=>", Arrow = "->", Hash = "#",
}
