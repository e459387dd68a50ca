functor CreatableArray (Parts : sig include MONO_ARRAY val zero : elem end) :
sig
  include MONO_ARRAY
  val create : int -> array
end =
struct
  open Parts
  fun create count = array (count, zero)
end
