structure Int32 = NarrowInteger (type t = int32 val bits = 32)
