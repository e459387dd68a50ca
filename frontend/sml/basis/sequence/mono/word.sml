structure WordVector = MonoVector (type elem = word)
structure WordArray = MonoArray (type elem = word)
structure WordVectorSlice = MonoVectorSlice (type elem = word)
structure WordArraySlice = MonoArraySlice (type elem = word)
