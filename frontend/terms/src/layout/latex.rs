//! Writes layouts as LaTeX mathematics, in the notation of each calculus's paper. It needs `amsmath` and `amssymb`.

use super::lines::{Line, break_lines};
use super::{Layout, Word};
use crate::syntax::Calculus;

/// About how many columns of mathematics fit across a page of [`document`].
pub const PAGE_WIDTH: usize = 96;

/// TeX holds a whole display in its memory, so a longer one is split.
const ROWS_IN_A_DISPLAY: usize = 200;

/// Symbols around which TeX puts space by itself. One comes before those that it starts with.
const OPERATORS: [(&str, &str); 26] = [
    ("=>", r"\Rightarrow"),
    ("->", r"\to"),
    ("<>", r"\neq"),
    ("<=", r"\leq"),
    (">=", r"\geq"),
    ("⇒_E", r"\Rightarrow_E"),
    ("⇒", r"\Rightarrow"),
    ("←", r"\leftarrow"),
    ("↦", r"\mapsto"),
    ("⟶", r"\longrightarrow"),
    ("⟼", r"\longmapsto"),
    ("→_v", r"\to_v"),
    ("⇓", r"\Downarrow"),
    ("⊢", r"\vdash"),
    ("⊎", r"\uplus"),
    ("|", r"\mid"),
    ("*", r"\times"),
    ("%", r"\bmod"),
    ("+", "+"),
    ("-", "-"),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    (":", ":"),
    (";", ";"),
    (",", ","),
];

/// From `α` to `ω`.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma \
                     sigma tau upsilon varphi chi psi omega";

/// From `Α` to `Ω`. Most look like Latin letters, and one place is empty.
const GREEK_CAPITALS: &str = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P ? Sigma T Upsilon Phi X Psi Omega";

/// A file for `pdflatex` with this in it.
pub fn document(body: &str) -> String {
    let preamble = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=15mm]{geometry}",
        r"\usepackage{amsmath,amssymb}",
        r"\allowdisplaybreaks",
        r"\pagestyle{empty}",
        r"\begin{document}",
    ];
    format!("{}\n{body}\\end{{document}}\n", preamble.join("\n"))
}

/// A display of rows, each with a left part that is aligned to the right, and a right part.
pub fn display(rows: &[(String, String)]) -> String {
    let one = |rows: &[(String, String)]| {
        let rows: Vec<_> = rows.iter().map(|(left, right)| format!("{left} &{right}")).collect();
        format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n"))
    };
    rows.chunks(ROWS_IN_A_DISPLAY).map(one).collect()
}

/// Any text, upright, for use in mathematics.
pub fn text(text: &str) -> String {
    let escaped = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " .,;:()-".contains(c) => c.to_string(),
        _ => format!(r"\ensuremath{{{}}}", character(c)),
    };
    format!(r"\text{{{}}}", text.chars().map(escaped).collect::<String>())
}

/// What a character looks like. One that `pdflatex` has no letter for is written as its code point.
fn character(c: char) -> String {
    let greek = |names: &str, first: char| {
        let name = names.split(' ').nth(c as usize - first as usize).unwrap_or_default();
        if name.len() == 1 { name.to_string() } else { format!("\\{name} ") }
    };
    let symbol = match c {
        'α'..='ω' => return greek(GREEK, 'α'),
        'Α'..='Ω' => return greek(GREEK_CAPITALS, 'Α'),
        'À'..='ÿ' if c.is_alphabetic() && !"ÐðÞþ".contains(c) => return format!(r"\textit{{{c}}}"),
        '_' | '{' | '}' | '#' | '$' | '%' | '&' => return format!("\\{c}"),
        _ if c.is_ascii_alphanumeric() || "'()[]/.,;:+-=*?!".contains(c) => return c.to_string(),
        '<' | '⟨' => r"\langle ",
        '>' | '⟩' => r"\rangle ",
        '⟦' => r"[\![",
        '⟧' => r"]\!]",
        '⁺' => "{}^+",
        ' ' => r"\;",
        '•' => r"{\bullet}",
        '□' => r"\square ",
        '…' => r"\ldots ",
        '∅' => r"\emptyset ",
        '⊥' => r"\bot ",
        'ℓ' => r"\ell ",
        '₀'..='₉' => return format!("{{}}_{}", c as u32 - '₀' as u32),
        _ => return format!(r"\text{{\scriptsize[U+{:04X}]}}", c as u32),
    };
    symbol.into()
}

