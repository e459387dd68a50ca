//! Types and bindings as text, in the program's own names.

use super::Elaborator;
use super::env::{Binding, Entry, Env, Namespace, Status, Structure, TyStr, Value};
use crate::symbol::Symbol;
use crate::types::{Class, Equality, Head, List, Meaning, Scheme, Shape, Ty, TyCon, TyFun};
use rustc_hash::FxHashMap;

/// The parts of a type that are written out. The others show as `...`.
const PARTS: u32 = 120;

/// How deep inside a binding the members of structures are listed.
const MODULE_DEPTH: usize = 3;

/// What may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Room {
    Application,
    Tuple,
    Arrow,
}

/// Gives each type variable one name throughout a message.
pub struct Printer<'a> {
    pub(super) elaborator: &'a mut Elaborator,
    variables: FxHashMap<Ty, String>,

    /// The structures whose members are being listed, as in `A.B.`.
    path: String,
    parts_left: u32,
    /// Set where the scope is not that of the text which is described.
    keeps_abbreviations: bool,
}

impl<'a> Printer<'a> {
    pub fn new(elaborator: &'a mut Elaborator) -> Self {
        Printer {
            elaborator,
            variables: FxHashMap::default(),
            path: String::new(),
            parts_left: 0,
            keeps_abbreviations: false,
        }
    }

    /// For text inside the structures `path`, whose scope has ended.
    pub fn inside(elaborator: &'a mut Elaborator, path: Symbol) -> Self {
        Printer { path: elaborator.symbols[path].into(), keeps_abbreviations: true, ..Printer::new(elaborator) }
    }

    pub fn ty(&mut self, ty: Ty) -> String {
        self.parts_left = PARTS;
        self.write(ty, Room::Arrow)
    }

    pub fn scheme(&mut self, scheme: Scheme) -> String {
        let ty = self.elaborator.types.type_of(scheme);
        self.ty(ty)
    }

    /// A type, without the abbreviations at its root.
    pub fn expansion(&mut self, ty: Ty) -> String {
        let ty = self.elaborator.types.resolve(ty);
        self.ty(ty)
    }

    /// Keeps the names of the explicit type variables in `ty` from being given to others.
    pub(super) fn reserve_names(&mut self, ty: Ty) {
        let mut explicit = Vec::new();
        self.elaborator.types.walk([ty], 1, &mut |types, part| match types.shallow(part).0 {
            Head::Param { name, equality, .. } if name != Symbol::EMPTY => explicit.push((part, name, equality)),
            _ => {}
        });
        explicit
            .into_iter()
            .take(PARTS as usize)
            .for_each(|(part, name, equality)| drop(self.variable(part, name, equality)));
    }

    fn write(&mut self, ty: Ty, room: Room) -> String {
        if self.parts_left == 0 {
            return "...".into();
        }
        self.parts_left -= 1;
        let types = &mut self.elaborator.types;
        let ty = types.find(ty);
        let (head, parts) = types.shallow(ty);
        let parts = types[parts].to_vec();
        let (text, needs) = match head {
            Head::Unknown { class, .. } | Head::Param { class, .. } if class != Class::ANY => {
                return self.write(self.elaborator.types.default_of(class), room);
            }
            Head::Unknown { equality, .. } => return self.variable(ty, Symbol::EMPTY, equality),
            Head::Param { name, equality, .. } => return self.variable(ty, name, equality),
            Head::Error | Head::Link(_) => return "_".into(),
            Head::Con(TyCon::VECTOR) if let Some(name) = string_of(self.elaborator.types.view(parts[0]).0) => {
                return name.into();
            }
            Head::Con(name) => return self.application(name, &parts),
            Head::Alias(name) if self.is_reachable(name) => return self.application(name, &parts[..parts.len() - 1]),
            Head::Alias(_) => return self.write(parts[parts.len() - 1], room),
            Head::Record(_) if parts.is_empty() => return "unit".into(),
            Head::Record(shape) if self.elaborator.types.is_tuple(shape) => {
                (self.joined(&parts, Room::Application, " * "), Room::Tuple)
            }
            Head::Record(shape) => return self.record(shape, &parts, false),
            Head::Flexible { shape, .. } => return self.record(shape, &parts, true),
            Head::Arrow => {
                (format!("{} -> {}", self.write(parts[0], Room::Tuple), self.write(parts[1], Room::Arrow)), Room::Arrow)
            }
        };
        if needs > room { format!("({text})") } else { text }
    }

