datatype order = LESS | EQUAL | GREATER

exception Chr
exception Domain
exception Fail of string
exception Span

fun not true = false
  | not false = true

fun ignore _ = ()
fun op before (x, ()) = x
fun op o (f, g) = fn x => f (g x)

val exnName = _prim "ExnName" : exn -> string
