structure Word16Vector = MonoVector (type elem = word16)
structure Word16Array = MonoArray (type elem = word16)
structure Word16VectorSlice = MonoVectorSlice (type elem = word16)
structure Word16ArraySlice = MonoArraySlice (type elem = word16)
