//! The machines that we compile for, and all that differs between them.

use crate::error::{Error, Result};
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use std::fmt;
use target_lexicon::{Aarch64Architecture, Architecture, Environment, OperatingSystem, Triple};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    triple: Triple,
    /// Whether to use every instruction of this machine's processor, not only the architecture's baseline.
    native: bool,
}

impl Target {
    /// This machine, with all its instructions.
    pub fn host() -> Target {
        Target { triple: Triple::host(), native: true }
    }

    /// The machines of a triple, by default this machine's. Only this machine can be `native`.
    pub fn new(triple: Option<&str>, native: bool) -> Result<Target> {
        let Some(name) = triple else { return Ok(Target { native, ..Target::host() }) };
        let unsupported = || {
            Error::System(format!(
                "cannot compile for `{name}`: the targets are x86_64-unknown-linux-gnu and aarch64-unknown-linux-gnu"
            ))
        };
        let given: Triple = name.parse().map_err(|_| unsupported())?;
        let known = [Architecture::X86_64, Architecture::Aarch64(Aarch64Architecture::Aarch64)];
        let is_gnu_linux = given.operating_system == OperatingSystem::Linux
            && matches!(given.environment, Environment::Gnu | Environment::Unknown);
        if !known.contains(&given.architecture) || !is_gnu_linux && name.contains('-') {
            return Err(unsupported());
        }
        let triple = format!("{}-unknown-linux-gnu", given.architecture).parse().map_err(|_| unsupported())?;
        let target = Target { triple, native };
        if native && !target.is_host() {
            return Err(Error::System(format!("`--cpu native` means this machine, which is not {target}")));
        }
        Ok(target)
    }

    pub fn is_host(&self) -> bool {
        self.triple.architecture == Triple::host().architecture
    }

    /// The usual name of the C compiler that links for this target.
    pub(crate) fn linker(&self) -> String {
        if self.is_host() { "cc".into() } else { format!("{}-linux-gnu-gcc", self.triple.architecture) }
    }

    pub fn is_x86(&self) -> bool {
        self.triple.architecture == Architecture::X86_64
    }

    /// Code that jumps to an address at any distance, and changes no register that generated code uses.
    pub(crate) fn far_jump(&self, address: usize) -> Vec<u8> {
        const JMP_RIP_2: [u8; 8] = [0xff, 0x25, 2, 0, 0, 0, 0xcc, 0xcc];
        const LDR_X16_BR_X16: [u8; 8] = [0x50, 0, 0, 0x58, 0, 0x02, 0x1f, 0xd6];
        [if self.is_x86() { JMP_RIP_2 } else { LDR_X16_BR_X16 }, (address as u64).to_le_bytes()].concat()
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.triple.fmt(f)
    }
}

/// Cranelift's code generator for the target. `verify` turns on its verifier.
pub(crate) fn code_generator(target: &Target, verify: bool) -> Result<OwnedTargetIsa> {
    let mut flags = settings::builder();
    for (name, value) in [
        // Cranelift's own optimiser would repeat the work of ours.
        ("opt_level", "none"),
        ("enable_verifier", if verify { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        // A huge frame must not step over the guard of the stack.
        ("enable_probestack", "true"),
        ("probestack_size_log2", "16"),
        ("probestack_strategy", "inline"),
        ("enable_table_access_spectre_mitigation", "false"),
    ] {
        flags.set(name, value).map_err(|error| Error::Internal(error.to_string()))?;
    }
    let unsupported = |reason: &dyn fmt::Display| Error::System(format!("cannot compile for {target}: {reason}"));
    let mut builder = isa::lookup(target.triple.clone()).map_err(|error| unsupported(&error))?;
    if target.native {
        cranelift_native::infer_native_flags(&mut builder).map_err(|error| unsupported(&error))?;
    }
    builder.finish(settings::Flags::new(flags)).map_err(|error| unsupported(&error))
}
