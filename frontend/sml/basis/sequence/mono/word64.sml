structure Word64Vector = MonoVector (type elem = word64)
structure Word64Array = MonoArray (type elem = word64)
structure Word64VectorSlice = MonoVectorSlice (type elem = word64)
structure Word64ArraySlice = MonoArraySlice (type elem = word64)

structure LargeWordVector = Word64Vector
structure LargeWordArray = Word64Array
structure LargeWordVectorSlice = Word64VectorSlice
structure LargeWordArraySlice = Word64ArraySlice
