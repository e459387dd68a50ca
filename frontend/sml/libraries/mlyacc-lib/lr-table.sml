signature LR_TABLE =
sig
  datatype ('a, 'b) pairlist = EMPTY | PAIR of 'a * 'b * ('a, 'b) pairlist
  datatype state = STATE of int
  datatype term = T of int
  datatype nonterm = NT of int
  datatype action = SHIFT of state | REDUCE of int | ACCEPT | ERROR
  type table
  exception Goto of state * nonterm
  val numStates : table -> int
  val numRules : table -> int
  val describeActions : table -> state -> (term, action) pairlist * action
  val describeGoto : table -> state -> (nonterm, state) pairlist
  val action : table -> state * term -> action
  val goto : table -> state * nonterm -> state
  val initialState : table -> state
  val mkLrTable :
    { actions : ((term, action) pairlist * action) array,
      gotos : (nonterm, state) pairlist array,
      numStates : int,
      numRules : int,
      initialState : state } -> table
end

structure LrTable :> LR_TABLE =
struct
  datatype ('a, 'b) pairlist = EMPTY | PAIR of 'a * 'b * ('a, 'b) pairlist
  datatype state = STATE of int
  datatype term = T of int
  datatype nonterm = NT of int
  datatype action = SHIFT of state | REDUCE of int | ACCEPT | ERROR
  exception Goto of state * nonterm

  (* A state's entries from its least symbol to its greatest, so that each is found in one step. *)
  type 'a row = {first : int, entries : 'a array, default : 'a}

  fun row number (pairs, default) : 'a row =
    let
      fun numbered EMPTY = []
        | numbered (PAIR (symbol, entry, rest)) = (number symbol, entry) :: numbered rest
      val pairs = numbered pairs
      val last = foldl (fn ((symbol, _), most) => Int.max (symbol, most)) ~1 pairs
      val first = foldl (fn ((symbol, _), least) => Int.min (symbol, least)) (last + 1) pairs
      val entries = Array.array (last + 1 - first, default)
    in
      app (fn (symbol, entry) => Array.update (entries, symbol - first, entry)) (rev pairs);
      {first = first, entries = entries, default = default}
    end

  fun entry (rows : 'a row vector, state, symbol) =
    let
      val {first, entries, default} = Vector.sub (rows, state)
      val index = symbol - first
    in
      if index >= 0 andalso index < Array.length entries then Array.sub (entries, index) else default
    end

  type table =
    { actions : ((term, action) pairlist * action) array,
      gotos : (nonterm, state) pairlist array,
      actionRows : action row vector,
      gotoRows : state row vector,
      numStates : int,
      numRules : int,
      initialState : state }

  val nowhere = STATE ~1

  fun mkLrTable {actions, gotos, numStates, numRules, initialState} : table =
    { actions = actions,
      gotos = gotos,
      actionRows = Vector.map (row (fn T n => n)) (Array.vector actions),
      gotoRows = Vector.map (fn pairs => row (fn NT n => n) (pairs, nowhere)) (Array.vector gotos),
      numStates = numStates,
      numRules = numRules,
      initialState = initialState }

  fun numStates (table : table) = #numStates table
  fun numRules (table : table) = #numRules table
  fun initialState (table : table) = #initialState table
  fun describeActions (table : table) (STATE state) = Array.sub (#actions table, state)
  fun describeGoto (table : table) (STATE state) = Array.sub (#gotos table, state)
  fun action (table : table) (STATE state, T term) = entry (#actionRows table, state, term)

  fun goto (table : table) (from as (STATE state, NT nonterm)) =
    let
      val target = entry (#gotoRows table, state, nonterm)
    in
      if target = nowhere then raise Goto from else target
    end
end
