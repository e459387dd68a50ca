structure Array =
struct
  open Array
  val alloc = Unsafe.Array.alloc
  val unsafeSub = sub
  val unsafeUpdate = update
end

structure Vector =
struct
  open Vector
  (* The array must not be written afterwards. *)
  val unsafeFromArray = Prim.freeze
  val unsafeSub = sub
end
