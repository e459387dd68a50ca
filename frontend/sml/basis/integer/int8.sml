structure Int8 = NarrowInteger (type t = int8 val bits = 8)
