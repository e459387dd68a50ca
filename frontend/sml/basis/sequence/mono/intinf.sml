structure IntInfVector = MonoVector (type elem = intinf)
structure IntInfArray = MonoArray (type elem = intinf)
structure IntInfVectorSlice = MonoVectorSlice (type elem = intinf)
structure IntInfArraySlice = MonoArraySlice (type elem = intinf)

structure LargeIntVector = IntInfVector
structure LargeIntArray = IntInfArray
structure LargeIntVectorSlice = IntInfVectorSlice
structure LargeIntArraySlice = IntInfArraySlice
