structure RealVector = MonoVector (type elem = real)
structure RealArray = MonoArray (type elem = real)
structure RealVectorSlice = MonoVectorSlice (type elem = real)
structure RealArraySlice = MonoArraySlice (type elem = real)
