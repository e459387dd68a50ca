//! From gimli's sections to those of the object file, with their relocations.

use cranelift_object::object::write::{Object, Relocation, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::LittleEndian;
use gimli::write::{self, DwarfUnit, EndianVec, RelocateWriter, RelocationTarget, Sections};
use std::error::Error;

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<write::Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: write::Relocation) {
        self.relocations.push(relocation);
    }
}

/// Every address is counted from the symbol `code`.
pub fn write(dwarf: &mut DwarfUnit, code: SymbolId, object: &mut Object) -> Result<(), Box<dyn Error>> {
    let mut sections = Sections::new(Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
    dwarf.write(&mut sections)?;
    let mut added = Vec::new();
    sections.for_each_mut(|name, section| {
        if !section.bytes.slice().is_empty() {
            let id = object.add_section(Vec::new(), name.name().into(), SectionKind::Debug);
            object.set_section_data(id, section.bytes.take(), 1);
            added.push((name, id, std::mem::take(&mut section.relocations)));
        }
        write::Result::Ok(())
    })?;
    for (_, id, relocations) in &added {
        for &write::Relocation { offset, size, target, addend, .. } in relocations {
            let symbol = match target {
                RelocationTarget::Symbol(_) => code,
                RelocationTarget::Section(name) => {
                    object.section_symbol(added.iter().find(|other| other.0 == name).ok_or(name.name())?.1)
                }
            };
            let (kind, encoding) = (RelocationKind::Absolute, RelocationEncoding::Generic);
            let flags = RelocationFlags::Generic { kind, encoding, size: 8 * size };
            object.add_relocation(*id, Relocation { offset: offset as u64, symbol, addend, flags })?;
        }
    }
    Ok(())
}
