//! Relocatable, position-independent object files.

use crate::compile::Code;
use crate::dwarf;
use crate::error::{Error, Result};
use crate::module::{self, Defined, Destination, Exports, Routine};
use crate::options::Options;
use crate::unit::Unit;
use cranelift_codegen::ir::{AbiParam, InstBuilder, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashMap;
use std::mem::offset_of;
use tertium_cps::ir::Program;
use tertium_runtime::abi::{FOREIGN_PREFIX, WORD};
use tertium_runtime::{EXECUTABLE_ENTRY, ExecutableLimits, FUNCTION_ENTRY, Limits};

struct Object<'a> {
    module: ObjectModule,
    entry: &'a str,
    /// How many symbols have been named after each name.
    namesakes: FxHashMap<String, u32>,
}

/// An object that exports `int entry(int argc, char **argv)`, which runs the program within the limits. By default
/// that is `main`.
pub fn object(program: &Program, options: &Options, limits: &Limits, entry: Option<&str>) -> Result<Vec<u8>> {
    entry.map_or(Ok(()), check_entry_name)?;
    let unit = Unit::new(program, options, options.code_generator()?, 0)?;
    let builder = ObjectBuilder::new(unit.isa.clone(), "program", cranelift_module::default_libcall_names())?;
    let entry = entry.unwrap_or("main");
    let mut object = Object { module: ObjectModule::new(builder), entry, namesakes: FxHashMap::default() };
    let code = unit.compile()?;
    let defined = module::define(&unit, &code, &mut object, &mut Exports::default())?;
    let limits = object.define_limits(limits, options)?;
    object.define_entry(&defined, limits, unit.statics.bytes.len())?;
    let mut product = object.module.finish();
    if options.debug_info {
        let symbol = |code: &Code| product.function_symbol(defined.functions[code.function]);
        let functions: Vec<_> = code.iter().map(|code| (code, symbol(code))).collect();
        dwarf::describe(program, &functions, &mut product.object)?;
    }
    product.emit().map_err(|error| Error::Internal(error.to_string()))
}

fn check_entry_name(name: &str) -> Result<()> {
    let starts_well = name.starts_with(|first: char| !first.is_ascii_digit());
    if !starts_well || !name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_') {
        return Err(Error::System(format!("the entry `{}` is not a name in C", name.escape_debug())));
    }
    if is_runtime_symbol(name) {
        return Err(Error::System(format!("the entry cannot be `{name}`, which is a name of the runtime")));
    }
    Ok(())
}

fn is_runtime_symbol(name: &str) -> bool {
    name.starts_with(FOREIGN_PREFIX)
        || [EXECUTABLE_ENTRY, FUNCTION_ENTRY].contains(&name)
        || tertium_runtime::abi::Entry::ALL.iter().any(|entry| entry.symbol() == name)
}

impl Object<'_> {
    /// The name itself if it is free, and otherwise with a number.
    fn local_symbol(&mut self, name: &str) -> String {
        let count = self.namesakes.entry(name.into()).or_default();
        loop {
            *count += 1;
            let symbol = if *count == 1 { name.into() } else { format!("{name}.{count}") };
            if symbol != self.entry && !is_runtime_symbol(&symbol) && self.module.get_name(&symbol).is_none() {
                return symbol;
            }
        }
    }

    fn define_limits(&mut self, limits: &Limits, options: &Options) -> Result<DataId> {
        let mut bytes = vec![0; size_of::<ExecutableLimits>()];
        for (at, value) in [
            (offset_of!(ExecutableLimits, max_heap), limits.max_heap.map_or(0, |size| size.0)),
            (offset_of!(ExecutableLimits, max_stack), limits.max_stack.map_or(0, |size| size.0)),
            (offset_of!(ExecutableLimits, gc_stress), limits.gc_stress.into()),
            (offset_of!(ExecutableLimits, gc_random), limits.gc_random.is_some().into()),
            (offset_of!(ExecutableLimits, gc_seed), limits.gc_random.unwrap_or(0) as usize),
            (offset_of!(ExecutableLimits, mlton_options), options.mlton_options.into()),
        ] {
            bytes[at..][..WORD].copy_from_slice(&value.to_le_bytes());
        }
        let mut data = DataDescription::new();
        data.define(bytes.into());
        data.set_align(WORD as u64);
        let id = self.declare_data("limits")?;
        self.module.define_data(id, &data)?;
        Ok(id)
    }

    /// `main` runs once. Any other entry also hands over the static objects, to have them put back after each call.
    fn define_entry(&mut self, program: &Defined, limits: DataId, static_bytes: usize) -> Result<()> {
        let is_main = self.entry == "main";
        let mut context = self.module.make_context();
        context.func.signature.params = vec![AbiParam::new(types::I32), AbiParam::new(types::I64)];
        context.func.signature.returns = vec![AbiParam::new(types::I32)];
        let entry = self.module.declare_function(self.entry, Linkage::Export, &context.func.signature)?;

        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        let block = builder.create_block();
        builder.append_block_params_for_function_params(block);
        builder.switch_to_block(block);
        let [image, limits, statics] = [program.image, limits, program.statics].map(|data| {
            let symbol = self.module.declare_data_in_func(data, builder.func);
            builder.ins().symbol_value(types::I64, symbol)
        });
        let mut args = [&[image, limits], builder.block_params(block)].concat();
        if !is_main {
            args.extend([statics, builder.ins().iconst(types::I64, static_bytes as i64)]);
        }

        let mut signature = builder.func.signature.clone();
        signature.params = args.iter().map(|&arg| AbiParam::new(builder.func.dfg.value_type(arg))).collect();
        let start = if is_main { EXECUTABLE_ENTRY } else { FUNCTION_ENTRY };
        let start = self.module.declare_function(start, Linkage::Import, &signature)?;
        let start = self.module.declare_func_in_func(start, builder.func);
        builder.func.dfg.ext_funcs[start].colocated = true;
        let call = builder.ins().call(start, &args);
        let status = builder.inst_results(call).to_vec();
        builder.ins().return_(&status);
        Ok(self.module.define_function(entry, &mut context)?)
    }
}

impl Destination for Object<'_> {
    fn module(&mut self) -> &mut dyn Module {
        &mut self.module
    }

    fn declare_function(&mut self, name: &str) -> Result<FuncId> {
        let symbol = self.local_symbol(&name.replace(FOREIGN_PREFIX, "foreign_"));
        Ok(self.module.declare_function(&symbol, Linkage::Local, &module::any_signature())?)
    }

    fn declare_data(&mut self, name: &str) -> Result<DataId> {
        let symbol = self.local_symbol(&format!("tertium.{name}"));
        Ok(self.module.declare_data(&symbol, Linkage::Local, true, false)?)
    }

    fn c_address(&self, _: &str) -> Result<Option<usize>> {
        Ok(None)
    }

    fn routine(&mut self, routine: Routine) -> Result<FuncId> {
        let symbol = match routine {
            Routine::Entry(entry) => entry.symbol(),
            Routine::Foreign(name) => &format!("{FOREIGN_PREFIX}{name}"),
        };
        Ok(self.module.declare_function(symbol, Linkage::Import, &module::any_signature())?)
    }
}
