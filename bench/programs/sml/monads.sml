(* Monads as closures: state with errors, and continuations, under code that is written once for any monad. *)
signature MONAD =
sig
  type 'a t
  val return : 'a -> 'a t
  val bind : 'a t * ('a -> 'b t) -> 'b t
  val get : int t
  val put : int -> unit t
  val fail : string -> 'a t
  val run : int t -> int -> string
end

structure State : MONAD =
struct
  datatype 'a result = Ok of 'a * int | Error of string
  type 'a t = int -> 'a result
  fun return x state = Ok (x, state)
  fun bind (m, f) state = case m state of Ok (x, state) => f x state | Error why => Error why
  fun get state = Ok (state, state)
  fun put state _ = Ok ((), state)
  fun fail why _ = Error why
  fun run m state = case m state of Ok (x, state) => Int.toString x ^ " " ^ Int.toString state | Error why => why
end

structure Continuation : MONAD =
struct
  type 'a t = ('a -> int -> string) -> int -> string
  fun return x k = k x
  fun bind (m, f) k = m (fn x => f x k)
  fun get k state = k state state
  fun put state k _ = k () state
  fun fail why _ _ = why
  fun run m = m (fn x => fn state => Int.toString x ^ " " ^ Int.toString state)
end

datatype 'a tree = Tip of 'a | Fork of 'a tree * 'a tree

fun grow 0 = Tip 1
  | grow 1 = Tip 2
  | grow n = Fork (grow (n - 1), grow (n - 2))

functor Work (M : MONAD) =
struct
  open M
  infix 1 >>=
  val op >>= = bind

  val fresh = get >>= (fn n => put ((n + 1) mod 100003) >>= (fn () => return n))

  fun label (Tip x) = fresh >>= (fn n => return (Tip (n + x)))
    | label (Fork (left, right)) =
        label left >>= (fn left => label right >>= (fn right => return (Fork (left, right))))

  fun total (Tip n) = if n < 0 then fail "negative" else return n
    | total (Fork (left, right)) = total left >>= (fn a => total right >>= (fn b => return ((a + b) mod 65521)))

  fun mapM _ [] = return []
    | mapM f (x :: rest) = f x >>= (fn y => mapM f rest >>= (fn ys => return (y :: ys)))

  fun rounds (_, 0, sum) = return sum
    | rounds (trees, n, sum) =
        mapM (fn tree => label tree >>= total) trees >>= (fn sums => rounds (trees, n - 1, foldl op + sum sums mod 65521))

  fun main () = print (run (rounds (List.tabulate (16, grow), 1500, 0)) 0 ^ "\n")
end

structure A = Work (State)
structure B = Work (Continuation)

val () = (A.main (); B.main ())
