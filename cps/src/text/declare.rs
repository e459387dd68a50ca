//! Reading a program. Its declarations may stand in any order, and a function's blocks follow its first line.

use super::cursor::{Cursor, Parsed, unquoted};
use super::names::{Entity, Namespace, without_suffix};
use super::parse::{Line, blocks, whole_line};
use super::symbols::{PARENTHESES, Symbols, mnemonic};
use crate::ir::{
    Atom, Contents, DatatypeDef, ForeignDef, ForeignEffect, Func, Function, Layout, LayoutDef, LazyDef, Linkage, Name,
    Program, Role, SignatureDef, Static, Symbol, Ty, Tys, World,
};
use cranelift_entity::PrimaryMap;

#[derive(Default)]
struct Reader<'a> {
    program: Program,
    symbols: Symbols<'a>,
    linked: PrimaryMap<Symbol, ()>,
}

/// The program need not be valid: that is for the verifier to say.
pub fn parse(text: &str) -> Result<Program, String> {
    let mut items: Vec<(Line, Vec<Line>)> = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !Cursor::new(line).peek().is_empty()) {
        match items.last_mut() {
            Some(((_, first), body)) if first.peek() == "function" && line.starts_with(' ') => {
                body.push((number, Cursor::new(line)));
            }
            _ => items.push(((number, Cursor::new(line)), Vec::new())),
        }
    }
    let mut reader = Reader::default();
    for &((number, cursor), _) in &items {
        reader.declare(cursor).map_err(|error| format!("line {number}: {error}"))?;
    }
    for (line, _) in &items {
        whole_line(*line, |cursor| reader.define(cursor))?;
    }
    let bodies = items.iter().filter(|((_, first), _)| first.peek() == "function");
    for (function, ((number, _), body)) in reader.program.functions.values_mut().zip(bodies) {
        if body.is_empty() {
            return Err(format!("line {number}: a function needs a block"));
        }
        blocks(&reader.symbols, function, body)?;
    }
    Ok(reader.program)
}

impl<'a> Reader<'a> {
    /// Gives the name an empty definition, so that any line can mention it.
    fn declare(&mut self, mut cursor: Cursor<'a>) -> Parsed {
        let (keyword, token) = (cursor.take(), cursor.take());
        let name: Name = without_suffix(&String::from_utf8_lossy(&unquoted(token)?)).into();
        let Program { types, functions, foreigns, .. } = &mut self.program;
        let entity = match keyword {
            "layout" => Entity::Layout(types.layouts.push(LayoutDef::record(name, &[]))),
            "data" => Entity::Datatype(types.datatypes.push(DatatypeDef { name, immediates: Vec::new() })),
            "signature" => {
                Entity::Signature(types.signatures.push(SignatureDef { name, params: Tys::new(), results: Tys::new() }))
            }
            "lazy" => Entity::Lazy(types.lazies.push(LazyDef { name, value: Ty::Int })),
            "foreign" => {
                let foreign = ForeignDef { name, params: Tys::new(), result: None, effect: ForeignEffect::Any };
                Entity::Foreign(foreigns.push(foreign))
            }
            "function" => Entity::Function(functions.push(Function::new(name, &[], &[]))),
            "static" => Entity::Static(self.program.new_static(Contents::Imported(Layout::BYTES))),
            _ => return Ok(()),
        };
        self.symbols.declare(token, entity)
    }

