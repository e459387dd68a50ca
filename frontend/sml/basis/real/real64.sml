structure Real = BinaryReal (Double)

structure Real64 : REAL where type real = real64 = Real
structure LargeReal = Real64
