structure Word32 = FixedWord (type t = word32 val bits = 32)
