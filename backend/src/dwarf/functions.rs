//! The lines of each function, and the tree of the calls that are inlined in it.

use crate::compile::Code;
use crate::places::Places;
use gimli::write::{Address, AttributeValue, FileId, LineString, Range, RangeList, Unit, UnitEntryId};
use rustc_hash::FxHashMap;
use tertium_cps::ir::{Position, Program};
use tertium_runtime::abi::Place;

/// Instructions of one place, which go on until the next run.
pub struct Run {
    offset: u32,
    place: u32,
}

/// Instructions with no place belong to the run before them.
pub fn runs(code: &Code, places: &mut Places) -> Vec<Run> {
    // The instructions of a position may all have been dropped.
    let kept = code.positions.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last);
    let runs = kept.map(|&(offset, position)| Run { offset, place: places.number(position) });
    let mut runs: Vec<Run> = runs.filter(|run| run.place != 0).collect();
    runs.dedup_by_key(|run| run.place);
    runs
}

/// One inlined copy of a function: the number of the call's place, and the function's name.
type Instance = (u32, u32);

/// The entries of a function's instances, each with the offsets of its instructions.
#[derive(Default)]
struct Instances {
    indices: FxHashMap<Instance, usize>,
    entries: Vec<(UnitEntryId, Vec<std::ops::Range<u64>>)>,
}

pub struct Describer<'a> {
    program: &'a Program,
    places: &'a Places<'a>,
    unit: &'a mut Unit,
    /// By the start of the name, these two.
    files: FxHashMap<u32, FileId>,
    inlined_functions: FxHashMap<u32, UnitEntryId>,
}

fn address(offset: u64) -> Address {
    Address::Symbol { symbol: 0, addend: offset as i64 }
}

impl<'a> Describer<'a> {
    pub fn new(program: &'a Program, places: &'a Places<'a>, unit: &'a mut Unit) -> Self {
        Describer { program, places, unit, files: FxHashMap::default(), inlined_functions: FxHashMap::default() }
    }

    /// For the function that starts at this offset in the unit's code.
    pub fn function(&mut self, code: &Code, start: u64, runs: &[Run]) {
        let Some(first) = runs.first() else { return };
        let (size, name) = (code.bytes.len() as u64, &self.program.functions[code.function].name);
        let own = self.unit.add(self.unit.root(), gimli::DW_TAG_subprogram);
        self.unit.get_mut(own).set(gimli::DW_AT_name, AttributeValue::String(name.replace('\0', "").into()));
        self.set_range(own, start, size);

        // The prologue is of the function itself, and a debugger stops after it, at the second row.
        let outermost = self.places.outwards(first.place).last().expect("a run has a place");
        self.unit.line_program.begin_sequence(Some(address(start)));
        self.row(0, outermost);
        let is_library = self.is_library(code);
        let (mut instances, mut chain) = (Instances::default(), Vec::new());
        for (run, end) in runs.iter().zip(runs[1..].iter().map(|next| next.offset.into()).chain([size])) {
            chain.clear();
            chain.extend(self.places.outwards(run.place));
            self.row(run.offset, chain[0]);
            // In a function of the library, all that has a place has been inlined.
            let inlined = &chain[..chain.len() - usize::from(!is_library)];
            let range = start + u64::from(run.offset)..start + end;
            inlined.iter().rfold(own, |parent, place| self.extend(&mut instances, parent, place, range.clone()));
        }
        self.unit.line_program.end_sequence(size);
        instances.entries.iter().for_each(|(entry, ranges)| self.set_ranges(*entry, ranges));
    }

    fn is_library(&self, code: &Code) -> bool {
        let caller = |inner: &Position| inner.inlined_at.expand().map(|call| self.program.inlined[call]);
        let outermost =
            |&(_, position): &(u32, Position)| std::iter::successors(Some(position), caller).last()?.place.expand();
        code.positions.iter().find_map(outermost).is_some_and(|place| self.program.places[place].file.is_library)
    }

    fn row(&mut self, offset: u32, place: Place) {
        let file = self.file(place.file);
        let row = self.unit.line_program.row();
        (row.address_offset, row.file, row.line, row.column) =
            (offset.into(), file, place.line.into(), place.column.into());
        self.unit.line_program.generate_row();
    }

    fn file(&mut self, name: u32) -> FileId {
        let lines = &mut self.unit.line_program;
        *self.files.entry(name).or_insert_with(|| {
            lines.add_file(LineString::String(self.places.name(name).into()), lines.default_directory(), None)
        })
    }

    /// Adds instructions to the instance that the place is in, and gives its entry.
    fn extend(
        &mut self,
        instances: &mut Instances,
        parent: UnitEntryId,
        place: &Place,
        range: std::ops::Range<u64>,
    ) -> UnitEntryId {
        let index = *instances.indices.entry((place.caller, place.function)).or_insert_with(|| {
            instances.entries.push((self.instance(parent, place), Vec::new()));
            instances.entries.len() - 1
        });
        let (entry, ranges) = &mut instances.entries[index];
        match ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => ranges.push(range),
        }
        *entry
    }

    fn instance(&mut self, parent: UnitEntryId, place: &Place) -> UnitEntryId {
        let function = self.inlined_function(place.function);
        let id = self.unit.add(parent, gimli::DW_TAG_inlined_subroutine);
        self.unit.get_mut(id).set(gimli::DW_AT_abstract_origin, AttributeValue::UnitRef(function));
        if let Some(call) = self.places.outwards(place.caller).next() {
            let file = self.file(call.file);
            let entry = self.unit.get_mut(id);
            entry.set(gimli::DW_AT_call_file, AttributeValue::FileIndex(Some(file)));
            entry.set(gimli::DW_AT_call_line, AttributeValue::Udata(call.line.into()));
            entry.set(gimli::DW_AT_call_column, AttributeValue::Udata(call.column.into()));
        }
        id
    }

    fn inlined_function(&mut self, name: u32) -> UnitEntryId {
        *self.inlined_functions.entry(name).or_insert_with(|| {
            // What has no name, and yet was called, is an anonymous function of the top level.
            let name = Some(self.places.name(name)).filter(|name| !name.is_empty()).unwrap_or(b"fn");
            let id = self.unit.add(self.unit.root(), gimli::DW_TAG_subprogram);
            let entry = self.unit.get_mut(id);
            entry.set(gimli::DW_AT_name, AttributeValue::String(name.into()));
            entry.set(gimli::DW_AT_inline, AttributeValue::Inline(gimli::DW_INL_inlined));
            id
        })
    }

    fn set_ranges(&mut self, id: UnitEntryId, ranges: &[std::ops::Range<u64>]) {
        if let [only] = ranges {
            return self.set_range(id, only.start, only.end - only.start);
        }
        let list = ranges.iter().map(|range| Range::OffsetPair { begin: range.start, end: range.end });
        let list = self.unit.ranges.add(RangeList(list.collect()));
        self.unit.get_mut(id).set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(list));
    }

    fn set_range(&mut self, id: UnitEntryId, start: u64, size: u64) {
        let entry = self.unit.get_mut(id);
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(address(start)));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size));
    }
}
