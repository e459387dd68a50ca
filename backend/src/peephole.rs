//! Better sequences for x86-64 than Cranelift emits. Padding takes the place of what is not needed, so every offset into
//! the code stays right, and `tighten` removes that.

use std::ops::Range;

/// Improves a function, given the code of each instruction that lowering has marked.
pub fn improve(code: &mut [u8], marked: impl Iterator<Item = Range<usize>>) {
    let restoring = drop_saves(code);
    for instruction in marked {
        branch_on_overflow(code, instruction.start);
        leave_frame(&mut code[instruction], &restoring);
    }
}

pub fn fill_with_nops(code: &mut [u8]) {
    const NOPS: [&[u8]; 9] = [
        &[0x90],
        &[0x66, 0x90],
        &[0x0f, 0x1f, 0],
        &[0x0f, 0x1f, 0x40, 0],
        &[0x0f, 0x1f, 0x44, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
        &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
        &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    ];
    const LONGEST: usize = 11;
    for nop in code.chunks_mut(LONGEST) {
        let (prefixes, rest) = nop.split_at_mut(nop.len().saturating_sub(NOPS.len()));
        prefixes.fill(0x66);
        rest.copy_from_slice(NOPS[rest.len() - 1]);
    }
}

/// How each epilogue of a function begins.
#[derive(Default)]
struct Restoring {
    /// It loads the saved registers, and then adds the frame's size to the stack pointer.
    code: Vec<u8>,
    loads: usize,
}

/// A prologue saves those of `rbx` and `r12` to `r14` that the function uses, but no caller keeps a value in them.
fn drop_saves(code: &mut [u8]) -> Restoring {
    // push rbp; mov rbp, rsp; sub rsp, SIZE
    let (start, addition) = match *code {
        [0x55, 0x48, 0x89, 0xe5, 0x48, 0x83, 0xec, size, ..] => (8, vec![0x48, 0x83, 0xc4, size]),
        [0x55, 0x48, 0x89, 0xe5, 0x48, 0x81, 0xec, a, b, c, d, ..] => (11, vec![0x48, 0x81, 0xc4, a, b, c, d]),
        _ => return Restoring::default(),
    };
    let mut loads = Vec::new();
    // mov [rsp + OFFSET], REGISTER
    while let [prefix, 0x89, operands, 0x24, ref rest @ ..] = code[start + loads.len()..]
        && let (0x48, 3, 4) | (0x4c, 4..=6, 4) = (prefix, operands >> 3 & 7, operands & 7)
        && let Some(offset) = [0, 1, 4].get(usize::from(operands >> 6)).and_then(|&length| rest.get(..length))
    {
        loads.extend([prefix, 0x8b, operands, 0x24].iter().chain(offset));
    }
    fill_with_nops(&mut code[start..start + loads.len()]);
    Restoring { loads: loads.len(), code: [loads, addition].concat() }
}

/// Nothing needs restoring. An epilogue also copies the frame pointer to the stack pointer, which by then changes
/// nothing, but makes every later use of the stack wait for the load that restored the frame pointer.
fn leave_frame(code: &mut [u8], restoring: &Restoring) {
    // mov rsp, rbp; pop rbp; and then `ret` or a form of `jmp`
    let last = match code {
        [.., 0x48, 0x89, 0xec, 0x5d, 0xc3] => 1,
        [.., 0x48, 0x89, 0xec, 0x5d, 0xff, 0xe0..=0xe7] => 2,
        [.., 0x48, 0x89, 0xec, 0x5d, 0x41, 0xff, 0xe0..=0xe7] => 3,
        [.., 0x48, 0x89, 0xec, 0x5d, 0xe9, _, _, _, _] => 5,
        _ => return,
    };
    let copy = code.len() - last - 4;
    fill_with_nops(&mut code[copy..][..3]);
    if let Some(start) = code[..copy].strip_suffix(&restoring.code[..]).map(<[u8]>::len) {
        fill_with_nops(&mut code[start..][..restoring.loads]);
    }
}

/// Where `seto r; test r, r; jnz` stand together and nothing else reads `r`, padding and `jo` take their place. The
/// `test` starts at `at`.
fn branch_on_overflow(code: &mut [u8], at: usize) {
    let (before, after) = code.split_at(at);
    let (padding, condition): (usize, u8) = match (before, after) {
        (&[.., 0x0f, 0x90, set], &[0x84, test, 0x0f, condition, ..]) if same_register(set, test) => (5, condition),
        (&[.., 0x40, 0x0f, 0x90, set], &[0x40, 0x84, test, 0x0f, condition, ..])
        | (&[.., 0x41, 0x0f, 0x90, set], &[0x45, 0x84, test, 0x0f, condition, ..])
            if same_register(set, test) =>
        {
            (7, condition)
        }
        _ => return,
    };
    let (jnz, jz, jo, jno) = (0x85, 0x84, 0x80, 0x81);
    if condition == jnz || condition == jz {
        // `seto` is one byte longer than `test`.
        let start = at - padding.div_ceil(2);
        fill_with_nops(&mut code[start..][..padding]);
        code[start + padding + 1] = if condition == jnz { jo } else { jno };
    }
}

/// Whether the operand bytes of `seto` and `test` name one register, the latter twice.
fn same_register(set: u8, test: u8) -> bool {
    set & 0xf8 == 0xc0 && test == set | (set & 7) << 3
}

#[cfg(test)]
mod tests {
    use super::improve;

    fn rewritten(code: &[u8], at: usize) -> Vec<u8> {
        let mut code = code.to_vec();
        let end = code.len();
        improve(&mut code, std::iter::once(at..end));
        code
    }

    #[test]
    fn the_sequence_becomes_a_jump_on_overflow() {
        let in_cl = [0x0f, 0x90, 0xc1, 0x84, 0xc9, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&in_cl, 3), [0x0f, 0x1f, 0x44, 0, 0, 0x0f, 0x80, 1, 2, 3, 4]);
        let in_r9_inverted = [0x41, 0x0f, 0x90, 0xc1, 0x45, 0x84, 0xc9, 0x0f, 0x84, 1, 2, 3, 4];
        assert_eq!(rewritten(&in_r9_inverted, 4), [0x0f, 0x1f, 0x80, 0, 0, 0, 0, 0x0f, 0x81, 1, 2, 3, 4]);
    }

    #[test]
    fn an_epilogue_leaves_the_stack_pointer_alone() {
        assert_eq!(rewritten(&[0x90, 0x48, 0x89, 0xec, 0x5d, 0xc3], 0), [0x90, 0x0f, 0x1f, 0, 0x5d, 0xc3]);
        assert_eq!(rewritten(&[0x48, 0x89, 0xec, 0x5d, 0x41, 0xff, 0xe3], 0), [0x0f, 0x1f, 0, 0x5d, 0x41, 0xff, 0xe3]);
        assert_eq!(rewritten(&[0x48, 0x89, 0xec, 0x5d, 0xe9, 1, 2, 3, 4], 0), [0x0f, 0x1f, 0, 0x5d, 0xe9, 1, 2, 3, 4]);
        let pops_arguments = [0x48, 0x89, 0xec, 0x5d, 0xc2, 16, 0];
        assert_eq!(rewritten(&pops_arguments, 0), pops_arguments);
    }

    #[test]
    fn registers_are_neither_saved_nor_restored() {
        let (enter, add) = ([0x55, 0x48, 0x89, 0xe5, 0x48, 0x83, 0xec, 32], [0x48, 0x83, 0xc4, 32]);
        let moves = |opcode| [0x48, opcode, 0x1c, 0x24, 0x4c, opcode, 0x64, 0x24, 8];
        let spill_of_rdi = [0x48, 0x89, 0x7c, 0x24, 16];
        let code =
            [&enter[..], &moves(0x89), &spill_of_rdi, &moves(0x8b), &add, &[0x48, 0x89, 0xec, 0x5d, 0xc3]].concat();
        let nop = [0x66, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0];
        assert_eq!(
            rewritten(&code, 22),
            [&enter[..], &nop, &spill_of_rdi, &nop, &add, &[0x0f, 0x1f, 0, 0x5d, 0xc3]].concat()
        );
    }

    #[test]
    fn other_sequences_stay() {
        let other_register = [0x0f, 0x90, 0xc1, 0x84, 0xd2, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&other_register, 3), other_register);
        let move_between = [0x0f, 0x90, 0xc1, 0x48, 0x89, 0xc7, 0x84, 0xc9, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&move_between, 6), move_between);
    }
}
