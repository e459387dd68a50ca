//! Puts compiled functions, static objects and the runtime's tables into a Cranelift module.

use crate::c_symbols::{CSymbol, CSymbols};
use crate::compile::Code;
use crate::error::{Error, Result};
use crate::lower::Referent;
use crate::places::Places;
use crate::statics::Address;
use crate::unit::Unit;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::CallConv;
use cranelift_entity::PrimaryMap;
use cranelift_module::{DataDescription, DataId, FuncId, Module, ModuleReloc, ModuleRelocTarget};
use rustc_hash::FxHashMap;
use std::mem::{offset_of, size_of};
use tertium_cps::ir::{Func, Linkage, Static, Symbol};
use tertium_runtime::abi::{CallSite, Entry, FunctionInfo, Image, Place, WORD};

/// A routine of the runtime.
#[derive(Clone, Copy)]
pub enum Routine<'a> {
    Entry(Entry),
    Foreign(&'a str),
}

/// Where code ends up.
pub trait Destination {
    fn module(&mut self) -> &mut dyn Module;
    fn declare_function(&mut self, name: &str) -> Result<FuncId>;
    fn declare_data(&mut self, name: &str) -> Result<DataId>;
    /// The address of a symbol of C, unless a linker is to find it.
    fn c_address(&self, name: &str) -> Result<Option<usize>>;
    fn routine(&mut self, routine: Routine) -> Result<FuncId>;
}

/// What earlier programs in the module have exported.
#[derive(Default)]
pub struct Exports {
    functions: FxHashMap<Symbol, FuncId>,
    statics: FxHashMap<Symbol, (DataId, usize)>,
    c_symbols: CSymbols,
}

pub struct Defined {
    /// The program's `abi::Image`.
    pub image: DataId,
    pub statics: DataId,
    pub functions: PrimaryMap<Func, FuncId>,
}

/// The module only links finished code, so it needs no true signatures.
pub fn any_signature() -> Signature {
    Signature::new(CallConv::Tail)
}

pub fn define(unit: &Unit, code: &[Code], to: &mut dyn Destination, exports: &mut Exports) -> Result<Defined> {
    link_c_symbols(unit, code, to, &mut exports.c_symbols)?;
    let linker = Linker::declare(unit, to, exports)?;
    for code in code {
        linker.define_function(unit, code, to, &exports.c_symbols)?;
    }
    let mut statics = Data::new(unit.statics.bytes.clone());
    for &(at, address) in &unit.statics.addresses {
        match address {
            Address::Static(object) => statics.set_data(at, linker.statics[object]),
            Address::Code(function) => statics.set_code(at, linker.functions[function]),
        }
    }
    statics.define(linker.data, to)?;
    let image = to.declare_data("image")?;
    linker.image(unit, code, image)?.define(image, to)?;
    linker.export(unit, exports);
    Ok(Defined { image, statics: linker.data, functions: linker.functions })
}

/// Defines all that the program offers to C, and imports only what its code still uses.
fn link_c_symbols(unit: &Unit, code: &[Code], to: &mut dyn Destination, symbols: &mut CSymbols) -> Result<()> {
    let mut mentioned = unit.program.foreigns.values().filter_map(|foreign| CSymbol::parse(&foreign.name)).peekable();
    if mentioned.peek().is_none() {
        return Ok(());
    }
    for symbol in mentioned {
        match symbol {
            _ if symbols.get(symbol.name()).is_some() => {}
            CSymbol::Imported(_) => {}
            CSymbol::Variable(name) => symbols.define_variable(to.module(), name)?,
            CSymbol::Function(name, classes) => {
                let callback = to.routine(Routine::Foreign("c_callback"))?;
                symbols.define_function(to.module(), name, classes, callback)?
            }
        }
    }
    for relocation in code.iter().flat_map(|code| &code.relocations) {
        if let Referent::Foreign(_) = relocation.to
            && let Some(CSymbol::Imported(name)) = CSymbol::parse(&relocation.to.name(unit.program))
            && symbols.get(name).is_none()
        {
            let address = to.c_address(name)?;
            symbols.import(to.module(), name, address)?;
        }
    }
    Ok(())
}

