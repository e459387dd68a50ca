//! The state of a running program.

#[repr(C)]
pub struct Context {
    pub shared: crate::abi::Shared,
    pub host: crate::foreign::Host,
    outcome: Option<crate::Outcome>,
}

impl Context {
    /// Ends the run when the current call into the runtime returns.
    pub fn stop(&mut self, outcome: crate::Outcome) {
        self.outcome = Some(outcome);
    }
}
