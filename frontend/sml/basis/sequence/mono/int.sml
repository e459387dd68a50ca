structure IntVector = MonoVector (type elem = int)
structure IntArray = MonoArray (type elem = int)
structure IntVectorSlice = MonoVectorSlice (type elem = int)
structure IntArraySlice = MonoArraySlice (type elem = int)
