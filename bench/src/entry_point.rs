//! Finds where a Standard ML program stops declaring and starts working.

/// The offset of the first top-level `val _` or `val ()` after the last module declaration, or the end of the source.
pub fn find(source: &[u8]) -> usize {
    let mut entry = None;
    let mut depth = 0usize;
    let mut at = 0;
    while at < source.len() {
        let (token, rest) = source[at..].split_at(token_length(&source[at..]));
        match token {
            b"let" | b"local" | b"struct" | b"sig" | b"abstype" | b"(" => depth += 1,
            b"end" | b")" => depth = depth.saturating_sub(1),
            b"structure" | b"signature" | b"functor" => entry = None,
            b"val" if depth == 0 && binds_nothing(rest.trim_ascii_start()) => entry = entry.or(Some(at)),
            _ => {}
        }
        at += token.len();
    }
    entry.unwrap_or(source.len())
}

fn binds_nothing(pattern: &[u8]) -> bool {
    pattern.starts_with(b"_") || pattern.starts_with(b"()")
}

/// The length of the comment, string or word that `text` starts with, or else 1.
fn token_length(text: &[u8]) -> usize {
    let mut at = 0;
    if text.starts_with(b"(*") {
        let mut open = 0;
        while at < text.len() {
            match &text[at..] {
                [b'(', b'*', ..] => (open, at) = (open + 1, at + 2),
                [b'*', b')', ..] if open == 1 => return at + 2,
                [b'*', b')', ..] => (open, at) = (open - 1, at + 2),
                _ => at += 1,
            }
        }
    } else if text[0] == b'"' {
        at = 1;
        while at < text.len() {
            match &text[at..] {
                [b'"', ..] => return at + 1,
                [b'\\', next, ..] if next.is_ascii_whitespace() => {
                    at = text.len() - text[at + 1..].trim_ascii_start().len() + 1
                }
                [b'\\', ..] => at += 2,
                _ => at += 1,
            }
        }
    } else {
        at = text.iter().take_while(|c| c.is_ascii_alphanumeric() || b"_'".contains(c)).count();
    }
    at.clamp(1, text.len())
}

#[cfg(test)]
mod tests {
    fn work(source: &str) -> &str {
        &source[super::find(source.as_bytes())..]
    }

    #[test]
    fn starts_at_the_first_effect() {
        assert_eq!(work("fun f x = x val () = f () val y = 1 val _ = y"), "val () = f () val y = 1 val _ = y");
    }

    #[test]
    fn passes_over_modules_and_nested_declarations() {
        let source = "val _ = 1 structure A = struct val _ = 2 end val x = let val () = () in 3 end val _ = 4";
        assert_eq!(work(source), "val _ = 4");
    }

    #[test]
    fn passes_over_comments_and_strings() {
        assert_eq!(work(r#"(* (* let *) val _ *) val s = "\" val _ \ \" val _ = s"#), "val _ = s");
    }

    #[test]
    fn finds_nothing_in_declarations_alone() {
        assert_eq!(work("fun f x = x (* open"), "");
    }
}
