structure UnixPath : OS_PATH =
struct
  exception Path
  exception InvalidArc

  val parentArc = ".."
  val currentArc = "."

  fun isSlash c = c = #"/"
  fun checkArc arc = if CharVector.exists isSlash arc then raise InvalidArc else arc

  fun isAbsolute path = String.isPrefix "/" path
  fun isRelative path = not (isAbsolute path)
  fun isRoot path = path = "/"
  fun validVolume {isAbs = _ : bool, vol} = vol = ""
  fun getVolume (_ : string) = ""
  fun fromUnixPath (path : string) = path
  val toUnixPath = fromUnixPath

  fun arcsOf "" = []
    | arcsOf path = let val arcs = String.fields isSlash path in if isAbsolute path then tl arcs else arcs end

  fun join (isAbs, arcs) = (if isAbs then "/" else "") ^ String.concatWith "/" arcs

  fun fromString path = {isAbs = isAbsolute path, vol = "", arcs = arcsOf path}

  fun toString {isAbs = false, arcs = "" :: _, ...} = raise Path
    | toString {isAbs, vol, arcs} = if vol = "" then join (isAbs, map checkArc arcs) else raise Path

  (* The arcs take the place of an empty one at the end of the path. *)
  fun extend (path, arcs) =
    let val kept = case rev (arcsOf path) of "" :: others => others | all => all
    in join (isAbsolute path, List.revAppend (kept, arcs)) end

  fun concat (front, back) = if isAbsolute back then raise Path else extend (front, arcsOf back)

  fun splitDirFile path =
    case rev (arcsOf path) of
      [] => {dir = "", file = ""}
    | file :: above => {dir = join (isAbsolute path, rev above), file = file}

  fun joinDirFile {dir, file} = extend (dir, [checkArc file])

  fun dir path = #dir (splitDirFile path)
  fun file path = #file (splitDirFile path)

  fun getParent path =
    case splitDirFile path of
      {file = "", ...} => if isRoot path then path else path ^ parentArc
    | {file = ".", ...} => path ^ "."
    | {file = "..", ...} => path ^ "/" ^ parentArc
    | {dir = "", ...} => currentArc
    | {dir, ...} => dir

  fun splitBaseExt path =
    let val (stem, extension) = Substring.splitr (fn c => c <> #".") (Substring.full (file path))
    in
      if Substring.size stem <= 1 orelse Substring.isEmpty extension then {base = path, ext = NONE}
      else
        {base = substring (path, 0, size path - Substring.size extension - 1),
         ext = SOME (Substring.string extension)}
    end

  fun joinBaseExt {base, ext} = case getOpt (ext, "") of "" => base | ext => base ^ "." ^ ext

  fun base path = #base (splitBaseExt path)
  fun ext path = #ext (splitBaseExt path)

  fun canonicalArcs path =
    let
      fun step ("", above) = above
        | step (".", above) = above
        | step ("..", []) = if isAbsolute path then [] else [parentArc]
        | step ("..", above as last :: others) = if last = parentArc then parentArc :: above else others
        | step (arc, above) = arc :: above
    in
      rev (foldl step [] (arcsOf path))
    end

  fun mkCanonical path = case join (isAbsolute path, canonicalArcs path) of "" => currentArc | canonical => canonical
  fun isCanonical path = path = mkCanonical path

  fun mkAbsolute {path, relativeTo} =
    if isRelative relativeTo then raise Path
    else if isAbsolute path then path
    else mkCanonical (concat (relativeTo, path))

  fun mkRelative {path, relativeTo} =
    let
      fun climb ([], []) = currentArc
        (* A relative path cannot start with an empty arc. *)
        | climb (arcs as "" :: _, []) = join (false, currentArc :: arcs)
        | climb (arcs, from) = join (false, map (fn _ => parentArc) from @ arcs)
      fun withoutCommon (arcs as arc :: arcs', from as other :: from') =
            if arc = other then withoutCommon (arcs', from') else climb (arcs, from)
        | withoutCommon rest = climb rest
    in
      if isRelative relativeTo then raise Path
      else if isRelative path then path
      else withoutCommon (if isRoot path then [] else arcsOf path, canonicalArcs relativeTo)
    end
end
