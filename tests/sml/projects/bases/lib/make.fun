functor Make () : COUNTER =
struct
  val count = ref 0
  fun next () = (count := !count + size; !count)
end
