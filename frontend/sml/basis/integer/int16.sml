structure Int16 = NarrowInteger (type t = int16 val bits = 16)
