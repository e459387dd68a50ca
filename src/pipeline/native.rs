//! A program as machine code in this process.

use super::failure::{Failure, Result};
use super::{Compilation, Settings};
use tertium_backend::Jit;
use tertium_cps::Program;
use tertium_runtime::abi::Image;
use tertium_runtime::{Config, Machine, Run};

pub struct Native {
    /// Owns the image.
    _jit: Jit,
    image: *const Image,
}

impl Native {
    pub fn load(program: &Program, settings: &Settings) -> Result<Native> {
        let mut jit = Jit::new(settings.backend())?;
        let image = jit.load(program)?;
        Ok(Native { _jit: jit, image })
    }

    /// Runs the code on a machine of its own, which uses up its static data.
    #[allow(unsafe_code, reason = "the JIT's boundary")]
    pub fn run(self, config: Config) -> Result<Run> {
        let mut machine = new_machine(config)?;
        // SAFETY: the back end made the image, no other machine has seen it, and `self` outlives the machine.
        Ok(unsafe { machine.run(&*self.image) })
    }
}

/// A machine that stays, with the code of every program that it has run.
pub struct Resident {
    /// Declared first, so that it is dropped before the code.
    machine: Machine,
    jit: Jit,
}

impl Resident {
    pub fn new(settings: &Settings, config: Config) -> Result<Resident> {
        Ok(Resident { machine: new_machine(config)?, jit: Jit::new(settings.backend())? })
    }

    #[allow(unsafe_code, reason = "the JIT's boundary")]
    pub fn run(&mut self, program: &Program) -> Result<Run> {
        let image = self.jit.load(program)?;
        // SAFETY: the back end made the image, only this machine sees it, and the `Jit` outlives the machine.
        Ok(unsafe { self.machine.run(&*image) })
    }
}

fn new_machine(config: Config) -> Result<Machine> {
    Machine::new(config).map_err(|error| Failure::Request(error.to_string()))
}

impl Compilation {
    pub fn load(&mut self, program: &Program) -> Result<Native> {
        let native = Native::load(program, &self.settings)?;
        self.timings.lap("generate code");
        Ok(native)
    }
}
