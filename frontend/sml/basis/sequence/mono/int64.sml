structure Int64Vector = MonoVector (type elem = int64)
structure Int64Array = MonoArray (type elem = int64)
structure Int64VectorSlice = MonoVectorSlice (type elem = int64)
structure Int64ArraySlice = MonoArraySlice (type elem = int64)
