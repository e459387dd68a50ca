structure CharVector = MonoVector (type elem = char)
structure CharArray = MonoArray (type elem = char)
structure CharVectorSlice = MonoVectorSlice (type elem = char)
structure CharArraySlice = MonoArraySlice (type elem = char)
