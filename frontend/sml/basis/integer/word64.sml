structure Word = FixedWord (type t = word val bits = 64)

structure Word64 : WORD where type word = word64 = Word
structure LargeWord = Word64
structure SysWord = Word64
