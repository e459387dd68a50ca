structure BoolArray2 = MonoArray2 (type elem = bool)
structure CharArray2 = MonoArray2 (type elem = char)
structure IntArray2 = MonoArray2 (type elem = int)
structure Int64Array2 = MonoArray2 (type elem = int64)
structure Int8Array2 = MonoArray2 (type elem = int8)
structure Int16Array2 = MonoArray2 (type elem = int16)
structure Int32Array2 = MonoArray2 (type elem = int32)
structure IntInfArray2 = MonoArray2 (type elem = intinf)
structure LargeIntArray2 = IntInfArray2
structure WordArray2 = MonoArray2 (type elem = word)
structure Word64Array2 = MonoArray2 (type elem = word64)
structure LargeWordArray2 = Word64Array2
structure Word8Array2 = MonoArray2 (type elem = word8)
structure Word16Array2 = MonoArray2 (type elem = word16)
structure Word32Array2 = MonoArray2 (type elem = word32)
structure RealArray2 = MonoArray2 (type elem = real)
structure Real64Array2 = MonoArray2 (type elem = real64)
structure LargeRealArray2 = Real64Array2
structure Real32Array2 = MonoArray2 (type elem = real32)
