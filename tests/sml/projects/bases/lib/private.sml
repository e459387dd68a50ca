val size = 10
