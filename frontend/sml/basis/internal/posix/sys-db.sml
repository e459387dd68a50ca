structure PosixSysDB : POSIX_SYS_DB =
struct
  open SystemCall

  type uid = int
  type gid = int

  structure Passwd =
  struct
    type passwd = {name : string, uid : uid, gid : gid, home : string, shell : string}
    val name : passwd -> string = #name
    val uid : passwd -> uid = #uid
    val gid : passwd -> gid = #gid
    val home : passwd -> string = #home
    val shell : passwd -> string = #shell
  end

  structure Group =
  struct
    type group = {name : string, gid : gid, members : string list}
    val name : group -> string = #name
    val gid : group -> gid = #gid
    val members : group -> string list = #members
  end

  fun user answer =
    case strings answer of
      [name, uid, gid, home, shell] => {name = name, uid = numberIn uid, gid = numberIn gid, home = home, shell = shell}
    | _ => raise error "ENOENT"

  fun group answer =
    case strings answer of
      name :: gid :: members => {name = name, gid = numberIn gid, members = members}
    | _ => raise error "ENOENT"

  fun getgrgid gid = group ((_foreign "group_by_number" : int -> int) gid)
  fun getgrnam name = group ((_foreign "group_by_name" : string -> int) name)
  fun getpwuid uid = user ((_foreign "user_by_number" : int -> int) uid)
  fun getpwnam name = user ((_foreign "user_by_name" : string -> int) name)
end
