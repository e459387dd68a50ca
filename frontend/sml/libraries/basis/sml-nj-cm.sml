signature WEAK =
sig
  type 'a weak
  val weak : 'a -> 'a weak
  val strong : 'a weak -> 'a option
  type weak'
  val weak' : 'a -> weak'
  val strong' : weak' -> bool
end

structure SMLofNJ =
struct
  open SMLofNJ

  structure Weak :> WEAK =
  struct
    type 'a weak = 'a MLton.Weak.t
    val weak = MLton.Weak.new
    val strong = MLton.Weak.get

    type weak' = unit -> bool
    fun weak' value = let val pointer = weak value in fn () => isSome (strong pointer) end
    fun strong' isAlive = isAlive ()
  end
end
