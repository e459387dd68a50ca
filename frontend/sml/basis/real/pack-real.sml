structure PackReal32Big = PackReal (open Single val bytesPerElem = 4 val isBigEndian = true)
structure PackReal32Little = PackReal (open Single val bytesPerElem = 4 val isBigEndian = false)
structure PackRealBig = PackReal (open Double val bytesPerElem = 8 val isBigEndian = true)
structure PackRealLittle = PackReal (open Double val bytesPerElem = 8 val isBigEndian = false)

structure PackReal64Big : PACK_REAL where type real = real64 = PackRealBig
structure PackReal64Little : PACK_REAL where type real = real64 = PackRealLittle
