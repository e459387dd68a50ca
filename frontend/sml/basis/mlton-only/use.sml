fun use (file : string) : unit = raise Fail ("`use` cannot load " ^ file ^ " while the program runs")
