use "base.sml";
infix 6 +++
fun a +++ b = a + b + b
