structure IntKey = struct type ord_key = int val compare = Int.compare end
structure WordKey = struct type ord_key = word val compare = Word.compare end
structure AtomKey = struct type ord_key = Atom.atom val compare = Atom.compare end

structure IntMap = MapFn (IntKey)
structure IntSet = SetFn (IntKey)
structure WordMap = MapFn (WordKey)
structure WordSet = SetFn (WordKey)
structure AtomMap = MapFn (AtomKey)
structure AtomSet = SetFn (AtomKey)
