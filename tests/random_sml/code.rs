//! Generated source text, kept as a tree so that it can be shrunk.

use std::fmt;

#[derive(Clone)]
pub struct Code {
    /// Text with a `$` for each child.
    template: String,
    children: Vec<Code>,
    /// The least text that can stand here. Nodes that share it are of one type.
    simplest: Option<String>,
}

pub fn code(template: impl Into<String>, children: impl Into<Vec<Code>>) -> Code {
    let (template, children) = (template.into(), children.into());
    assert_eq!(template.matches('$').count(), children.len(), "{template}");
    Code { template, children, simplest: None }
}

pub fn text(text: impl Into<String>) -> Code {
    code(text, [])
}

pub fn joined(open: &str, items: Vec<Code>, separator: &str, close: &str) -> Code {
    code(format!("{open}{}{close}", vec!["$"; items.len()].join(separator)), items)
}

impl Code {
    pub fn shrinking_to(self, simplest: impl Into<String>) -> Code {
        Code { simplest: Some(simplest.into()), ..self }
    }

    /// Makes the code smaller for as long as `fails` holds of its text.
    pub fn shrink(mut self, fails: impl Fn(&str) -> bool) -> Code {
        loop {
            let length = self.to_string().len();
            self.shrink_at(&mut Vec::new(), &fails);
            if self.to_string().len() == length {
                return self;
            }
        }
    }

    fn shrink_at(&mut self, path: &mut Vec<usize>, fails: &impl Fn(&str) -> bool) {
        for candidate in self.at(path).smaller() {
            let original = std::mem::replace(self.at(path), candidate);
            if fails(&self.to_string()) {
                return self.shrink_at(path, fails);
            }
            *self.at(path) = original;
        }
        // Uses follow declarations, so later parts go first.
        for index in (0..self.at(path).children.len()).rev() {
            path.push(index);
            self.shrink_at(path, fails);
            path.pop();
        }
    }

    fn at(&mut self, path: &[usize]) -> &mut Code {
        path.iter().fold(self, |code, &index| &mut code.children[index])
    }

    fn smaller(&self) -> Vec<Code> {
        let Some(simplest) = &self.simplest else { return Vec::new() };
        let mut candidates = vec![text(simplest)];
        if !simplest.is_empty() {
            self.collect_alike(simplest, &mut candidates);
        }
        let length = self.to_string().len();
        candidates.retain(|candidate| candidate.to_string().len() < length);
        candidates
    }

    fn collect_alike(&self, simplest: &str, found: &mut Vec<Code>) {
        for child in &self.children {
            if child.simplest.as_deref() == Some(simplest) {
                found.push(child.clone());
            } else {
                child.collect_alike(simplest, found);
            }
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut children = self.children.iter();
        self.template.split('$').try_for_each(|piece| {
            f.write_str(piece)?;
            children.next().map_or(Ok(()), |child| child.fmt(f))
        })
    }
}
