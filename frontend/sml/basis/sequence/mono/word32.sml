structure Word32Vector = MonoVector (type elem = word32)
structure Word32Array = MonoArray (type elem = word32)
structure Word32VectorSlice = MonoVectorSlice (type elem = word32)
structure Word32ArraySlice = MonoArraySlice (type elem = word32)
