fun exnMessage (Fail message) = "Fail: " ^ message
  | exnMessage (Runtime.SysErr (message, _)) = "SysErr: " ^ message
  | exnMessage (IO.Io {name, function, cause}) =
      concat ["Io: ", function, " \"", name, "\" failed with ", exnMessage cause]
  | exnMessage e =
      case (_prim "DescribeExn" : exn -> string) e of
        "" => exnName e
      | detail => concat [exnName e, " ", detail]
