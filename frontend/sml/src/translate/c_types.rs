//! The types that pass between Standard ML and C, and the header that declares a program's exports.

use super::Translator;
use crate::statics::print::Printer;
use crate::types::{Head, Meaning, Ty, TyCon};

/// What the runtime has room for.
const MOST_PARAMETERS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scalar {
    /// In the header.
    pub name: &'static str,
    in_c: &'static str,
    pub bytes: i64,
}

const BOOL: Scalar = Scalar { name: "Bool", in_c: "int32_t", bytes: 4 };
const POINTER: Scalar = Scalar { name: "Pointer", in_c: "unsigned char *", bytes: 8 };

const SCALARS: [(TyCon, Scalar); 12] = [
    (TyCon::BOOL, BOOL),
    (TyCon::CHAR, Scalar { name: "Char8", in_c: "uint8_t", bytes: 1 }),
    (TyCon::INT8, Scalar { name: "Int8", in_c: "int8_t", bytes: 1 }),
    (TyCon::INT16, Scalar { name: "Int16", in_c: "int16_t", bytes: 2 }),
    (TyCon::INT32, Scalar { name: "Int32", in_c: "int32_t", bytes: 4 }),
    (TyCon::INT, Scalar { name: "Int64", in_c: "int64_t", bytes: 8 }),
    (TyCon::REAL32, Scalar { name: "Real32", in_c: "float", bytes: 4 }),
    (TyCon::REAL, Scalar { name: "Real64", in_c: "double", bytes: 8 }),
    (TyCon::WORD8, Scalar { name: "Word8", in_c: "uint8_t", bytes: 1 }),
    (TyCon::WORD16, Scalar { name: "Word16", in_c: "uint16_t", bytes: 2 }),
    (TyCon::WORD32, Scalar { name: "Word32", in_c: "uint32_t", bytes: 4 }),
    (TyCon::WORD, Scalar { name: "Word64", in_c: "uint64_t", bytes: 8 }),
];

impl Scalar {
    pub fn is_real(self) -> bool {
        self.name.starts_with("Real")
    }
}

#[derive(Clone, Copy)]
pub enum Parameter {
    Value(Scalar),
    Ref,
    Array(Scalar),
    Vector(Scalar),
}

pub struct CFunction {
    pub parameters: Vec<Parameter>,
    /// Absent for `unit`.
    pub result: Option<Scalar>,
}

/// A type that does not fit, and why.
pub type Checked<T> = Result<T, String>;

/// A header of C, with MLton's names for the types and then these declarations.
pub fn c_header(declarations: &[String]) -> String {
    let mut text = String::from("#include <stdint.h>\n\n#ifndef TERTIUM_ML_TYPES\n#define TERTIUM_ML_TYPES\n");
    let others = [("Char16", "uint16_t"), ("Char32", "uint32_t"), ("CPointer", "void *"), ("Objptr", POINTER.in_c)];
    let scalars = SCALARS.iter().map(|scalar| scalar.1).chain([POINTER]).map(|scalar| (scalar.name, scalar.in_c));
    for (name, in_c) in scalars.chain(others) {
        text += &format!("typedef {in_c} {name};\ntypedef {in_c} {name}_t;\n");
    }
    text += "#define PRIVATE\n#define PUBLIC\n#define EXTERNAL\n#endif\n\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    declarations.iter().for_each(|declaration| text += &format!("{declaration};\n"));
    text + "#ifdef __cplusplus\n}\n#endif\n"
}