/// Digits at the end of a name of one letter are its subscript.
fn name(name: &str) -> String {
    let letters = |text: &str| text.chars().map(character).collect::<String>().trim_end().to_string();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match (stem.trim_end_matches('\'').chars().count(), &name[stem.len()..]) {
        _ if stem.is_empty() => name.into(),
        (1, "") => letters(stem),
        (1, digits) => format!("{}_{{{digits}}}", letters(stem)),
        _ => format!(r"\mathit{{{}}}", letters(name)),
    }
}

enum Piece {
    Ordinary(String),
    Operator(&'static str),
    Space,
}

/// The pieces of keywords, symbols and spaces.
fn push_fixed(mut text: &str, calculus: Calculus, pieces: &mut Vec<Piece>) {
    let ordinary = |latex: &str| Piece::Ordinary(latex.into());
    while let Some(first) = text.chars().next() {
        let word = text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let operator = OPERATORS.iter().find(|(symbol, _)| text.starts_with(symbol));
        let (length, piece) = match (word, first, operator) {
            ("raise", ..) => (word.len(), ordinary(r"\mathcal{R}")),
            ("and", ..) if calculus == Calculus::Need => (word.len(), Piece::Operator(",")),
            ("", _, Some(&(symbol, latex))) => (symbol.len(), Piece::Operator(latex)),
            ("", ' ', _) => (1, Piece::Space),
            ("", '.', _) if calculus == Calculus::Exn => (1, Piece::Operator(r"\cdot")),
            ("", '(', _) if text == "()" => (2, ordinary("{*}")),
            ("", ..) => (first.len_utf8(), ordinary(character(first).trim_end())),
            _ => (word.len(), Piece::Ordinary(format!(r"\mathsf{{{word}}}"))),
        };
        pieces.push(piece);
        text = &text[length..];
    }
}

/// `is_marked` says whether a mark is open, before the line and after it.
fn line(line: &Line, calculus: Calculus, is_marked: &mut bool) -> String {
    let mut pieces = Vec::new();
    let ordinary = |latex: &str| Piece::Ordinary(latex.into());
    if line.indent > 0 {
        pieces.push(Piece::Ordinary(format!(r"\hspace*{{{}em}}", line.indent as f64 / 2.0)));
    }
    for word in is_marked.then_some(&Word::StartMark).into_iter().chain(&line.words) {
        match word {
            Word::Fixed(text) => push_fixed(text, calculus, &mut pieces),
            Word::Be => push_fixed(if calculus == Calculus::Need { "be" } else { "=" }, calculus, &mut pieces),
            Word::Name(text) => pieces.push(Piece::Ordinary(name(text))),
            Word::Number(number) => pieces.push(Piece::Ordinary(number.to_string())),
            Word::StartMark | Word::EndMark => {
                *is_marked = *word == Word::StartMark;
                pieces.push(ordinary(if *is_marked { r"\underline{" } else { "}" }));
            }
        }
    }
    pieces.extend(is_marked.then(|| ordinary("}")));
    joined(&pieces)
}

fn joined(pieces: &[Piece]) -> String {
    let is_operator = |index: Option<usize>| matches!(index.and_then(|it| pieces.get(it)), Some(Piece::Operator(_)));
    let mut latex = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        let text = match piece {
            Piece::Ordinary(text) => text,
            Piece::Operator(text) => *text,
            Piece::Space if is_operator(index.checked_sub(1)) || is_operator(Some(index + 1)) => " ",
            Piece::Space => r"\;",
        };
        // A letter would become part of the name of a command before it.
        if latex.ends_with(|c: char| c.is_ascii_alphabetic()) && text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            latex.push(' ');
        }
        latex += text;
    }
    latex
}

impl Layout {
    /// Lines of mathematics, each of about `width` columns at most.
    pub fn latex_lines(&self, calculus: Calculus, width: usize) -> Vec<String> {
        let mut is_marked = false;
        break_lines(&self.items, width).iter().map(|it| line(it, calculus, &mut is_marked)).collect()
    }

    /// A display, ready to be pasted.
    pub fn to_latex(&self, calculus: Calculus, width: usize) -> String {
        display(&self.latex_lines(calculus, width).into_iter().map(|line| (String::new(), line)).collect::<Vec<_>>())
    }
}
