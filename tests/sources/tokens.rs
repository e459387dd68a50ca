//! As much of Rust's lexical syntax as it takes to find paths and strings.

#[derive(Clone, PartialEq)]
pub enum Token {
    Word(String),
    /// A string, as it would be written between plain quotes.
    Text(String),
    /// `::`
    Colons,
    Mark(char),
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Token::Word(word) = self { Some(word) } else { None }
    }
}

/// The tokens of a file, but for the items under `#[cfg(test)]`.
pub fn of_product(source: &str) -> Vec<Token> {
    let (all, attribute) = (tokenise(source), tokenise("#[cfg(test)]"));
    let (mut rest, mut kept) = (&all[..], Vec::new());
    while let Some(first) = rest.first() {
        if rest.starts_with(&attribute) {
            let body = rest.iter().position(|token| matches!(token, Token::Mark(';' | '{'))).unwrap();
            rest = after_group(&rest[body..]);
        } else {
            kept.push(first.clone());
            rest = &rest[1..];
        }
    }
    kept
}

/// What follows the first token or, if that opens a bracket, the one that closes it.
pub fn after_group(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let closes = |token: &Token| {
        match token {
            Token::Mark('(' | '[' | '{') => depth += 1,
            Token::Mark(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0
    };
    &tokens[tokens.iter().position(closes).unwrap() + 1..]
}

fn tokenise(mut rest: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        let (token, length) = first_token(rest);
        tokens.extend(token);
        rest = &rest[length..];
    }
    tokens
}

/// With its length. Spaces, comments and character constants give no token.
fn first_token(source: &str) -> (Option<Token>, usize) {
    let is_of_word = |character: char| character.is_alphanumeric() || character == '_';
    let first = source.chars().next().unwrap();
    match first {
        '/' if source.starts_with("//") => (None, source.find('\n').unwrap_or(source.len())),
        ':' if source.starts_with("::") => (Some(Token::Colons), 2),
        '\'' if source[1..].starts_with('\\') => (None, 3 + source[3..].find('\'').unwrap() + 1),
        '\'' if let Some((at, '\'')) = source.char_indices().nth(2) => (None, at + 1),
        '"' => string(source),
        'r' if source[1..].trim_start_matches('#').starts_with('"') => raw_string(source),
        _ if is_of_word(first) => {
            let length = source.find(|character| !is_of_word(character)).unwrap_or(source.len());
            (Some(Token::Word(source[..length].into())), length)
        }
        _ => ((!first.is_whitespace()).then_some(Token::Mark(first)), first.len_utf8()),
    }
}

fn string(source: &str) -> (Option<Token>, usize) {
    let mut end = 1;
    while source.as_bytes()[end] != b'"' {
        end += if source.as_bytes()[end] == b'\\' { 2 } else { 1 };
    }
    (Some(Token::Text(source[1..end].into())), end + 1)
}

fn raw_string(source: &str) -> (Option<Token>, usize) {
    let start = source.find('"').unwrap() + 1;
    let closing = format!("\"{}", &source[1..start - 1]);
    let end = start + source[start..].find(&closing).unwrap();
    (Some(Token::Text(source[start..end].replace('\\', r"\\"))), end + closing.len())
}
