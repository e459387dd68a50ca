(* More arguments and results than there are registers, of both classes, through direct, tail and unknown calls. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun rotate (0, a, b, c, d, e, f, g, h, i, j, k, l) = (a, b, c, d, e, f, g, h, i, j, k, l)
  | rotate (n, a, b, c, d, e, f, g, h, i, j, k, l) = rotate (n - 1, b, c, d, e, f, g, h, i, j, k, l, a)
fun list (a, b, c, d, e, f, g, h, i, j, k, l) = [a, b, c, d, e, f, g, h, i, j, k, l]
val () = ints (list (rotate (5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)))
val () = ints (map floor (list (rotate (17, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0))))
val () = say (concat (list (rotate (11, "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"))))
fun climb 0 =
  (1, 2.0, [3], 4, 5.0, "6", 7, 8.0, [9], 10, 11.0, "12", 13, 14.0, 15, 16.0, 17, 18.0, 19, 20.0, 21.0, 22.0)
  | climb n =
      let val (a, b, c, d, e, f, g, h, i, j, k, l, m, p, q, r, s, t, u, v, w, x) = climb (n - 1)
      in (d, e, n :: i, g, h, l ^ "x", j, k, n :: c, m, p, f, q, r, s, t, u, v, a + n, w, x, b + 1.0) end
val (a, b, c, d, e, f, g, h, i, j, k, l, m, p, q, r, s, t, u, v, w, x) = climb 7
val () = (ints ([a, d, g, j, m, q, s, u] @ c @ i @ map floor [b, e, h, k, p, r, t, v, w, x]); say (f ^ " " ^ l))
fun narrow (n, l) = if n = 0 then l else wide n l 1 [2] 3 [4] 5 [6] 7 [8] 9 [10]
and wide n l a b c d e f g h i j = narrow (n - 1, if n mod 8 = 0 then a + c + e + g + i :: b @ d @ f @ h @ j @ l else l)
val () = ints (narrow (16, []))
val unknown = ref [fn (a, b, c, d, e, f, g, h, i, j) => (j, i, h, g, f, e, d, c, b, a)]
val () = unknown := (fn (a, b, c, d, e, f, g, h, i, j) => (a @ j, a, b, c, d, e, f, g, h, i)) :: !unknown
val (a, b, _, _, e, _, _, _, i, j) =
  foldl (fn (f, x) => f x) ([1], [2], [3], [4], [5], [6], [7], [8], [9], [10]) (!unknown)
val () = ints (a @ b @ e @ i @ j)
