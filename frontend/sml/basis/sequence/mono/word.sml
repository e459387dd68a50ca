structure WordVector = MonoVector (type elem = word)
structure WordArray = MonoArray (type elem = word)
structure WordVectorSlice = MonoVectorSlice (type elem = word)
structure WordArraySlice = MonoArraySlice (type elem = word)

structure Word64Vector = WordVector
structure Word64Array = WordArray
structure Word64VectorSlice = WordVectorSlice
structure Word64ArraySlice = WordArraySlice

structure LargeWordVector = WordVector
structure LargeWordArray = WordArray
structure LargeWordVectorSlice = WordVectorSlice
structure LargeWordArraySlice = WordArraySlice
