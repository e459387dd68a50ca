//! The annotations of ML Basis files, which switch on syntax and decide what is reported.

use tertium_core::diagnostic::{Severity, nearest};

/// Syntax beyond the Definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Ffi,
    DoDecls,
    ExtendedNumConsts,
    ExtendedTextConsts,
    LineComments,
    OptBar,
    OptSemicolon,
    OrPats,
    RecordPunExps,
    SigWithtype,
    VectorExps,
    VectorPats,
    WhereStructure,
}

/// The places of patterns, each named by what happens when none matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchKind {
    Bind,
    Match,
    Raise,
}

/// How something is reported, if at all.
pub type Report = Option<Severity>;

/// How the faults of one kind of match are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatchReports {
    pub nonexhaustive: Report,
    /// Whether a match that misses only exceptions counts as exhaustive.
    pub ignores_exceptions: bool,
    pub redundant: Report,
}

/// The largest phrase that can settle overloading and flexible records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ResolveScope {
    Dec,
    Strdec,
    Topdec,
    Program,
}

/// What is in force for one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Annotations {
    features: u16,
    matches: [MatchReports; 3],
    pub(crate) sequence_non_unit: Report,
    pub(crate) valrec_constr: Report,
    pub(crate) resolve_scope: ResolveScope,
    pub(crate) warn_unused: bool,
}

impl Default for Annotations {
    fn default() -> Self {
        let warn = Some(Severity::Warning);
        let usual = MatchReports { nonexhaustive: warn, ignores_exceptions: false, redundant: warn };
        Annotations {
            features: 0,
            matches: [usual, usual, MatchReports { nonexhaustive: None, ignores_exceptions: true, redundant: warn }],
            sequence_non_unit: None,
            valrec_constr: None,
            resolve_scope: ResolveScope::Strdec,
            warn_unused: false,
        }
    }
}

/// What an annotation controls.
#[derive(Clone, Copy)]
enum Switch {
    Allow(&'static [Feature]),
    Nonexhaustive(MatchKind),
    NonexhaustiveExn(MatchKind),
    Redundant(MatchKind),
    SequenceNonUnit,
    ValrecConstr,
    ResolveScope,
    WarnUnused,
    /// It concerns the body of `ann` as a whole, and not each file in it.
    ForceUsed,
}

pub const FORCE_USED: &str = "forceUsed";

const SWITCHES: &[(&str, Switch)] = {
    use Feature::*;
    &[
        ("allowFFI", Switch::Allow(&[Ffi])),
        ("allowDoDecls", Switch::Allow(&[DoDecls])),
        ("allowExtendedNumConsts", Switch::Allow(&[ExtendedNumConsts])),
        ("allowExtendedTextConsts", Switch::Allow(&[ExtendedTextConsts])),
        ("allowLineComments", Switch::Allow(&[LineComments])),
        ("allowOptBar", Switch::Allow(&[OptBar])),
        ("allowOptSemicolon", Switch::Allow(&[OptSemicolon])),
        ("allowOrPats", Switch::Allow(&[OrPats])),
        ("allowRecordPunExps", Switch::Allow(&[RecordPunExps])),
        ("allowSigWithtype", Switch::Allow(&[SigWithtype])),
        ("allowVectorExps", Switch::Allow(&[VectorExps])),
        ("allowVectorPats", Switch::Allow(&[VectorPats])),
        ("allowWhereStructure", Switch::Allow(&[WhereStructure])),
        ("allowExtendedConsts", Switch::Allow(&[ExtendedNumConsts, ExtendedTextConsts])),
        ("allowVectorExpsAndPats", Switch::Allow(&[VectorExps, VectorPats])),
        (
            "allowSuccessorML",
            Switch::Allow(&[
                DoDecls,
                ExtendedNumConsts,
                ExtendedTextConsts,
                LineComments,
                OptBar,
                OptSemicolon,
                OrPats,
                RecordPunExps,
                SigWithtype,
                VectorExps,
                VectorPats,
            ]),
        ),
        (FORCE_USED, Switch::ForceUsed),
        ("nonexhaustiveBind", Switch::Nonexhaustive(MatchKind::Bind)),
        ("nonexhaustiveMatch", Switch::Nonexhaustive(MatchKind::Match)),
        ("nonexhaustiveRaise", Switch::Nonexhaustive(MatchKind::Raise)),
        ("nonexhaustiveExnBind", Switch::NonexhaustiveExn(MatchKind::Bind)),
        ("nonexhaustiveExnMatch", Switch::NonexhaustiveExn(MatchKind::Match)),
        ("nonexhaustiveExnRaise", Switch::NonexhaustiveExn(MatchKind::Raise)),
        ("redundantBind", Switch::Redundant(MatchKind::Bind)),
        ("redundantMatch", Switch::Redundant(MatchKind::Match)),
        ("redundantRaise", Switch::Redundant(MatchKind::Raise)),
        ("resolveScope", Switch::ResolveScope),
        ("sequenceNonUnit", Switch::SequenceNonUnit),
        ("valrecConstr", Switch::ValrecConstr),
        ("warnUnused", Switch::WarnUnused),
    ]
};

const BOOLEANS: &[(&str, bool)] = &[("false", false), ("true", true)];
const REPORTS: &[(&str, Report)] =
    &[("warn", Some(Severity::Warning)), ("error", Some(Severity::Error)), ("ignore", None)];
const SCOPES: &[(&str, ResolveScope)] = &[
    ("strdec", ResolveScope::Strdec),
    ("dec", ResolveScope::Dec),
    ("topdec", ResolveScope::Topdec),
    ("program", ResolveScope::Program),
];

impl Feature {
    /// How to allow just this, for a message.
    pub fn switch(self) -> String {
        let own = SWITCHES.iter().find(|(_, switch)| matches!(switch, Switch::Allow([only]) if *only == self));
        let name = own.map_or("", |(name, _)| name);
        format!("`ann \"{name} true\" in ... end` in an ML Basis file, or the option `default-ann '{name} true'`")
    }
}

fn switch(name: &str) -> Result<Switch, String> {
    let known = SWITCHES.iter().find(|known| known.0 == name).map(|known| known.1);
    known.ok_or_else(|| match nearest(name, SWITCHES.iter().map(|known| known.0)) {
        Some(near) => format!("there is no annotation `{name}`; did you mean `{near}`?"),
        None => format!("there is no annotation `{name}`"),
    })
}

fn choose<T: Copy>(name: &str, arguments: &[&str], choices: &[(&str, T)]) -> Result<T, String> {
    let chosen = choices.iter().find(|choice| arguments == [choice.0]).map(|choice| choice.1);
    chosen.ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|choice| format!("`{}`", choice.0)).collect();
        format!("the annotation `{name}` takes one of {}", words.join(", "))
    })
}

