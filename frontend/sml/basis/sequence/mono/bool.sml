structure BoolVector = MonoVector (type elem = bool)
structure BoolArray = MonoArray (type elem = bool)
structure BoolVectorSlice = MonoVectorSlice (type elem = bool)
structure BoolArraySlice = MonoArraySlice (type elem = bool)