    fn define(&mut self, cursor: &mut Cursor<'a>) -> Parsed {
        let namespace = match cursor.take() {
            "layout" | "data" | "signature" | "lazy" => Namespace::Type,
            "foreign" => Namespace::Foreign,
            "static" => Namespace::Static,
            "function" => Namespace::Function,
            other => return self.setting(other, cursor),
        };
        let (symbols, types) = (&self.symbols, &mut self.program.types);
        match symbols.get(namespace, cursor.take()).expect("it has been declared") {
            Entity::Layout(layout) => return self.layout(layout, cursor),
            Entity::Static(object) => return self.object(object, cursor),
            Entity::Function(function) => return self.function(function, cursor),
            Entity::Datatype(datatype) => {
                types.datatypes[datatype].immediates =
                    cursor.list(PARENTHESES, |cursor| match symbols.constant(cursor)? {
                        Atom::Immediate(number) => Ok(number),
                        _ => Err("expected an immediate".into()),
                    })?;
            }
            Entity::Signature(signature) => {
                types.signatures[signature].params = symbols.tys(cursor)?;
                cursor.expect("->")?;
                types.signatures[signature].results = symbols.tys(cursor)?;
            }
            Entity::Lazy(lazy) => {
                let [value] = symbols.tys(cursor)?[..] else { return Err("a thunk has one value".into()) };
                types.lazies[lazy].value = value;
            }
            Entity::Foreign(foreign) => {
                let foreign = &mut self.program.foreigns[foreign];
                foreign.params = symbols.tys(cursor)?;
                cursor.expect("->")?;
                foreign.result = symbols.tys(cursor)?.first().copied();
                foreign.effect = mnemonic(cursor)?;
            }
        }
        Ok(())
    }

    fn setting(&mut self, word: &str, cursor: &mut Cursor) -> Parsed {
        match word {
            "open_world" => self.program.world = World::Open,
            "rounding_varies" => self.program.rounding_varies = true,
            "short_sequences" => self.program.short_sequences = true,
            "stage" => self.program.stage = mnemonic(cursor)?,
            "black_hole" => self.program.black_hole = Some(self.symbols.constant(cursor)?),
            _ => return Err(format!("`{word}` declares nothing")),
        }
        Ok(())
    }

    fn layout(&mut self, layout: Layout, cursor: &mut Cursor) -> Parsed {
        let layout = &mut self.program.types.layouts[layout];
        cursor.expect("=")?;
        layout.kind = mnemonic(cursor)?;
        layout.fields = self.symbols.tys(cursor)?;
        if cursor.eat("of") {
            layout.member_of = Some(self.symbols.ty(cursor)?);
        }
        if cursor.eat("tag") {
            layout.tag = cursor.number()?;
        }
        layout.mutable = cursor.eat("mutable");
        layout.tuple = cursor.eat("tuple");
        layout.bare = cursor.eat("bare");
        Ok(())
    }

    fn linkage(&mut self, cursor: &mut Cursor) -> Linkage {
        match () {
            () if cursor.eat("export") => Linkage::Export(self.linked.push(())),
            () if cursor.eat("import") => Linkage::Import(self.linked.push(())),
            () => Linkage::Local,
        }
    }

    fn object(&mut self, object: Static, cursor: &mut Cursor) -> Parsed {
        self.program.statics[object].linkage = self.linkage(cursor);
        cursor.expect("=")?;
        let symbols = &self.symbols;
        let constants = |cursor: &mut Cursor| cursor.list(PARENTHESES, |cursor| symbols.constant(cursor));
        self.program.statics[object].contents = match cursor.take() {
            "alloc" => Contents::Record(symbols.layout(cursor)?, constants(cursor)?),
            "sequence" => Contents::Sequence(symbols.layout(cursor)?, constants(cursor)?),
            "closure" => Contents::Closure(symbols.signature(cursor)?, symbols.function(cursor)?, constants(cursor)?),
            "imported" => Contents::Imported(symbols.layout(cursor)?),
            string if string.starts_with('"') => Contents::Bytes(unquoted(string)?.into()),
            other => return Err(format!("`{other}` makes no static object")),
        };
        Ok(())
    }

    fn function(&mut self, id: Func, cursor: &mut Cursor) -> Parsed {
        self.program.functions[id].linkage = self.linkage(cursor);
        if cursor.eat("main") {
            self.program.main = Some(id);
        }
        let function = &mut self.program.functions[id];
        if cursor.eat("top_level") {
            function.role = Role::TopLevel;
        } else if cursor.eat("entry") {
            function.role = Role::Entry(self.symbols.layout(cursor)?);
        }
        cursor.expect("->")?;
        function.results = self.symbols.tys(cursor)?;
        Ok(())
    }
}
