val base = (print "base\n"; 20)
