//! Better sequences for x86-64 than Cranelift emits. No call or jump moves, so every offset into the code stays right.

use std::ops::Range;

/// Improves the code of one instruction that lowering has marked. Any other bytes are left as they are.
pub fn improve(code: &mut [u8], instruction: Range<usize>) {
    branch_on_overflow(code, instruction.start);
    leave_frame(&mut code[instruction]);
}

/// An epilogue adds the frame's size to the stack pointer, and then copies the frame pointer to it, which by then
/// changes nothing. But it makes every later use of the stack wait for the load that restored the frame pointer.
fn leave_frame(code: &mut [u8]) {
    match code {
        // mov rsp, rbp; pop rbp; ret
        [.., a @ 0x48, b @ 0x89, c @ 0xec, d @ 0x5d, e @ 0xc3] => [*a, *b, *c, *d, *e] = [0x5d, 0xc3, 0xcc, 0xcc, 0xcc],
        // The same before each form of `jmp`.
        [.., a @ 0x48, b @ 0x89, c @ 0xec, 0x5d, 0xe9, _, _, _, _]
        | [.., a @ 0x48, b @ 0x89, c @ 0xec, 0x5d, 0xff, 0xe0..=0xe7]
        | [.., a @ 0x48, b @ 0x89, c @ 0xec, 0x5d, 0x41, 0xff, 0xe0..=0xe7] => [*a, *b, *c] = [0x0f, 0x1f, 0],
        _ => {}
    }
}

/// Where `seto r; test r, r; jnz` stand together and nothing else reads `r`, padding and `jo` take their place. The
/// `test` starts at `at`.
fn branch_on_overflow(code: &mut [u8], at: usize) {
    const NOP_5: [u8; 5] = [0x0f, 0x1f, 0x44, 0, 0];
    const NOP_7: [u8; 7] = [0x0f, 0x1f, 0x80, 0, 0, 0, 0];
    let (before, after) = code.split_at(at);
    let (padding, condition): (&[u8], u8) = match (before, after) {
        (&[.., 0x0f, 0x90, set], &[0x84, test, 0x0f, condition, ..]) if same_register(set, test) => (&NOP_5, condition),
        (&[.., 0x40, 0x0f, 0x90, set], &[0x40, 0x84, test, 0x0f, condition, ..])
        | (&[.., 0x41, 0x0f, 0x90, set], &[0x45, 0x84, test, 0x0f, condition, ..])
            if same_register(set, test) =>
        {
            (&NOP_7, condition)
        }
        _ => return,
    };
    let (jnz, jz, jo, jno) = (0x85, 0x84, 0x80, 0x81);
    if condition == jnz || condition == jz {
        // `seto` is one byte longer than `test`.
        let start = at - padding.len().div_ceil(2);
        code[start..][..padding.len()].copy_from_slice(padding);
        code[start + padding.len() + 1] = if condition == jnz { jo } else { jno };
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
        improve(&mut code, at..end);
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
        assert_eq!(rewritten(&[0x90, 0x48, 0x89, 0xec, 0x5d, 0xc3], 0), [0x90, 0x5d, 0xc3, 0xcc, 0xcc, 0xcc]);
        assert_eq!(rewritten(&[0x48, 0x89, 0xec, 0x5d, 0x41, 0xff, 0xe3], 0), [0x0f, 0x1f, 0, 0x5d, 0x41, 0xff, 0xe3]);
        let pops_arguments = [0x48, 0x89, 0xec, 0x5d, 0xc2, 16, 0];
        assert_eq!(rewritten(&pops_arguments, 0), pops_arguments);
    }

    #[test]
    fn other_sequences_stay() {
        let other_register = [0x0f, 0x90, 0xc1, 0x84, 0xd2, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&other_register, 3), other_register);
        let move_between = [0x0f, 0x90, 0xc1, 0x48, 0x89, 0xc7, 0x84, 0xc9, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&move_between, 6), move_between);
    }
}
