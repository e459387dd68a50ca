//! A branch on overflow, as x86-64 has it.
//!
//! Cranelift emits `seto r; test r, r; jnz`. Where those stand together and nothing else reads `r`, padding and `jo`
//! take their place. No instruction moves, so every offset into the code stays right.

/// Rewrites the branch whose `test` starts at `at`. Any other bytes are left as they are.
pub fn branch_on_overflow(code: &mut [u8], at: usize) {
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
    use super::branch_on_overflow;

    fn rewritten(code: &[u8], at: usize) -> Vec<u8> {
        let mut code = code.to_vec();
        branch_on_overflow(&mut code, at);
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
    fn other_sequences_stay() {
        let other_register = [0x0f, 0x90, 0xc1, 0x84, 0xd2, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&other_register, 3), other_register);
        let move_between = [0x0f, 0x90, 0xc1, 0x48, 0x89, 0xc7, 0x84, 0xc9, 0x0f, 0x85, 1, 2, 3, 4];
        assert_eq!(rewritten(&move_between, 6), move_between);
    }
}
