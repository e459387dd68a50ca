//! One run of a term as native code.

use crate::pipeline::{Compilation, Failure, Input, Result, Settings, with_large_stack};
use serde_json::{Value, json};
use tertium_runtime::{Config, Limits, Run, Size};
use tertium_semantics::{Observed, Outcome};
use tertium_terms::syntax::{Calculus, nowhere};

const MEMORY: Size = Size(256 << 20);

/// When the collector runs.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Collections {
    #[default]
    Usual,
    /// At the points that this seed picks.
    Random(u64),
    Everywhere,
}

pub struct Job {
    pub text: String,
    /// For a text with no header.
    pub calculus: Calculus,
    pub optimise: bool,
    pub verify: bool,
    pub collections: Collections,
    /// How many calls it may make.
    pub fuel: u64,
}

impl Collections {
    pub fn new(gc_stress: bool, gc_random: Option<u64>) -> Collections {
        if gc_stress { Collections::Everywhere } else { gc_random.map_or(Collections::Usual, Collections::Random) }
    }

    /// As `tertium run` is told.
    pub fn flags(self) -> Option<String> {
        match self {
            Collections::Usual => None,
            Collections::Random(seed) => Some(format!("--gc-random {seed}")),
            Collections::Everywhere => Some("--gc-stress".into()),
        }
    }
}

impl Job {
    fn limits(&self) -> Limits {
        Limits {
            max_heap: Some(MEMORY),
            max_stack: Some(MEMORY),
            gc_stress: self.collections == Collections::Everywhere,
            gc_random: if let Collections::Random(seed) = self.collections { Some(seed) } else { None },
            fuel: Some(self.fuel),
        }
    }

    pub fn run(&self) -> Outcome {
        let &Job { optimise, verify, calculus, .. } = self;
        let mut compilation =
            Compilation::new(Settings { optimise, verify, calculus, interruptible: true, ..Settings::default() });
        let outcome = with_large_stack(|| {
            let term = compilation.parse_term(&Input::Text { name: "<term>".into(), text: self.text.clone() })?;
            let unit = compilation.translate_term(&term)?;
            let code = compilation.lower(unit)?;
            let config = Config { limits: self.limits(), capture_output: true, ..Config::default() };
            observe(&compilation.load(&code)?.run(config)?, term.calculus)
        });
        outcome.unwrap_or_else(|failure| {
            Outcome::Broken(match failure {
                Failure::Refused => compilation.diagnostics.pop().map(|error| error.message).unwrap_or_default(),
                Failure::Request(message) | Failure::Internal(message) => message,
            })
        })
    }

    pub fn to_json(&self) -> Value {
        let Limits { gc_stress, gc_random, .. } = self.limits();
        json!({
            "text": self.text,
            "calculus": self.calculus.name(),
            "optimise": self.optimise,
            "verify": self.verify,
            "gc_stress": gc_stress,
            "gc_random": gc_random,
            "fuel": self.fuel,
        })
    }

    pub fn from_json(object: &Value) -> Option<Job> {
        Some(Job {
            text: object["text"].as_str()?.into(),
            calculus: object["calculus"].as_str()?.parse().ok()?,
            optimise: object["optimise"].as_bool()?,
            verify: object["verify"].as_bool()?,
            collections: Collections::new(object["gc_stress"].as_bool()?, object["gc_random"].as_u64()),
            fuel: object["fuel"].as_u64()?,
        })
    }
}

fn observe(run: &Run, calculus: Calculus) -> Result<Outcome> {
    use tertium_runtime::Outcome::{OutOfFuel, OutOfHeap, OutOfStack, Returned};
    let printed: Vec<String> = String::from_utf8_lossy(&run.stdout).lines().map(Into::into).collect();
    let errors = String::from_utf8_lossy(&run.stderr);
    let reports = errors.lines().filter_map(|line| line.strip_prefix("uncaught exception "));
    let raised: Vec<String> =
        reports.map(|report| report.chars().take_while(|c| c.is_alphanumeric()).collect()).collect();
    Ok(match (run.outcome, &printed[..]) {
        (OutOfFuel | OutOfHeap(_) | OutOfStack(_), _) => Outcome::OutOfFuel,
        (Returned(0), [term]) if !calculus.is_typed() => {
            let result = tertium_terms::parse(nowhere().file, &format!("calculus pure\n{term}"), calculus);
            let unreadable = |error: tertium_core::diagnostic::Diagnostic| format!("{} in\n{term}", error.message);
            tertium_semantics::pure_result(&result.map_err(unreadable).map_err(Failure::Internal)?)
        }
        (Returned(status), _) if status == u8::from(!raised.is_empty()) => Outcome::Ended(Observed { printed, raised }),
        (other, _) => Outcome::Broken(format!("ended with status {}", other.status())),
    })
}
