structure Word16 = FixedWord (type t = word16 val bits = 16)
