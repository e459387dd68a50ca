signature TOKEN =
sig
  structure LrTable : LR_TABLE
  datatype ('value, 'pos) token = TOKEN of LrTable.term * ('value * 'pos * 'pos)
  val sameToken : ('value, 'pos) token * ('value, 'pos) token -> bool
end

structure Token : TOKEN =
struct
  structure LrTable = LrTable
  datatype ('value, 'pos) token = TOKEN of LrTable.term * ('value * 'pos * 'pos)
  fun sameToken (TOKEN (one, _), TOKEN (other, _)) = one = other
end
