type char = char
type exn = exn
type int = int
type real = real
type string = string
type substring = substring
type unit = unit
type word = word
type 'a array = 'a array
type 'a vector = 'a vector

datatype bool = datatype bool
datatype list = datatype list
datatype option = datatype option
datatype order = datatype order
datatype ref = datatype ref
