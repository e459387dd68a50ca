structure Int8Vector = MonoVector (type elem = int8)
structure Int8Array = MonoArray (type elem = int8)
structure Int8VectorSlice = MonoVectorSlice (type elem = int8)
structure Int8ArraySlice = MonoArraySlice (type elem = int8)
