{
  "targets": [
    {
      "target_name": "qtnet",
      "sources": [
        "native/addon.c",
        "native/aio.c",
        "native/arguments.c",
        "native/calls.c",
        "native/constants.c",
        "native/endpoint.c",
        "native/fd_table.c",
        "native/instance.c",
        "native/loop.c",
        "native/names.c",
        "native/options.c",
        "native/poller/uv.c",
        "native/ring.c",
        "native/tls/binding.c",
        "native/tls/certificates.c",
        "native/tls/context.c",
        "native/tls/handshake.c",
        "native/tls/library.c",
        "native/tls/memory_bio.c",
        "native/tls/session.c"
      ],
      "defines": ["NAPI_VERSION=8"],
      "cflags": ["-std=c11", "-Wall", "-Wextra", "-Wunused-parameter", "-fvisibility=hidden"],
      "xcode_settings": {
        "GCC_C_LANGUAGE_STANDARD": "c11",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "WARNING_CFLAGS": ["-Wall", "-Wextra"]
      },
      "conditions": [
        [
          "OS=='win'",
          {
            "sources": [
              "native/poller/windows.c",
              "native/windows/addresses.c",
              "native/windows/datagram.c",
              "native/windows/errors.c",
              "native/windows/interfaces.c",
              "native/windows/options.c",
              "native/windows/pipe.c",
              "native/windows/pipe_listener.c",
              "native/windows/process.c",
              "native/windows/readiness.c",
              "native/windows/select.c",
              "native/windows/socket.c",
              "native/windows/state.c",
              "native/windows/stream.c"
            ],
            "libraries": ["-lws2_32", "-liphlpapi", "-ladvapi32"]
          },
          {
            "sources": [
              "native/poller/epoll.c",
              "native/poller/linux.c",
              "native/posix/datagram.c",
              "native/posix/interfaces.c",
              "native/posix/local.c",
              "native/posix/process.c",
              "native/posix/socket.c",
              "native/posix/stream.c"
            ]
          }
        ]
      ]
    }
  ]
}
