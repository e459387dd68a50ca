//! The way of a program, from source text to running code. The command line and the library both go through here.
//!
//! The phases recurse over syntax, so they run inside [`with_large_stack`].

mod failure;
mod front;
mod language;
mod native;
mod stack;
mod timings;

pub use failure::{Failure, Result};
pub use language::Language;
pub use native::{Native, Resident};
pub use stack::with_large_stack;
pub use tertium_sml::Input;
pub use timings::Timings;

use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Context, Sources, Specialiser, Unit, Verifier};
use tertium_cps::{Converter, Counts, Pipeline, Program, Skipped, World};
use tertium_terms::syntax::Calculus;

#[derive(Clone, Debug)]
pub struct Settings {
    pub optimise: bool,
    /// Checks the program after every phase and pass.
    pub verify: bool,
    /// The passes that are switched off, to find the one that is at fault.
    pub skipped: Skipped,
    /// Makes the code count fuel, without which neither a fuel limit nor an interrupt can stop it.
    pub interruptible: bool,
    pub perf_map: bool,
    /// By default, the names of the inputs decide.
    pub language: Option<Language>,
    /// For a term with no header.
    pub calculus: Calculus,
    pub printing: tertium_terms::Options,
    pub sml: tertium_sml::Options,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            optimise: true,
            verify: false,
            skipped: Skipped::default(),
            interruptible: false,
            perf_map: false,
            language: None,
            calculus: Calculus::default(),
            printing: tertium_terms::Options::default(),
            sml: tertium_sml::Options::default(),
        }
    }
}

impl Settings {
    pub fn backend(&self) -> tertium_backend::Options {
        let &Settings { optimise, verify, interruptible, perf_map, .. } = self;
        tertium_backend::Options { optimize: optimise, verify, interruptible, perf_map, ..Default::default() }
    }
}

/// An executable that `SMLofNJ.exportFn` has asked for, with the program that did.
pub struct Export {
    pub name: Vec<u8>,
    pub inputs: Vec<Input>,
}

/// One program on its way, with what its phases have reported so far.
pub struct Compilation {
    pub settings: Settings,
    pub context: Context,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    pub timings: Timings,
    /// The declarations in C of the symbols that the program defines.
    pub c_exports: Vec<String>,
    /// How often each of the optimiser's rewrites has fired.
    pub rewrites: Counts,
    world: World,
    /// These remember the earlier units of an open world.
    specialiser: Specialiser,
    converter: Converter,
    verifiers: [Verifier; 3],
}

/// The places where Core is verified, each with a verifier of its own.
#[derive(Clone, Copy)]
enum CorePhase {
    Translate,
    Specialise,
    LocaliseHandlers,
}

impl Compilation {
    pub fn new(settings: Settings) -> Self {
        Compilation {
            settings,
            context: Context::default(),
            sources: Sources::default(),
            diagnostics: Vec::new(),
            timings: Timings::start(),
            c_exports: Vec::new(),
            rewrites: Counts::default(),
            world: World::Closed,
            specialiser: Specialiser::whole_program(),
            converter: Converter::default(),
            verifiers: [Verifier::polymorphic(), Verifier::monomorphic(), Verifier::monomorphic()],
        }
    }

    /// For units that use the variables of those before them.
    pub fn incremental(settings: Settings) -> Self {
        Compilation { world: World::Open, specialiser: Specialiser::incremental(), ..Compilation::new(settings) }
    }

    /// Every phase before the back end.
    pub fn compile(&mut self, inputs: &[Input]) -> Result<Program> {
        let unit = self.translate(inputs)?;
        self.lower(unit)
    }

    /// Every phase between a front end and the back end.
    pub fn lower(&mut self, unit: Unit) -> Result<Program> {
        let unit = self.specialise(unit)?;
        let mut program = self.convert(unit)?;
        self.optimise(&mut program)?;
        self.close(&mut program)?;
        Ok(program)
    }

    pub fn specialise(&mut self, unit: Unit) -> Result<Unit> {
        self.finish_core_phase(CorePhase::Translate, &unit)?;
        let specialised = self.specialiser.specialise(&mut self.context, unit);
        if self.world == World::Closed {
            // It holds the unit, which only the large stack is deep enough to drop.
            self.specialiser = Specialiser::whole_program();
        }
        let mut unit = self.accept(specialised)?;
        self.finish_core_phase(CorePhase::Specialise, &unit)?;
        if self.settings.optimise {
            tertium_core::localise_handlers(&mut self.context, &mut unit);
            self.finish_core_phase(CorePhase::LocaliseHandlers, &unit)?;
        }
        Ok(unit)
    }

    pub fn convert(&mut self, unit: Unit) -> Result<Program> {
        let mut program = self.converter.convert(&mut self.context, &self.sources, &unit, self.world);
        drop(unit);
        self.run_passes(|passes| passes.prepare(&mut program))?;
        Ok(program)
    }

    pub fn optimise(&mut self, program: &mut Program) -> Result<()> {
        if self.settings.optimise { self.run_passes(|passes| passes.optimise(program)) } else { Ok(()) }
    }

    pub fn close(&mut self, program: &mut Program) -> Result<()> {
        let optimise = self.settings.optimise;
        self.run_passes(|passes| passes.close(program, optimise))
    }

    /// Records an error as the reason for a refusal.
    pub fn accept<T>(&mut self, result: std::result::Result<T, Diagnostic>) -> Result<T> {
        result.map_err(|error| {
            self.diagnostics.push(error);
            Failure::Refused
        })
    }

    fn finish_core_phase(&mut self, phase: CorePhase, unit: &Unit) -> Result<()> {
        let name = ["translate", "specialise", "localise handlers"][phase as usize];
        self.timings.lap(name);
        if self.settings.verify {
            let verifier = &mut self.verifiers[phase as usize];
            verifier.verify(&mut self.context, unit).map_err(|fault| invalid("Core", name, &fault))?;
            self.timings.lap("verify");
        }
        Ok(())
    }

    /// Times each pass over CPS, and verifies its work.
    fn run_passes(&mut self, passes: impl FnOnce(&mut Pipeline)) -> Result<()> {
        let Compilation { settings, timings, rewrites, .. } = self;
        let observer = &mut |pass: &'static str, program: &Program| {
            timings.lap(pass);
            if settings.verify {
                if let Err(fault) = tertium_cps::verify(program) {
                    // The next pass must not see an invalid program, and passes have no other way to stop.
                    std::panic::resume_unwind(Box::new(invalid("CPS", pass, &fault)));
                }
                timings.lap("verify");
            }
        };
        stack::catching_faults(|| {
            passes(&mut Pipeline {
                skipped: settings.skipped,
                counts: rewrites,
                observer,
                pool: tertium_backend::pool,
            });
            Ok(())
        })
    }
}

fn invalid(language: &str, phase: &str, fault: &str) -> Failure {
    Failure::Internal(format!("invalid {language} after the phase `{phase}`: {fault}"))
}
