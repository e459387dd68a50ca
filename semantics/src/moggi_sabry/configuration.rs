//! The states of the machine.

use crate::run::{Run, Stop};
use crate::steps::draw_list;
use crate::term::{Binary, Form, Link, Name, Snapshot, Term, fingerprint};
use crate::view::View;
use tertium_terms::layout::{INDENT, Layout};

/// ⟨X | μ, ρ, N⟩
#[derive(Clone, Default)]
pub struct Configuration<'a> {
    /// X: for each recursive variable, in the order of their serial numbers, whether its frame has ever returned.
    pub variables: Vec<bool>,
    pub store: Vec<Term<'a>>,
    pub continuations: Vec<Context<'a>>,
    pub threads: Vec<Thread<'a>>,
    /// What was last returned to the program's own □.
    pub result: Option<Term<'a>>,
    /// Whether a thread has been dropped that runs for ever, unseen by the others.
    pub is_endless: bool,
}

#[derive(Clone, Hash)]
pub struct Thread<'a> {
    pub term: Term<'a>,
    pub context: Context<'a>,
}

#[derive(Clone, Hash)]
pub struct Context<'a> {
    /// Whether its □ is the program's, and not that of a spawned thread.
    pub is_main: bool,
    /// Outermost first.
    pub frames: Vec<Frame<'a>>,
}

#[derive(Clone, Copy, Hash)]
pub enum Frame<'a> {
    Do(Name<'a>, Term<'a>),
    Mfix(Name<'a>),
    Handle(Term<'a>),
}

impl<'a> Configuration<'a> {
    pub fn initial(term: Term<'a>) -> Self {
        let main = Thread { term, context: Context { is_main: true, frames: Vec::new() } };
        Configuration { threads: vec![main], ..Default::default() }
    }

    pub fn size(&self) -> usize {
        let contexts = self.continuations.iter().chain(self.threads.iter().map(|thread| &thread.context));
        self.variables.len() + self.store.len() + contexts.map(|context| 1 + context.frames.len()).sum::<usize>()
    }

    pub fn copy(&self, run: &Run) -> Result<Self, Stop> {
        run.work(self.size()).map(|()| self.clone())
    }

    /// The threads are a multiset, so their order does not count.
    pub fn fingerprint(&self) -> u64 {
        let threads = self.threads.iter().map(fingerprint).fold(0, u64::wrapping_add);
        fingerprint(&(&self.store, &self.continuations, threads, self.result, self.is_endless))
    }

    /// The threads and the result, with the locations and continuations that they can reach.
    pub fn describe(&self, snapshot: &mut Snapshot<'a>) {
        snapshot.add((self.threads.len(), self.result.is_some(), self.is_endless));
        self.result.into_iter().for_each(|result| snapshot.term(result));
        for Thread { term, context } in &self.threads {
            snapshot.term(term);
            context.describe(snapshot);
        }
        while let Some(link) = snapshot.next_link() {
            match link {
                Link::Location(l) => snapshot.term(self.store[l]),
                Link::Continuation(k) => self.continuations[k].describe(snapshot),
                Link::Variable(_) => {}
            }
        }
    }

    /// `(μ, e, E)` for one thread, and otherwise `⟨μ, (e, E) ⊎ …⟩`. The term of the thread that steps is marked.
    pub fn draw(&self, out: &mut Layout, view: &mut View, stepping: Option<usize>) {
        let thread = |out: &mut Layout, view: &mut View, index: usize| {
            let Thread { term, context } = &self.threads[index];
            view.part_of_a_state(out, term, (stepping == Some(index)).then_some(&[]), false);
            out.fixed(",").group(0, |out| context.draw(out.gap(), view));
        };
        let count = self.threads.len();
        out.fixed(if count == 1 { "(" } else { "⟨" }).group(1, |out| {
            self.draw_store(out, view);
            out.fixed(",");
            if count == 1 {
                out.group(0, |out| thread(out.gap(), view, 0));
                return;
            }
            let most = view.most_items();
            for index in (0..count).filter(|&index| index < most || stepping == Some(index)) {
                out.gap().fixed(if index == 0 { "(" } else { "⊎ (" });
                out.group(INDENT, |out| thread(out, view, index)).fixed(")");
            }
            out.fixed(if count > most { " ⊎ …" } else { "" });
        });
        out.fixed(if count == 1 { ")" } else { "⟩" });
    }

    fn draw_store(&self, out: &mut Layout, view: &mut View) {
        if self.store.is_empty() {
            out.fixed("∅");
            return;
        }
        let locations: Vec<_> = self.store.iter().enumerate().collect();
        out.fixed("{").group(1, |out| {
            draw_list(out, view, &locations, |out, view, (l, e)| view.term(out.name(format!("ℓ{l}")).fixed(": "), e));
        });
        out.fixed("}");
    }
}

impl<'a> Context<'a> {
    /// CV(E)
    pub fn captured(&self) -> impl Iterator<Item = Name<'a>> {
        self.frames.iter().filter_map(|frame| if let Frame::Mfix(x) = frame { Some(*x) } else { None })
    }

    /// The terms that a substitution for `x` reaches: by definition 4.6, those outside the frame that captures it.
    pub fn terms_outside(&mut self, x: Name<'a>) -> impl Iterator<Item = &mut Term<'a>> {
        let outside = self.frames.iter_mut().take_while(move |frame| !matches!(frame, Frame::Mfix(y) if *y == x));
        outside.filter_map(|frame| match frame {
            Frame::Do(_, e) | Frame::Handle(e) => Some(e),
            Frame::Mfix(_) => None,
        })
    }

    fn describe(&self, snapshot: &mut Snapshot<'a>) {
        snapshot.add((self.is_main, self.frames.len()));
        for frame in &self.frames {
            snapshot.add(std::mem::discriminant(frame));
            match *frame {
                Frame::Do(x, e) => snapshot.scope(x, e),
                Frame::Mfix(x) => snapshot.link(Link::Variable(x)),
                Frame::Handle(e) => snapshot.term(e),
            }
        }
    }

    /// `□[do x ← □; e][Mfix x. □]`, with the innermost frames.
    fn draw(&self, out: &mut Layout, view: &mut View) {
        let run = Run::new(u64::MAX);
        let hole = run.var(Name::new("□"));
        let hidden = self.frames.len().saturating_sub(view.most_items());
        out.fixed(if hidden > 0 { "…" } else { "□" }).group(1, |out| {
            for frame in &self.frames[hidden..] {
                out.group(0, |out| {
                    out.tight_gap().fixed("[").group(1, |out| match *frame {
                        Frame::Do(x, e) => view.term(out, run.term(Form::Do(x, hole, e))),
                        Frame::Handle(e) => view.term(out, run.term(Form::Binary(Binary::Handle, hole, e))),
                        Frame::Mfix(x) => _ = out.fixed("Mfix ").name(view.variable(x)).fixed(". □"),
                    });
                    out.fixed("]");
                });
            }
        });
    }
}
