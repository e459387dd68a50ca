structure Lazy = struct
  datatype 'a state = Delayed of unit -> 'a | Forced of 'a
  type 'a susp = 'a state ref
  fun delay f = ref (Delayed f)
  fun force (ref (Forced x)) = x
    | force (cell as ref (Delayed f)) = let val x = f () in cell := Forced x; x end
end;
