//! The symbols that a program shares with C. For each there is a function that gives its address.

use crate::error::{Error, Result};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature, StackSlotData, StackSlotKind, Value, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use rustc_hash::FxHashMap;
use tertium_runtime::abi::WORD;

/// What the name of a foreign function says, if it starts with `&`.
#[derive(Clone, Copy)]
pub enum CSymbol<'a> {
    /// `&name`
    Imported(&'a str),
    /// `&name=`: a variable of one word.
    Variable(&'a str),
    /// `&name=iri`: a function that calls the program. Each parameter, and last the result, is an integer or a real.
    Function(&'a str, &'a str),
}

impl<'a> CSymbol<'a> {
    pub fn parse(foreign: &'a str) -> Option<CSymbol<'a>> {
        let text = foreign.strip_prefix('&')?;
        Some(match text.split_once('=') {
            None => CSymbol::Imported(text),
            Some((name, "")) => CSymbol::Variable(name),
            Some((name, classes)) => CSymbol::Function(name, classes),
        })
    }

    pub fn name(self) -> &'a str {
        let (CSymbol::Imported(name) | CSymbol::Variable(name) | CSymbol::Function(name, _)) = self;
        name
    }
}

/// The function that gives the address of each symbol so far.
#[derive(Default)]
pub struct CSymbols(FxHashMap<String, FuncId>);

impl CSymbols {
    pub fn get(&self, name: &str) -> Option<FuncId> {
        self.0.get(name).copied()
    }

    /// Imports a symbol, whose address is either known or left to the linker.
    pub fn import(&mut self, module: &mut dyn Module, name: &str, address: Option<usize>) -> Result<()> {
        let mut cell = word(address.unwrap_or(0));
        if address.is_none() {
            let symbol = module.declare_data(name, Linkage::Import, true, false)?;
            let symbol = module.declare_data_in_data(symbol, &mut cell);
            cell.write_data_addr(0, symbol, 0);
        }
        self.add(module, name, &cell)
    }

    pub fn define_variable(&mut self, module: &mut dyn Module, name: &str) -> Result<()> {
        let variable = module.declare_data(name, Linkage::Export, true, false)?;
        module.define_data(variable, &word(0))?;
        let mut cell = word(0);
        let variable = module.declare_data_in_data(variable, &mut cell);
        cell.write_data_addr(0, variable, 0);
        self.add(module, name, &cell)
    }

    /// The function hands `callback` its own address, and its arguments in words.
    pub fn define_function(
        &mut self,
        module: &mut dyn Module,
        name: &str,
        classes: &str,
        callback: FuncId,
    ) -> Result<()> {
        let mut signature = module.make_signature();
        signature.params =
            classes.chars().map(|class| AbiParam::new(if class == 'r' { types::F64 } else { types::I64 })).collect();
        let result = signature.params.pop().ok_or_else(|| Error::Internal(format!("`{name}` has no result")))?;
        signature.returns.push(result);
        let function = module.declare_function(name, Linkage::Export, &signature)?;
        let mut cell = word(0);
        let reference = module.declare_func_in_data(function, &mut cell);
        cell.write_function_addr(0, reference);
        self.add(module, name, &cell)?;

        let own_address = self.0[name];
        define(module, function, signature, |module, builder, params| {
            let size = (params.len().max(1) * WORD) as u32;
            let slot = builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, size, 3));
            let words = builder.ins().stack_addr(types::I64, slot, 0);
            for (index, &param) in params.iter().enumerate() {
                builder.ins().store(ir::MemFlagsData::trusted(), param, words, (index * WORD) as i32);
            }
            let address = call(module, builder, own_address, &[]);
            let bits = call(module, builder, callback, &[address, words]);
            builder.ins().store(ir::MemFlagsData::trusted(), bits, words, 0);
            builder.ins().load(result.value_type, ir::MemFlagsData::trusted(), words, 0)
        })
    }

    /// Defines a function that reads the cell.
    fn add(&mut self, module: &mut dyn Module, name: &str, contents: &DataDescription) -> Result<()> {
        let cell: DataId = module.declare_anonymous_data(true, false)?;
        module.define_data(cell, contents)?;
        let signature = on_words(module, 0);
        let function = module.declare_anonymous_function(&signature)?;
        self.0.insert(name.into(), function);
        define(module, function, signature, |module, builder, _| {
            let cell = module.declare_data_in_func(cell, builder.func);
            let cell = builder.ins().symbol_value(types::I64, cell);
            builder.ins().load(types::I64, ir::MemFlagsData::trusted(), cell, 0)
        })
    }
}

fn word(value: usize) -> DataDescription {
    let mut data = DataDescription::new();
    data.define(value.to_le_bytes().into());
    data.set_align(WORD as u64);
    data
}

/// The signature of a C function from so many words to one.
fn on_words(module: &dyn Module, count: usize) -> Signature {
    let word = AbiParam::new(types::I64);
    Signature { params: vec![word; count], returns: vec![word], ..module.make_signature() }
}

fn call(module: &mut dyn Module, builder: &mut FunctionBuilder, callee: FuncId, arguments: &[Value]) -> Value {
    let callee = module.declare_func_in_func(callee, builder.func);
    let signature = builder.import_signature(on_words(module, arguments.len()));
    let declared = &mut builder.func.dfg.ext_funcs[callee];
    (declared.signature, declared.colocated) = (signature, true);
    let call = builder.ins().call(callee, arguments);
    builder.inst_results(call)[0]
}

/// Defines a function of one block. `body` gets its parameters, and gives its result.
fn define(
    module: &mut dyn Module,
    function: FuncId,
    signature: Signature,
    body: impl FnOnce(&mut dyn Module, &mut FunctionBuilder, &[Value]) -> Value,
) -> Result<()> {
    let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
    context.func.signature = signature;
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    let params = builder.block_params(block).to_vec();
    let result = body(module, &mut builder, &params);
    builder.ins().return_(&[result]);
    Ok(module.define_function(function, &mut context)?)
}
