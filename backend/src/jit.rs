//! Code in this process's memory.

use crate::arena::Arena;
use crate::compile::Code;
use crate::error::{Error, Result};
use crate::module::{self, Defined, Destination, Exports, Routine};
use crate::options::Options;
use crate::target::Target;
use crate::unit::Unit;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{DataId, FuncId, Module};
use rustc_hash::FxHashMap;
use tertium_cps::ir::{Program, World};
use tertium_runtime::abi::Image;

/// The addresses that are reserved beyond the first program's needs. In an open world the later programs go there, at
/// a page or more each.
fn room_to_grow(world: World) -> usize {
    let wanted = if world == World::Open { 1 << 30 } else { 32 << 20 };
    tertium_runtime::address_space_left().map_or(wanted, |left| wanted.min(left / 4))
}

/// Programs that may use each other's exports. Dropping it frees their code and data.
pub struct Jit {
    options: Options,
    isa: OwnedTargetIsa,
    memory: Option<Memory>,
    exports: Exports,
    /// How many sites its programs have.
    sites: u32,
}

struct Memory {
    module: JITModule,
    /// By the address of a routine, a jump to it that is within the reach of a direct call.
    jumps: FxHashMap<usize, FuncId>,
}

impl Jit {
    pub fn new(options: Options) -> Result<Jit> {
        if !options.target.is_host() {
            return Err(Error::System(format!("this machine cannot run code for {}", options.target)));
        }
        Ok(Jit { isa: options.code_generator()?, options, memory: None, exports: Exports::default(), sites: 0 })
    }

    /// Compiles a program. The image is valid for as long as the `Jit`.
    pub fn load(&mut self, program: &Program) -> Result<*const Image> {
        let unit = Unit::new(program, &self.options, self.isa.clone(), self.sites)?;
        self.sites += unit.sites.positions.len() as u32;
        let code = unit.compile()?;
        let memory = match &mut self.memory {
            Some(memory) => memory,
            none => none.insert(Memory::reserve(&unit, &code)?),
        };
        let defined = module::define(&unit, &code, memory, &mut self.exports)?;
        memory.module.finalize_definitions()?;
        if self.options.perf_map {
            memory.extend_perf_map(program, &code, &defined)?;
        }
        Ok(memory.module.get_finalized_data(defined.image).0.cast())
    }
}

impl Drop for Jit {
    #[allow(unsafe_code, reason = "the JIT's boundary")]
    fn drop(&mut self) {
        if let Some(memory) = self.memory.take() {
            // SAFETY: the code is reached only through the pointers from `load`, whose validity ends here.
            unsafe { memory.module.free_memory() }
        }
    }
}

impl Memory {
    /// One arena keeps all code and data within the reach of relative addresses.
    fn reserve(unit: &Unit, code: &[Code]) -> Result<Memory> {
        let first = unit.statics.bytes.len() + code.iter().map(|code| code.bytes.len()).sum::<usize>();
        let arena = ArenaMemoryProvider::new_with_size(4 * first + room_to_grow(unit.program.world))
            .map_err(|error| Error::System(format!("no memory for code: {error}")))?;
        let mut builder = JITBuilder::with_isa(unit.isa.clone(), cranelift_module::default_libcall_names());
        builder.memory_provider(Box::new(Arena::new(arena)));
        Ok(Memory { module: JITModule::new(builder), jumps: FxHashMap::default() })
    }

    fn extend_perf_map(&self, program: &Program, code: &[Code], defined: &Defined) -> Result<()> {
        let line = |code: &Code| {
            let start = self.module.get_finalized_function(defined.functions[code.function]).addr();
            // `perf` ignores a name of fewer than three bytes, and many functions share a name.
            format!("{start:x} {:x} {}.{}\n", code.bytes.len(), program.functions[code.function].name, code.function)
        };
        let path = format!("/tmp/perf-{}.map", std::process::id());
        // Under `perf`, Cranelift lists the same code with made-up names, which would hide these.
        let earlier = std::fs::read_to_string(&path).unwrap_or_default();
        let earlier = earlier.split_inclusive('\n').filter(|line| !line.contains(" .Lfn")).map(String::from);
        std::fs::write(&path, earlier.chain(code.iter().map(line)).collect::<String>())
            .map_err(|error| Error::System(format!("cannot write {path}: {error}")))
    }
}

impl Destination for Memory {
    fn module(&mut self) -> &mut dyn Module {
        &mut self.module
    }

    fn declare_function(&mut self, _: &str) -> Result<FuncId> {
        Ok(self.module.declare_anonymous_function(&module::any_signature())?)
    }

    fn declare_data(&mut self, _: &str) -> Result<DataId> {
        Ok(self.module.declare_anonymous_data(true, false)?)
    }

    fn c_address(&self, name: &str) -> Result<Option<usize>> {
        let missing =
            || format!("the C symbol `{name}` is not there\nname the shared library that has it with --library");
        tertium_runtime::c_symbol(name).map(Some).ok_or_else(|| Error::System(missing()))
    }

    fn routine(&mut self, routine: Routine) -> Result<FuncId> {
        let address = match routine {
            Routine::Entry(entry) => tertium_runtime::entry_address(entry),
            Routine::Foreign(name) => tertium_runtime::foreign_address(name)
                .ok_or_else(|| Error::Internal(format!("the runtime has no function `{name}`")))?,
        };
        if let Some(&jump) = self.jumps.get(&address) {
            return Ok(jump);
        }
        let jump = self.declare_function("")?;
        self.module.define_function_bytes(jump, 16, &Target::host().far_jump(address), &[])?;
        self.jumps.insert(address, jump);
        Ok(jump)
    }
}
