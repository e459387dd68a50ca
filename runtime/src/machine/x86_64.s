// Cranelift's tail convention: arguments in rdi, rsi, rdx, rcx, r8, r9; results in rax, rcx, rdx, rsi, rdi, r8 and
// xmm0 to xmm7; an exception in rax and rdx. The heap pointer is r15. Generated code keeps nothing in another
// register across its own calls, so a raise or a resumption restores none.

.macro tertium_label name
    .globl \name
    .hidden \name
    .type \name, @function
\name:
.endm

// In a section of its own, so that the linker can drop it.
.macro tertium_routine name
    .pushsection .text.\name, "ax", @progbits
    .p2align 4
    tertium_label \name
.endm

.macro tertium_end name
    .size \name, . - \name
    .popsection
.endm

// Leaves in r11 the address of the byte before the context.
.macro tertium_near_state
    mov r11, r15
    or r11, {nursery_mask}
.endm

.macro tertium_state
    tertium_near_state
    add r11, {shared_size} + 1
.endm

// With a link at rsp. The state is left in r11.
.macro tertium_to_host
    tertium_state
    mov [r11 + {top}], rsp
    mov [r11 + {heap_pointer}], r15
    mov rsp, [r11 + {host_stack}]
.endm

// Calls Rust with the context and up to four arguments, and leaves if it stopped the run.
.macro tertium_call function
    mov r8, rcx
    mov rcx, rdx
    mov rdx, rsi
    mov rsi, rdi
    lea rdi, [r11 - {shared_size}]
    call \function
    tertium_state
    mov r15, [r11 + {heap_pointer}]
    cmp byte ptr [r11 + {stopped}], 0
    jne tertium_leave
.endm

.macro tertium_ordinary name, function
    tertium_routine \name
    push rbp
    tertium_to_host
    tertium_call \function
    mov rsp, [r11 + {top}]
    pop rbp
    ret
    tertium_end \name
.endm

.macro tertium_preserving name, function
    tertium_routine \name
    push rbp
    mov [rsp - 8], r11
    tertium_to_host
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10
    push \register
    .endr
    sub rsp, 256
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps [rsp + 16 * \n], xmm\n
    .endr
    tertium_call \function
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps xmm\n, [rsp + 16 * \n]
    .endr
    add rsp, 256
    .irp register, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop \register
    .endr
    mov rsp, [r11 + {top}]
    mov r11, [rsp - 8]
    pop rbp
    ret
    tertium_end \name
.endm

// Just after a return to the segment barrier: copies the next segment back, plants the barrier beneath it, and leaves
// the true return address in r11. With no segment left, the run is over.
.macro tertium_restore_segment
    tertium_state
    mov r10, [r11 + {segment}]
    test r10, r10
    jz tertium_leave
    mov r9, [r10 + {segment_next}]
    mov [r11 + {segment}], r9
    mov r9, [r10]
    shr r9, {tag_shift}
    lea rbp, [rsp + r9 - 16]
    mov [r11 + {barrier}], rbp
    lea r11, [rip + tertium_barrier]
    mov [rbp + 8], r11
    mov rbp, [r10 + {segment_frames}]
    mov r11, [r10 + {segment_frames} + 8]
2:  movups xmm15, [r10 + r9 + {segment_frames} - 16]
    movaps [rsp + r9 - 32], xmm15
    sub r9, 16
    cmp r9, 16
    ja 2b
.endm

// Just after a return to the watermark: moves it down, or removes it if it meets the segment barrier, and leaves the
// true return address at rsp.
.macro tertium_lower_watermark
    tertium_state
    push qword ptr [r11 + {watermark_return}]
    mov qword ptr [r11 + {watermark}], 0
    mov r10, rbp
    mov r9d, {watermark_batch}
    jmp 3f
2:  mov r10, [r10]
3:  cmp r10, [r11 + {barrier}]
    je 4f
    dec r9d
    jnz 2b
    mov [r11 + {watermark}], r10
    mov r9, [r10 + 8]
    mov [r11 + {watermark_return}], r9
    lea r9, [rip + tertium_watermark]
    mov [r10 + 8], r9
