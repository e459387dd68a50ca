signature GET_OPT =
sig
  datatype 'a arg_order = RequireOrder | Permute | ReturnInOrder of string -> 'a
  datatype 'a arg_descr =
    NoArg of unit -> 'a
  | ReqArg of (string -> 'a) * string
  | OptArg of (string option -> 'a) * string
  type 'a opt_descr = {short : string, long : string list, desc : 'a arg_descr, help : string}
  val usageInfo : {header : string, options : 'a opt_descr list} -> string
  (* Gives the options and the other words. A word that is reported to `errFn` counts among the others. *)
  val getOpt :
    {argOrder : 'a arg_order, options : 'a opt_descr list, errFn : string -> unit}
    -> string list -> 'a list * string list
end

structure GetOpt :> GET_OPT =
struct
  datatype 'a arg_order = RequireOrder | Permute | ReturnInOrder of string -> 'a
  datatype 'a arg_descr =
    NoArg of unit -> 'a
  | ReqArg of (string -> 'a) * string
  | OptArg of (string option -> 'a) * string
  type 'a opt_descr = {short : string, long : string list, desc : 'a arg_descr, help : string}

  fun columns ({short, long, desc, help} : 'a opt_descr) =
    let
      val (afterShort, afterLong) =
        case desc of
          NoArg _ => ("", "")
        | ReqArg (_, name) => (" " ^ name, "=" ^ name)
        | OptArg (_, name) => ("[" ^ name ^ "]", "[=" ^ name ^ "]")
    in
      ( String.concatWith ", " (map (fn letter => "-" ^ str letter ^ afterShort) (explode short)),
        String.concatWith ", " (map (fn name => "--" ^ name ^ afterLong) long),
        help )
    end

  fun usageInfo {header, options} =
    let
      val rows = map columns options
      fun widest column = foldl Int.max 0 (map (size o column) rows)
      val (shortWidth, longWidth) = (widest #1, widest #2)
      fun start (short, long) =
        concat ["  ", StringCvt.padRight #" " shortWidth short, "  ", StringCvt.padRight #" " longWidth long, "  "]
      fun row (short, long, help) =
        start (short, long) ^ String.concatWith ("\n" ^ start ("", "")) (String.fields (fn c => c = #"\n") help) ^ "\n"
    in
      concat (header :: "\n" :: map row rows)
    end

  (* What a word turns out to be, with the words that then remain. *)
  datatype 'a reading = Found of 'a * string list | Wrong of string

  fun withOption (shown, candidates : 'a opt_descr list) continue =
    case candidates of
      [{desc, ...}] => continue desc
    | [] => Wrong ("unrecognized option `" ^ shown ^ "'")
    | _ => Wrong (usageInfo {header = "option `" ^ shown ^ "' is ambiguous; could be one of:", options = candidates})

  fun withArgument (shown, attached, rest) desc =
    case (desc, attached, rest) of
      (NoArg make, NONE, _) => Found (make (), rest)
    | (NoArg _, SOME _, _) => Wrong ("option `" ^ shown ^ "' does not allow an argument")
    | (OptArg (make, _), _, _) => Found (make attached, rest)
    | (ReqArg (make, _), SOME argument, _) => Found (make argument, rest)
    | (ReqArg (make, _), NONE, argument :: rest) => Found (make argument, rest)
    | (ReqArg (_, name), NONE, []) => Wrong ("option `" ^ shown ^ "' requires an argument " ^ name)

  (* A long name may be cut short. *)
  fun long (options : 'a opt_descr list) (word, rest) =
    let
      val (shown, tail) = Substring.splitl (fn c => c <> #"=") (Substring.full word)
      val (shown, name) = (Substring.string shown, Substring.string (Substring.triml 2 shown))
      val attached = Option.map (fn (_, argument) => Substring.string argument) (Substring.getc tail)
      fun those fits = List.filter (fn option => List.exists fits (#long option)) options
      val candidates = case those (fn full => full = name) of [] => those (String.isPrefix name) | exact => exact
    in
      withOption (shown, candidates) (withArgument (shown, attached, rest))
    end

  fun short (options : 'a opt_descr list) (word, rest) =
    let
      val (shown, tail) = (substring (word, 0, 2), String.extract (word, 2, NONE))
      val candidates = List.filter (fn option => Char.contains (#short option) (String.sub (word, 1))) options
    in
      withOption (shown, candidates) (fn desc =>
        case (desc, tail) of
          (_, "") => withArgument (shown, NONE, rest) desc
        | (NoArg make, _) => Found (make (), "-" ^ tail :: rest)
        | _ => withArgument (shown, SOME tail, rest) desc)
    end

  fun getOpt {argOrder, options, errFn} words =
    let
      fun finish (found, others, rest) =
        case argOrder of
          ReturnInOrder make => (List.revAppend (found, map make rest), [])
        | _ => (rev found, List.revAppend (others, rest))

      fun loop (found, others, []) = finish (found, others, [])
        | loop (found, others, "--" :: rest) = finish (found, others, rest)
        | loop (found, others, word :: rest) =
            if size word < 2 orelse not (String.isPrefix "-" word) then other (found, others, word, rest)
            else
              case (if String.isPrefix "--" word then long else short) options (word, rest) of
                Found (option, rest) => loop (option :: found, others, rest)
              | Wrong message => (errFn message; other (found, others, word, rest))

      and other (found, others, word, rest) =
        case argOrder of
          RequireOrder => finish (found, others, word :: rest)
        | Permute => loop (found, word :: others, rest)
        | ReturnInOrder make => loop (make word :: found, others, rest)
    in
      loop ([], [], words)
    end
end
