structure Int32Vector = MonoVector (type elem = int32)
structure Int32Array = MonoArray (type elem = int32)
structure Int32VectorSlice = MonoVectorSlice (type elem = int32)
structure Int32ArraySlice = MonoArraySlice (type elem = int32)
