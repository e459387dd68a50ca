(* Unbuffered operations on descriptors. *)
structure Descriptors =
struct
  open Runtime SystemCall

  fun close fd = check ((_foreign "descriptor_close" : int -> int) fd)

  (* As fcntl in C, for a command that takes a number. *)
  fun control (fd, command, argument) =
    checked ((_foreign "descriptor_control" : int * int * int -> int) (fd, constant command, argument))

  fun seek request = (_foreign "descriptor_seek" : int * int * int -> int) request

  (* These two leave their answers unchecked, since not every failure is an error to every caller. *)
  fun read (fd, count) =
    if Prim.atMost (count, Prim.maxLength) then (_foreign "descriptor_read" : int * int -> int) (fd, count)
    else raise Size

  fun write (fd, (bytes : 'sequence, start, count)) =
    (_foreign "descriptor_write" : int * 'sequence * int * int -> int) (fd, bytes, start, count)

  fun takeBytes answer = Byte.stringToBytes (checkedText answer)

  (* Copies what was read to the start of a slice, and counts it. *)
  fun deliver (items, target) =
    let val (array, start, _) = ArraySlice.base target
    in Array.copyVec {src = items, dst = array, di = start}; Vector.length items end
end
