{
  "targets": [
    {
      "target_name": "qtnet",
      "sources": [
        "native/addon.c",
        "native/arguments.c",
        "native/calls.c",
        "native/constants.c",
        "native/endpoint.c",
        "native/fd_table.c",
        "native/instance.c",
        "native/options.c",
        "native/poller_uv.c",
        "native/ring.c"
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
              "native/os_windows.c",
              "native/os_windows_datagram.c",
              "native/os_windows_names.c",
              "native/os_windows_stream.c"
            ],
            "libraries": ["-lws2_32", "-liphlpapi"]
          },
          {
            "sources": [
              "native/os_posix.c",
              "native/os_posix_datagram.c",
              "native/poller_epoll.c",
              "native/poller_linux.c"
            ]
          }
        ]
      ]
    }
  ]
}
