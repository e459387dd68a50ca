structure Word8Vector = MonoVector (type elem = word8)
structure Word8Array = MonoArray (type elem = word8)
structure Word8VectorSlice = MonoVectorSlice (type elem = word8)
structure Word8ArraySlice = MonoArraySlice (type elem = word8)