4:
.endm

// Leaves in rsi a continuation for the link at rsp and the segment in rdx.
.macro tertium_new_continuation
    mov rsi, r15
    add r15, {continuation_size}
    mov qword ptr [rsi], {continuation_header}
    mov [rsi + {continuation_link}], rsp
    mov [rsi + {continuation_segment}], rdx
.endm

.macro tertium_raise_again
    mov rdi, rax
    mov rsi, rdx
    jmp tertium_raise
.endm

tertium_routine tertium_enter
    .irp register, rbp, rbx, r12, r13, r14, r15, rax
    push \register
    .endr
    lea r11, [rdi + {shared_size}]
    mov [r11 + {host_stack}], rsp
    mov r15, [r11 + {heap_pointer}]
    mov rcx, [r11 + {barrier}]
    mov rax, rsi
    jmp tertium_call_at_barrier
tertium_label tertium_abandon
    lea r11, [rdi + {shared_size}]
    mov r15, [r11 + {heap_pointer}]
tertium_label tertium_leave
    mov [r11 + {heap_pointer}], r15
    mov rsp, [r11 + {host_stack}]
    .irp register, rax, r15, r14, r13, r12, rbx, rbp
    pop \register
    .endr
    ret
tertium_end tertium_enter

tertium_preserving tertium_collect, {collect}
tertium_preserving tertium_poll, {poll}
tertium_preserving tertium_remember_when_full, {remember}
tertium_ordinary tertium_new_sequence, {new_sequence}
tertium_ordinary tertium_substitute, {substitute}
tertium_ordinary tertium_thunk_failed, {thunk_failed}
tertium_ordinary tertium_black_hole_site, {black_hole_site}

tertium_routine tertium_remember
    push r11
    push rax
    tertium_state
    mov rax, [r11 + {remembered_next}]
    cmp rax, [r11 + {remembered_end}]
    je 2f
    mov [rax], rdi
    add rax, 8
    mov [r11 + {remembered_next}], rax
    pop rax
    pop r11
    ret
2:  pop rax
    pop r11
    jmp tertium_remember_when_full
tertium_end tertium_remember

tertium_routine tertium_call_foreign
    push rbp
    mov [rdi + {shared_size} + {top}], rsp
    mov rsp, [rdi + {shared_size} + {host_stack}]
    call qword ptr [rdi + {foreign}]
    tertium_near_state
    cmp byte ptr [r11 + {shared_size} + 1 + {stopped}], 0
    jne 2f
    mov rsp, [r11 + {shared_size} + 1 + {top}]
    pop rbp
    ret
2:  add r11, {shared_size} + 1
    jmp tertium_leave
tertium_end tertium_call_foreign

// Leaves in r8 the first entry of `Handlers` that may be for the return address in rcx.
.macro tertium_first_handler
    imul r8, rcx, {handler_hash}
    shr r8, {handler_shift}
    and r8, [r11 + {shared_size} + 1 + {handlers_mask}]
    add r8, [r11 + {shared_size} + 1 + {handlers}]
.endm

// Leaves frames until one has a landing pad, as each barrier has, and writes a record of them for `backtrace::log`.
tertium_routine tertium_raise
    tertium_near_state
    mov r10, [r11 + {shared_size} + 1 + {log_cursor}]
1:  imul rdx, r10, 1 << {offset_shift}
    add rdx, [r11 + {shared_size} + 1 + {log_bias}]
    cmp rsi, -0x80000000
    jl 7f
    jb 9f
    add rdx, rsi
    cmp r10, [r11 + {shared_size} + 1 + {log_limit}]
    ja 8f
2:  pop rcx
    mov [r10], rsi
    mov [r10 + 8], ecx
    add r10, 12
    tertium_first_handler
    cmp rcx, [r8]
    jne 6f
3:  mov [r11 + {shared_size} + 1 + {log_cursor}], r10
    mov rax, rdi
    jmp qword ptr [r8 + 8]
4:  leave
    pop rcx
    mov [r10], ecx
    add r10, 4
    tertium_first_handler
