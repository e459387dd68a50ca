signature MLTON_PLATFORM =
sig
  structure Arch :
  sig
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC | PowerPC64 | RISCV | S390
    | Sparc | Wasm32 | X86
    val fromString : string -> t option
    val host : t
    val toString : t -> string
  end

  structure Format :
  sig
    datatype t = Archive | Executable | LibArchive | Library
    val fromString : string -> t option
    val host : t
    val toString : t -> string
  end

  structure OS :
  sig
    datatype t = AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD | Solaris | WASI
    val fromString : string -> t option
    val host : t
    val toString : t -> string
  end
end

structure MLtonPlatform : MLTON_PLATFORM =
struct
  val lower = String.map Char.toLower

  fun named names text = Option.map #1 (List.find (fn (_, name : string) => lower name = lower text) names)
  fun nameOf names wanted = #2 (valOf (List.find (fn (value, _ : string) => value = wanted) names))

  structure Arch =
  struct
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC | PowerPC64 | RISCV | S390
    | Sparc | Wasm32 | X86

    val names =
      [(Alpha, "Alpha"), (AMD64, "AMD64"), (ARM, "ARM"), (ARM64, "ARM64"), (HPPA, "HPPA"), (IA64, "IA64"),
       (LoongArch64, "LoongArch64"), (m68k, "m68k"), (MIPS, "MIPS"), (PowerPC, "PowerPC"), (PowerPC64, "PowerPC64"),
       (RISCV, "RISCV"), (S390, "S390"), (Sparc, "Sparc"), (Wasm32, "Wasm32"), (X86, "X86")]

    fun fromString text = named names text
    fun toString arch = nameOf names arch
    val host = if (_foreign "host_is_arm" : unit -> bool) () then ARM64 else AMD64
  end

  structure Format =
  struct
    datatype t = Archive | Executable | LibArchive | Library

    val names = [(Archive, "Archive"), (Executable, "Executable"), (LibArchive, "LibArchive"), (Library, "Library")]

    fun fromString text = named names text
    fun toString format = nameOf names format
    val host = Executable
  end

  structure OS =
  struct
    datatype t = AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD | Solaris | WASI

    val names =
      [(AIX, "AIX"), (Cygwin, "Cygwin"), (Darwin, "Darwin"), (FreeBSD, "FreeBSD"), (Hurd, "Hurd"), (HPUX, "HPUX"),
       (Linux, "Linux"), (MinGW, "MinGW"), (NetBSD, "NetBSD"), (OpenBSD, "OpenBSD"), (Solaris, "Solaris"),
       (WASI, "WASI")]

    fun fromString text = named names text
    fun toString system = nameOf names system
    val host = Linux
  end
end
