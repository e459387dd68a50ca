//! The places in the source that a program's code comes from, as backtraces and debuggers want them: with lines, with
//! the calls that they were inlined at, and without the library's.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use tertium_cps::ir::{self, Inlined, Position, Program};
use tertium_runtime::abi::Place;

/// The tables of `abi::Image`, which grow as positions are asked for.
pub struct Places<'a> {
    program: &'a Program,
    pub table: Vec<Place>,
    pub names: Vec<u8>,
    numbers: FxHashMap<Place, u32>,
    name_starts: FxHashMap<&'a str, u32>,
    /// Each as if it were not inlined.
    found: SecondaryMap<ir::Place, Option<Place>>,
    calls: SecondaryMap<Inlined, Option<u32>>,
}

impl<'a> Places<'a> {
    pub fn new(program: &'a Program) -> Self {
        Places {
            program,
            table: Vec::new(),
            names: Vec::new(),
            numbers: FxHashMap::default(),
            name_starts: FxHashMap::default(),
            found: SecondaryMap::new(),
            calls: SecondaryMap::new(),
        }
    }

    /// The number of the position's innermost place, or 0.
    pub fn number(&mut self, position: Position) -> u32 {
        // Contification makes chains as long as a function is large, so this does not recurse.
        let (mut unknown, mut next) = (Vec::new(), position.inlined_at.expand());
        while let Some(call) = next.filter(|&call| self.calls[call].is_none()) {
            unknown.push(call);
            next = self.program.inlined[call].inlined_at.expand();
        }
        let mut caller = next.and_then(|call| self.calls[call]).unwrap_or(0);
        for call in unknown.into_iter().rev() {
            caller = self.within(self.program.inlined[call], caller);
            self.calls[call] = Some(caller);
        }
        self.within(position, caller)
    }

    /// The place of this number, and then those of the calls that it was inlined at.
    pub fn outwards(&self, number: u32) -> impl Iterator<Item = Place> {
        let place = |number: u32| Some(self.table[number.checked_sub(1)? as usize]);
        std::iter::successors(place(number), move |inner| place(inner.caller))
    }

    pub fn name(&self, start: u32) -> &[u8] {
        self.names[start as usize..].split(|&byte| byte == 0).next().unwrap_or_default()
    }

    fn within(&mut self, position: Position, caller: u32) -> u32 {
        let own = position.place.expand().filter(|&place| !self.program.places[place].file.is_library);
        let Some(own) = own else { return caller };
        let place = Place { caller, ..self.found[own].unwrap_or_else(|| self.find(own)) };
        *self.numbers.entry(place).or_insert_with(|| {
            self.table.push(place);
            self.table.len() as u32
        })
    }

    fn find(&mut self, id: ir::Place) -> Place {
        let place = &self.program.places[id];
        let (line, column) = place.file.line_and_column(place.offset);
        *self.found[id].insert(Place {
            function: name(&mut self.names, &mut self.name_starts, place.function.as_deref().unwrap_or_default()),
            file: name(&mut self.names, &mut self.name_starts, &place.file.name),
            line: line as u32,
            column: column as u32,
            caller: 0,
            is_shared: place.is_shared.into(),
        })
    }
}

fn name<'a>(names: &mut Vec<u8>, starts: &mut FxHashMap<&'a str, u32>, text: &'a str) -> u32 {
    *starts.entry(text).or_insert_with(|| {
        let start = names.len() as u32;
        names.extend(text.bytes().chain([0]));
        start
    })
}
