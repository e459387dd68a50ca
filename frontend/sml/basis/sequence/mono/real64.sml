structure Real64Vector = MonoVector (type elem = real64)
structure Real64Array = MonoArray (type elem = real64)
structure Real64VectorSlice = MonoVectorSlice (type elem = real64)
structure Real64ArraySlice = MonoArraySlice (type elem = real64)

structure LargeRealVector = Real64Vector
structure LargeRealArray = Real64Array
structure LargeRealVectorSlice = Real64VectorSlice
structure LargeRealArraySlice = Real64ArraySlice
