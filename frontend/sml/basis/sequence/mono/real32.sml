structure Real32Vector = MonoVector (type elem = real32)
structure Real32Array = MonoArray (type elem = real32)
structure Real32VectorSlice = MonoVectorSlice (type elem = real32)
structure Real32ArraySlice = MonoArraySlice (type elem = real32)
