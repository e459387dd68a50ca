type money = {units : int, cents : int}
structure Stack :> sig type 'a t val empty : 'a t end = struct type 'a t = 'a list val empty = [] end

val price : money = 3
val items = 1 :: Stack.empty
datatype colour = Red
val old = Red
datatype colour = Red
val same = old = Red
val escaping = let datatype secret = Secret in Secret end
val cell : 'a list ref = ref []
fun second record = #2 record