impl Translator<'_> {
    /// The outside of a type, seen through every signature. It tells whether one of those was `MLton.Pointer`'s.
    fn revealed(&mut self, ty: Ty) -> (Head, Vec<Ty>, bool) {
        let types = &mut self.elaborator.types;
        let (head, parts) = types.view(ty);
        let Head::Con(name) = head else { return (head, types[parts].to_vec(), false) };
        let Meaning::Opaque { hidden, .. } = types.names[name].meaning else {
            return (head, types[parts].to_vec(), false);
        };
        let is_pointer = self.elaborator.symbols[types.names[name].path].ends_with("Pointer.");
        let hidden = types.apply(hidden, parts);
        let (head, parts, was_pointer) = self.revealed(hidden);
        (head, parts, is_pointer || was_pointer)
    }

    pub(super) fn misfit<T>(&mut self, ty: Ty, fault: &str) -> Checked<T> {
        Err(format!("`{}` {fault}", Printer::new(self.elaborator).ty(ty)))
    }

    pub(super) fn c_scalar(&mut self, ty: Ty) -> Checked<Scalar> {
        let (head, _, is_pointer) = self.revealed(ty);
        match SCALARS.iter().find(|scalar| head == Head::Con(scalar.0)) {
            Some((_, scalar)) => Ok(if is_pointer && scalar.bytes == 8 { POINTER } else { *scalar }),
            None => self.misfit(ty, "is not a boolean, a character, a number of a fixed size or a pointer"),
        }
    }

    pub(super) fn c_pointer(&mut self, ty: Ty) -> Checked<()> {
        match self.revealed(ty).0 {
            Head::Con(TyCon::WORD | TyCon::INT) => Ok(()),
            _ => self.misfit(ty, "stands where `MLton.Pointer.t` must"),
        }
    }

    pub(super) fn c_arrow(&mut self, ty: Ty) -> Checked<(Ty, Ty)> {
        match self.revealed(ty) {
            (Head::Arrow, parts, _) => Ok((parts[0], parts[1])),
            _ => self.misfit(ty, "stands where the type of a function must"),
        }
    }

    /// The parts of a tuple, or else the type alone.
    fn c_parts(&mut self, ty: Ty) -> Vec<Ty> {
        match self.revealed(ty) {
            (Head::Record(shape), parts, _) if self.elaborator.types.is_tuple(shape) => parts,
            _ => vec![ty],
        }
    }

    pub(super) fn c_unit(&mut self, ty: Ty) -> Checked<()> {
        if self.c_parts(ty).is_empty() { Ok(()) } else { self.misfit(ty, "stands where `unit` must") }
    }

    fn c_parameter(&mut self, ty: Ty) -> Checked<Parameter> {
        let (Head::Con(name @ (TyCon::REF | TyCon::ARRAY | TyCon::VECTOR)), parts, _) = self.revealed(ty) else {
            return self.c_scalar(ty).map(Parameter::Value);
        };
        match (name, self.c_scalar(parts[0])?) {
            (TyCon::REF, _) => Ok(Parameter::Ref),
            (_, BOOL) => self.misfit(ty, "holds a byte for each element, where C expects four"),
            (TyCon::ARRAY, element) => Ok(Parameter::Array(element)),
            (_, element) => Ok(Parameter::Vector(element)),
        }
    }

    pub(super) fn c_function(&mut self, ty: Ty) -> Checked<CFunction> {
        let (from, to) = self.c_arrow(ty)?;
        let parameters: Vec<_> =
            self.c_parts(from).into_iter().map(|ty| self.c_parameter(ty)).collect::<Checked<_>>()?;
        if parameters.len() > MOST_PARAMETERS {
            return Err(format!("the limit on the parameters of a C function, {MOST_PARAMETERS}, is exceeded"));
        }
        let result = if self.c_parts(to).is_empty() { None } else { Some(self.c_scalar(to)?) };
        Ok(CFunction { parameters, result })
    }

    /// The `t` of `(unit -> t) * (t -> unit)`.
    pub(super) fn c_variable(&mut self, ty: Ty) -> Checked<Scalar> {
        if let [getter, setter] = self.c_parts(ty)[..] {
            let ((nothing, got), (set, done)) = (self.c_arrow(getter)?, self.c_arrow(setter)?);
            self.c_unit(nothing).and(self.c_unit(done))?;
            if self.ty(got) == self.ty(set) {
                return self.c_scalar(got);
            }
        }
        self.misfit(ty, "does not have the form `(unit -> t) * (t -> unit)`")
    }
}
