(* Records of reals: particles on springs, as an array of records that each step replaces or updates in place. *)
type particle = {x : real, y : real, z : real, vx : real, vy : real, vz : real, mass : real}
type planet = {x : real ref, y : real ref, z : real ref, vx : real ref, vy : real ref, vz : real ref, mass : real}

fun for (low, high) f = if low < high then (f low; for (low + 1, high) f) else ()

fun particle i : particle =
  {x = real i, y = real (i * i mod 7), z = real (i mod 3), vx = 0.0, vy = 0.1, vz = 0.0, mass = 1.0 + real (i mod 4)}

fun pulled (all : particle array) (p : particle) : particle =
  let
    fun add (q : particle, (ax, ay, az)) =
      let
        val (dx, dy, dz) = (#x q - #x p, #y q - #y p, #z q - #z p)
        val pull = #mass q / (1.0 + dx * dx + dy * dy + dz * dz)
      in
        (ax + pull * dx, ay + pull * dy, az + pull * dz)
      end
    val (ax, ay, az) = Array.foldl add (0.0, 0.0, 0.0) all
    val (vx, vy, vz) = (0.99 * #vx p + 0.01 * ax, 0.99 * #vy p + 0.01 * ay, 0.99 * #vz p + 0.01 * az)
  in
    {x = #x p + 0.01 * vx, y = #y p + 0.01 * vy, z = #z p + 0.01 * vz, vx = vx, vy = vy, vz = vz, mass = #mass p}
  end

fun planet i : planet =
  let val {x, y, z, vx, vy, vz, mass} = particle i
  in {x = ref x, y = ref y, z = ref z, vx = ref vx, vy = ref vy, vz = ref vz, mass = mass} end

fun advance (planets : planet vector) =
  (for (0, Vector.length planets) (fn i =>
     for (i + 1, Vector.length planets) (fn j =>
       let
         val (a, b) = (Vector.sub (planets, i), Vector.sub (planets, j))
         val (dx, dy, dz) = (!(#x b) - !(#x a), !(#y b) - !(#y a), !(#z b) - !(#z a))
         fun push (p : planet, by) =
           (#vx p := !(#vx p) + by * dx; #vy p := !(#vy p) + by * dy; #vz p := !(#vz p) + by * dz)
       in
         push (a, 0.001 * #mass b); push (b, ~0.001 * #mass a)
       end));
   Vector.app (fn {x, y, z, vx, vy, vz, ...} => (x := !x + 0.01 * !vx; y := !y + 0.01 * !vy; z := !z + 0.01 * !vz))
     planets)

fun show x = print (Int.toString (floor (100.0 * x)) ^ "\n")

val () =
  let val (particles, planets) = (Array.tabulate (12, particle), Vector.tabulate (8, planet))
  in
    for (0, 400000) (fn _ => Array.modify (pulled particles) particles);
    show (#x (Array.sub (particles, 0)));
    for (0, 1500000) (fn _ => advance planets);
    show (!(#x (Vector.sub (planets, 0))))
  end
