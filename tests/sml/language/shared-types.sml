(* Types of 2^32 parts when written out, which have only a few distinct ones. *)
fun say text = print (text ^ "\n")

(* By pairing a value with itself; then compared, put in a cell, raised and matched. *)
fun twice x = (x, x)
fun first (x, _) = x
fun up4 x = twice (twice (twice (twice x)))
fun up32 x = up4 (up4 (up4 (up4 (up4 (up4 (up4 (up4 x)))))))
fun down4 x = first (first (first (first x)))
fun down32 x = down4 (down4 (down4 (down4 (down4 (down4 (down4 (down4 x)))))))
val cell = ref (up32 7)
val () = say (Int.toString (down32 (!cell)))
val () = say (Bool.toString (up32 1 = up32 2))

(* By abbreviations, with a parameter and without. *)
type t0 = int
type t1 = t0 * t0 type t2 = t1 * t1 type t3 = t2 * t2 type t4 = t3 * t3 type t5 = t4 * t4 type t6 = t5 * t5
type t7 = t6 * t6 type t8 = t7 * t7 type t9 = t8 * t8 type t10 = t9 * t9 type t11 = t10 * t10 type t12 = t11 * t11
type t13 = t12 * t12 type t14 = t13 * t13 type t15 = t14 * t14 type t16 = t15 * t15 type t17 = t16 * t16
type t18 = t17 * t17 type t19 = t18 * t18 type t20 = t19 * t19 type t21 = t20 * t20 type t22 = t21 * t21
type t23 = t22 * t22 type t24 = t23 * t23 type t25 = t24 * t24 type t26 = t25 * t25 type t27 = t26 * t26
type t28 = t27 * t27 type t29 = t28 * t28 type t30 = t29 * t29 type t31 = t30 * t30 type t32 = t31 * t31
type 'a u0 = 'a
type 'a u1 = 'a u0 * 'a u0 type 'a u2 = 'a u1 * 'a u1 type 'a u3 = 'a u2 * 'a u2 type 'a u4 = 'a u3 * 'a u3
type 'a u5 = 'a u4 * 'a u4 type 'a u6 = 'a u5 * 'a u5 type 'a u7 = 'a u6 * 'a u6 type 'a u8 = 'a u7 * 'a u7
type 'a u9 = 'a u8 * 'a u8 type 'a u10 = 'a u9 * 'a u9 type 'a u11 = 'a u10 * 'a u10 type 'a u12 = 'a u11 * 'a u11
type 'a u13 = 'a u12 * 'a u12 type 'a u14 = 'a u13 * 'a u13 type 'a u15 = 'a u14 * 'a u14
type 'a u16 = 'a u15 * 'a u15 type 'a u17 = 'a u16 * 'a u16 type 'a u18 = 'a u17 * 'a u17
type 'a u19 = 'a u18 * 'a u18 type 'a u20 = 'a u19 * 'a u19 type 'a u21 = 'a u20 * 'a u20
type 'a u22 = 'a u21 * 'a u21 type 'a u23 = 'a u22 * 'a u22 type 'a u24 = 'a u23 * 'a u23
type 'a u25 = 'a u24 * 'a u24 type 'a u26 = 'a u25 * 'a u25 type 'a u27 = 'a u26 * 'a u26
type 'a u28 = 'a u27 * 'a u27 type 'a u29 = 'a u28 * 'a u28 type 'a u30 = 'a u29 * 'a u29
type 'a u31 = 'a u30 * 'a u30 type 'a u32 = 'a u31 * 'a u31
exception Big of t32
datatype 'a box = Empty | Box of 'a u32
structure Hidden :> sig type 'a t val hide : 'a u32 -> 'a t val show : 'a t -> 'a u32 end =
  struct type 'a t = 'a u32 fun hide x = x fun show x = x end
val () = (raise Big (Hidden.show (Hidden.hide (up32 8)))) handle Big x => say (Int.toString (down32 x))
val () = case Box (up32 "boxed") of Box x => say (down32 x) | Empty => ()

(* By two instances of one function. *)
fun f0 x = [x]
fun f1 x = [(f0 x, f0 x)] fun f2 x = [(f1 x, f1 x)] fun f3 x = [(f2 x, f2 x)] fun f4 x = [(f3 x, f3 x)]
fun f5 x = [(f4 x, f4 x)] fun f6 x = [(f5 x, f5 x)] fun f7 x = [(f6 x, f6 x)] fun f8 x = [(f7 x, f7 x)]
fun f9 x = [(f8 x, f8 x)] fun f10 x = [(f9 x, f9 x)] fun f11 x = [(f10 x, f10 x)] fun f12 x = [(f11 x, f11 x)]
fun f13 x = [(f12 x, f12 x)] fun f14 x = [(f13 x, f13 x)] fun f15 x = [(f14 x, f14 x)] fun f16 x = [(f15 x, f15 x)]
fun f17 x = [(f16 x, f16 x)] fun f18 x = [(f17 x, f17 x)] fun f19 x = [(f18 x, f18 x)] fun f20 x = [(f19 x, f19 x)]
fun f21 x = [(f20 x, f20 x)] fun f22 x = [(f21 x, f21 x)] fun f23 x = [(f22 x, f22 x)] fun f24 x = [(f23 x, f23 x)]
fun f25 x = [(f24 x, f24 x)] fun f26 x = [(f25 x, f25 x)] fun f27 x = [(f26 x, f26 x)] fun f28 x = [(f27 x, f27 x)]
fun f29 x = [(f28 x, f28 x)] fun f30 x = [(f29 x, f29 x)] fun f31 x = [(f30 x, f30 x)] fun f32 x = [(f31 x, f31 x)]
val () = say (if !cell = up32 0 then Int.toString (length (f32 ())) else "not called")
