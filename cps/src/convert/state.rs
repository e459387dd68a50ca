//! The state of a conversion, and the small steps that all its parts take.

use super::free::FreeVariables;
use crate::ir::{
    Atom, Atoms, Block, Builder, Cont, Contents, Datatype, DatatypeDef, Foreign, ForeignDef, Func, IMMEDIATE_LIMIT,
    JUMP_TAG, Layout, LayoutDef, Name, ObjectKind, Op, PlaceDef, Program, Signature, SignatureDef, Symbol, Ty, Types,
    Tys, World,
};
use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;
use std::rc::Rc;
use tertium_core::{self as core, Builtin, Context, Sources, Span, Type};

/// The tag in the header of an exception that has a history.
pub const HISTORY_TAG: u32 = 2;

/// What later entries of the REPL need to know of the earlier ones.
#[derive(Default)]
pub struct Session {
    pub symbols: PrimaryMap<Symbol, ()>,
    pub exports: FxHashMap<core::Var, Export>,
    pub builtin_tags: FxHashMap<Builtin, Symbol>,
}

/// How they find a top-level variable.
#[derive(Clone)]
pub enum Export {
    Value(Symbol),
    /// A symbol for each stage.
    Function(Vec<Symbol>),
}

/// A function whose code is known. Stage `n` takes what was captured and `n + 1` curried arguments; the last does the
/// work, and each other returns a closure of the next.
#[derive(Clone)]
pub struct Known {
    pub stages: Rc<[Func]>,
    pub ty: Type,
    pub captured: Atoms,
}

/// What a variable stands for, in terms of the atoms of the function that is being written.
#[derive(Clone)]
pub enum Binding {
    Value(Atoms),
    Function(Known),
    /// The value is in a record that is assigned once.
    Assigned(Layout, Atom),
}

impl Binding {
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Binding::Value(atoms) | Binding::Function(Known { captured: atoms, .. }) => atoms,
            Binding::Assigned(_, record) => std::slice::from_ref(record),
        }
    }

    /// The atoms that are variables.
    pub fn locals_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        let atoms = match self {
            Binding::Value(atoms) | Binding::Function(Known { captured: atoms, .. }) => atoms,
            Binding::Assigned(_, record) => std::slice::from_mut(record),
        };
        atoms.iter_mut().filter(|atom| !atom.is_constant())
    }

    pub fn is_constant(&self) -> bool {
        self.atoms().iter().all(|atom| atom.is_constant())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DataShape {
    /// No constructor has a payload: an `Int`.
    Enumeration,
    /// The one constructor's payload, if any.
    Transparent,
    /// A pointer, with this many constructors of each sort.
    Boxed { immediates: usize, objects: usize },
}

/// How a datatype whose one constructor with a payload needs no object tells the others from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bare {
    /// The payload is always an object.
    Object,
    /// The payload may be an immediate itself, so the one other constructor is `LAST_IMMEDIATE`.
    Data,
}

pub const LAST_IMMEDIATE: u32 = IMMEDIATE_LIMIT - 1;

/// What a layout is for, together with a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// A record of a tuple's parts.
    Tuple,
    Constructor(u32),
    /// A record of one value, for a place that holds one pointer.
    Box,
    /// Likewise, for what an exception carries.
    Payload,
    Ref,
    Elements,
}

#[derive(Default)]
pub struct Representations {
    pub flat: FxHashMap<Type, Tys>,
    pub shapes: FxHashMap<core::Datatype, DataShape>,
    pub bare: FxHashMap<Type, Option<Bare>>,
    /// Each with whether its fields have been filled in.
    pub layouts: FxHashMap<(Purpose, Type), (Layout, bool)>,
    /// The signatures that have been filled in.
    pub signatures: FxHashSet<Signature>,
}

/// An exception is a record of its tag and its payload. A tag holds a name, and perhaps a printer.
#[derive(Clone, Copy)]
pub struct ExceptionTypes {
    pub exception: Layout,
    pub jump: Layout,
    /// With one more field, the history.
    pub with_history: Layout,
    pub tag: Layout,
    pub printer: Layout,
    pub describe: Signature,
    /// An open datatype, with a constructor for each type that an exception carries.
    pub payload: Datatype,
}

impl ExceptionTypes {
    fn new(types: &mut Types) -> ExceptionTypes {
        let mut optional = |name: &str| types.datatypes.push(DatatypeDef { name: name.into(), immediates: vec![0] });
        let (payload, printing) = (optional("payload"), Ty::Data(optional("printing")));
        let describe =
            SignatureDef { name: "describe".into(), params: smallvec![Ty::EXN], results: smallvec![Ty::BYTES] };
        let describe = types.signatures.push(describe);
        let printer = LayoutDef { member_of: Some(printing), ..LayoutDef::record("printer", &[Ty::Closure(describe)]) };
        let printer = types.layouts.push(printer);
        let tag = types.layouts.push(LayoutDef::new("tag", ObjectKind::Cell, &[Ty::BYTES, printing]));
        let mut raised = |name, number, fields| {
            let record = LayoutDef::record(name, &[Ty::Object(tag), Ty::Data(payload), Ty::BYTES][..fields]);
            types.layouts.push(LayoutDef { member_of: Some(Ty::EXN), tag: number, ..record })
        };
        ExceptionTypes {
            exception: raised("exception", 0, 2),
            jump: raised("jump", JUMP_TAG, 2),
            with_history: raised("with_history", HISTORY_TAG, 3),
            tag,
            printer,
            describe,
            payload,
        }
    }
}

