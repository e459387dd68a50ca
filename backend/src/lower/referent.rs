//! What code refers to outside itself. All of it is near, and so is reached by relative addresses.

use cranelift_codegen::ir::{self as clif, ExternalName, GlobalValueData, UserExternalName};
use std::borrow::Cow;
use tertium_cps::ir::{Foreign, Func, Program, Static};
use tertium_runtime::abi::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    Function(Func),
    Static(Static),
    Entry(Entry),
    Foreign(Foreign),
    /// The foreign function behind `Op::CopyElements`.
    CopyElements,
}

impl Referent {
    pub(super) fn external_name(self) -> UserExternalName {
        match self {
            Referent::Function(function) => UserExternalName::new(0, function.as_u32()),
            Referent::Static(object) => UserExternalName::new(1, object.as_u32()),
            Referent::Entry(entry) => UserExternalName::new(2, entry as u32),
            Referent::Foreign(foreign) => UserExternalName::new(3, foreign.as_u32()),
            Referent::CopyElements => UserExternalName::new(4, 0),
        }
    }

    pub fn named(name: &UserExternalName) -> Referent {
        match name.namespace {
            0 => Referent::Function(Func::from_u32(name.index)),
            1 => Referent::Static(Static::from_u32(name.index)),
            2 => Referent::Entry(Entry::ALL[name.index as usize]),
            3 => Referent::Foreign(Foreign::from_u32(name.index)),
            _ => Referent::CopyElements,
        }
    }

    pub fn name(self, program: &Program) -> Cow<'_, str> {
        match self {
            Referent::Function(function) => format!("{}.{function}", program.functions[function].name).into(),
            Referent::Static(object) => object.to_string().into(),
            Referent::Entry(entry) => entry.symbol().into(),
            Referent::Foreign(foreign) => (*program.foreigns[foreign].name).into(),
            Referent::CopyElements => "copy_elements".into(),
        }
    }
}

/// Replaces numbers by names, for a listing. The function can no longer be linked.
pub fn name_referents(program: &Program, function: &mut clif::Function) {
    let names = function.params.user_named_funcs().clone();
    let rename = |name: &mut ExternalName| {
        if let ExternalName::User(user) = *name {
            *name = ExternalName::testcase(&*Referent::named(&names[user]).name(program));
        }
    };
    function.dfg.ext_funcs.values_mut().for_each(|callee| rename(&mut callee.name));
    for value in function.global_values.values_mut() {
        if let GlobalValueData::Symbol { name, .. } = value {
            rename(name);
        }
    }
}
