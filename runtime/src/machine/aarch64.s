// Cranelift's tail convention: arguments and results in x2 to x7 and v0 to v7; an exception in x0 and x1. The heap
// pointer is x21. Generated code keeps nothing in another register across its own calls, and nothing is ever live in
// x16 or x17 at any call.

.macro tertium_label name
    .globl \name
    .hidden \name
    .type \name, %function
\name:
.endm

// In a section of its own, so that the linker can drop it.
.macro tertium_routine name
    .pushsection .text.\name, "ax", %progbits
    .p2align 4
    tertium_label \name
.endm

.macro tertium_end name
    .size \name, . - \name
    .popsection
.endm

// An add or a sub of up to 24 bits.
.macro tertium_offset operation, to, from, amount
    \operation \to, \from, #((\amount) >> 12), lsl #12
    \operation \to, \to, #((\amount) & 0xfff)
.endm

.macro tertium_state
    orr x16, x21, #{nursery_mask}
    tertium_offset add, x16, x16, ({shared_size}+1)
.endm

.macro tertium_address register, label
    adrp \register, \label
    add \register, \register, :lo12:\label
.endm

// A conditional branch might not reach another section.
.macro tertium_leave_if_stopped
    ldrb w17, [x16, #{stopped}]
    cbz w17, 9f
    b tertium_leave
9:
.endm

// Pushes a link. The state is left in x16.
.macro tertium_to_host
    stp x29, x30, [sp, #-16]!
    tertium_state
    mov x17, sp
    str x17, [x16, #{top}]
    str x21, [x16, #{heap_pointer}]
    ldr x17, [x16, #{host_stack}]
    mov sp, x17
.endm

.macro tertium_return_from_host
    ldr x17, [x16, #{top}]
    mov sp, x17
    ldp x29, x30, [sp], #16
    ret
.endm

// Calls Rust with the context and x1 to x4, and leaves if it stopped the run.
.macro tertium_call function
    tertium_offset sub, x0, x16, {shared_size}
    bl \function
    tertium_state
    ldr x21, [x16, #{heap_pointer}]
    tertium_leave_if_stopped
.endm

.macro tertium_ordinary name, function
    tertium_routine \name
    tertium_to_host
    mov x1, x2
    mov x2, x3
    mov x3, x4
    mov x4, x5
    tertium_call \function
    mov x2, x0
    tertium_return_from_host
    tertium_end \name
.endm

// `pair` is stp or ldp, and `single` is str or ldr.
.macro tertium_caller_saved pair, single
    \pair x0, x1, [sp]
    \pair x2, x3, [sp, #16]
    \pair x4, x5, [sp, #32]
    \pair x6, x7, [sp, #48]
    \pair x8, x9, [sp, #64]
    \pair x10, x11, [sp, #80]
    \pair x12, x13, [sp, #96]
    \pair x14, x15, [sp, #112]
    \single x18, [sp, #128]
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    \single q\n, [sp, #(144 + 16 * \n)]
    .endr
.endm

// All that the C convention has a callee preserve, in 160 bytes.
.macro tertium_host_saved pair, single
    \pair x19, x20, [sp]
    \pair x22, x23, [sp, #16]
    \pair x24, x25, [sp, #32]
    \pair x26, x27, [sp, #48]
    \single x28, [sp, #64]
    \single x21, [sp, #72]
    \pair x29, x30, [sp, #80]
    \pair d8, d9, [sp, #96]
    \pair d10, d11, [sp, #112]
    \pair d12, d13, [sp, #128]
    \pair d14, d15, [sp, #144]
.endm

.macro tertium_preserving name, function
    tertium_routine \name
    tertium_to_host
    sub sp, sp, #(144 + 16 * 32)
    tertium_caller_saved stp, str
    mov x2, x1
    mov x1, x0
    tertium_call \function
    tertium_caller_saved ldp, ldr
    tertium_return_from_host
    tertium_end \name
.endm

// Just after a return to the segment barrier: copies the next segment back, plants the barrier beneath it, and leaves
// the true return address in x30. With no segment left, the run is over.
.macro tertium_restore_segment
    tertium_state
    ldr x10, [x16, #{segment}]
    cbnz x10, 1f
    b tertium_leave
1:  ldr x9, [x10, #{segment_next}]
    str x9, [x16, #{segment}]
    ldr x9, [x10], #{segment_frames}
    lsr x9, x9, #{tag_shift}
    sub sp, sp, #16
    mov x11, sp
2:  ldp x12, x13, [x10], #16
    stp x12, x13, [x11], #16
    subs x9, x9, #16
    b.ne 2b
    str x11, [x16, #{barrier}]
    tertium_address x9, tertium_barrier
    str x9, [x11, #8]
    ldp x29, x30, [sp], #16
.endm

// Just after a return to the watermark: moves it down, or removes it if it meets the segment barrier, and leaves the
// true return address in x30.
.macro tertium_lower_watermark
    tertium_state
    ldr x30, [x16, #{watermark_return}]
    str xzr, [x16, #{watermark}]
    ldr x11, [x16, #{barrier}]
    mov x10, x29
    mov x9, #{watermark_batch}
    b 3f
2:  ldr x10, [x10]
3:  cmp x10, x11
    b.eq 4f
    subs x9, x9, #1
    b.ne 2b
    str x10, [x16, #{watermark}]
    ldr x9, [x10, #8]
    str x9, [x16, #{watermark_return}]
    tertium_address x9, tertium_watermark
    str x9, [x10, #8]
4:
.endm

// Leaves in x3 a continuation for the link in x11 and the segment in x12.
.macro tertium_new_continuation
    mov x3, x21
    add x21, x21, #{continuation_size}
    mov x9, #({continuation_header} & 0xffff)
    movk x9, #({continuation_header} >> 16), lsl #16
    str x9, [x3]
    str x11, [x3, #{continuation_link}]
    str x12, [x3, #{continuation_segment}]
.endm

.macro tertium_raise_again
    mov x2, x0
    mov x3, x1
    b tertium_raise
.endm

tertium_routine tertium_enter
    sub sp, sp, #160
    tertium_host_saved stp, str
    tertium_offset add, x16, x0, {shared_size}
    mov x17, sp
    str x17, [x16, #{host_stack}]
    ldr x21, [x16, #{heap_pointer}]
    ldr x10, [x16, #{barrier}]
    mov x9, x1
    b tertium_call_at_barrier
tertium_label tertium_abandon
    tertium_offset add, x16, x0, {shared_size}
    ldr x21, [x16, #{heap_pointer}]
tertium_label tertium_leave
    tertium_state
    str x21, [x16, #{heap_pointer}]
    ldr x17, [x16, #{host_stack}]
    mov sp, x17
    tertium_host_saved ldp, ldr
    add sp, sp, #160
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
    str x9, [sp, #-16]!
    tertium_state
    ldr x17, [x16, #{remembered_next}]
    ldr x9, [x16, #{remembered_end}]
    cmp x17, x9
    ldr x9, [sp], #16
    b.eq 2f
    str x0, [x17], #8
    str x17, [x16, #{remembered_next}]
    ret
2:  b tertium_remember_when_full
tertium_end tertium_remember

tertium_routine tertium_call_foreign
    tertium_to_host
    ldr x17, [x0, #{foreign}]
    blr x17
    tertium_state
    tertium_leave_if_stopped
    tertium_return_from_host
tertium_end tertium_call_foreign

// Leaves frames until one has a landing pad, as each barrier has, and writes a record of them for `backtrace::log`.
tertium_routine tertium_raise
    tertium_state
    ldr x10, [x16, #{log_cursor}]
    ldr x9, [x16, #{log_limit}]
    ldr x1, [x16, #{log_bias}]
    cmp x10, x9
    b.hi 7f
    // The handler gets a ticket, unless the site is 0 or in the heap.
2:  add x1, x1, x10, lsl #{offset_shift}
    add x1, x1, w3, sxtw
    cmp x3, #0
    csel x1, x3, x1, ge
    str x3, [x10], #8
    ldr x8, [x16, #{handlers}]
    ldr x9, [x16, #{handlers_mask}]
    ldr x12, 9f
    mov x11, sp
    b 4f
3:  add x11, x29, #16
    ldp x29, x30, [x29]
4:  str w30, [x10], #4
    mul x13, x30, x12
    and x13, x9, x13, lsr #{handler_shift}
    add x13, x8, x13
5:  ldp x14, x15, [x13], #16
    cbz x14, 3b
    cmp x14, x30
    b.ne 5b
    str x10, [x16, #{log_cursor}]
    mov sp, x11
    mov x0, x2
    br x15
    // The next lap starts, unless the site is a ticket and there is room.
7:  mov x9, #-0x80000000
    cmp x3, x9
    b.ge 8f
    ldr x9, [x16, #{log_last}]
    cmp x10, x9
    b.ls 2b
8:  ldr x10, [x16, #{log_start}]
    add x1, x1, x10, lsl #{offset_shift}
    mov x9, #(1 << {lap_shift})
    add x1, x1, x9
    orr x1, x1, #0x8000000000000000
    sub x1, x1, x10, lsl #{offset_shift}
    str x1, [x16, #{log_bias}]
    b 2b
    .p2align 3
9:  .quad {handler_hash}
tertium_end tertium_raise

// Both this and tertium_resume plant the barrier by calling from just before it, so the return to it is predicted.
tertium_routine tertium_capture
    tertium_state
    sub x11, sp, #16
    ldr x10, [x16, #{barrier}]
    sub x10, x10, x11
    add x9, x21, x10
    add x9, x9, #({segment_frames} + {continuation_size})
    tst x9, #({nursery_mask} + 1)
    b.ne 4f
    ldr x12, [x16, #{segment}]
    cbnz x10, 2f
    tertium_new_continuation
    ldr x9, [x2, #{code}]
    br x9
2:  cmp x10, #{least_segment}
    b.hi 4f
    ldr x9, [x16, #{watermark}]
    cbnz x9, 4f
    lsl x9, x10, #{tag_shift}
    add x9, x9, #{segment_header}
    str x9, [x21]
    str x12, [x21, #{segment_next}]
    str x11, [x21, #{segment_link}]
    mov x12, x21
    add x21, x21, #{segment_frames}
    stp x29, x30, [x21], #16
    mov x9, sp
    b 6f
3:  ldp x13, x14, [x9], #16
    stp x13, x14, [x21], #16
6:  subs x10, x10, #16
    b.ne 3b
    str x11, [x16, #{barrier}]
    str x12, [x16, #{segment}]
    tertium_new_continuation
    b 5f
4:  tertium_to_host
    mov x1, x2
    tertium_call {capture}
    ldr x10, [x16, #{barrier}]
    add sp, x10, #16
    mov x2, x0
    mov x3, x1
5:  ldr x9, [x2, #{code}]
    blr x9
// The processor still expects the return from tertium_capture.
tertium_label tertium_captured_barrier
    tertium_restore_segment
    ret
tertium_end tertium_capture

tertium_routine tertium_resume
    tertium_state
    ldr x10, [x2, #{continuation_link}]
    ldr x9, [x2, #{continuation_segment}]
    str x10, [x16, #{barrier}]
    str x9, [x16, #{segment}]
    str xzr, [x16, #{watermark}]
    mov x2, x3
    ldr x9, [x2, #{code}]
// Calls x9 with its link at x10.
tertium_label tertium_call_at_barrier
    add sp, x10, #16
    mov x29, xzr
    blr x9
tertium_label tertium_barrier
    tertium_restore_segment
    br x30
tertium_label tertium_barrier_raise
    tertium_restore_segment
    tertium_raise_again
tertium_end tertium_resume

tertium_routine tertium_watermark
    tertium_lower_watermark
    br x30
tertium_label tertium_watermark_raise
    tertium_lower_watermark
    tertium_raise_again
tertium_end tertium_watermark
