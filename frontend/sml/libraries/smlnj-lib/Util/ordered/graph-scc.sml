signature GRAPH_SCC =
sig
  structure Nd : ORD_KEY
  type node = Nd.ord_key
  datatype component = SIMPLE of node | RECURSIVE of node list
  (* The strongly connected components that the roots reach. No edge leads to an earlier one. *)
  val topOrder' : {roots : node list, follow : node -> node list} -> component list
  val topOrder : {root : node, follow : node -> node list} -> component list
end

(* Tarjan's algorithm (1972). *)
functor GraphSCCFn (Nd : ORD_KEY) :> GRAPH_SCC where type Nd.ord_key = Nd.ord_key =
struct
  structure Nd = Nd
  structure Map = MapFn (Nd)
  type node = Nd.ord_key
  datatype component = SIMPLE of node | RECURSIVE of node list

  fun topOrder' {roots, follow} =
    let
      (* Each node has the number of its visit, until it is in a component. *)
      val numbers : int option ref Map.map ref = ref Map.empty
      val pending = ref []
      val components = ref []

      fun close (number, members) =
        case !pending of
          (node, cell as ref (SOME found)) :: rest =>
            if found < number then members else (cell := NONE; pending := rest; close (number, node :: members))
        | _ => members

      fun earlier (SOME a, SOME b) = SOME (Int.min (a, b))
        | earlier (a, NONE) = a
        | earlier (NONE, b) = b

      (* The least number of a pending node that one of the nodes reaches. *)
      fun visitAll nodes = foldr (fn (node, least) => earlier (least, visit node)) NONE nodes

      and visit node =
        case Map.find (!numbers, node) of
          SOME cell => !cell
        | NONE =>
            let
              val number = Map.numItems (!numbers)
              val cell = ref (SOME number)
              val () = (numbers := Map.insert (!numbers, node, cell); pending := (node, cell) :: !pending)
              fun add component = (components := component :: !components; NONE)
            in
              case visitAll (follow node) of
                NONE => (ignore (close (number, [])); add (SIMPLE node))
              | SOME least => if least < number then SOME least else add (RECURSIVE (close (number, [])))
            end
    in
      ignore (visitAll roots);
      !components
    end

  fun topOrder {root, follow} = topOrder' {roots = [root], follow = follow}
end
