fun exnMessage e =
  case (Messagers.message e, e) of
    (SOME message, _) => message
  | (_, Fail message) => "Fail: " ^ message
  | (_, Runtime.SysErr (message, _)) => "SysErr: " ^ message
  | (_, IO.Io {name, function, cause}) => concat ["Io: ", function, " \"", name, "\" failed with ", exnMessage cause]
  | _ =>
      case (_prim "DescribeExn" : exn -> string) e of
        "" => exnName e
      | detail => concat [exnName e, " ", detail]
