structure Real32 = BinaryReal (Single)
