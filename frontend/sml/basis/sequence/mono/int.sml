structure IntVector = MonoVector (type elem = int)
structure IntArray = MonoArray (type elem = int)
structure IntVectorSlice = MonoVectorSlice (type elem = int)
structure IntArraySlice = MonoArraySlice (type elem = int)

structure Int64Vector = IntVector
structure Int64Array = IntArray
structure Int64VectorSlice = IntVectorSlice
structure Int64ArraySlice = IntArraySlice
