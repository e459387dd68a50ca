//! From functions to machine code, on every core when there is enough of it.

use crate::layout::{self, Shapes};
use crate::lower::{self, Referent};
use crate::statics::Statics;
use crate::{Error, Options, Result, peephole, target};
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::{
    CodegenError, CompiledCode, Context, FinalizedMachExceptionHandler, FinalizedMachReloc, FinalizedRelocTarget,
};
use std::sync::atomic::{AtomicUsize, Ordering};
use tertium_cps::ir::{Func, Function, Linkage, Program};
use tertium_runtime::abi::WORD;

/// A thread is started for each so many blocks and statements, which take a few milliseconds.
const WORK_FOR_A_THREAD: usize = 400;

/// A program, with what all its functions share.
pub struct Unit<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub isa: OwnedTargetIsa,
    pub shapes: Shapes,
    pub statics: Statics,
}

pub struct Code {
    pub function: Func,
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<Relocation>,
    pub calls: Vec<Call>,
}

pub struct Relocation {
    pub offset: u32,
    pub kind: Reloc,
    pub to: Referent,
    pub addend: i64,
}

/// What the runtime must know of a frame that waits at a call.
pub struct Call {
    pub return_offset: u32,
    pub landing_pad: u32,
    /// The slots that hold pointers, in words above the stack pointer.
    pub pointers: Vec<u32>,
}

impl<'a> Unit<'a> {
    pub fn new(program: &'a Program, options: &'a Options, isa: OwnedTargetIsa) -> Result<Self> {
        let shapes = layout::shapes(program)?;
        let statics = Statics::of(program, &shapes)?;
        Ok(Unit { program, options, isa, shapes, statics })
    }

    fn defined_functions(&self) -> impl Iterator<Item = (Func, &'a Function)> + use<'a> {
        self.program.functions.iter().filter(|(_, function)| !matches!(function.linkage, Linkage::Import(_)))
    }

    /// The code of every function that the program defines, in the program's order.
    pub fn compile(&self) -> Result<Vec<Code>> {
        let work = |function: &Function| function.blocks.values().map(|block| 1 + block.body.len()).sum::<usize>();
        let mut queue: Vec<(usize, Func)> = self.defined_functions().map(|(id, def)| (work(def), id)).collect();
        // Largest first, so that no thread is left alone with a large one at the end.
        queue.sort_unstable_by(|a, b| b.cmp(a));
        let mut threads = (queue.iter().map(|(work, _)| work).sum::<usize>() / WORK_FOR_A_THREAD).min(queue.len());
        if threads > 1 {
            threads = threads.min(std::thread::available_parallelism().map_or(1, usize::from));
        }

        let next = AtomicUsize::new(0);
        let worker = || {
            let mut context = Context::new();
            std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)))
                .map(|&(_, function)| (function, self.compile_function(function, &mut context)))
                .collect::<Vec<_>>()
        };
        let mut results = std::thread::scope(|scope| {
            // A thread that cannot be had leaves its share to the others.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, worker).ok();
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
            let mut results = worker();
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|&(function, _)| function);
        results.into_iter().map(|(_, code)| code).collect()
    }

    fn compile_function(&self, function: Func, context: &mut Context) -> Result<Code> {
        context.clear();
        lower::function(self, function, &mut context.func)?;
        let compiled = self.generate(function, context)?;
        let mut bytes = compiled.code_buffer().to_vec();
        if self.options.target.is_x86() {
            for range in compiled.buffer.get_srclocs_sorted() {
                if range.loc == lower::overflow_branch() {
                    peephole::branch_on_overflow(&mut bytes, range.start as usize);
                }
            }
        }
        let relocations = compiled.buffer.relocs().iter().map(|reloc| relocation(reloc, context));
        Ok(Code {
            function,
            bytes,
            alignment: compiled.buffer.alignment.max(self.isa.function_alignment().preferred),
            relocations: relocations.collect::<Result<_>>()?,
            calls: calls(&compiled),
        })
    }

    fn generate(&self, function: Func, context: &mut Context) -> Result<CompiledCode> {
        let name = &self.program.functions[function].name;
        if let Err(error) = context.compile(&*self.isa, &mut ControlPlane::default()) {
            return Err(match error.inner {
                CodegenError::ImplLimitExceeded | CodegenError::CodeTooLarge => {
                    Error::Limit(format!("`{name}` passes the limit on the size of one function"))
                }
                other => {
                    let report = cranelift_codegen::print_errors::pretty_error(error.func, other);
                    Error::Internal(format!("Cranelift refused `{name}`: {report}"))
                }
            });
        }
        context.take_compiled_code().ok_or_else(|| Error::Internal(format!("Cranelift gave no code for `{name}`")))
    }
}

fn relocation(reloc: &FinalizedMachReloc, context: &Context) -> Result<Relocation> {
    let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = reloc.target else {
        return Err(Error::Internal(format!("Cranelift wants {}", reloc.target.display(None))));
    };
    let to = Referent::named(&context.func.params.user_named_funcs()[name]);
    Ok(Relocation { offset: reloc.offset, kind: reloc.kind, to, addend: reloc.addend })
}

fn calls(compiled: &CompiledCode) -> Vec<Call> {
    let mut maps = compiled.buffer.user_stack_maps().iter().peekable();
    let calls = compiled.buffer.call_sites().map(|site| {
        let map = maps.next_if(|(offset, ..)| *offset == site.ret_addr);
        let slots = map.into_iter().flat_map(|(.., map)| map.entries());
        let landing_pad = match site.exception_handlers {
            [FinalizedMachExceptionHandler::Default(offset)] => *offset,
            _ => 0,
        };
        Call { return_offset: site.ret_addr, landing_pad, pointers: slots.map(|(_, at)| at / WORD as u32).collect() }
    });
    let calls = calls.collect();
    assert!(maps.next().is_none(), "every stack map belongs to a call");
    calls
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Clif,
    Assembly,
}

/// The program's functions as text.
pub fn dump(program: &Program, options: &Options, listing: Listing) -> Result<String> {
    let unit = Unit::new(program, options, target::code_generator(options)?)?;
    let mut text = String::new();
    for (id, function) in unit.defined_functions() {
        let mut context = Context::new();
        lower::function(&unit, id, &mut context.func)?;
        lower::name_referents(program, &mut context.func);
        text += &format!("; {} ({id})\n", function.name);
        match listing {
            Listing::Clif => text += &context.func.display().to_string(),
            Listing::Assembly => {
                context.set_disasm(true);
                text += &unit.generate(id, &mut context)?.vcode.unwrap_or_default();
            }
        }
        text.push('\n');
    }
    Ok(text)
}
