//! The verifier. It checks, in all that the program reaches, that:
//!
//! - every variable is defined once, and its definition dominates its uses (`scope`);
//! - every operation, jump, call and static object has the types that it needs, and belongs to the stage (`typing`);
//! - nothing relies on the state of a thunk that the collector or a call may have changed since (`thunks`).

mod fault;
mod operations;
mod scope;
mod thunks;
mod transfers;
mod typing;

use crate::ir::{Function, Graph, Program};
use crate::text;
use fault::Checked;
use typing::Typing;

/// The error names the first fault, and shows the function that it is in.
pub fn verify(program: &Program) -> Result<(), String> {
    let live = program.reachable();
    let may_reenter = program.may_reenter();
    for (id, function) in program.functions.iter().filter(|(id, _)| live.functions.contains(*id)) {
        check_function(program, function, may_reenter)
            .map_err(|fault| format!("{fault}, in\n{}", text::function(program, id)))?;
    }
    let no_code = Function::new("", &[], &[]);
    let typing = Typing { program, function: &no_code };
    for (id, object) in program.statics.iter().filter(|(id, _)| live.statics.contains(*id)) {
        typing.contents(&object.contents).map_err(|fault| format!("{fault}, in the static object {id}"))?;
    }
    Ok(())
}

fn check_function(program: &Program, function: &Function, may_reenter: bool) -> Checked {
    let graph = Graph::of(function);
    scope::check(function, &graph)?;
    let typing = Typing { program, function };
    typing.role()?;
    for &id in &graph.order {
        let block = &function.blocks[id];
        let stmts = block.body.iter().try_for_each(|stmt| typing.stmt(stmt));
        stmts.and_then(|()| typing.exit(&block.exit)).map_err(|fault| format!("{id}: {fault}"))?;
    }
    thunks::check(program, function, &graph, may_reenter)
}
