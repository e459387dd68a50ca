structure Int16Vector = MonoVector (type elem = int16)
structure Int16Array = MonoArray (type elem = int16)
structure Int16VectorSlice = MonoVectorSlice (type elem = int16)
structure Int16ArraySlice = MonoArraySlice (type elem = int16)
