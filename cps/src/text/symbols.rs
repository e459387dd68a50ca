//! Reading what a name or a constant stands for.

use super::cursor::{Cursor, Parsed};
use super::mnemonics::Mnemonic;
use super::names::{BUILT_IN, Entity, Namespace};
use crate::ir::{Atom, Foreign, Func, Layout, Lazy, Signature, Static, Ty, Tys};
use rustc_hash::FxHashMap;

pub const PARENTHESES: [&str; 2] = ["(", ")"];

/// What the text declares, by the token that names it.
pub struct Symbols<'a>(FxHashMap<(Namespace, &'a str), Entity>);

impl Default for Symbols<'_> {
    fn default() -> Self {
        let declared = BUILT_IN.iter().filter_map(|&(name, ty)| Some(((Namespace::Type, name), Entity::of_type(ty)?)));
        Symbols(declared.collect())
    }
}

/// Defines a method that reads the name of one sort of entity.
macro_rules! lookup {
    ($method:ident, $namespace:ident, $variant:ident, $type:ty) => {
        pub fn $method(&self, cursor: &mut Cursor) -> Parsed<$type> {
            let name = cursor.take();
            match self.get(Namespace::$namespace, name) {
                Some(Entity::$variant(id)) => Ok(id),
                _ => Err(format!("no {} is called `{name}`", stringify!($variant).to_lowercase())),
            }
        }
    };
}

impl<'a> Symbols<'a> {
    pub fn declare(&mut self, name: &'a str, entity: Entity) -> Parsed {
        match self.0.insert((entity.namespace(), name), entity) {
            None => Ok(()),
            Some(_) => Err(format!("`{name}` is declared twice")),
        }
    }

    pub fn get(&self, namespace: Namespace, name: &str) -> Option<Entity> {
        let by_any_name: &FxHashMap<(Namespace, &str), Entity> = &self.0;
        by_any_name.get(&(namespace, name)).copied()
    }

    lookup!(layout, Type, Layout, Layout);
    lookup!(signature, Type, Signature, Signature);
    lookup!(lazy, Type, Lazy, Lazy);
    lookup!(foreign, Foreign, Foreign, Foreign);
    lookup!(object, Static, Static, Static);
    lookup!(function, Function, Function, Func);

    pub fn ty(&self, cursor: &mut Cursor) -> Parsed<Ty> {
        let name = cursor.take();
        if let "code" | "cont" = name {
            cursor.expect("(")?;
            let ty =
                if name == "code" { Ty::Code(self.layout(cursor)?) } else { Ty::Continuation(self.signature(cursor)?) };
            return cursor.expect(")").and(Ok(ty));
        }
        match self.get(Namespace::Type, name) {
            Some(Entity::Layout(layout)) => Ok(Ty::Object(layout)),
            Some(Entity::Datatype(datatype)) => Ok(Ty::Data(datatype)),
            Some(Entity::Signature(signature)) => Ok(Ty::Closure(signature)),
            Some(Entity::Lazy(lazy)) => Ok(Ty::Lazy(lazy)),
            _ => {
                let built_in = BUILT_IN.iter().find(|&&(other, _)| other == name);
                built_in.map(|&(_, ty)| ty).ok_or_else(|| format!("no type is called `{name}`"))
            }
        }
    }

    pub fn tys(&self, cursor: &mut Cursor) -> Parsed<Tys> {
        Ok(cursor.list(PARENTHESES, |cursor| self.ty(cursor))?.into())
    }

    pub fn constant(&self, cursor: &mut Cursor) -> Parsed<Atom> {
        if cursor.eat("&") {
            return self.function(cursor).map(Atom::Code);
        }
        if cursor.peek().starts_with('$') {
            return self.object(cursor).map(Atom::Static);
        }
        let token = cursor.take();
        literal(token).ok_or_else(|| format!("expected a value, found `{token}`"))
    }
}

fn literal(token: &str) -> Option<Atom> {
    if let Some(number) = token.strip_prefix('#') {
        return number.parse().ok().map(Atom::Immediate).or((number == "site").then(|| Atom::Site(Default::default())));
    }
    match (token.strip_prefix("0x"), token.strip_suffix('f')) {
        _ if token == "_" => Some(Atom::Blank),
        (Some(bits), _) if bits.len() == 8 => u32::from_str_radix(bits, 16).ok().map(Atom::Real32),
        (Some(bits), _) => u64::from_str_radix(bits, 16).ok().map(Atom::Real),
        (_, Some(number)) => number.parse().ok().map(|real: f32| Atom::Real32(real.to_bits())),
        _ if token.contains(['.', 'e']) => token.parse().ok().map(|real: f64| Atom::Real(real.to_bits())),
        _ => token.parse().ok().map(Atom::Int),
    }
}

pub fn mnemonic<T: Mnemonic>(cursor: &mut Cursor) -> Parsed<T> {
    let word = cursor.take();
    T::from_word(word).ok_or_else(|| format!("unexpected `{word}`"))
}
