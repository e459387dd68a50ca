//! The types of generated programs.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Type {
    Unit,
    Bool,
    Int,
    Word,
    Byte,
    /// `Int32.int`
    Short,
    Real,
    Text,
    Exn,
    Tuple(Vec<Type>),
    List(Rc<Type>),
    Optional(Rc<Type>),
    Ref(Rc<Type>),
    Array(Rc<Type>),
    Vector(Rc<Type>),
    Susp(Rc<Type>),
    Cont(Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
    Data(Rc<Datatype>),
    /// The type `X.t`, inside a functor.
    Abstract,
    /// The datatype being declared, in a field of one of its constructors.
    Itself,
}

/// The first constructor is never recursive, and no type holds itself but as a field.
#[derive(PartialEq)]
pub struct Datatype {
    pub name: String,
    pub constructors: Vec<(String, Vec<Type>)>,
}

impl Datatype {
    /// A constructor's name and argument.
    pub fn constructor(self: &Rc<Self>, index: usize) -> (&str, Option<Type>) {
        let (name, fields) = &self.constructors[index];
        let tied = |field: &Type| if *field == Type::Itself { Type::Data(self.clone()) } else { field.clone() };
        let mut fields: Vec<Type> = fields.iter().map(tied).collect();
        (name, if fields.len() > 1 { Some(Type::Tuple(fields)) } else { fields.pop() })
    }
}

impl Type {
    pub fn function(from: &Type, to: &Type) -> Type {
        Type::Function(Rc::new(from.clone()), Rc::new(to.clone()))
    }

    pub fn inside(&self, container: fn(Rc<Type>) -> Type) -> Type {
        container(Rc::new(self.clone()))
    }

    fn contains(&self, test: fn(&Type) -> bool) -> bool {
        use Type::*;
        test(self)
            || match self {
                Tuple(fields) => fields.iter().any(|field| field.contains(test)),
                List(t) | Optional(t) | Ref(t) | Array(t) | Vector(t) => t.contains(test),
                Data(data) => data.constructors.iter().flat_map(|(_, fields)| fields).any(|field| field.contains(test)),
                _ => false,
            }
    }

    /// Whether using a value can run code that it carries.
    pub fn carries_code(&self) -> bool {
        self.contains(|ty| matches!(ty, Type::Function(..) | Type::Susp(_) | Type::Cont(_) | Type::Abstract))
    }

    /// Recursive datatypes are left out: shared parts could make a comparison take exponential time.
    pub fn is_comparable(&self) -> bool {
        !self.carries_code() && !self.contains(|ty| matches!(ty, Type::Real | Type::Exn | Type::Itself))
    }

    /// A closed expression that raises nothing, and whose text differs for each type.
    pub fn simplest(&self) -> String {
        use Type::*;
        match self {
            Unit => "()".into(),
            Bool => "false".into(),
            Int => "1".into(),
            Word => "0w1".into(),
            Byte => "(0w1 : Word8.word)".into(),
            Short => "(1 : Int32.int)".into(),
            Real => "1.0".into(),
            Text => "\"\"".into(),
            Exn => "Stop".into(),
            Abstract => "X.seed".into(),
            Tuple(fields) => format!("({})", fields.iter().map(Type::simplest).collect::<Vec<_>>().join(", ")),
            List(_) => format!("([] : {self})"),
            Optional(_) => format!("(NONE : {self})"),
            Ref(t) => format!("(ref {})", t.simplest()),
            Array(t) => format!("(Array.array (2, {}))", t.simplest()),
            Vector(t) => format!("(Vector.fromList [{}])", t.simplest()),
            Susp(t) => format!("(Lazy.delay (fn () => {}))", t.simplest()),
            Function(from, to) => format!("(fn _ : {from} => {})", to.simplest()),
            Data(data) => match data.constructor(0) {
                (name, Some(argument)) => format!("({name} {})", argument.simplest()),
                (name, None) => name.into(),
            },
            Cont(_) | Itself => unreachable!("no expression is asked for at this type"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Type::*;
        match self {
            Unit => f.write_str("unit"),
            Bool => f.write_str("bool"),
            Int => f.write_str("int"),
            Word => f.write_str("word"),
            Byte => f.write_str("Word8.word"),
            Short => f.write_str("Int32.int"),
            Real => f.write_str("real"),
            Text => f.write_str("string"),
            Exn => f.write_str("exn"),
            Abstract => f.write_str("X.t"),
            Tuple(fields) => write!(f, "({})", fields.iter().map(Type::to_string).collect::<Vec<_>>().join(" * ")),
            List(t) => write!(f, "{t} list"),
            Optional(t) => write!(f, "{t} option"),
            Ref(t) => write!(f, "{t} ref"),
            Array(t) => write!(f, "{t} array"),
            Vector(t) => write!(f, "{t} vector"),
            Susp(t) => write!(f, "{t} Lazy.susp"),
            Cont(t) => write!(f, "{t} SMLofNJ.Cont.cont"),
            Function(from, to) => write!(f, "({from} -> {to})"),
            Data(data) => f.write_str(&data.name),
            Itself => unreachable!("constructors are tied before they are printed"),
        }
    }
}
