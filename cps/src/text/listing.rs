//! The text of a whole program: what it declares, then the functions that it reaches.

use super::mnemonics::Mnemonic;
use super::names::{Entity, Namespace, quoted};
use super::print::{Printer, linkage, list};
use crate::ir::{Atom, Contents, Exit, Func, Layout, Linkage, Op, Program, Stage, Static, Ty, World};
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer::new(self);
        let live = self.reachable();
        let functions: Vec<Func> = self.functions.keys().filter(|&id| live.functions.contains(id)).collect();
        functions.iter().for_each(|&id| _ = printer.function_name(id));
        let bodies: Vec<String> = functions.iter().map(|&id| printer.function(id)).collect();
        let mut sections = vec![printer.settings() + &printer.declarations()];
        sections.retain(|preamble| !preamble.is_empty());
        sections.extend(bodies);
        f.write_str(&sections.join("\n"))
    }
}

impl Printer<'_> {
    fn settings(&mut self) -> String {
        let program = self.program;
        let lines = [
            (program.world == World::Open).then(|| "open_world".to_string()),
            program.rounding_varies.then(|| "rounding_varies".to_string()),
            program.short_sequences.then(|| "short_sequences".to_string()),
            (program.stage != Stage::Converted).then(|| format!("stage {}", program.stage.word())),
            program.black_hole.map(|exception| format!("black_hole {}", self.atom(exception))),
        ];
        lines.into_iter().flatten().map(|line| line + "\n").collect()
    }

    /// Declares all that has been mentioned, and what that mentions in turn.
    fn declarations(&mut self) -> String {
        let exported = self.program.statics.iter().filter(|(_, object)| matches!(object.linkage, Linkage::Export(_)));
        exported.for_each(|(id, _)| _ = self.atom(Atom::Static(id)));
        let mut lines = Vec::new();
        while let Some(&entity) = self.names.mentioned.get(lines.len()) {
            lines.push((entity.namespace(), self.declaration(entity)));
        }
        let section = |wanted| lines.iter().filter(move |(namespace, _)| *namespace == wanted);
        let sorted = [Namespace::Type, Namespace::Foreign, Namespace::Static].into_iter().flat_map(section);
        sorted.map(|(_, line)| format!("{line}\n")).collect()
    }

    fn declaration(&mut self, entity: Entity) -> String {
        let (program, name) = (self.program, self.names.of(entity));
        match entity {
            Entity::Layout(layout) => self.layout(&name, layout),
            Entity::Datatype(datatype) => {
                format!("data {name}({})", list(&program.types.datatypes[datatype].immediates, |it| format!("#{it}")))
            }
            Entity::Signature(signature) => {
                let signature = &program.types.signatures[signature];
                format!("signature {name}{} -> {}", self.tys(&signature.params), self.tys(&signature.results))
            }
            Entity::Lazy(lazy) => format!("lazy {name}({})", self.ty(program.types.lazies[lazy].value)),
            Entity::Foreign(foreign) => {
                let foreign = &program.foreigns[foreign];
                let (params, result) = (self.tys(&foreign.params), self.tys(foreign.result.as_slice()));
                format!("foreign {name}{params} -> {result} {}", foreign.effect.word())
            }
            Entity::Static(object) => {
                format!("static {name}{} = {}", linkage(program.statics[object].linkage), self.contents(object))
            }
            Entity::Function(_) => String::new(),
        }
    }

    fn layout(&mut self, name: &str, layout: Layout) -> String {
        let layout = &self.program.types.layouts[layout];
        let attributes = [
            layout.member_of.map(|ty| format!(" of {}", self.ty(ty))),
            (layout.tag != 0).then(|| format!(" tag {}", layout.tag)),
            layout.mutable.then(|| " mutable".to_string()),
            layout.tuple.then(|| " tuple".to_string()),
            layout.bare.then(|| " bare".to_string()),
        ];
        let attributes: String = attributes.into_iter().flatten().collect();
        format!("layout {name} = {}{}{attributes}", layout.kind.word(), self.tys(&layout.fields))
    }

    fn contents(&mut self, object: Static) -> String {
        let contents = &self.program.statics[object].contents;
        let head = match *contents {
            Contents::Record(layout, _) => format!("alloc {}", self.ty(Ty::Object(layout))),
            Contents::Sequence(layout, _) => format!("sequence {}", self.ty(Ty::Object(layout))),
            Contents::Closure(signature, function, _) => {
                format!("closure {} {}", self.ty(Ty::Closure(signature)), self.function_name(function))
            }
            Contents::Imported(layout) => return format!("imported {}", self.ty(Ty::Object(layout))),
            Contents::Bytes(ref bytes) => return quoted(bytes),
        };
        head + &self.atoms(contents.atoms())
    }
}

/// One function, without declarations. This and the rest are for the verifier's messages.
pub fn function(program: &Program, id: Func) -> String {
    Printer::new(program).function(id)
}

pub fn op(program: &Program, op: &Op) -> String {
    Printer::new(program).op(op)
}

pub fn exit(program: &Program, exit: &Exit) -> String {
    Printer::new(program).exit(exit)
}

pub fn atom(program: &Program, atom: Atom) -> String {
    Printer::new(program).atom(atom)
}

pub fn ty(program: &Program, ty: Ty) -> String {
    Printer::new(program).ty(ty)
}

pub fn tys(program: &Program, tys: &[Ty]) -> String {
    Printer::new(program).tys(tys)
}