struct Linker {
    functions: PrimaryMap<Func, FuncId>,
    statics: PrimaryMap<Static, (DataId, usize)>,
    data: DataId,
}

impl Linker {
    fn declare(unit: &Unit, to: &mut dyn Destination, exports: &Exports) -> Result<Linker> {
        let missing = |symbol| Error::Internal(format!("no earlier program exports {symbol}"));
        let data = to.declare_data("statics")?;
        let functions = unit.program.functions.values().map(|function| match function.linkage {
            Linkage::Import(symbol) => exports.functions.get(&symbol).copied().ok_or_else(|| missing(symbol)),
            _ => to.declare_function(&function.name),
        });
        let statics = unit.program.statics.iter().map(|(id, object)| match object.linkage {
            Linkage::Import(symbol) => exports.statics.get(&symbol).copied().ok_or_else(|| missing(symbol)),
            _ => Ok((data, unit.statics.offsets[id])),
        });
        Ok(Linker { functions: functions.collect::<Result<_>>()?, statics: statics.collect::<Result<_>>()?, data })
    }

    fn export(&self, unit: &Unit, exports: &mut Exports) {
        for (id, function) in &unit.program.functions {
            if let Linkage::Export(symbol) = function.linkage {
                exports.functions.insert(symbol, self.functions[id]);
            }
        }
        for (id, object) in &unit.program.statics {
            if let Linkage::Export(symbol) = object.linkage {
                exports.statics.insert(symbol, self.statics[id]);
            }
        }
    }

    fn define_function(&self, unit: &Unit, code: &Code, to: &mut dyn Destination, c_symbols: &CSymbols) -> Result<()> {
        let mut relocations = Vec::with_capacity(code.relocations.len());
        for relocation in &code.relocations {
            let (name, offset): (ModuleRelocTarget, usize) = match relocation.to {
                Referent::Function(function) => (self.functions[function].into(), 0),
                Referent::Static(object) => (self.statics[object].0.into(), self.statics[object].1),
                Referent::Entry(entry) => (to.routine(Routine::Entry(entry))?.into(), 0),
                other => {
                    let name = other.name(unit.program);
                    let address = CSymbol::parse(&name).and_then(|symbol| c_symbols.get(symbol.name()));
                    (address.map_or_else(|| to.routine(Routine::Foreign(&name)), Ok)?.into(), 0)
                }
            };
            let addend = relocation.addend + offset as i64;
            relocations.push(ModuleReloc { offset: relocation.offset, kind: relocation.kind, name, addend });
        }
        let id = self.functions[code.function];
        Ok(to.module().define_function_bytes(id, code.alignment.into(), &code.bytes, &relocations)?)
    }