5:  cmp rcx, [r8]
    je 3b
6:  cmp qword ptr [r8], 0
    je 4b
    add r8, 16
    jmp 5b
    // The site is a ticket.
7:  movsxd rax, esi
    add rdx, rax
    cmp r10, [r11 + {shared_size} + 1 + {log_last}]
    jbe 2b
    // The next lap starts.
8:  mov r10, [r11 + {shared_size} + 1 + {log_start}]
    imul rdx, r10, 1 << {offset_shift}
    movabs rax, 1 << {lap_shift}
    add rax, rdx
    add rax, [r11 + {shared_size} + 1 + {log_bias}]
    bts rax, 63
    sub rax, rdx
    mov [r11 + {shared_size} + 1 + {log_bias}], rax
    jmp 1b
    // The site is 0 or in the heap, and stays as it is.
9:  mov rdx, rsi
    cmp r10, [r11 + {shared_size} + 1 + {log_limit}]
    jbe 2b
    jmp 8b
tertium_end tertium_raise

// Both this and tertium_resume plant the barrier by calling from just before it, so the return to it is predicted.
// It does the work of `continuation::capture` itself if the frames make one segment, and that fits in the nursery.
tertium_routine tertium_capture
    push rbp
    tertium_state
    mov rcx, [r11 + {barrier}]
    sub rcx, rsp
    lea rax, [r15 + rcx + {segment_frames} + {continuation_size}]
    test eax, {nursery_mask} + 1
    jnz 4f
    mov rdx, [r11 + {segment}]
    test rcx, rcx
    jnz 2f
    // In tail position, the barrier is in place.
    tertium_new_continuation
    pop rbp
    jmp qword ptr [rdi + {code}]
2:  cmp rcx, {least_segment}
    ja 4f
    cmp qword ptr [r11 + {watermark}], 0
    jne 4f
    mov rax, rcx
    shl rax, {tag_shift}
    or rax, {segment_header}
    mov [r15], rax
    mov [r15 + {segment_next}], rdx
    mov [r15 + {segment_link}], rsp
    mov rdx, r15
    lea r15, [r15 + rcx + {segment_frames}]
    // By words, as they were written: a wider load would wait for the stores to finish.
3:  mov rax, [rsp + rcx - 8]
    mov r8, [rsp + rcx - 16]
    mov [rdx + rcx + {segment_frames} - 8], rax
    mov [rdx + rcx + {segment_frames} - 16], r8
    sub rcx, 16
    jnz 3b
    mov [r11 + {barrier}], rsp
    mov [r11 + {segment}], rdx
    tertium_new_continuation
    add rsp, 16
    jmp 5f
4:  tertium_to_host
    tertium_call {capture}
    mov rcx, [r11 + {barrier}]
    lea rsp, [rcx + 16]
    mov rdi, rax
    mov rsi, rdx
5:  call qword ptr [rdi + {code}]
// The processor still expects the return from tertium_capture.
tertium_label tertium_captured_barrier
    tertium_restore_segment
    push r11
    ret
tertium_end tertium_capture

tertium_routine tertium_resume
    tertium_state
    mov rcx, [rdi + {continuation_link}]
    mov rax, [rdi + {continuation_segment}]
    mov [r11 + {barrier}], rcx
    mov [r11 + {segment}], rax
    mov qword ptr [r11 + {watermark}], 0
    mov rdi, rsi
    mov rax, [rdi + {code}]
// Calls rax with its link at rcx.
tertium_label tertium_call_at_barrier
    lea rsp, [rcx + 16]
    xor ebp, ebp
    call rax
tertium_label tertium_barrier
    tertium_restore_segment
    jmp r11
tertium_label tertium_barrier_raise
    tertium_restore_segment
    push r11
    tertium_raise_again
tertium_end tertium_resume

tertium_routine tertium_watermark
    tertium_lower_watermark
    pop r11
    jmp r11
tertium_label tertium_watermark_raise
    tertium_lower_watermark
    tertium_raise_again
tertium_end tertium_watermark
