(* Numeric: gravitating bodies under leapfrog integration, with vectors as records of reals. *)
structure Vec =
struct
  type t = {x : real, y : real, z : real}
  val zero = {x = 0.0, y = 0.0, z = 0.0}
  fun add (a : t, b : t) = {x = #x a + #x b, y = #y a + #y b, z = #z a + #z b}
  fun sub (a : t, b : t) = {x = #x a - #x b, y = #y a - #y b, z = #z a - #z b}
  fun scale (k, {x, y, z} : t) = {x = k * x, y = k * y, z = k * z}
  fun dot (a : t, b : t) = #x a * #x b + #y a * #y b + #z a * #z b
end

type body = {mass : real, position : Vec.t ref, velocity : Vec.t ref}

val softening = 0.01

(* A heavy centre, and light bodies on nearly circular orbits around it. *)
fun body 0 : body = {mass = 1.0, position = ref Vec.zero, velocity = ref Vec.zero}
  | body i =
      let
        val radius = 1.0 + 0.5 * real i
        val angle = 2.4 * real i
        val speed = 1.0 / Math.sqrt radius
      in
        { mass = 1.0E~6 * real i
        , position = ref {x = radius * Math.cos angle, y = radius * Math.sin angle, z = 0.01 * real (i mod 3)}
        , velocity = ref {x = ~speed * Math.sin angle, y = speed * Math.cos angle, z = 0.0} }
      end

fun appPairs f bodies =
  Vector.appi (fn (i, a) => VectorSlice.app (fn b => f (a, b)) (VectorSlice.slice (bodies, i + 1, NONE))) bodies

fun kick dt (a : body, b : body) =
  let
    val offset = Vec.sub (!(#position b), !(#position a))
    val squared = Vec.dot (offset, offset) + softening
    val pull = dt / (squared * Math.sqrt squared)
  in
    #velocity a := Vec.add (!(#velocity a), Vec.scale (pull * #mass b, offset));
    #velocity b := Vec.sub (!(#velocity b), Vec.scale (pull * #mass a, offset))
  end

fun drift dt ({position, velocity, ...} : body) = position := Vec.add (!position, Vec.scale (dt, !velocity))

fun step dt bodies =
  (Vector.app (drift (dt / 2.0)) bodies; appPairs (kick dt) bodies; Vector.app (drift (dt / 2.0)) bodies)

fun energy bodies =
  let
    fun kinetic ({mass, velocity, ...} : body, total) = total + 0.5 * mass * Vec.dot (!velocity, !velocity)
    val total = ref (Vector.foldl kinetic 0.0 bodies)
    fun potential (a : body, b : body) =
      let val offset = Vec.sub (!(#position b), !(#position a))
      in total := !total - #mass a * #mass b / Math.sqrt (Vec.dot (offset, offset) + softening) end
  in
    appPairs potential bodies; !total
  end

fun simulate steps =
  let
    val bodies = Vector.tabulate (16, body)
    fun report () = print (Real.fmt (StringCvt.FIX (SOME 4)) (1.0E6 * energy bodies) ^ "\n")
    fun loop 0 = ()
      | loop n = (step 0.001 bodies; loop (n - 1))
  in
    report (); loop steps; report ()
  end

val () = simulate 60000