    /// The `Image`, followed by its tables.
    fn image(&self, unit: &Unit, code: &[Code], id: DataId) -> Result<Data> {
        let main = unit.program.main.ok_or_else(|| Error::Internal("the program has no main function".into()))?;
        let mut data = Data::new(vec![0; size_of::<Image>()]);
        data.set_code(offset_of!(Image, main), self.functions[main]);

        let roots = data.table(id, offset_of!(Image, roots), unit.statics.roots.len(), WORD);
        for (&root, at) in unit.statics.roots.iter().zip(roots) {
            data.set_data(at, self.statics[root]);
        }

        let functions = data.table(id, offset_of!(Image, functions), code.len(), size_of::<FunctionInfo>());
        for (code, at) in code.iter().zip(functions) {
            data.set_code(at + offset_of!(FunctionInfo, code), self.functions[code.function]);
            data.set_u32(at + offset_of!(FunctionInfo, size), code.bytes.len() as u32);
            data.set_u32(at + offset_of!(FunctionInfo, call_sites), code.calls.len() as u32);
        }

        let calls = || code.iter().flat_map(|code| &code.calls);
        let mut places = Places::new(unit.program);
        let mut slots: Vec<u32> = Vec::new();
        let mut lists: FxHashMap<&[u32], u32> = FxHashMap::default();
        let sites = data.table(id, offset_of!(Image, call_sites), calls().count(), size_of::<CallSite>());
        for (call, at) in calls().zip(sites) {
            let list = *lists.entry(&call.pointers).or_insert_with(|| {
                let start = slots.len() as u32;
                slots.push(call.pointers.len() as u32);
                slots.extend(&call.pointers);
                start
            });
            data.set_u32(at + offset_of!(CallSite, offset), call.return_offset);
            data.set_u32(at + offset_of!(CallSite, landing_pad), call.landing_pad);
            data.set_u32(at + offset_of!(CallSite, slots), list);
            data.set_u32(at + offset_of!(CallSite, place), places.number(call.position));
        }
        data.numbers(id, offset_of!(Image, slots), &slots);

        let sites: Vec<u32> = unit.sites.positions.iter().map(|&position| places.number(position)).collect();
        data.numbers(id, offset_of!(Image, sites), &sites);
        data.set_u32(offset_of!(Image, first_site), unit.sites.first);
        let rows = data.table(id, offset_of!(Image, places), places.table.len(), size_of::<Place>());
        for (place, at) in places.table.iter().zip(rows) {
            data.set_u32(at + offset_of!(Place, function), place.function);
            data.set_u32(at + offset_of!(Place, file), place.file);
            data.set_u32(at + offset_of!(Place, line), place.line);
            data.set_u32(at + offset_of!(Place, column), place.column);
            data.set_u32(at + offset_of!(Place, caller), place.caller);
            data.set_u32(at + offset_of!(Place, is_shared), place.is_shared);
        }
        if let Some(at) = data.table(id, offset_of!(Image, names), places.names.len(), 1).next() {
            data.bytes[at..][..places.names.len()].copy_from_slice(&places.names);
        }
        Ok(data)
    }
}

/// A block of data that holds addresses.
struct Data {
    bytes: Vec<u8>,
    description: DataDescription,
}

impl Data {
    fn new(bytes: Vec<u8>) -> Data {
        Data { bytes, description: DataDescription::new() }
    }

    fn set_u32(&mut self, at: usize, value: u32) {
        self.bytes[at..][..4].copy_from_slice(&value.to_le_bytes());
    }

    fn set_code(&mut self, at: usize, function: FuncId) {
        let function = self.description.import_function(function.into());
        self.description.write_function_addr(at as u32, function);
    }

    fn set_data(&mut self, at: usize, (data, offset): (DataId, usize)) {
        let data = self.description.import_global_value(data.into());
        self.description.write_data_addr(at as u32, data, offset as i64);
    }

    /// Appends room for the items of the `abi::Table` at `at`, and gives their places.
    fn table(&mut self, own: DataId, at: usize, length: usize, item: usize) -> impl Iterator<Item = usize> + use<> {
        let start = self.bytes.len();
        self.set_data(at, (own, start));
        self.set_u32(at + WORD, length as u32);
        self.bytes.resize((start + length * item).next_multiple_of(WORD), 0);
        (start..).step_by(item).take(length)
    }

    /// Appends the items of an `abi::Table<u32>`.
    fn numbers(&mut self, own: DataId, at: usize, numbers: &[u32]) {
        for (&number, at) in numbers.iter().zip(self.table(own, at, numbers.len(), size_of::<u32>())) {
            self.set_u32(at, number);
        }
    }

    fn define(mut self, id: DataId, to: &mut dyn Destination) -> Result<()> {
        self.description.define(self.bytes.into());
        self.description.set_align(WORD as u64);
        Ok(to.module().define_data(id, &self.description)?)
    }
}
