//! A derivation as LaTeX. What does not fit is set apart as 𝒟₁, 𝒟₂, …, so a tree of any size fits its pages.

use crate::record::Entry;
use tertium_terms::layout::latex;
use tertium_terms::syntax::Calculus;

/// The room after a premise, which holds the name of its rule, in columns of half an em.
const GAP: usize = 12;

/// In lines.
const TALLEST: usize = 20;

/// A part of a tree that has been set.
struct Block {
    latex: String,
    width: usize,
    height: usize,
}

/// A judgement whose premises are being set, or a run of judgements that are not shown.
struct Open<'e> {
    entry: &'e Entry,
    premises: Vec<Block>,
}

struct Setter {
    calculus: Calculus,
    width: usize,
    displays: String,
    parts: usize,
}

/// What follows a `_` is a subscript, up to a `-`.
pub(super) fn rule_name(rule: &str) -> String {
    let Some((stem, rest)) = rule.split_once('_') else { return latex::text(rule) };
    let (subscript, tail) = rest.split_at(rest.find('-').unwrap_or(rest.len()));
    let tail = if tail.is_empty() { String::new() } else { latex::text(tail) };
    format!("{}_{{{}}}{tail}", latex::text(stem), latex::text(subscript))
}

pub(super) fn displays(entries: &[Entry], calculus: Calculus, width: usize) -> String {
    let mut setter = Setter { calculus, width, displays: String::new(), parts: 0 };
    let mut open: Vec<Open> = Vec::new();
    for entry in entries {
        setter.close(&mut open, entry.level);
        let continues_a_run = entry.layout.is_none() && open.last().is_some_and(|it| it.entry.layout.is_none());
        if !continues_a_run {
            open.push(Open { entry, premises: Vec::new() });
        }
    }
    setter.close(&mut open, 0);
    setter.displays
}

impl Setter {
    /// Finishes what is open at this level and above.
    fn close(&mut self, open: &mut Vec<Open>, level: usize) {
        while let Some(Open { entry, premises }) = open.pop_if(|it| it.entry.level >= level) {
            let is_empty = entry.layout.is_none() && premises.is_empty();
            let block = self.inference(entry, premises);
            match open.last_mut() {
                Some(below) => below.premises.push(block),
                None if is_empty => {}
                None => self.displays += &format!("\\[\n{}\n\\]\n", block.latex),
            }
        }
    }

    fn inference(&mut self, entry: &Entry, premises: Vec<Block>) -> Block {
        let above = self.row(premises);
        let Some(layout) = &entry.layout else {
            let latex = format!(r"\begin{{array}}[b]{{c}}{}\\{{}}\vdots\end{{array}}", above.latex);
            return Block { latex, width: above.width.max(1), height: above.height + 1 };
        };
        let lines = layout.latex_lines(self.calculus, self.width);
        let width = layout.text_lines(self.width, false).iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let conclusion = match &lines[..] {
            [line] => line.clone(),
            _ => format!(r"\begin{{array}}{{@{{}}l@{{}}}}{}\end{{array}}", lines.join(r"\\{}")),
        };
        let rule = rule_name(entry.rule);
        let latex = format!("\\dfrac{{{}}}\n{{\\strut {conclusion}}}\\rlap{{\\scriptsize$\\,{rule}$}}", above.latex);
        Block { latex, width: width.max(above.width), height: above.height + lines.len() }
    }

    /// Puts premises side by side, after setting the largest apart until they fit.
    fn row(&mut self, mut premises: Vec<Block>) -> Block {
        let room = |premises: &[Block]| premises.iter().map(|it| it.width + GAP).sum::<usize>().saturating_sub(GAP);
        premises.iter_mut().filter(|it| it.height >= TALLEST).for_each(|it| self.set_apart(it));
        while premises.len() > 1 && room(&premises) > self.width {
            // A derivation goes on in its last premise, so that one stays if it can.
            let last = premises.len() - 1;
            let Some(large) = premises[..last].iter_mut().filter(|it| it.width > GAP).max_by_key(|it| it.width) else {
                if premises[last].width > GAP {
                    self.set_apart(&mut premises[last]);
                }
                break;
            };
            self.set_apart(large);
        }
        let (width, height) = (room(&premises), premises.iter().map(|it| it.height).max().unwrap_or(0));
        let mut latex = String::new();
        for (index, premise) in premises.iter().enumerate() {
            let gap = if index == 0 { "" } else { "\\hspace{6em}\n" };
            latex.extend([gap, &premise.latex]);
        }
        Block { latex, width, height }
    }

    fn set_apart(&mut self, block: &mut Block) {
        self.parts += 1;
        let name = format!(r"\mathcal{{D}}_{{{}}}", self.parts);
        self.displays += &format!("\\[\n{name} = {}\n\\]\n", block.latex);
        *block = Block { latex: name, width: 3, height: 1 };
    }
}
