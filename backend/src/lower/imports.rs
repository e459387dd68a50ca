//! Declares to Cranelift, once each, what a function refers to.

use super::referent::Referent;
use super::state::{INT, Lowering};
use cranelift_codegen::ir::{
    self as clif, ExtFuncData, ExternalName, FuncRef, GlobalValueData, InstBuilder, SigRef, Signature, Value,
};

fn declare(function: &mut clif::Function, referent: Referent) -> ExternalName {
    ExternalName::User(function.declare_imported_user_function(referent.external_name()))
}

impl Lowering<'_> {
    pub(super) fn import_signature(&mut self, signature: Signature) -> SigRef {
        let function = &mut *self.cursor.func;
        *self.imports.signatures.entry(signature).or_insert_with_key(|key| function.import_signature(key.clone()))
    }

    pub(super) fn import_function(&mut self, referent: Referent, signature: SigRef) -> FuncRef {
        let function = &mut *self.cursor.func;
        *self.imports.functions.entry((referent, signature)).or_insert_with(|| {
            let name = declare(function, referent);
            function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
        })
    }

    pub(super) fn address(&mut self, referent: Referent) -> Value {
        let function = &mut *self.cursor.func;
        let symbol = *self.imports.addresses.entry(referent).or_insert_with(|| {
            let name = declare(function, referent);
            function.create_global_value(GlobalValueData::Symbol {
                name,
                offset: 0.into(),
                colocated: true,
                tls: false,
            })
        });
        self.ins().symbol_value(INT, symbol)
    }
}
