//! Debugging information for an object file: which line each instruction is of, and the calls that it was inlined at.
//!
//! It says nothing of variables, and needs no unwind tables, since every frame has a frame pointer.

mod functions;
mod sections;

use crate::compile::Code;
use crate::error::{Error, Result};
use crate::places::Places;
use cranelift_object::object::write::{Object, SymbolId};
use functions::Describer;
use gimli::write::{Address, AttributeValue, DwarfUnit, LineProgram, LineString};
use gimli::{Encoding, Format, LineEncoding};
use tertium_cps::ir::Program;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// Paths stay as they were given, so that an object does not depend on the folder that it is built in.
const FOLDER: &str = ".";

/// Each function comes with its symbol. They are all in one section, in this order.
pub fn describe(program: &Program, functions: &[(&Code, SymbolId)], object: &mut Object) -> Result<()> {
    let mut places = Places::new(program);
    let runs: Vec<_> = functions.iter().map(|(code, _)| functions::runs(code, &mut places)).collect();
    let (Some(&(_, first)), Some(named)) = (functions.first(), places.table.last()) else { return Ok(()) };
    let start_of = |symbol| object.symbol(symbol).value - object.symbol(first).value;
    let size = functions.last().map_or(0, |&(code, symbol)| start_of(symbol) + code.bytes.len() as u64);

    let mut dwarf = DwarfUnit::new(ENCODING);
    let (name, text) = (places.name(named.file), |text: &[u8]| LineString::String(text.into()));
    dwarf.unit.line_program =
        LineProgram::new(ENCODING, LineEncoding::default(), text(FOLDER.as_bytes()), None, text(name), None);
    let root = dwarf.unit.get_mut(dwarf.unit.root());
    root.set(gimli::DW_AT_producer, AttributeValue::String(concat!("Tertium ", env!("CARGO_PKG_VERSION")).into()));
    root.set(gimli::DW_AT_name, AttributeValue::String(name.into()));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(FOLDER.into()));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Symbol { symbol: 0, addend: 0 }));
    root.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size));

    let mut describer = Describer::new(program, &places, &mut dwarf.unit);
    for (&(code, symbol), runs) in functions.iter().zip(&runs) {
        describer.function(code, start_of(symbol), runs);
    }
    sections::write(&mut dwarf, first, object)
        .map_err(|fault| Error::Internal(format!("cannot write the debugging information: {fault}")))
}
