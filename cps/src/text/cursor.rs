//! The tokens of one line of IR.

pub type Parsed<T = ()> = Result<T, String>;

const PUNCTUATION: &str = "()[],:&";

/// Words, quoted strings and single marks, up to the `;` that starts a comment.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a str) -> Self {
        Cursor { rest: line.trim_start() }
    }

    /// Empty at the end of the line.
    pub fn peek(&self) -> &'a str {
        let length = match self.rest.chars().next() {
            None | Some(';') => 0,
            Some('"') => self.string_length(),
            Some(mark) if PUNCTUATION.contains(mark) => 1,
            Some(_) => {
                let ends_word = |letter: char| letter.is_whitespace() || PUNCTUATION.contains(letter);
                self.rest.find(ends_word).unwrap_or(self.rest.len())
            }
        };
        &self.rest[..length]
    }

    fn string_length(&self) -> usize {
        let mut escaped = true;
        let closes = |letter: char| {
            let closes = letter == '"' && !escaped;
            escaped = letter == '\\' && !escaped;
            closes
        };
        self.rest.find(closes).map_or(self.rest.len(), |at| at + 1)
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = self.rest[token.len()..].trim_start();
        token
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    pub fn expect(&mut self, token: &str) -> Parsed {
        match self.take() {
            found if found == token => Ok(()),
            found if token.is_empty() => Err(format!("unexpected `{found}`")),
            found => Err(format!("expected `{token}`, found `{found}`")),
        }
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Parsed<T> {
        let token = self.take();
        token.parse().map_err(|_| format!("expected a number, found `{token}`"))
    }

    /// Items with commas between them, in the two brackets.
    pub fn list<T>(&mut self, brackets: [&str; 2], mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(brackets[0])?;
        let mut items = Vec::new();
        while !self.eat(brackets[1]) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}

/// The bytes of a quoted string, or of a word.
pub fn unquoted(token: &str) -> Parsed<Vec<u8>> {
    let Some(inside) = token.strip_prefix('"') else { return Ok(token.into()) };
    let mut letters = inside.strip_suffix('"').ok_or("a string is not closed")?.bytes();
    let mut bytes = Vec::new();
    while let Some(letter) = letters.next() {
        bytes.push(match (letter, if letter == b'\\' { letters.next() } else { None }) {
            (_, None) => letter,
            (_, Some(b'n')) => b'\n',
            (_, Some(b'r')) => b'\r',
            (_, Some(b't')) => b'\t',
            (_, Some(b'x')) => {
                let digits: String = letters.by_ref().take(2).map(char::from).collect();
                u8::from_str_radix(&digits, 16).map_err(|_| format!("`\\x{digits}` is no escape"))?
            }
            (_, Some(other)) => other,
        });
    }
    Ok(bytes)
}
