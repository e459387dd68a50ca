signature MLTON_RUSAGE =
sig
  type t = {utime : Time.time, stime : Time.time}
  val measureGC : bool -> unit
  val rusage : unit -> {children : t, gc : t, self : t}
end

structure MLtonRusage : MLTON_RUSAGE =
struct
  type t = {utime : Time.time, stime : Time.time}

  val measuresCollections = ref true
  fun measureGC wanted = measuresCollections := wanted

  fun usage ofChildren =
    let
      val times = Prim.newArray 2
      fun time index = Nanoseconds.toTime (Prim.arrayAt (times, index))
    in
      (_foreign "resource_usage" : bool * int array -> unit) (ofChildren, times);
      {utime = time 0, stime = time 1}
    end

  fun rusage () =
    let val collecting = if !measuresCollections then Timer.checkGCTime (Timer.totalCPUTimer ()) else Time.zeroTime
    in {gc = {utime = collecting, stime = Time.zeroTime}, self = usage false, children = usage true} end
end

signature MLTON_RLIMIT =
sig
  structure RLim :
  sig
    type t
    val castFromSysWord : SysWord.word -> t
    val castToSysWord : t -> SysWord.word
  end

  val infinity : RLim.t

  type t
  val coreFileSize : t
  val cpuTime : t
  val dataSize : t
  val fileSize : t
  val numFiles : t
  val lockedInMemorySize : t
  val numProcesses : t
  val residentSetSize : t
  val stackSize : t
  val virtualMemorySize : t

  val get : t -> {hard : RLim.t, soft : RLim.t}
  val set : t * {hard : RLim.t, soft : RLim.t} -> unit
end

structure MLtonRlimit :> MLTON_RLIMIT =
struct
  structure RLim =
  struct
    type t = SysWord.word
    fun castFromSysWord (limit : t) = limit
    val castToSysWord = castFromSysWord
  end

  val infinity = SysWord.notb 0w0

  type t = int
  val coreFileSize = 0
  val cpuTime = 1
  val dataSize = 2
  val fileSize = 3
  val numFiles = 4
  val lockedInMemorySize = 5
  val numProcesses = 6
  val residentSetSize = 7
  val stackSize = 8
  val virtualMemorySize = 9

  fun get resource =
    let
      val limits = Prim.newArray 2
    in
      Runtime.check ((_foreign "resource_limit" : t * RLim.t array -> int) (resource, limits));
      {soft = Prim.arrayAt (limits, 0), hard = Prim.arrayAt (limits, 1)}
    end

  fun set (resource, {hard, soft}) =
    Runtime.check ((_foreign "resource_set_limit" : t * RLim.t * RLim.t -> int) (resource, soft, hard))
end

signature MLTON_PROC_ENV =
sig
  type gid
  val setenv : {name : string, value : string} -> unit
  val setgroups : gid list -> unit
end

structure MLtonProcEnv : MLTON_PROC_ENV =
struct
  type gid = Posix.ProcEnv.gid

  fun setenv {name, value} = Runtime.check ((_foreign "process_set_variable" : string * string -> int) (name, value))

  fun setgroups groups =
    let val numbers = map (Word32.fromLarge o SysWord.toLarge o Posix.ProcEnv.gidToWord) groups
    in Runtime.check ((_foreign "process_set_groups" : Word32.word vector -> int) (Vector.fromList numbers)) end
end
