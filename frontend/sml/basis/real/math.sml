structure Math = RealMath (Double)