    /// The texts of as many parts as there is room for.
    fn each(&mut self, parts: &[Ty], room: Room) -> Vec<String> {
        let mut spent = false;
        let text = |&part: &Ty| (!std::mem::replace(&mut spent, self.parts_left == 0)).then(|| self.write(part, room));
        parts.iter().map_while(text).collect()
    }

    fn joined(&mut self, parts: &[Ty], room: Room, separator: &str) -> String {
        self.each(parts, room).join(separator)
    }

    fn record(&mut self, shape: Shape, parts: &[Ty], flexible: bool) -> String {
        let (texts, labels) = (self.each(parts, Room::Arrow), self.elaborator.types.labels(shape));
        let fields =
            labels.iter().zip(texts).map(|(&label, text)| format!("{}: {text}", &self.elaborator.symbols[label]));
        format!("{{{}}}", fields.chain(flexible.then(|| "...".into())).collect::<Vec<_>>().join(", "))
    }

    fn applied(&mut self, arguments: &[Ty], name: &str) -> String {
        match arguments {
            [] => name.into(),
            [only] => format!("{} {name}", self.write(*only, Room::Application)),
            _ => format!("({}) {name}", self.joined(arguments, Room::Arrow, ", ")),
        }
    }

    fn application(&mut self, name: TyCon, arguments: &[Ty]) -> String {
        let text = self.type_name(name);
        self.applied(arguments, &text)
    }

    /// Whether a type name is what its own identifier means here, under the structures `path`.
    fn is_named(&mut self, name: TyCon, path: Symbol) -> bool {
        let Elaborator { symbols, types, .. } = &mut *self.elaborator;
        let key = (Namespace::Type, types.names[name].name);
        let path: Vec<_> = symbols.name(path).split_terminator('.').map(|part| symbols.intern(part)).collect();
        let Some(Binding::Type(TyStr { function, .. })) = self.elaborator.find_loaded(&path, key) else {
            return false;
        };
        let types = &mut self.elaborator.types;
        types.shallow(function.body).0 == Head::Alias(name) || types.name_of(function) == Some(name)
    }

    fn is_reachable(&mut self, name: TyCon) -> bool {
        self.keeps_abbreviations
            || self.is_named(name, Symbol::EMPTY)
            || self.is_named(name, self.elaborator.types.names[name].path)
    }

    /// A type's bare name if that means it here, and otherwise its name through the structures that declared it.
    pub(super) fn type_name(&mut self, name: TyCon) -> String {
        let in_scope = self.is_named(name, Symbol::EMPTY);
        let (symbols, info) = (&self.elaborator.symbols, &self.elaborator.types.names[name]);
        let path = if in_scope { "" } else { &symbols[info.path] };
        let shared =
            path.split_inclusive('.').zip(self.path.split_inclusive('.')).take_while(|(own, open)| own == open);
        format!("{}{}", &path[shared.map(|(own, _)| own.len()).sum::<usize>()..], &symbols[info.name])
    }

    fn variable(&mut self, ty: Ty, name: Symbol, equality: bool) -> String {
        if let Some(text) = self.variables.get(&ty) {
            return text.clone();
        }
        let is_free = |text: &String| {
            self.variables.values().all(|used| used.trim_start_matches('\'') != text.trim_start_matches('\''))
        };
        let generated = (0..).map(|number: usize| {
            let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
            let suffix = if round == 0 { String::new() } else { round.to_string() };
            format!("{}{letter}{suffix}", if equality { "''" } else { "'" })
        });
        let own = (name != Symbol::EMPTY).then(|| self.elaborator.symbols[name].to_string());
        let text = own.into_iter().chain(generated).find(is_free).unwrap_or_default();
        self.variables.insert(ty, text.clone());
        text
    }

    /// The lines that describe some bindings. Constructors are shown with their datatypes.
    pub fn bindings(&mut self, env: &Env) -> Vec<String> {
        env.entries().iter().filter_map(|entry| self.binding(entry)).collect()
    }

