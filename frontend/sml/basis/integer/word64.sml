structure Word = FixedWord (type t = word val bits = 64)

structure Word64 = Word
structure LargeWord = Word
structure SysWord = Word
