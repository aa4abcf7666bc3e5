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
        "native/os_posix.c",
        "native/os_posix_datagram.c",
        "native/poller_epoll.c",
        "native/poller_uv.c"
      ],
      "defines": ["NAPI_VERSION=8"],
      "cflags": ["-std=c11", "-Wall", "-Wextra", "-Wunused-parameter", "-fvisibility=hidden"]
    }
  ]
}
