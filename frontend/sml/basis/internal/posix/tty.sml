structure PosixTTY : POSIX_TTY =
struct
  open Runtime SystemCall

  type pid = int
  type file_desc = int

  structure V =
  struct
    val eof = constant "VEOF"
    val eol = constant "VEOL"
    val erase = constant "VERASE"
    val intr = constant "VINTR"
    val kill = constant "VKILL"
    val min = constant "VMIN"
    val quit = constant "VQUIT"
    val susp = constant "VSUSP"
    val time = constant "VTIME"
    val start = constant "VSTART"
    val stop = constant "VSTOP"
    val nccs = constant "NCCS"

    type cc = string

    fun update (characters : cc, changes) =
      foldl (fn ((i, c), characters) => Vector.update (characters, i, c)) characters changes

    fun cc changes = update (Vector.tabulate (nccs, fn _ => #"\000"), changes)
    val sub = String.sub
  end

  structure I =
  struct
    open OpenEndedFlags

    val brkint = constant "BRKINT"
    val icrnl = constant "ICRNL"
    val ignbrk = constant "IGNBRK"
    val igncr = constant "IGNCR"
    val ignpar = constant "IGNPAR"
    val inlcr = constant "INLCR"
    val inpck = constant "INPCK"
    val istrip = constant "ISTRIP"
    val ixoff = constant "IXOFF"
    val ixon = constant "IXON"
    val parmrk = constant "PARMRK"
  end

  structure O =
  struct
    open OpenEndedFlags

    val opost = constant "OPOST"
  end

  structure C =
  struct
    open OpenEndedFlags

    val clocal = constant "CLOCAL"
    val cread = constant "CREAD"
    val cs5 = constant "CS5"
    val cs6 = constant "CS6"
    val cs7 = constant "CS7"
    val cs8 = constant "CS8"
    val csize = constant "CSIZE"
    val cstopb = constant "CSTOPB"
    val hupcl = constant "HUPCL"
    val parenb = constant "PARENB"
    val parodd = constant "PARODD"
  end

  structure L =
  struct
    open OpenEndedFlags

    val echo = constant "ECHO"
    val echoe = constant "ECHOE"
    val echok = constant "ECHOK"
    val echonl = constant "ECHONL"
    val icanon = constant "ICANON"
    val iexten = constant "IEXTEN"
    val isig = constant "ISIG"
    val noflsh = constant "NOFLSH"
    val tostop = constant "TOSTOP"
  end

  (* The system's numbers for speeds are in the order of their rates. *)
  type speed = int

  val compareSpeed = Int.compare
  val speedToWord = Prim.toWord
  val wordToSpeed = Prim.toInt

  val b0 = constant "B0"
  val b50 = constant "B50"
  val b75 = constant "B75"
  val b110 = constant "B110"
  val b134 = constant "B134"
  val b150 = constant "B150"
  val b200 = constant "B200"
  val b300 = constant "B300"
  val b600 = constant "B600"
  val b1200 = constant "B1200"
  val b1800 = constant "B1800"
  val b2400 = constant "B2400"
  val b4800 = constant "B4800"
  val b9600 = constant "B9600"
  val b19200 = constant "B19200"
  val b38400 = constant "B38400"

  type termios = {iflag : int, oflag : int, cflag : int, lflag : int, cc : V.cc, ispeed : speed, ospeed : speed}

  fun termios (fields : termios) = fields
  val fieldsOf = termios
  val getiflag : termios -> int = #iflag
  val getoflag : termios -> int = #oflag
  val getcflag : termios -> int = #cflag
  val getlflag : termios -> int = #lflag
  val getcc : termios -> V.cc = #cc

  structure CF =
  struct
    val getispeed : termios -> speed = #ispeed
    val getospeed : termios -> speed = #ospeed

    fun withSpeeds ({iflag, oflag, cflag, lflag, cc, ...} : termios, input, output) =
      {iflag = iflag, oflag = oflag, cflag = cflag, lflag = lflag, cc = cc, ispeed = input, ospeed = output}

    fun setispeed (settings, speed) = withSpeeds (settings, speed, getospeed settings)
    fun setospeed (settings, speed) = withSpeeds (settings, getispeed settings, speed)
  end

  structure TC =
  struct
    type set_action = int
    val sanow = constant "TCSANOW"
    val sadrain = constant "TCSADRAIN"
    val saflush = constant "TCSAFLUSH"

    type flow_action = int
    val ooff = constant "TCOOFF"
    val oon = constant "TCOON"
    val ioff = constant "TCIOFF"
    val ion = constant "TCION"

    type queue_sel = int
    val iflush = constant "TCIFLUSH"
    val oflush = constant "TCOFLUSH"
    val ioflush = constant "TCIOFLUSH"

    fun getattr fd =
      let
        val characters = Array.array (V.nccs, #"\000")
        val field =
          filling 6 (fn fields =>
            (_foreign "terminal_settings" : int * int array * char array -> int) (fd, fields, characters))
      in
        {iflag = field 0, oflag = field 1, cflag = field 2, lflag = field 3, ispeed = field 4, ospeed = field 5,
         cc = Array.vector characters}
      end

    fun setattr (fd, when, {iflag, oflag, cflag, lflag, cc, ispeed, ospeed}) =
      check ((_foreign "terminal_set" : int * int * int vector * string -> int)
               (fd, when, vector [iflag, oflag, cflag, lflag, ispeed, ospeed], cc))

    fun sendbreak request = check ((_foreign "terminal_break" : int * int -> int) request)
    fun drain fd = check ((_foreign "terminal_drain" : int -> int) fd)
    fun flush request = check ((_foreign "terminal_flush" : int * int -> int) request)
    fun flow request = check ((_foreign "terminal_flow" : int * int -> int) request)
    fun getpgrp fd = checked ((_foreign "terminal_group" : int -> int) fd)
    fun setpgrp request = check ((_foreign "terminal_set_group" : int * int -> int) request)
  end
end