pub struct Conversion<'a> {
    pub cx: &'a mut Context,
    pub sources: &'a Sources,
    pub session: &'a mut Session,
    pub program: Program,
    pub representations: Representations,
    pub exceptions: ExceptionTypes,
    pub builtin_tags: FxHashMap<Builtin, Atom>,
    pub free: FreeVariables,
    pub bindings: FxHashMap<core::Var, Binding>,
    pub joins: FxHashMap<core::Label, Block>,
    pub foreigns: FxHashMap<ForeignDef, Foreign>,
    pub code: Builder,
    /// Where exceptions go from the code that is being written.
    pub handler: Cont,
    /// The function of the source that this code is in, by which backtraces name it.
    pub source_function: Option<Name>,
}

impl<'a> Conversion<'a> {
    pub fn new(cx: &'a mut Context, sources: &'a Sources, session: &'a mut Session, world: World) -> Self {
        let mut program = Program::default();
        program.world = world;
        // An earlier entry, or a later one, may be what changes it.
        program.rounding_varies = world == World::Open;
        program.short_sequences = cx.short_sequences;
        let exceptions = ExceptionTypes::new(&mut program.types);
        let mut representations = Representations::default();
        representations.layouts.insert((Purpose::Elements, Type::BYTE), (Layout::BYTES, true));
        representations.signatures.insert(exceptions.describe);
        let describe = cx.types.function(Type::EXN, Type::BYTES);
        representations.flat.insert(describe, smallvec![Ty::Closure(exceptions.describe)]);
        Conversion {
            cx,
            sources,
            session,
            program,
            representations,
            exceptions,
            builtin_tags: FxHashMap::default(),
            free: FreeVariables::default(),
            bindings: FxHashMap::default(),
            joins: FxHashMap::default(),
            foreigns: FxHashMap::default(),
            code: Builder::new("top_level", &[], &[]),
            handler: Cont::Raise,
            source_function: None,
        }
    }

    pub fn bind(&mut self, var: core::Var, value: Atoms) {
        self.bindings.insert(var, Binding::Value(value));
    }

    /// Gives this place, if there is one, to the code from here on, and to any just before it that has none.
    pub fn locate(&mut self, span: Option<Span>) {
        let Some(span) = span else { return };
        let (function, file) = (self.source_function.clone(), self.sources.shared(span.file));
        let place = self.program.places.push(PlaceDef { function, file, offset: span.start, is_shared: false });
        let Builder { function, current, position } = &mut self.code;
        position.place = place.into();
        let earlier = function.blocks[*current].body.iter_mut().rev();
        earlier.take_while(|stmt| stmt.position.place.is_none()).for_each(|stmt| stmt.position = *position);
    }

    /// For code that has nothing to do with what was written before it.
    pub fn forget_place(&mut self) {
        self.code.position = Default::default();
    }

    /// Goes on in one of several branches.
    pub fn enter_arm(&mut self, block: Block) -> Atoms {
        self.forget_place();
        self.code.enter(block)
    }

    pub fn constant(&mut self, contents: Contents) -> Atom {
        Atom::Static(self.program.constant(contents))
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Atom {
        Atom::Static(self.program.bytes(bytes))
    }

    /// Makes an object: as static data if it can be.
    pub fn construct(&mut self, op: Op, ty: Ty) -> Atom {
        match Contents::made_by(&op, &self.program.types) {
            Some(contents) => self.constant(contents),
            None => self.code.op(op, ty),
        }
    }

    pub fn alloc(&mut self, layout: Layout, fields: &[Atom]) -> Atom {
        self.construct(Op::Alloc { layout, fields: fields.into() }, self.program.types.of_layout(layout))
    }

    pub fn load(&mut self, layout: Layout, index: u32, object: Atom) -> Atom {
        self.code.load(&self.program.types, layout, index, object)
    }

    pub fn load_fields(&mut self, layout: Layout, object: Atom) -> Atoms {
        self.code.load_fields(&self.program.types, layout, object)
    }

    pub fn store_fields(&mut self, layout: Layout, object: Atom, values: &[Atom]) {
        for (index, &value) in (0..).zip(values) {
            self.code.effect(Op::Store { field: layout.field(index), object, value });
        }
    }

    /// The types of variables of the function that is being written.
    pub fn types_of(&self, locals: &[Atom]) -> Tys {
        locals.iter().map(|local| self.code.function.vars[local.as_var().expect("a constant is no local")]).collect()
    }
}
