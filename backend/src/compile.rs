//! From functions to machine code, on every core when there is enough of it.

use crate::error::{Error, Result};
use crate::lower::{self, Locations, Referent};
use crate::options::Options;
use crate::peephole;
use crate::pool::pool;
use crate::tighten::{LINE, Layout};
use crate::twins::Twins;
use crate::unit::Unit;
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::{
    CodegenError, CompiledCode, Context, FinalizedMachExceptionHandler, FinalizedMachReloc, FinalizedRelocTarget,
};
use rayon::iter::{ParallelBridge, ParallelIterator};
use tertium_cps::ir::{Func, Function, Linkage, Position, Program};
use tertium_runtime::abi::{Entry, WORD};

/// Fewer blocks and statements than this take only a few milliseconds, and are not worth waking threads for.
const WORK_FOR_THE_POOL: usize = 800;

pub struct Code {
    pub function: Func,
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<Relocation>,
    pub calls: Vec<Call>,
    /// For debugging information only: the offsets at which the position changes, in order.
    pub positions: Vec<(u32, Position)>,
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
    pub position: Position,
}

impl<'a> Unit<'a> {
    fn defined_functions(&self) -> impl Iterator<Item = (Func, &'a Function)> + use<'a> {
        self.program.functions.iter().filter(|(_, function)| !matches!(function.linkage, Linkage::Import(_)))
    }

    /// The code of every function that the program defines, in the program's order.
    pub fn compile(&self) -> Result<Vec<Code>> {
        let work = |function: &Function| function.blocks.values().map(|block| 1 + block.body.len()).sum::<usize>();
        let mut queue: Vec<_> = self.defined_functions().map(|(id, def)| (work(def), &*def.name, id)).collect();
        // Largest first, so that no thread is left alone with a large one at the end.
        queue.sort_unstable_by(|a, b| b.cmp(a));
        let is_large = queue.len() > 1 && queue.iter().map(|(work, ..)| work).sum::<usize>() >= WORK_FOR_THE_POOL;
        // On one of the pool's own threads, the others have work already.
        let pool = (is_large && rayon::current_thread_index().is_none()).then(pool).flatten();

        let families = queue.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        let compile = |context: &mut Context, family: &[(usize, &str, Func)]| -> Vec<(Func, Result<Code>)> {
            let mut twins = (family.len() > 1).then(Twins::default);
            family.iter().map(|&(.., id)| (id, self.compile_function(id, context, twins.as_mut()))).collect()
        };
        let mut results: Vec<(Func, Result<Code>)> = match pool {
            Some(pool) => {
                pool.install(|| families.par_bridge().map_init(Context::new, compile).flatten_iter().collect())
            }
            None => families.scan(Context::new(), |context, next| Some(compile(context, next))).flatten().collect(),
        };
        results.sort_unstable_by_key(|&(function, _)| function);
        results.into_iter().map(|(_, code)| code).collect()
    }

    fn compile_function(&self, function: Func, context: &mut Context, twins: Option<&mut Twins>) -> Result<Code> {
        context.clear();
        // That leaves these, which would tell twins apart.
        context.func.dfg.exception_tables.clear();
        let locations = lower::function(self, function, &mut context.func)?;
        let generate = |context: &mut Context| self.generate(function, context);
        let compiled = match twins {
            Some(twins) => twins.code_for(context, generate)?,
            None => &generate(context)?,
        };
        let mut bytes = compiled.code_buffer().to_vec();
        if self.options.target.is_x86() {
            let marked = compiled.buffer.get_srclocs_sorted().iter().filter(|range| lower::is_marked(range.loc));
            peephole::improve(&mut bytes, marked.map(|range| range.start as usize..range.end as usize));
        }
        let relocations = compiled.buffer.relocs().iter().map(|reloc| relocation(reloc, context));
        let relocations: Vec<Relocation> = relocations.collect::<Result<_>>()?;
        let mut code = Code {
            function,
            bytes,
            alignment: compiled.buffer.alignment.max(self.isa.function_alignment().preferred),
            calls: calls(compiled, &locations, &relocations),
            relocations,
            positions: if self.options.debug_info { positions(compiled, &locations) } else { Vec::new() },
        };
        if self.options.target.is_x86() && self.options.optimize && !tighten(&mut code, compiled) && self.options.verify
        {
            let name = &self.program.functions[function].name;
            return Err(Error::Internal(format!("cannot take the machine code of `{name}` apart")));
        }
        Ok(code)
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

/// Says whether it could. The code is right either way.
fn tighten(code: &mut Code, compiled: &CompiledCode) -> bool {
    // A table is the last of its instruction's code, and constants belong to no instruction.
    let ranges = compiled.buffer.get_srclocs_sorted();
    let end_of_table = |at: u32| {
        let range = ranges.get(ranges.partition_point(|range| range.end <= at))?;
        (range.start <= at).then_some(range.end)
    };
    let relocations: Vec<u32> = code.relocations.iter().map(|relocation| relocation.offset).collect();
    let landing_pads = code.calls.iter().map(|call| call.landing_pad);
    let Some(layout) = Layout::of(&code.bytes, &relocations, landing_pads, end_of_table) else { return false };
    code.bytes = layout.write(&code.bytes);
    code.alignment = if code.bytes.len() as u32 > code.alignment { LINE } else { code.alignment };
    code.relocations.iter_mut().for_each(|relocation| relocation.offset = layout.moved(relocation.offset));
    code.positions.iter_mut().for_each(|(offset, _)| *offset = layout.moved(*offset));
    for call in &mut code.calls {
        // Padding may follow the call.
        (call.return_offset, call.landing_pad) =
            (layout.moved(call.return_offset - 1) + 1, layout.moved(call.landing_pad));
    }
    true
}

fn relocation(reloc: &FinalizedMachReloc, context: &Context) -> Result<Relocation> {
    let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = reloc.target else {
        return Err(Error::Internal(format!("Cranelift wants {}", reloc.target.display(None))));
    };
    let to = Referent::named(&context.func.params.user_named_funcs()[name]);
    Ok(Relocation { offset: reloc.offset, kind: reloc.kind, to, addend: reloc.addend })
}

fn positions(compiled: &CompiledCode, locations: &Locations) -> Vec<(u32, Position)> {
    let ranges = compiled.buffer.get_srclocs_sorted().iter().filter(|range| range.start < range.end);
    let mut positions: Vec<_> = ranges.map(|range| (range.start, locations.position(range.loc))).collect();
    positions.dedup_by_key(|&mut (_, position)| position);
    positions
}

/// The position of the call that returns to this offset. A call that raises has none, since its site tells.
fn position_of_call(end: u32, compiled: &CompiledCode, locations: &Locations, relocations: &[Relocation]) -> Position {
    // On both targets, the relocation of a direct call is in its last four bytes.
    let callee =
        relocations.binary_search_by_key(&end, |relocation| relocation.offset + 4).map(|at| relocations[at].to);
    let ranges = compiled.buffer.get_srclocs_sorted();
    match ranges.get(ranges.partition_point(|range| range.end < end)) {
        Some(range) if range.start < end && callee != Ok(Referent::Entry(Entry::Raise)) => {
            locations.position(range.loc)
        }
        _ => Position::default(),
    }
}

fn calls(compiled: &CompiledCode, locations: &Locations, relocations: &[Relocation]) -> Vec<Call> {
    let mut maps = compiled.buffer.user_stack_maps().iter().peekable();
    let calls = compiled.buffer.call_sites().map(|site| {
        let map = maps.next_if(|(offset, ..)| *offset == site.ret_addr);
        let slots = map.into_iter().flat_map(|(.., map)| map.entries());
        let landing_pad = match site.exception_handlers {
            [FinalizedMachExceptionHandler::Default(offset)] => *offset,
            _ => 0,
        };
        let pointers = slots.map(|(_, at)| at / WORD as u32).collect();
        let position = position_of_call(site.ret_addr, compiled, locations, relocations);
        Call { return_offset: site.ret_addr, landing_pad, pointers, position }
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
    let unit = Unit::new(program, options, options.code_generator()?, 0)?;
    let mut text = String::new();
    for (id, function) in unit.defined_functions() {
        let mut context = Context::new();
        let locations = lower::function(&unit, id, &mut context.func)?;
        lower::name_referents(program, &mut context.func);
        text += &format!("; {} ({id})\n", function.name);
        match listing {
            Listing::Clif => {
                text += &context.func.display().to_string();
                text += &legend(program, &locations);
            }
            Listing::Assembly => {
                context.set_disasm(true);
                text += &unit.generate(id, &mut context)?.vcode.unwrap_or_default();
            }
        }
        text.push('\n');
    }
    Ok(text)
}

/// Says what each location in a listing stands for.
fn legend(program: &Program, locations: &Locations) -> String {
    let described = locations.iter().map(|(location, position)| (location, program.describe(position)));
    described
        .filter(|(_, places)| !places.is_empty())
        .map(|(location, places)| format!("; {location} {places}\n"))
        .collect()
}
