(* Unsafe, with MLton's arrays that start without elements. Reading an element before it is written can crash. *)
structure Unsafe =
struct
  open Unsafe

  structure Array =
  struct
    open Array

    fun alloc count : 'a array = Prim.newArray count
    (* An element stays alive until it is written over. *)
    fun uninit (_ : 'a array, _ : int) = ()
    fun uninitIsNop (_ : 'a array) = true

    structure Raw :>
    sig
      type 'a rawarr
      val alloc : int -> 'a rawarr
      val toArray : 'a rawarr -> 'a array
      val uninit : 'a rawarr * int -> unit
      val uninitIsNop : 'a rawarr -> bool
    end =
    struct
      type 'a rawarr = 'a array
      val alloc = alloc
      fun toArray raw = raw
      val uninit = uninit
      val uninitIsNop = uninitIsNop
    end
  end
end
