structure Word8 = FixedWord (type t = word8 val bits = 8)