    pub fn binding(&mut self, entry: &Entry) -> Option<String> {
        self.variables.clear();

        let name = self.elaborator.symbols.name(entry.name);
        Some(match &entry.binding {
            Binding::Value(value) => match value.status {
                Status::Variable => format!("val {name} : {}", self.scheme(value.scheme)),
                Status::Exception => format!("exception {}", self.constructor(entry.name, value)),
                Status::Constructor => return None,
            },
            Binding::Type(tystr) => self.type_binding(&name, tystr),
            Binding::Structure(inner) => format!("structure {name} : {}", self.members(inner, &format!("{name}."))),
            Binding::Signature(signature) => format!("signature {name} = {}", self.members(&signature.body, "")),
            Binding::Functor(_) => format!("functor {name}"),
            Binding::Fixity(_) | Binding::Basis(_) => return None,
        })
    }

    /// As `binding`, for an entry that is shown alone.
    pub fn alone(&mut self, entry: &Entry) -> Option<String> {
        let name = self.elaborator.symbols.name(entry.name);
        match &entry.binding {
            Binding::Value(Value { status: Status::Constructor, scheme, .. }) => {
                Some(format!("constructor {name} : {}", self.scheme(*scheme)))
            }
            Binding::Functor(functor) => {
                let parameter = functor.syntax.parameter.map(|id| self.elaborator.symbols.name(id.name));
                let [step, head] = [".", " : "].map(|end| parameter.as_ref().map(|it| format!("{it}{end}")));
                let members = self.members(&functor.parameter.body, &step.unwrap_or_default());
                Some(format!("functor {name} ({}{members})", head.unwrap_or_default()))
            }
            Binding::Basis(_) => Some(format!("basis {name}")),
            _ => self.binding(entry),
        }
    }

    fn members(&mut self, structure: &Structure, step: &str) -> String {
        if self.path.matches('.').count() >= MODULE_DEPTH {
            return "sig ... end".into();
        }
        let outer = self.path.len();
        self.path.push_str(step);
        let members = structure.members(&mut self.elaborator.types);
        let lines = self.bindings(&members);
        self.path.truncate(outer);
        if lines.is_empty() {
            "sig end".into()
        } else {
            format!("sig\n  {}\nend", lines.join("\n").replace('\n', "\n  "))
        }
    }

    fn constructor(&mut self, name: Symbol, value: &Value) -> String {
        let ty = self.elaborator.types.type_of(value.scheme);
        let payload = self.elaborator.types.as_arrow(ty).map(|(from, _)| format!(" of {}", self.ty(from)));
        format!("{}{}", &self.elaborator.symbols[name], payload.unwrap_or_default())
    }

    fn head(&mut self, params: List, name: &str) -> String {
        self.parts_left = PARTS;
        let params = self.elaborator.types[params].to_vec();
        self.applied(&params, name)
    }

    fn type_binding(&mut self, name: &str, tystr: &TyStr) -> String {
        let function @ TyFun { params, body } = tystr.function;
        let head = self.head(params, name);
        if let Some(constructors) = &tystr.constructors {
            let text = |entry: &Entry| {
                let Binding::Value(value) = &entry.binding else { return None };
                // Each constructor has type variables of its own, which its result lists in order.
                let ty = self.elaborator.types.type_of(value.scheme);
                let result = self.elaborator.types.as_arrow(ty).map_or(ty, |(_, to)| to);
                self.variables.clear();
                self.ty(result);
                Some(self.constructor(entry.name, value))
            };
            return format!(
                "datatype {head} = {}",
                constructors.entries().iter().filter_map(text).collect::<Vec<_>>().join(" | ")
            );
        }
        let own = self.elaborator.types.name_of(function).filter(|&tycon| {
            let info = &self.elaborator.types.names[tycon];
            !matches!(info.meaning, Meaning::BuiltIn) && self.elaborator.symbols[info.path] == self.path
        });
        match own
            .map(|tycon| &self.elaborator.types.names[tycon])
            .filter(|info| self.elaborator.symbols[info.name] == *name)
        {
            Some(info) => format!("{} {head}", if info.equality == Equality::Never { "type" } else { "eqtype" }),
            None => format!("type {head} = {}", self.expansion(body)),
        }
    }
}

/// The name for a vector of these elements, if they are characters.
fn string_of(element: Head) -> Option<&'static str> {
    match element {
        Head::Con(TyCon::CHAR) | Head::Unknown { class: Class::CHAR, .. } => Some("string"),
        Head::Con(TyCon::WIDE_CHAR) => Some("WideString.string"),
        _ => None,
    }
}