impl Annotations {
    /// Applies an annotation such as `allowOrPats true`, or says what is wrong with it.
    pub fn set(&mut self, annotation: &str) -> Result<(), String> {
        let mut words = annotation.split_whitespace();
        let (name, arguments) = (words.next().unwrap_or_default(), &words.collect::<Vec<_>>());
        match switch(name)? {
            Switch::Allow(features) => {
                let bits = features.iter().fold(0, |bits, &feature| bits | 1 << feature as u16);
                let allowed = choose(name, arguments, BOOLEANS)?;
                self.features = if allowed { self.features | bits } else { self.features & !bits };
            }
            Switch::Nonexhaustive(kind) => {
                self.matches[kind as usize].nonexhaustive = choose(name, arguments, REPORTS)?
            }
            Switch::NonexhaustiveExn(kind) => {
                let choices = [("default", false), ("ignore", true)];
                self.matches[kind as usize].ignores_exceptions = choose(name, arguments, &choices)?;
            }
            Switch::Redundant(kind) => self.matches[kind as usize].redundant = choose(name, arguments, REPORTS)?,
            Switch::SequenceNonUnit => self.sequence_non_unit = choose(name, arguments, REPORTS)?,
            Switch::ValrecConstr => self.valrec_constr = choose(name, arguments, REPORTS)?,
            Switch::ResolveScope => self.resolve_scope = choose(name, arguments, SCOPES)?,
            Switch::WarnUnused => self.warn_unused = choose(name, arguments, BOOLEANS)?,
            Switch::ForceUsed if arguments.is_empty() => {}
            Switch::ForceUsed => return Err(format!("the annotation `{name}` takes no argument")),
        }
        Ok(())
    }

    /// Fails, and says why, unless an annotation has this name.
    pub fn check_name(name: &str) -> Result<(), String> {
        switch(name).map(drop)
    }

    pub(crate) fn allows(&self, feature: Feature) -> bool {
        self.features >> feature as u16 & 1 == 1
    }

    pub(crate) fn of_matches(&self, kind: MatchKind) -> MatchReports {
        self.matches[kind as usize]
    }
}
