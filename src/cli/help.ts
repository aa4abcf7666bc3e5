const SHARED = `  --define NAME=FIELDS    a user type: 'Reading=id:int,label:QString' or 'Mode=int'; repeatable
  --json                  print one JSON value a line
  -h, --help              print this text`;

export const HELP = `Usage: qtnet COMMAND [OPTIONS]

Talks to Qt programs that use libqxt's signal RPC or Qt Remote Objects, and reads
QDataStream bytes.

  qtnet listen [[HOST:]PORT]              print the calls that arrive
  qtnet call HOST:PORT NAME [ARGUMENT...] send a call, and print what comes back
  qtnet decode [FILE]                     turn bytes, hex or settings into typed values
  qtnet objects URL [NAME [ACTION...]]    list, describe and use the remote objects of a host
  qtnet repc FILE.rep [-o FILE.ts]        turn a Qt Remote Objects interface into TypeScript

In place of HOST:PORT, local:NAME stands for a QLocalServer of that name.

  -h, --help              print this text, or after a command its own
  --version               print the version of qtnet

Results go to standard output and all else to standard error.
The exit code is 0 for success, 1 for a failure and 2 for a wrong command line.`;

export const COMMAND_HELP = {
  listen: `Usage: qtnet listen [[HOST:]PORT] [OPTIONS]

Prints the calls that arrive, until Ctrl-C. HOST is an IP address or localhost, and
127.0.0.1 by default; 0.0.0.0 or [::] lets other machines in. PORT 0, the default,
picks a free port. local:NAME listens as a QLocalServer, and localabstract:NAME does
so in Linux's abstract namespace.

  --framing length|line   that of libqxt 0.6 or 0.2 (default: told from the bytes)
  --stream-version V      7 to 24, or a Qt release such as 4.8 (default: one that fits)
  --count N               end after N calls
${SHARED}

Example: qtnet listen 4000 --json`,

  call: `Usage: qtnet call HOST:PORT NAME [ARGUMENT...] [OPTIONS]

Sends one call, and prints the calls that come back until the other end is quiet or
closes. An IPv6 address goes in brackets: [::1]:4000. In place of HOST:PORT,
local:NAME or localabstract:NAME calls a QLocalServer.

A NAME that is a signature fixes the types. Write numbers, true, false and text as they
are, a QByteArray in hex, dates in ISO 8601, and containers and structs in JSON. Without
a type an argument is JSON, or else a QString. Put -- before text that starts with a dash.

  --framing length|line   that of libqxt 0.6 or 0.2 (default: length)
  --stream-version V      7 to 24, or a Qt release such as 4.8 (default: 19, Qt 5.15)
  --types T,T...          the types, for a NAME that is no signature
  --verbatim              send NAME exactly as it is, not normalised
  --request               ask a qtnet program for the result of its slot
  --wait MSECS            the quiet time (default: 1000; -1 waits for the close)
  --count N               end after N calls have come back, or say that fewer did
  --timeout MSECS         to connect, deliver or get a result (default: 10000; -1 for none)
${SHARED}

Example: qtnet call localhost:4000 'f(QString,int)' hello 3`,

  decode: `Usage: qtnet decode [FILE] [OPTIONS]

Prints the values in FILE, or in standard input if there is none or it is -. Without
--types it looks for RPC frames, QVariants and qCompress data. The input is binary or hex:
plain, a C array, a QByteArray from qDebug, or a dump from xxd, hexdump -C or Wireshark.
It may also be what QSettings writes: @Variant(...), or lines of an INI file.

  --types T,T...          read these C++ types, in this order
  --repeat                read them again and again, to the end
  --skip N                start N bytes in
  --hex, --binary         the form of the input (default: told from its content)
  --framing length|line   read RPC frames of libqxt 0.6 or 0.2
  --stream-version V      7 to 24, or a Qt release such as 4.8 (default: one that fits)
  --byte-order big|little (default: big)
  --precision double|single  of floating-point numbers (default: double)
${SHARED}

Example: echo '00000004 0068 0069 0000002a' | qtnet decode --types QString,int`,

  objects: `Usage: qtnet objects URL [NAME [ACTION...]] [OPTIONS]

Explores a host of Qt Remote Objects. URL is tcp://HOST:PORT, local:NAME or
localabstract:NAME.

  qtnet objects URL                                 list the objects
  qtnet objects URL NAME                            print one as a .rep file
  qtnet objects URL NAME get [PROPERTY]             print a property, a model's rows, or all
  qtnet objects URL NAME set PROPERTY VALUE         change one, and print what it became
  qtnet objects URL NAME call METHOD [ARGUMENT...]  call a method, and print its result
  qtnet objects URL NAME watch [SIGNAL...]          print signals until Ctrl-C (default: all)

A member of a child object is written child.member. Name an overload by its signature, as
in 'add(int,int)'. Write numbers, true, false and text as they are, an enum by its key, a
QByteArray in hex, dates in ISO 8601, and containers and PODs in JSON. Put -- before text
that starts with a dash.

  --timeout MSECS         for each wait on the host (default: 10000; -1 for none)
  --count N               end after N signals, or N rows of a model
  --pod NAME=FIELDS       a POD that the host does not describe: 'Jar=label:QString,grams:int'
${SHARED}

Example: qtnet objects local:oven Oven call add 40 2`,

  repc: `Usage: qtnet repc FILE.rep [-o FILE.ts] [OPTIONS]

Writes a TypeScript module for a Qt Remote Objects interface. Each class Name in it gives
NameReplica, NameSource and NameSimpleSource, which work with the classes that the repc of
Qt 5 or 6 makes of the same file. A FILE of - is standard input.

  -o, --output FILE       where to write (default: standard output)
  --check                 write nothing, and fail unless the output file is up to date
  -h, --help              print this text

Example: qtnet repc oven.rep -o rep_oven.ts`,
};
