structure RealVector = MonoVector (type elem = real)
structure RealArray = MonoArray (type elem = real)
structure RealVectorSlice = MonoVectorSlice (type elem = real)
structure RealArraySlice = MonoArraySlice (type elem = real)

structure Real64Vector = RealVector
structure Real64Array = RealArray
structure Real64VectorSlice = RealVectorSlice
structure Real64ArraySlice = RealArraySlice

structure LargeRealVector = RealVector
structure LargeRealArray = RealArray
structure LargeRealVectorSlice = RealVectorSlice
structure LargeRealArraySlice = RealArraySlice
