structure Real = BinaryReal (Double)

structure Real64 = Real
structure LargeReal = Real
